// Overriding a constant without changing the file.

import * as vscode from "vscode";
import type { Constant } from "./protocol";
import { messageOf, type Server } from "./server";

export async function overrideConstant(
  server: Server,
  document: vscode.TextDocument,
): Promise<void> {
  const constants = await server.command<Constant[]>("srml.constants", document);
  if (constants.length === 0) {
    throw new Error("This model has no constant to override. Declare one, as in: const N = 3;");
  }
  const set = (name: string, value: string | null): Promise<unknown> =>
    server.command("srml.setConstant", document, { name, value });
  const overrides = constants.map(({ name, value, written, isOverridden }) => ({
    label: name,
    description: `= ${value}${isOverridden ? ` (the file says ${written})` : ""}`,
    run: () => askForValue({ name, value, written }, (typed) => set(name, typed)),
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

/** The box stays open on a value that the server refuses, so that it can be corrected. */
function askForValue(
  { name, value, written }: Omit<Constant, "isOverridden">,
  set: (value: string | null) => Promise<unknown>,
): Promise<void> {
  const box = vscode.window.createInputBox();
  box.title = `Override ${name}`;
  box.prompt = `Leave it empty for the file's value, ${written}.`;
  box.value = value;
  box.onDidChangeValue(() => (box.validationMessage = undefined));
  box.onDidAccept(() =>
    set(box.value.trim() || null).then(
      () => box.hide(),
      (error) => (box.validationMessage = messageOf(error)),
    ),
  );
  box.show();
  return new Promise((resolve) => box.onDidHide(() => (box.dispose(), resolve())));
}
