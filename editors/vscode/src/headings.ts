// Indenting a heading as it is typed. The rules in language-configuration.json can only align it with
// the nearest heading above, which is wrong for a `module` or a `profile` that follows a `strategy`.

import * as vscode from "vscode";
import { indentationRules } from "../language-configuration.json";
import { isModel } from "./documents";

const HEADINGS = Object.values(indentationRules).map((pattern) => new RegExp(pattern));

/** How many levels in a line belongs, if it is a heading. */
function levelOf(line: string): number | undefined {
  if (!HEADINGS.some((it) => it.test(line))) return undefined;
  return line.trimStart().startsWith("strategy") ? 1 : 0;
}

/** The lines from a heading that has just been typed to the last one that was typed after it. */
interface Stretch {
  editor: vscode.TextEditor;
  first: number;
  last: number;
}

export function alignHeadings(): vscode.Disposable {
  let pending: Stretch | undefined;
  let aligned = Promise.resolve();
  const onChange = ({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void => {
    const [editor, [change]] = [vscode.window.activeTextEditor, contentChanges];
    if (editor?.document !== document || !isModel(document)) return;
    if (!change || contentChanges.length > 1 || reason !== undefined) return;
    const [first, breaks] = [change.range.start.line, change.text.split("\n").length - 1];
    if (pending?.editor === editor) {
      pending.last = Math.max(pending.last, first + breaks);
      return;
    }
    const { text } = document.lineAt(first);
    const isAtEnd =
      breaks === 0 && change.range.start.character + change.text.length === text.length;
    const isNew = levelOf(text) !== undefined && levelOf(text.slice(0, -1)) === undefined;
    const isWanted =
      vscode.workspace.getConfiguration("editor", document).get("autoIndent") === "full";
    if (!isAtEnd || !isNew || !isWanted) return;
    const stretch = (pending = { editor, first, last: first });
    aligned = keepAligning(stretch).finally(() => {
      if (pending === stretch) pending = undefined;
    });
  };
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(onChange),
    // An indentation that came after the save would leave the model unsaved again.
    vscode.workspace.onWillSaveTextDocument((save) => {
      if (pending?.editor.document === save.document) save.waitUntil(aligned);
    }),
  );
}

/** An edit is refused if another key has come first, so it is worked out again. */
async function keepAligning(stretch: Stretch): Promise<void> {
  const { document } = stretch.editor;
  let version: number | undefined;
  while (version !== document.version) {
    version = document.version;
    await align(stretch);
  }
}

/** Each line moves as far as its heading does. */
async function align({ editor, first, last }: Stretch): Promise<void> {
  const { document, options } = editor;
  const unit = options.insertSpaces ? " ".repeat(Number(options.indentSize)) : "\t";
  const edits: [vscode.Range, string][] = [];
  let [typed, wanted] = ["", ""];
  for (let line = first; line <= Math.min(last, document.lineCount - 1); line++) {
    const { text, firstNonWhitespaceCharacterIndex: width } = document.lineAt(line);
    const level = levelOf(text);
    if (level !== undefined) [typed, wanted] = [text.slice(0, width), unit.repeat(level)];
    if (typed !== wanted && text.startsWith(typed))
      edits.push([new vscode.Range(line, 0, line, typed.length), wanted]);
  }
  const apply = (builder: vscode.TextEditorEdit): void =>
    edits.forEach(([range, text]) => builder.replace(range, text));
  if (edits.length > 0) await editor.edit(apply, { undoStopBefore: false, undoStopAfter: false });
}
