import assert from "node:assert/strict";
import { suite } from "node:test";
import { example, files, fixture, scenarios } from "./scenarios.mjs";
import { eventually } from "./vscode.mjs";

suite("the simulator", () => {
  const { scenario } = scenarios({
    ...files(["deterrence"], example),
    ...files(["guess", "crowd", "lighthouse", "studio"], fixture),
  });

  /** The texts that the simulator has put into the model. Each is drawn by a style rule. */
  const labelsInModel = (editor) =>
    editor.page.locator(".view-line [class*=TextEditorDecorationType]").evaluateAll((marks) =>
      marks
        .map((it) => it.ownerDocument.defaultView.getComputedStyle(it, "::after").content)
        .filter((it) => it !== "none")
        .map((it) => it.slice(1, -1).trim()),
    );
  const seeLabel = (editor, text) =>
    eventually(`the label ${text}`, async () => (await labelsInModel(editor)).includes(text));
  const markedLines = (editor) =>
    editor.page.locator(".view-overlays > div:has([class*=TextEditorDecorationType])").count();
  const press = (editor, name) => editor.viewer.getByRole("button", { name }).click();

  scenario("moves are picked, marked in the model, and replayed after an edit", async (editor) => {
    const pick = async (move) => {
      await editor.viewer.locator(".move", { hasText: move }).click();
      await editor.seeInViewer('.move[aria-pressed="true"]', move);
    };
    await editor.open("deterrence.srml");
    await editor.see(".view-line", /✓.won/);
    await editor.lens(/^Simulate$/);
    await editor.seeInViewer("h1", "Before the first step");
    await eventually("the enabled commands", async () => (await markedLines(editor)) === 4);
    await editor.page.locator(".view-line", { hasText: /✓.won/ }).waitFor({ state: "detached" });

    for (const [step, theft] of ["{steals}", "{!steals}"].entries()) {
      await pick(theft);
      await pick("{!alarm}");
      await press(editor, /^Step/);
      await editor.seeInViewer("h1", `After step ${step}`);
    }
    await editor.seeInViewer("tr", /thief.*✓ met/);
    await seeLabel(editor, "✗ lost");
    await press(editor, "10 steps");
    await editor.seeInViewer("h1", "After step 11");
    await press(editor, /^Back/);
    await editor.seeInViewer("h1", "After step 10");
    await pick("{steals}");
    await editor.screenshotInEveryTheme("simulator-2");

    await editor.replace("true ~> steals' := true", "false ~> steals' := true");
    await editor.seeInViewer(".stopped", "stopped before step 0: thief has no move");
    await editor.screenshot("simulator-stopped");
    await editor.replace("false ~> steals'", "~> steals'");
    await editor.seeInViewer(".notice", "the model has errors");
    assert.deepEqual([await labelsInModel(editor), await markedLines(editor)], [[], 0]);
    await editor.replace(":: ~>", ":: true ~>");
    await editor.seeInViewer("main:not([inert]) h1", "After step 10");
    await editor.save();
    await editor.page.locator(".tab", { hasText: "Simulation of" }).click({ button: "middle" });
    await editor.see(".view-line", /✓.won/);
    assert.deepEqual(await labelsInModel(editor), []);
  });

  scenario("a value is typed, and going out of range stops the run", async (editor) => {
    await editor.open("guess.srml");
    await editor.palette("SRML: Simulate");
    await press(editor, /^Step/);
    await editor.viewer.locator(".move", { hasText: "guess = any" }).click();
    const field = editor.viewer.getByLabel("The value of guess");
    await field.fill("<b>");
    await field.press("Enter");
    await editor.seeInViewer(
      ".notice",
      "guess cannot be <b>, since it takes a whole number from 0 to 999",
    );
    await field.fill("7");
    await field.press("Enter");
    await editor.seeInViewer('.move[aria-pressed="true"]', "{guess = 7}");
    await editor.screenshot("simulator-typed");
    await press(editor, /^Step/);
    await seeLabel(editor, "guess = 7");
    await editor.replace("guess' := any", "guess' := guess * 200 + 7");
    await editor.seeInViewer(".problem.error", "guess would be 1407");
    await editor.screenshot("simulator-fault");
    await editor.save();
  });

  scenario("a typed value counts without Pick, and outlasts another's pick", async (editor) => {
    const field = editor.viewer.getByLabel("The value of shade");
    await editor.open("studio.srml");
    await editor.palette("SRML: Simulate");
    await press(editor, /^Step/);
    await editor.seeInViewer("h1", "After step 0");
    await editor.viewer.locator(".move", { hasText: "shade = any" }).click();
    await field.fill("501");
    await press(editor, /^Step/);
    await editor.seeInViewer(".notice", "shade cannot be 501");
    await field.fill("311");
    await editor.viewer.locator(".move", { hasText: "{nods}" }).click();
    await editor.seeInViewer('.move[aria-pressed="true"]', "{nods}");
    assert.equal(await field.inputValue(), "311");
    await editor.screenshot("simulator-draft");
    await press(editor, /^Step/);
    await editor.seeInViewer(".selection", "Step 1; shade = 311; true: nods");
    assert.equal(await field.count(), 0, "a value is for one step");

    await editor.viewer.locator(".move", { hasText: "shade = any" }).click();
    await field.fill("5");
    await field.press("Enter");
    await editor.seeInViewer('.move[aria-pressed="true"]', "{shade = 5}");
    await field.fill("412");
    await press(editor, /^Step/);
    await editor.seeInViewer(".selection", "Step 2; shade = 412");
  });

  scenario("unpicked players follow a profile", async (editor) => {
    await editor.open("lighthouse.srml");
    await editor.palette("SRML: Simulate");
    await editor.viewer.locator(".toolbar select").selectOption("by the profile trusting");
    await press(editor, /^Step/);
    await seeLabel(editor, "each = true");
  });

  scenario("32 players stay usable", async (editor) => {
    await editor.open("crowd.srml");
    await editor.lens(/^Simulate$/);
    await press(editor, "10 steps");
    await editor.seeInViewer("h1", "After step 9");
    await editor.viewer.getByLabel("The move of guest[31]").selectOption({ index: 1 });
    await press(editor, /^Step/);
    await editor.seeInViewer("h1", "After step 10");
    assert.ok((await labelsInModel(editor)).length <= 2, "a family shares its labels");
    await editor.screenshotInEveryTheme("simulator-32");
    await editor.page.locator(".tab", { hasText: "Simulation of" }).click({ button: "middle" });
    await editor.lens("Show the run");
    await editor.seeInViewer("h1", "Equilibrium exists");
    for (const name of ["speaks[0]", "speaks[1]"]) {
      await editor.viewer.getByLabel("A variable to project onto").selectOption(name);
      await press(editor, "Project");
    }
    await editor.seeInViewer(".states .node", "speaks[1]");
    await editor.viewer.locator(".states").scrollIntoViewIfNeeded();
    await editor.screenshotInEveryTheme("projection-32");
  });
});
