// Tests that share one VS Code, and the models that they open.

import * as fs from "node:fs";
import { after, test } from "node:test";
import { Lender } from "./vscode.mjs";

const read = (file) => fs.readFileSync(new URL(`../../../${file}.srml`, import.meta.url), "utf8");
/** An example without the test at its end. */
export const example = (name) => read(`docs/examples/${name}`).split("\ntest ")[0];
export const fixture = (name) => read(`tests/editor-models/${name}`);

export const files = (names, source) =>
  Object.fromEntries(names.map((name) => [`${name}.srml`, source(name)]));

/** Call it in a suite. `scenario` declares a test whose steps get an editor with these files. */
export function scenarios(workspace) {
  const lender = new Lender(workspace);
  after(() => lender.stop());
  const scenario = (name, steps) =>
    test(name, () =>
      lender.lend(async (editor) => {
        try {
          await steps(editor);
        } catch (error) {
          const screen = await editor.describe().catch(() => "gone");
          throw new Error(`A step failed. The window:\n${screen}`, { cause: error });
        } finally {
          await editor.screenshot(`after ${name}`);
        }
      }),
    );
  return { scenario, lender };
}
