// The extension's commands.

import * as vscode from "vscode";
import { overrideConcept } from "./concepts";
import { overrideConstant } from "./constants";
import { isModel } from "./documents";
import { openExample } from "./examples";
import { exportForPaper } from "./export";
import { askForce } from "./force";
import { alignHeadings } from "./headings";
import { type Argument, messageOf, Server } from "./server";
import { Simulator } from "./simulator";
import { showStatus } from "./statusBar";
import { showTests } from "./testing";
import { Viewer } from "./viewer";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const running = (server = new Server(context.extensionUri));
  const activeModel = (): vscode.TextDocument | undefined => {
    const document = vscode.window.activeTextEditor?.document;
    const page = Viewer.active() ?? Simulator.active();
    return page?.document ?? (document && isModel(document) ? document : undefined);
  };
  const model = (): vscode.TextDocument => {
    // The buttons of the walkthrough are pressed while that has the focus, and no editor has.
    const beside = vscode.window.visibleTextEditors.map((it) => it.document).find(isModel);
    const document = activeModel() ?? (vscode.window.activeTextEditor ? undefined : beside);
    if (!document) throw new Error("Open an SRML model first. A read-only copy is not solved.");
    return document;
  };
  const modelOf = (lens?: Argument): vscode.TextDocument =>
    vscode.workspace.textDocuments.find((it) => it.uri.toString() === lens?.uri) ?? model();
  const showRun = (lens?: Argument): void => {
    const choice = { property: lens?.property, profile: lens?.profile, assertion: lens?.assertion };
    Viewer.show(context.extensionUri, running, modelOf(lens), choice);
  };
  const simulate = (lens?: Argument): void =>
    Simulator.show(context.extensionUri, running, modelOf(lens), vscode.ViewColumn.Beside);
  // The client registers the server's own commands, such as srml.solve, so these have other names.
  const commands: Record<string, (argument?: Argument) => unknown> = {
    "srml.solveModel": () => running.command("srml.solve", model()),
    "srml.cancelSolving": () => running.command("srml.cancel", model()),
    "srml.showRun": showRun,
    "srml.openSimulator": simulate,
    "srml.overrideConstant": () => overrideConstant(running, model()),
    "srml.overrideConcept": (lens?: Argument) => overrideConcept(running, modelOf(lens)),
    "srml.askForce": () => askForce(running, model()),
    "srml.exportForPaper": () => exportForPaper(running, model()),
    "srml.openExample": (wanted?: Argument) => openExample(context.extensionUri, wanted),
    "srml.restartServer": () => running.restart(),
  };
  for (const [name, run] of Object.entries(commands)) {
    const reportingErrors = async (argument?: Argument): Promise<void> => {
      try {
        await run(argument);
      } catch (error) {
        void vscode.window.showErrorMessage(messageOf(error));
      }
    };
    context.subscriptions.push(vscode.commands.registerCommand(name, reportingErrors));
  }
  context.subscriptions.push(
    alignHeadings(),
    showStatus(running, activeModel),
    showTests(running),
    running.onRunToShow(showRun),
    running.onSimulate(simulate),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("srml.server.path")) void running.restart();
    }),
  );
  await running.restart();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
