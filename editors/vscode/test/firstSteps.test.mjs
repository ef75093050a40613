// What a new user meets first, and what goes into a paper.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { suite } from "node:test";
import { files, fixture, scenarios } from "./scenarios.mjs";

const CLOCK = `module clock controls hour : 0..59, chimes
  init :: true ~> skip;
  update :: [tick] true ~> hour' := (hour + 1) % 60, chimes' := hour % 4 = 0;
  goal :: G F chimes worth 2;`;

suite("first steps and figures", () => {
  const { scenario } = scenarios({
    "empty.srml": "",
    "clock.srml": CLOCK,
    ...files(["rent"], fixture),
  });

  scenario("an empty file offers a model, and has no error", async (editor) => {
    await editor.open("empty.srml");
    await editor.see(".statusbar-item", "No model yet");
    assert.equal(await editor.page.locator(".squiggly-error").count(), 0);
    await editor.lens("Start from a small model");
    await editor.see(".codelens-decoration", "Equilibrium exists · everyone gets 1");
    await editor.save();
    await editor.see(".codelens-decoration", "1 assertion: 1 holds");
  });

  scenario("a game that ends is a tree, and its verdicts go into LaTeX", async (editor) => {
    await editor.open("rent.srml");
    await editor.see(".statusbar-item", "Equilibrium exists");
    await editor.lens("Show the run");
    await editor.seeInViewer("h3", "The run in the game tree");
    await editor.seeInViewer(".states .edge-label", "evict");
    await editor.viewer.locator(".states").scrollIntoViewIfNeeded();
    await editor.screenshotInEveryTheme("tree");
    await editor.viewer.getByText("For a paper…").click();
    await editor.pick("Verdicts and runs as LaTeX");
    assert.match(await editor.saveExport("tex"), /E-Nash & on\\_time/);
  });

  scenario("a figure is light under a dark theme, wraps, and has a legend", async (editor) => {
    await editor.open("clock.srml");
    await editor.see(".statusbar-item", "Equilibrium exists");
    await editor.theme("Dark Modern", "vs-dark");
    await editor.lens("Show the run");
    const dark = await editor.export("svg", "Export dark SVG");
    assert.match(dark, /class="paper"[^>]*fill="rgb\(31, 31, 31\)"/);
    const figure = await editor.export("svg");
    assert.match(figure, /class="paper"[^>]*fill="rgb\(255, 255, 255\)"/);
    assert.match(figure, /Payoffs: clock gets 2\..*These steps repeat for ever/s);
    assert.ok(Number(/width="(\d+)"/.exec(figure)[1]) <= 920);
    assert.doesNotMatch(figure, / x="[^"]* /);
    const drawn = execFileSync("rsvg-convert", { input: figure });
    assert.equal(drawn.toString("latin1", 1, 4), "PNG");
    await editor.theme("Light Modern", "vs");
  });

  scenario("the walkthrough leads from an example to a deviation and a test", async (editor) => {
    const step = (title) => editor.page.locator(".getting-started-step", { hasText: title });
    await editor.palette("Welcome: Open Walkthrough...");
    await editor.page.locator(".quick-input-box input").fill("First steps with SRML");
    await editor.pick("First steps with SRML");
    await step("Open an example").getByText("Open the example").click();
    // The example must not cover the walkthrough, even if that takes the focus back.
    await editor.page.locator(".gettingStartedSlideDetails .category-title").click();
    await editor.see(".codelens-decoration", "Equilibrium exists · guard wins");
    await editor.see(".editor-group-container:not(:has(.gettingStartedContainer)) .view-line");
    await editor.screenshot("walkthrough");
    await step("Read the verdict").click();
    await step("Read the verdict").getByText("Show the run").click();
    await editor.see(".tab", "Run of");
    await step("Keep the answer as a test").click();
    await step("Keep the answer as a test").getByText("Show the tests").click();
    await editor.see(".test-explorer .monaco-list-row", "deterrence.srml");
  });
});
