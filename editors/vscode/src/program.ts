// Finding the `srml` program.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const FILE_NAME = process.platform === "win32" ? "srml.exe" : "srml";

/** The setting, else the bundled program, else PATH. Throws a message for the user. */
export function findProgram(extension: vscode.Uri): string {
  const configured = configuredPath();
  if (configured) {
    const found = candidatesFor(configured).find(isProgram);
    if (found) return found;
    throw new Error(
      `The setting srml.server.path names "${configured}", which is not a program. Correct it, or clear it to use the bundled server.`,
    );
  }
  const bundled = vscode.Uri.joinPath(extension, "server", FILE_NAME).fsPath;
  const found = [bundled, ...onPath(FILE_NAME)].find(isProgram);
  if (found) return found;
  throw new Error(
    "No srml program was found. Install it and put it on PATH, or name it in the setting srml.server.path.",
  );
}

function configuredPath(): string | undefined {
  // VS Code withholds an untrusted workspace's value, since the manifest marks it as restricted.
  return vscode.workspace.getConfiguration("srml").get<string>("server.path")?.trim();
}

function candidatesFor(configured: string): string[] {
  if (configured.startsWith("~/")) return [path.join(os.homedir(), configured.slice(2))];
  if (path.isAbsolute(configured)) return [configured];
  if (path.basename(configured) === configured) return onPath(configured);
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.join(folder.uri.fsPath, configured));
}

function onPath(name: string): string[] {
  // A relative entry would let the opened folder supply the program.
  const folders = (process.env.PATH ?? "")
    .split(path.delimiter)
    .filter((it) => path.isAbsolute(it));
  return folders.map((folder) => path.join(folder, name));
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
