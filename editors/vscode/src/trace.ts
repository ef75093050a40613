// Makes the setting `srml.trace.server` decide whether messages are logged.

import * as vscode from "vscode";

const SETTING = "srml.trace.server";

/**
 * The log, as the language client should see it when tracing. The client traces only into a channel
 * whose level is Trace, whatever the setting says, so this one takes its level from the setting.
 */
export function traceChannel(log: vscode.LogOutputChannel): vscode.LogOutputChannel {
  const level = (): vscode.LogLevel =>
    vscode.workspace.getConfiguration().get(SETTING, "off") === "off"
      ? vscode.LogLevel.Info
      : vscode.LogLevel.Trace;
  return {
    ...log,
    get logLevel() {
      return level();
    },
    onDidChangeLogLevel: (listener) =>
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(SETTING)) listener(level());
      }),
    trace: (message) => log.info(message),
  };
}
