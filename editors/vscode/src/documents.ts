// Which documents are models to work on.

import * as vscode from "vscode";

/**
 * Files, unsaved text, and whatever file system the workspace is on. Other schemes, such as `git`,
 * hold read-only copies for diff views, which are not worth solving and cannot be mended.
 */
export function modelSelector(): { language: string; scheme: string }[] {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const schemes = new Set(["file", "untitled", ...folders.map((folder) => folder.uri.scheme)]);
  return [...schemes].map((scheme) => ({ language: "srml", scheme }));
}

export function isModel(document: vscode.TextDocument): boolean {
  return vscode.languages.match(modelSelector(), document) > 0;
}
