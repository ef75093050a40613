// The examples that come with the extension.

import * as vscode from "vscode";
import type { Argument } from "./server";

/** As an untitled copy, so that it can be edited and saved anywhere. Without a name, it asks for one. */
export async function openExample(extension: vscode.Uri, wanted?: Argument): Promise<void> {
  // The column is settled now, since the walkthrough may take the focus while the example is read.
  const column = vscode.window.tabGroups.activeTabGroup.viewColumn + (wanted?.beside ? 1 : 0);
  const folder = vscode.Uri.joinPath(extension, "examples");
  const read = async ([file]: [string, vscode.FileType]) => {
    const content = new TextDecoder().decode(
      await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, file)),
    );
    const detail = content.split("\n\n")[0]?.replace(/^--/gm, "").split(/\.\s/)[0]?.trim();
    return { label: file.replace(/\.srml$/, ""), detail: detail?.replace(/\s+/g, " "), content };
  };
  const examples = await Promise.all((await vscode.workspace.fs.readDirectory(folder)).map(read));
  const picked =
    examples.find((it) => it.label === wanted?.name) ??
    (await vscode.window.showQuickPick(examples, { placeHolder: "Pick an example" }));
  if (picked) await openUntitled(picked.label, picked.content, column);
}

/**
 * On saving, VS Code offers an untitled document's first line as its name, and the name in its URI
 * only if that line is empty. If `openTextDocument` or `vscode.open` made the document, they would
 * take the URI for a path, and it would be saved there unasked.
 */
async function openUntitled(
  name: string,
  content: string,
  viewColumn: vscode.ViewColumn,
): Promise<void> {
  const taken = new Set(vscode.workspace.textDocuments.map((it) => it.uri.toString()));
  let uri = vscode.Uri.from({ scheme: "untitled", path: `${name}.srml` });
  for (let copy = 2; taken.has(uri.toString()); copy++)
    uri = uri.with({ path: `${name}-${copy}.srml` });
  await vscode.commands.executeCommand("vscode.openWith", uri, "default", viewColumn);
  const document = await vscode.workspace.openTextDocument(uri);
  // A model is solved when it is opened, so it becomes one only once it has its text.
  await vscode.languages.setTextDocumentLanguage(document, "plaintext");
  const edit = new vscode.WorkspaceEdit();
  edit.insert(uri, new vscode.Position(0, 0), `\n${content}`);
  await vscode.workspace.applyEdit(edit);
  await vscode.languages.setTextDocumentLanguage(document, "srml");
  const start = new vscode.Range(0, 0, 0, 0);
  await vscode.window.showTextDocument(document, { selection: start, viewColumn });
}
