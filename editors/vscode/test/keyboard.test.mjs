// From the opening of the viewer on, these tests send nothing but keys.

import assert from "node:assert/strict";
import { suite } from "node:test";
import { example, files, scenarios } from "./scenarios.mjs";
import { eventually } from "./vscode.mjs";

const MOST_TABS = 60;

/** The name of the control that has the focus, if it also shows a ring. */
const focused = (editor) =>
  editor.viewer.locator("body").evaluate(({ ownerDocument: page }) => {
    const control = page.activeElement;
    const { outlineStyle, outlineWidth } = page.defaultView.getComputedStyle(control);
    const isMarked = page.hasFocus() && outlineStyle !== "none" && parseFloat(outlineWidth) >= 2;
    return isMarked ? (control.getAttribute("aria-label") ?? control.textContent) : "";
  });

const seeFocus = (editor, name) =>
  eventually(`the focus on ${name}`, async () => name.test(await focused(editor)));

/** Each stop on the way must show where the focus is. */
async function tabTo(editor, name, key = "Tab") {
  for (let count = 0; count < MOST_TABS; count++) {
    await editor.page.keyboard.press(key);
    const reached = await focused(editor);
    assert.notEqual(reached, "", `the focus is lost or hidden on the way to ${name}`);
    if (name.test(reached)) return;
  }
  assert.fail(`${key} never reaches ${name}`);
}

suite("by keyboard alone", () => {
  const { scenario } = scenarios(files(["deterrence"], example));

  scenario("the viewer is worked, and keeps the focus across redraws", async (editor) => {
    const { keyboard } = editor.page;
    const use = async (name, key) => {
      await tabTo(editor, name, key);
      await keyboard.press("Enter");
    };
    await editor.open("deterrence.srml");
    await editor.see(".codelens-decoration a", "A-Nash: no");
    await keyboard.press("F1");
    await keyboard.type("SRML: Show the Run");
    await editor.see(".quick-input-list .monaco-list-row.focused", "Show the Run");
    await keyboard.press("Enter");
    await editor.seeInViewer(".reasons", "thief cannot win by deviating");
    await editor.seeInViewer(".states .edge-label");
    await editor.seeInViewer(".chip");

    await tabTo(editor, /^Question$/);
    await keyboard.press("ArrowDown");
    await editor.seeInViewer(".label", "G !alarm");
    await seeFocus(editor, /^Question$/);
    await keyboard.press("ArrowUp");
    await editor.seeInViewer("h1", "Equilibrium exists");

    await tabTo(editor, /^Timeline/);
    await keyboard.press("ArrowRight");
    await editor.seeInViewer(".selection", "Step 1");
    await use(/F \(steals/);
    await editor.seeInViewer(".label", /^.?steals and X !alarm$/);
    await use(/^Play as thief/);
    await seeFocus(editor, /^\{steals\}/);
    await keyboard.press("Enter");
    await editor.seeInViewer("h2", "is punished");
    await seeFocus(editor, /^\{steals\}/);
    await use(/^Reset$/);
    await seeFocus(editor, /^Play as thief/);

    await editor.seeInViewer(".chip");
    await use(/^Show the strategies/);
    await editor.seeInViewer(".strategies", "punishing thief");
    await seeFocus(editor, /^Insert them/);
    await editor.screenshot("strategies");
    await use(/guard$/, "Shift+Tab");
    await seeFocus(editor, /guard$/);

    await tabTo(editor, /^A prefix of/);
    await keyboard.press("Home");
    await editor.seeInViewer(".selection", "Step 0");
    await seeFocus(editor, /^A prefix of/);
    await tabTo(editor, /^A variable to project onto/);
    await keyboard.press("ArrowDown");
    await use(/^Project$/);
    await editor.seeInViewer(".graph-caption", "alarm");
    await seeFocus(editor, /^Project$/);
    await tabTo(editor, /^The states/);
    await keyboard.press("ArrowRight");
    await editor.seeInViewer(".selection", "Step 1");
    await seeFocus(editor, /^The states/);
    await editor.screenshotInEveryTheme("strategies-and-graph");
  });

  scenario("a simulation starts from a step of a witness, and is worked", async (editor) => {
    const { keyboard } = editor.page;
    await editor.open("deterrence.srml");
    await editor.see(".codelens-decoration a", "A-Nash: no");
    await editor.palette("SRML: Show the Run");
    await editor.seeInViewer(".chip");
    await tabTo(editor, /^Timeline/);
    await keyboard.press("ArrowRight");
    await tabTo(editor, /^Simulate from step 1/);
    await keyboard.press("Enter");
    await editor.seeInViewer("h1", "After step 1");
    await seeFocus(editor, /^Step/);

    await tabTo(editor, /^\{steals\}/);
    await keyboard.press("Space");
    await editor.seeInViewer('.move[aria-pressed="true"]', "{steals}");
    await keyboard.press("s");
    await editor.seeInViewer(".selection", /Step 2; true: steals/);
    await keyboard.type("sssu");
    await editor.seeInViewer("h1", "After step 4");
    await seeFocus(editor, /^\{steals\}/);
    await tabTo(editor, /^Timeline/);
    await keyboard.press("Home");
    await tabTo(editor, /^Go back to step 0/);
    await keyboard.press("Enter");
    await editor.seeInViewer("h1", "After step 0");
    await seeFocus(editor, /./);
  });
});
