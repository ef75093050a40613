// Overriding a constant without changing the file.

import * as vscode from "vscode";
import { askForValue } from "./inputBox";
import type { Server } from "./server";

export async function overrideConstant(
  server: Server,
  document: vscode.TextDocument,
): Promise<void> {
  const constants = await server.command("srml.constants", document);
  if (constants.length === 0) {
    throw new Error("This model has no constant to override. Declare one, as in: const N = 3;");
  }
  const set = (name: string, value: string | null): Promise<unknown> =>
    server.command("srml.setConstant", document, { name, value });
  const overrides = constants.map(({ name, value, written, isOverridden }) => ({
    label: name,
    description: `= ${value}${isOverridden ? ` (the file says ${written})` : ""}`,
    run: () =>
      askForValue(
        {
          title: `Override ${name}`,
          prompt: `Leave it empty for the file's value, ${written}.`,
          value,
        },
        (typed) => set(name, typed || null),
      ),
  }));
  const resets = constants
    .filter((it) => it.isOverridden)
    .map(({ name, written }) => ({
      label: `$(discard) Reset ${name}`,
      description: `to ${written}`,
      run: () => set(name, null),
    }));
  const placeHolder = "Pick a constant. The file will not be changed.";
  await (await vscode.window.showQuickPick([...overrides, ...resets], { placeHolder }))?.run();
}
