// Typing key by key, with VS Code's default settings.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { suite } from "node:test";
import { fixture, scenarios } from "./scenarios.mjs";
import { eventually } from "./vscode.mjs";

const MODEL = fixture("ferry");
/** At the end of these lines a suggestion is open, which Enter must leave alone. */
const SUGGESTED = /(init|update|goal|Bank|bool|property|(?<=strategy )ferry)$/;

suite("typing", () => {
  const { scenario } = scenarios({ "slow.srml": "", "fast.srml": "", "words.srml": "" });

  async function start(editor, name) {
    await editor.open(name);
    await editor.see('.statusbar-item[id*="srml.verdict"]');
    await editor.clickInModel();
  }

  const seeSuggestion = (editor, label) =>
    editor.see(".suggest-widget.visible .label-name", RegExp(`^${label}$`));

  /** A heading may be indented a moment after it is typed, so the file is saved until it is right. */
  async function seeSaved(editor, name, expected) {
    const saved = () => fs.readFileSync(editor.file(name), "utf8");
    await eventually("the text", async () => (await editor.save(), saved() === expected)).finally(
      () => assert.equal(saved(), expected),
    );
  }

  scenario(
    "a whole model comes out as it is typed, with a pause at each line's end",
    async (editor) => {
      const { keyboard } = editor.page;
      await start(editor, "slow.srml");
      for (const line of MODEL.trimEnd().split("\n")) {
        await keyboard.type(line.trim(), { delay: 20 });
        const word = SUGGESTED.exec(line)?.[0];
        if (word) await seeSuggestion(editor, word);
        await keyboard.press("Enter");
      }
      await seeSaved(editor, "slow.srml", MODEL);
      await editor.see(".statusbar-item", "Equilibrium exists");
    },
  );

  scenario("so it does with no pause at all", async (editor) => {
    await start(editor, "fast.srml");
    await editor.page.keyboard.type(MODEL.replace(/^ +/gm, ""));
    await seeSaved(editor, "fast.srml", MODEL);
  });

  scenario("Tab accepts the first suggestion, and Enter one that is picked", async (editor) => {
    const { keyboard } = editor.page;
    await start(editor, "words.srml");
    await keyboard.type("module m con");
    await seeSuggestion(editor, "controls");
    await keyboard.press("Tab");
    await editor.see(".view-line", "controls");
    await keyboard.type(" x\nin");
    await seeSuggestion(editor, "init");
    await keyboard.press("ArrowDown");
    await editor.see(".suggest-widget.visible .focused", "init");
    await keyboard.press("Enter");
    await seeSaved(editor, "words.srml", "module m controls x\n  init");
  });

  scenario("an example is solved, and is offered its own name when it is saved", async (editor) => {
    const field = editor.page.locator(".quick-input-box input");
    for (const tab of ["toggle.srml", "toggle-2.srml"]) {
      await editor.palette("SRML: Open an Example");
      // The list draws only the rows that are in sight.
      await editor.page.getByPlaceholder("Pick an example").fill("toggle");
      await editor.pick(/toggle/);
      await editor.see(".tab.active", tab);
      await editor.see(".codelens-decoration a", "Equilibrium exists");
    }
    await editor.palette("View: Revert and Close Editor");
    await editor.see(".tab.active", "toggle.srml");
    await editor.palette("File: Save");
    await editor.see(".quick-input-title", "Save As");
    await eventually("the name", async () => (await field.inputValue()).endsWith("/toggle.srml"));
    const file = await field.inputValue();
    await editor.page.locator(".quick-input-widget").getByText("OK").click();
    await editor.see(".tab.active:not(.dirty)", "toggle.srml");
    await eventually(
      "the file",
      () => fs.existsSync(file) && /G F lit/.test(fs.readFileSync(file, "utf8")),
    );
  });
});
