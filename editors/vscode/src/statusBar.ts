// The verdict on the active model, in the status bar.

import * as vscode from "vscode";
import type { Status } from "./protocol";
import type { Server } from "./server";

export function showStatus(
  server: Server,
  activeModel: () => vscode.TextDocument | undefined,
): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("srml.verdict", vscode.StatusBarAlignment.Left);
  item.name = "SRML Verdict";
  const statuses = new Map<string, Status>();
  const update = (): void => {
    const status = statuses.get(activeModel()?.uri.toString() ?? "");
    if (!status) return item.hide();
    const [icon, command, tooltip] = appearance(status);
    item.text = `$(${icon}) ${status.title}`;
    item.command = command;
    item.tooltip = tooltip;
    item.show();
  };
  return vscode.Disposable.from(
    item,
    server.onStatus((status) => (statuses.set(status.uri, status), update())),
    server.onLoss(() => (statuses.clear(), update())),
    vscode.workspace.onDidCloseTextDocument((document) => statuses.delete(document.uri.toString())),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.tabGroups.onDidChangeTabGroups(update),
    vscode.window.tabGroups.onDidChangeTabs(update),
  );
}

type Appearance = [icon: string, command: string, tooltip: string];

function appearance({ state, answer, reason }: Status): Appearance {
  if (state === "solving") return ["sync~spin", "srml.cancelSolving", "Cancel"];
  if (reason)
    return ["warning", "srml.solveModel", `Not everything is known: ${reason}. Solve again`];
  if (answer === "yes") return ["pass", "srml.showRun", "Show the run"];
  if (answer === "no") return ["circle-slash", "srml.showRun", "Show why"];
  return [state === "solved" ? "question" : "play", "srml.solveModel", "Solve"];
}
