// Saving answers and pictures as files.

import * as vscode from "vscode";
import type { Choice, ExportFormat } from "./protocol";
import type { Server } from "./server";

interface Offer extends vscode.QuickPickItem {
  format: ExportFormat;
  /** What takes the place of `.srml` in the name that is suggested. */
  ending: string;
}

const OFFERS: Offer[] = [
  { label: "Verdicts and runs as LaTeX", format: "latex", ending: ".tex" },
  { label: "Verdicts as CSV", format: "csv", ending: ".csv" },
  { label: "The game as TikZ", format: "tikz", ending: "-game.tex" },
  { label: "The game as SVG", format: "svg", ending: "-game.svg" },
  { label: "The game as DOT", format: "dot", ending: "-game.dot" },
];

/** A picture marks the run of the chosen answer. */
export async function exportForPaper(
  server: Server,
  document: vscode.TextDocument,
  { query, property, profile }: Choice = {},
): Promise<void> {
  const picked = await vscode.window.showQuickPick(OFFERS, { placeHolder: "Pick what to export" });
  if (!picked) return;
  const request = { format: picked.format, query, property, profile };
  await saveBeside(document, picked.ending, await server.command("srml.export", document, request));
}

/** Asks where to save, and suggests the model's own name with another ending. */
export async function saveBeside(
  { uri, isUntitled }: vscode.TextDocument,
  ending: string,
  content: string,
): Promise<void> {
  const extension = ending.slice(ending.lastIndexOf(".") + 1);
  const target = await vscode.window.showSaveDialog({
    defaultUri: isUntitled
      ? undefined
      : uri.with({ path: uri.path.replace(/\.s?rml$/, "") + ending }),
    filters: { [extension.toUpperCase()]: [extension] },
  });
  if (target) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(content));
}
