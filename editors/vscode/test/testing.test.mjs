// A model's tests: their marks, their evidence, and the Testing view.

import { suite } from "node:test";
import { files, fixture, scenarios } from "./scenarios.mjs";

suite("tests", () => {
  const { scenario } = scenarios(files(["gate"], fixture));

  scenario("an edit breaks a test, and an undo mends it", async (editor) => {
    await editor.open("gate.srml");
    await editor.see(".codelens-decoration", "3 assertions: 3 hold");
    await editor.select("has_pass;");
    await editor.page.keyboard.insertText("true;");
    await editor.see(".codelens-decoration", "outdated");
    await editor.save();
    await editor.see(".codelens-decoration", "1 holds, 2 fail");
    await editor.see(".squiggly-warning");
    await editor.lens("Show why it fails", 1);
    await editor.seeInViewer("h1", /The assertion fails.*secure/);
    await editor.seeInViewer(".timeline");
    await editor.screenshot("failed-test");

    await editor.clickInModel();
    await editor.page.keyboard.press("Control+Z");
    await editor.save();
    await editor.see(".codelens-decoration", "3 assertions: 3 hold");
    await editor.seeInViewer("main:not([inert]) h1", "The assertion holds");
  });

  scenario("the Testing view lists the tests and runs them", async (editor) => {
    await editor.open("gate.srml");
    await editor.see(".testing-run-glyph");
    await editor.palette("Testing: Focus on Test Explorer View");
    await editor.see(".test-explorer .monaco-list-row", "gate.srml");
    await editor.palette("Test: Run All Tests");
    await editor.see(".test-explorer .codicon-testing-passed-icon");
    await editor.screenshot("testing-view");
  });
});
