// Typing key by key, with VS Code's default settings.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { suite } from "node:test";
import { fixture, scenarios } from "./scenarios.mjs";
import { eventually, succeedsWithin } from "./vscode.mjs";

const MODEL = fixture("ferry");
/** At the end of these lines a suggestion is open, which Enter must leave alone. */
const SUGGESTED = /(init|update|goal|Bank|bool|(?<=strategy )ferry)$/;

suite("typing", () => {
  const { scenario } = scenarios({ "slow.srml": "", "fast.srml": "", "words.srml": "" });

  async function start(editor, name) {
    await editor.open(name);
    await editor.see('.statusbar-item[id*="srml.verdict"]');
    await editor.clickInModel();
  }

  /** VS Code drops suggestions that come late, so the word's last letter may have to be typed again. */
  function keepSuggesting(editor, word) {
    const { keyboard } = editor.page;
    const row = editor.page.locator(".suggest-widget.visible .label-name", { hasText: word });
    return eventually(`the suggestion ${word}`, async () => {
      if (await succeedsWithin(5000, () => row.count())) return true;
      await keyboard.press("Backspace");
      await keyboard.type(word.at(-1));
      return false;
    });
  }

  async function saved(editor, name) {
    await editor.save();
    return fs.readFileSync(editor.file(name), "utf8");
  }

  scenario("a whole model comes out as it is typed, and is indented", async (editor) => {
    const { keyboard } = editor.page;
    await start(editor, "slow.srml");
    for (const [index, line] of MODEL.trimEnd().split("\n").entries()) {
      await keyboard.type(line.trim());
      // A heading may be moved a moment after it is typed.
      const end = RegExp(`Ln ${index + 1}, Col ${line.length + 1}\\b`);
      if (line) await editor.see(".statusbar-item", end);
      const word = SUGGESTED.exec(line)?.[0];
      if (word) await keepSuggesting(editor, word);
      await keyboard.press("Enter");
    }
    assert.equal(await saved(editor, "slow.srml"), MODEL);
    await editor.see(".statusbar-item", "Equilibrium exists");
  });

  // VS Code does not always indent when keys come this fast, so only the words are compared.
  scenario("no word is changed when there is no pause at all", async (editor) => {
    const unindented = (text) => text.replace(/^ +/gm, "");
    await start(editor, "fast.srml");
    await editor.page.keyboard.type(unindented(MODEL));
    // A save waits 1.75 s at most for extensions, and so many keys can put them further behind.
    await eventually("the save", () => editor.saves());
    const text = fs.readFileSync(editor.file("fast.srml"), "utf8");
    assert.equal(unindented(text), unindented(MODEL));
  });

  scenario("Tab accepts the first suggestion, and Enter one that is picked", async (editor) => {
    const { keyboard } = editor.page;
    await start(editor, "words.srml");
    await keyboard.type("module m con");
    await keepSuggesting(editor, "con");
    await keyboard.press("Tab");
    await editor.see(".view-line", "controls");
    await keyboard.type(" x\nin");
    await keepSuggesting(editor, "in");
    await keyboard.press("ArrowDown");
    await editor.see(".suggest-widget.visible .focused", "init");
    await keyboard.press("Enter");
    assert.equal(await saved(editor, "words.srml"), "module m controls x\n  init");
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
    const file = editor.file("toggle.srml");
    await eventually("the name", async () => (await field.inputValue()) === file);
    await editor.page.locator(".quick-input-widget").getByText("OK").click();
    await editor.see(".tab.active:not(.dirty)", "toggle.srml");
    await eventually(
      "the file",
      () => fs.existsSync(file) && /G F lit/.test(fs.readFileSync(file, "utf8")),
    );
  });
});
