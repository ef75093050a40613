// The README and the tutorial, followed in the editor. With SCREENSHOTS=FOLDER this also takes the
// pictures in docs/, under the same names. `pngquant --strip 128` then makes them small.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { suite } from "node:test";
import { files, fixture, scenarios } from "./scenarios.mjs";

/** The text of a page's model as it is first given, and then after each of the page's edits. */
function versions(page) {
  const text = fs.readFileSync(new URL(`../../../${page}`, import.meta.url), "utf8");
  const all = [];
  for (const [, kind, block] of text.matchAll(/^```(srml|diff) \S+\n(.*?)^```/gms)) {
    const without = (mark) => block.replace(RegExp(`^[${mark}].*\n`, "gm"), "").replace(/^./gm, "");
    all.push(kind === "srml" ? block : all.at(-1).replace(without("+"), () => without("-")));
  }
  return all;
}

async function takePicture(editor, name, height) {
  if (!process.env.SCREENSHOTS) return;
  const size = editor.page.viewportSize();
  await editor.palette("View: Toggle Primary Side Bar Visibility");
  await editor.page.setViewportSize({ ...size, height });
  await editor.viewer.locator("body").evaluate((it) => it.ownerDocument.defaultView.scrollTo(0, 0));
  await editor.screenshot(name);
  await editor.page.setViewportSize(size);
  await editor.palette("View: Toggle Primary Side Bar Visibility");
}

suite("the manual", () => {
  const { scenario } = scenarios({
    "prices.srml": versions("README.md")[0],
    "well.srml": "",
    ...files(["reservoir"], fixture),
  });

  const seeLens = (editor, title) => editor.see(".codelens-decoration a", title);
  const press = (editor, key) => editor.viewer.getByRole("button", { name: /^Step/ }).press(key);
  const closePanel = (editor, title) =>
    editor.page.locator(".tab", { hasText: title }).click({ button: "middle" });

  async function deviate(editor, player, move) {
    await editor.viewer.locator(".timeline").press("ArrowRight");
    await editor.seeInViewer("h3", "What if I deviate at step 1?");
    await editor.viewer.getByText(`Play as ${player}`).click();
    await editor.viewer.locator(".move", { hasText: move }).click();
  }

  scenario("the README's shop undercuts, and is punished", async (editor) => {
    await editor.open("prices.srml");
    await seeLens(editor, "everyone gets 2");
    await editor.lens("Show the run");
    await deviate(editor, "shop[0]", "{price[0] = 2}");
    await editor.seeInViewer("h2", "is punished, and gets 0 instead of 2");
    await takePicture(editor, "viewer", 720);
  });

  scenario("the tutorial leads from an empty file to a test", async (editor) => {
    const { keyboard } = editor.page;
    const texts = versions("docs/tutorial.md");
    const writeNext = async () => {
      const text = texts.shift();
      await editor.clickInModel();
      await keyboard.press("Control+a");
      // Typed text would be indented again.
      await editor.page.evaluate((it) => navigator.clipboard.writeText(it), text);
      await keyboard.press("Control+v");
      await editor.save();
      assert.equal(fs.readFileSync(editor.file("well.srml"), "utf8"), text);
    };
    await editor.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await editor.open("well.srml");

    await writeNext();
    await editor.see(".squiggly-error");
    await editor.lens("Out of range · show the shortest run", -1);
    await editor.seeInViewer(".explanation", "-1");
    await closePanel(editor, "Run of");

    await writeNext();
    await seeLens(editor, "E-Nash: no · A-Nash: no");
    await editor.lens(/^Simulate$/);
    await editor.seeInViewer("h1", "Before the first step");
    await press(editor, "s");
    await editor.seeInViewer("h1", "After step 0");
    for (const [step, buckets] of [
      [1, 1],
      [2, 1],
      [2, 2],
    ].entries()) {
      for (const [index, count] of buckets.entries()) {
        const move = `{takes[${index + 1}] = ${count}}`;
        await editor.viewer.locator(".move", { hasText: move }).click();
        await editor.seeInViewer('.move[aria-pressed="true"]', move);
      }
      await press(editor, "s");
      await editor.seeInViewer("h1", `After step ${step + 1}`);
    }
    await takePicture(editor, "simulator", 600);
    await press(editor, "u");
    await editor.seeInViewer("h1", "After step 2");
    await closePanel(editor, "Simulation of");

    await writeNext();
    await seeLens(editor, "E-Nash: yes");

    await writeNext();
    await seeLens(editor, /village|gains by/);
    await editor.palette("SRML: Simulate");
    await editor.viewer.locator(".toolbar select").selectOption("by the profile village");
    for (const step of [0, 1, 2, 3]) {
      await press(editor, "s");
      await editor.seeInViewer("h1", `After step ${step}`);
    }
    await editor.seeInViewer("main", /Step 3; .*water = 3.*true: fines/);
    await closePanel(editor, "Simulation of");
    await editor.lens("Show the run", 1);
    await editor.viewer.locator("select.questions").selectOption("E-Nash G water = 4: yes");
    await editor.seeInViewer("h1", "Holds in some");
    await deviate(editor, "farmer[1]", "{takes[1] = 2}");
    await editor.seeInViewer("h2", "farmer[1] deviates at step 1, is punished, and still loses");
    await closePanel(editor, "Run of");

    await writeNext();
    await seeLens(editor, "village is a Nash equilibrium");
    await writeNext();
    await editor.page
      .locator(".codelens-decoration a", { hasText: "farmer[1] gains by deviating at step 1" })
      .click();
    await editor.seeInViewer("h1", "village is not a Nash equilibrium");
    assert.equal(await editor.viewer.locator(".timeline").count(), 2);
    await closePanel(editor, "Run of");

    texts.splice(0, texts.length - 1);
    await writeNext();
    await editor.page.keyboard.press("Control+End");
    await seeLens(editor, "2 assertions: 2 hold");
    await editor.replace("!fines W (water < 4)", "G !fines");
    await editor.save();
    await editor.clickInModel();
    await editor.page.keyboard.press("Control+End");
    await editor.page.locator(".codelens-decoration a", { hasText: "Show why it fails" }).click();
    await editor.seeInViewer("main", "warden would rather not carry it out");
  });

  scenario("the viewer draws bars, step plots and bands", async (editor) => {
    await editor.open("reservoir.srml");
    await editor.lens("Show the run");
    await editor.viewer.locator(".timeline").press("ArrowRight");
    await editor.seeInViewer(".selection", "Step 1");
    await takePicture(editor, "viewer-typed", 760);
  });
});
