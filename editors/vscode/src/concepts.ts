// Trying another solution concept without changing the file.

import * as vscode from "vscode";
import { askForValue } from "./inputBox";
import type { Server } from "./server";

export async function overrideConcept(
  server: Server,
  document: vscode.TextDocument,
): Promise<void> {
  const { inForce, written, isOverridden, choices } = await server.command(
    "srml.concepts",
    document,
  );
  const set = (concept: string | null): Promise<unknown> =>
    server.command("srml.setConcept", document, { concept });
  const listed = choices.map(({ name, meaning }) => ({
    label: name,
    description: [name === inForce && "in force", name === written && "the file's"]
      .filter(Boolean)
      .join(", "),
    detail: meaning,
    run: () => set(name === written ? null : name),
  }));
  const typed = {
    label: "strong:K…",
    detail: "Type the most players who may deviate together.",
    run: () =>
      askForValue(
        { title: "The K of strong:K", prompt: "How many players may deviate together?", value: "" },
        (limit) => set(`strong:${limit}`),
      ),
  };
  const reset = { label: "$(discard) Reset", description: `to ${written}`, run: () => set(null) };
  const items = [...(isOverridden ? [reset] : []), ...listed, typed];
  const placeHolder = "Pick a concept. The file will not be changed.";
  await (await vscode.window.showQuickPick(items, { placeHolder }))?.run();
}
