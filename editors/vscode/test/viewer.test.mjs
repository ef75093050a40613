// The viewer with wide moves, long formulas, large graphs and little room.

import assert from "node:assert/strict";
import { suite } from "node:test";
import { example, files, fixture, scenarios } from "./scenarios.mjs";
import { eventually } from "./vscode.mjs";

suite("the viewer", () => {
  const { scenario } = scenarios({
    ...files(["tender", "penalty", "fishery"], example),
    ...files(["studio", "board", "chores", "rent", "penalties"], fixture),
  });

  const press = (editor, name) => editor.viewer.getByRole("button", { name, exact: true }).click();
  const texts = (editor, selector) => editor.viewer.locator(selector).allTextContents();

  /** A view is drawn again when the solve ends, so this waits for that first. */
  async function showRun(editor, name, lens = 0) {
    await editor.open(name);
    await editor.see(".statusbar-item :is(.codicon-pass, .codicon-circle-slash)");
    await editor.lens("Show the run", lens);
    await editor.seeInViewer("h1");
  }

  scenario("any value can be played, is kept up, and is exported", async (editor) => {
    const field = editor.viewer.getByLabel("The value of shade");
    await showRun(editor, "studio.srml");
    await editor.viewer.locator(".timeline").press("ArrowRight");
    await press(editor, "Play as painter");
    await editor.seeInViewer(".move", /shade = 0.*as agreed/);
    await field.fill("501");
    await field.press("Enter");
    await editor.seeInViewer(".notice", "shade cannot be 501, since it takes a whole number");
    await field.fill("444");
    await editor.viewer.locator(".timeline").press("Home");
    await editor.seeInViewer(".selection", "Step 0");
    assert.equal(await field.inputValue(), "444");
    await editor.screenshotInEveryTheme("moves");
    await press(editor, "Play");
    await editor.seeInViewer("h2", "painter deviates at step 1 and still loses");
    assert.deepEqual([...new Set(await texts(editor, ".body .number"))], ["0", "444"]);
    assert.doesNotMatch(await editor.viewer.locator("main").innerText(), /punish/);

    const { play } = JSON.parse(await editor.export("json"));
    assert.deepEqual([play.player, play.step, play.run.cycle[0].values.shade], ["painter", 1, 444]);
  });

  scenario("with payoffs, nobody is said to lose or to miss its best", async (editor) => {
    const words = /\b(wins?|loses?|losers?|best payoffs?|punish\w*)\b/;
    const spoken = () => editor.viewer.locator("main").ariaSnapshot();
    await showRun(editor, "chores.srml");
    await editor.seeInViewer("h3", "Possible payoffs");
    assert.doesNotMatch(await spoken(), words);
    await press(editor, "Play as mate[0]");
    await editor.viewer.locator(".move.primary").click();
    await editor.seeInViewer("h2", "mate[0] deviates at step 0 and gets 0 instead of 1");
    assert.doesNotMatch(await spoken(), words);
  });

  scenario("measures and labels are drawn", async (editor) => {
    await showRun(editor, "fishery.srml");
    await editor.seeInViewer("main", /maximize\s*landed\[0\]/);
    await editor.seeInViewer("main", /strip/);
    const questions = await texts(editor, ".questions option");
    assert.equal(questions.filter((it) => /\b(lasts|fair)\b/.test(it)).length, 4);
    await editor.screenshotInEveryTheme("measures");
  });

  scenario("an empty threat is found with one click, and explained", async (editor) => {
    await showRun(editor, "rent.srml");
    await press(editor, "Is the threat credible?");
    await editor.seeInViewer("main:not([inert])", /tenant gets 1/);
    await editor.see(".codelens-decoration", "it holds only with an empty threat");
    await editor.seeInViewer("button", "Play as tenant");
    assert.equal(await editor.page.locator(".tab.dirty").count(), 0);

    await editor.viewer.locator("select.questions").selectOption({ index: 1 });
    await editor.seeInViewer("main", "landlord would rather not carry it out");
    await editor.seeInViewer("h2", "But if landlord relents at step 1");
    assert.deepEqual(await texts(editor, ".shown-payoffs .deviator"), ["0 → -4", "-2 → 0"]);
    await editor.screenshotInEveryTheme("empty-threat");

    await editor.lens("landlord gains by deviating at step 1");
    await editor.seeInViewer("main", "After tenant plays delay at step 0, landlord gains");
    assert.equal(await editor.viewer.locator(".timeline").count(), 2);
    await editor.screenshot("profile-after-a-history");
  });

  scenario("a subgame with no equilibrium is shown by its history", async (editor) => {
    await showRun(editor, "penalties.srml");
    await editor.seeInViewer("main", "in the subgame after keeper plays foul at step 0");
    await editor.seeInViewer("h2", "The history that leads to that subgame");
  });

  scenario("long properties are told apart, followed, and missed when deleted", async (editor) => {
    const deleteFirstProperty = async () => {
      const { keyboard } = editor.page;
      await editor.clickInModel();
      await keyboard.press("Control+Home");
      for (let line = 1; line < 20; line++) await keyboard.press("ArrowDown");
      await keyboard.press("Control+Shift+K");
      await editor.save();
    };
    await showRun(editor, "studio.srml", 2);
    await editor.seeInViewer("h1", /106 -> !nods\) line 21/);
    const questions = (await texts(editor, ".questions option")).filter((it) => /^E-Nash/.test(it));
    assert.match(questions[0], /-> nods\) \(line 20\)/);
    assert.match(questions[1], /-> !nods\) \(line 21\)/);
    await editor.screenshotInEveryTheme("long-property");

    await deleteFirstProperty();
    await editor.seeInViewer("main:not([inert]) h1", /106 -> !nods\) line 20/);
    await deleteFirstProperty();
    await editor.seeInViewer(".notice", /-> !nods\) is no longer in the model/);
    await editor.seeInViewer("main:not([inert]) h1", "Equilibrium exists");
    await editor.screenshot("deleted-property");
  });

  scenario("goals are whole in an exported picture, and in a narrow panel", async (editor) => {
    await showRun(editor, "tender.srml");
    const picture = await editor.export("svg");
    const goals = [...picture.matchAll(/worth -?\d: (hired\(\d\) and fee\(\d\) = \d)/g)];
    assert.equal(new Set(goals.map((it) => it[1])).size, 18);

    const size = editor.page.viewportSize();
    await editor.page.setViewportSize({ ...size, width: 900 });
    const measure = (timeline) => {
      const boxes = (selector) =>
        [...timeline.querySelectorAll(selector)].map((it) => it.getBoundingClientRect());
      const names = [...timeline.querySelectorAll(".label.formula .name")];
      const [labels, bars, [column]] = [".label.formula", ".body .formula .digit", ".labels"].map(
        boxes,
      );
      const isWhole = (it) =>
        it.scrollWidth <= it.offsetWidth && it.getBoundingClientRect().right <= column.right;
      const isBeside = (bar) => labels.some((it) => it.top <= bar.top && bar.bottom <= it.bottom);
      return (
        timeline.offsetWidth < 300 &&
        names.every(isWhole) &&
        bars.length > 0 &&
        bars.every(isBeside)
      );
    };
    await eventually("whole goals", () => editor.viewer.locator(".timeline").evaluate(measure));
    await editor.screenshot("narrow");
    await editor.page.setViewportSize(size);
  });

  scenario("a graph of 15 states can be read, followed and zoomed", async (editor) => {
    const graph = editor.viewer.locator(".states");
    const measure = () =>
      graph.evaluate((picture) => {
        const frame = picture.parentElement.getBoundingClientRect();
        const isInSight = (element) => {
          const { left, right, top, bottom } = element.getBoundingClientRect();
          return (
            left >= frame.left && right <= frame.right && top >= frame.top && bottom <= frame.bottom
          );
        };
        return {
          scale: Math.round(100 * (picture.getScreenCTM()?.a ?? 0)),
          showsAll: isInSight(picture),
          showsSelected: isInSight(picture.querySelector(".selected")),
        };
      });
    const see = (what, holds) => eventually(what, async () => holds(await measure()));
    await showRun(editor, "board.srml");
    await editor.seeInViewer(".states .node", /file = 4.*rank = 2/);
    await see("the normal size", (it) => it.scale === 100 && it.showsSelected && !it.showsAll);
    await graph.press("End");
    await graph.press("ArrowLeft");
    await editor.seeInViewer(".states .selected", /file = 4.*rank = 2/);
    await see("the selected state", (it) => it.showsSelected);
    await editor.screenshotInEveryTheme("graph-15");
    await press(editor, "Zoom in");
    await graph.press("Home");
    await editor.seeInViewer(".selection", "Step 0");
    await see("a larger size", (it) => it.scale === 125 && it.showsSelected);
    await press(editor, "Fit");
    await see("the whole graph", (it) => it.showsAll);
    await editor.screenshot("graph-fit");
  });

  scenario("a pair of runs folds together", async (editor) => {
    const rows = (index) =>
      editor.viewer.locator(".timeline").nth(index).locator(".name").allTextContents();
    await showRun(editor, "penalty.srml");
    await editor.seeInViewer(".pair");
    const before = await rows(0);
    for (const [index, key] of ["kicker", "keeper/goal"].entries()) {
      await editor.viewer.locator(`[data-key="${key}"]`).nth(index).click();
      assert.notDeepEqual(await rows(0), before);
      assert.deepEqual(await rows(0), await rows(1));
    }
    await editor.screenshot("pair");
  });
});
