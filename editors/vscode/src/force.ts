// Asking whether some players can force a property.

import * as vscode from "vscode";
import { showUntilHidden } from "./inputBox";
import type { Report } from "./protocol";
import { messageOf, type Server } from "./server";

/** The answer shows in the box, which stays open so that another formula can be tried. */
export async function askForce(server: Server, document: vscode.TextDocument): Promise<void> {
  const players = await server.command("srml.players", document);
  const by = await vscode.window.showQuickPick(players, {
    canPickMany: true,
    placeHolder: "Pick the players who act together",
  });
  if (!by) return;
  if (by.length === 0) throw new Error("Pick at least one player, by its check box.");

  const box = vscode.window.createInputBox();
  box.title = `What can ${by.join(", ")} force?`;
  box.prompt = "Type a formula, as in a property.";
  box.ignoreFocusOut = true;
  let running: vscode.CancellationTokenSource | undefined;
  const forget = (): void => {
    running?.cancel();
    [box.busy, box.validationMessage] = [false, undefined];
  };
  box.onDidAccept(async () => {
    forget();
    const { token } = (running = new vscode.CancellationTokenSource());
    box.busy = true;
    const message = await server
      .command("srml.force", document, { by, property: box.value }, token)
      .then((report) => describe(report, by), messageOf);
    if (!token.isCancellationRequested) [box.busy, box.validationMessage] = [false, message];
  });
  box.buttons = [{ iconPath: new vscode.ThemeIcon("book"), tooltip: "Show How" }];
  box.onDidTriggerButton(() => {
    box.hide();
    showHow(server, document, by, box.value).catch((error) =>
      vscode.window.showErrorMessage(messageOf(error)),
    );
  });
  // An answer must not stand beside a formula or a model other than its own.
  const changes = vscode.Disposable.from(
    box.onDidChangeValue(forget),
    vscode.workspace.onDidChangeTextDocument((it) => it.document === document && forget()),
  );
  await showUntilHidden(box);
  changes.dispose();
  running?.cancel();
}

/** Opens the players' strategies, or a run on which the others win, as a new document. */
async function showHow(
  server: Server,
  document: vscode.TextDocument,
  by: string[],
  property: string,
): Promise<void> {
  const report = await server.command("srml.force", document, { by, property, strategies: true });
  if (!report.force?.how)
    throw new Error(`There is nothing to show. ${describe(report, by).message}`);
  const text = await vscode.workspace.openTextDocument({
    content: report.force.how,
    language: "plaintext",
  });
  await vscode.window.showTextDocument(text, vscode.ViewColumn.Beside);
}

function describe({ force }: Report, by: string[]): vscode.InputBoxValidationMessage {
  const { Error, Info, Warning } = vscode.InputBoxValidationSeverity;
  const who = by.length === 1 ? by[0] : "these players";
  switch (force?.answer) {
    case "yes":
      return { severity: Info, message: `Yes: ${who} can force this, whatever the others do.` };
    case "no":
      return { severity: Warning, message: `No: ${who} cannot force this.` };
    case "unknown":
      return { severity: Warning, message: `Unknown: ${force.reason}.` };
    case undefined:
      return { severity: Error, message: "Fix the model's errors first." };
  }
}
