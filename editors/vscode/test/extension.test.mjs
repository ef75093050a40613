import assert from "node:assert/strict";
import { suite, test } from "node:test";
import { example, files, fixture, scenarios } from "./scenarios.mjs";
import { eventually } from "./vscode.mjs";

/** 64 players who each want to copy one bit of a ten-bit counter: a loop of 1,024 steps. */
function largeModel() {
  const bits = Array.from({ length: 10 }, (_, at) => `bit${at}`);
  const player = (_, index) =>
    `module player${index} controls on${index}\n  init\n  :: true ~> on${index}' := false;\n  update\n` +
    `  :: true ~> on${index}' := ${bits[index % 10]};\n  goal\n  :: G F (on${index} and ${index % 7 ? "" : "!"}on${index % 10});\n\n`;
  const count = bits.map(
    (bit, at) => `${bit}' := !(${bit} <-> (${["true", ...bits.slice(0, at)].join(" and ")}))`,
  );
  const environment = `module environment controls ${bits.join(", ")}\n  init\n  :: true ~> bit0' := false;\n  update\n  :: true ~> ${count.join(", ")};\n`;
  return Array.from({ length: 64 }, player).join("") + environment;
}

suite("in a trusted workspace", () => {
  let editor;
  const inEveryTheme = (name) => editor.screenshotInEveryTheme(name);
  const highlightedLines = () =>
    editor.page
      .locator(".view-overlays > div:has([class*=TextEditorDecorationType])")
      .evaluateAll((lines) =>
        lines
          .map((it) => it.offsetTop)
          .sort((a, b) => a - b)
          .join(),
      );

  const { scenario: withEditor, lender } = scenarios({
    ...files(["penalty", "deterrence"], example),
    ...files(["replica-control", "peer-to-peer", "reservoir", "auction"], fixture),
    ...files(["lighthouse", "ladder"], fixture),
    "typo.rml": example("toggle").replace("G F lit", "G F lti"),
    "large.srml": largeModel(),
  });
  const scenario = (name, steps) =>
    withEditor(name, (borrowed) => {
      editor = borrowed;
      return steps();
    });

  scenario("a typo is underlined, its quick fix mends it, and a hover explains", async () => {
    await editor.open("typo.rml");
    await editor.see(".squiggly-error");
    await editor.see(".codelens-decoration a", "Fix the errors");
    await editor.page.locator(".view-line span span", { hasText: "lti" }).click();
    await editor.see(".codicon-lightbulb-autofix");
    await editor.codeAction("Change to");
    await editor.page.locator(".squiggly-error").waitFor({ state: "detached" });

    await editor.lens(/^Solve$/);
    await editor.see(".codelens-decoration a", "Equilibrium exists");
    await editor.see(".view-line", /✓.won/);
    await editor.see(".statusbar-item", "Equilibrium exists");
    await editor.save();
    await editor.page.locator(".view-line span span", { hasText: /^goal$/ }).hover();
    await editor.see(".monaco-hover", "loop starts");
  });

  scenario("an edit outdates the verdict and the viewer, and a save brings new ones", async () => {
    await editor.open("penalty.srml");
    await editor.see(".codelens-decoration a", "No equilibrium");
    await editor.lens("Show the run");
    await editor.seeInViewer(".explanation", "at least one of kicker and keeper loses");
    assert.equal(await editor.viewer.locator(".timeline").count(), 2);
    await inEveryTheme("conflict");

    await editor.replace(":: !", ":: ");
    await editor.see(".codelens-decoration a", "outdated");
    await editor.seeInViewer(".notice", "Outdated");
    await editor.screenshot("outdated");
    await editor.save();
    await editor.see(".codelens-decoration a", "Equilibrium exists");
    await editor.seeInViewer("main:not([inert]) h1", "Equilibrium exists");
  });

  scenario(
    "an edit to comments or layout never outdates the viewer, and any other does",
    async () => {
      await editor.open("deterrence.srml");
      await editor.see(".statusbar-item", "Equilibrium exists");
      await editor.see(".codelens-decoration a", "A-Nash: no");
      await editor.lens("Show the run");
      await editor.seeInViewer(".chip");
      // A flash is too short to poll for, so the page itself records each notice.
      const body = editor.viewer.locator("body");
      await body.evaluate((element) => {
        const record = (changes) =>
          changes.forEach((change) =>
            change.addedNodes.forEach((node) => (element.dataset.notices += node.textContent)),
          );
        element.dataset.notices = "";
        const observer = new element.ownerDocument.defaultView.MutationObserver(record);
        observer.observe(element.querySelector(".notice"), { childList: true });
      });

      const { keyboard } = editor.page;
      const afterHeading = async (typed) => {
        await editor.select("controls steals");
        await keyboard.press("End");
        await keyboard.insertText(typed);
      };
      for (const edit of [
        () => editor.replace("rests on a threat", "rests on <img src=x>"),
        () => afterHeading("   "),
        () => afterHeading("-- a new comment"),
        () => editor.replace("shows the threat.", "shows it.\n\n"),
      ]) {
        await editor.viewer.locator("h1").evaluate((heading) => heading.classList.add("earlier"));
        await edit();
        await editor.seeInViewer("main:not([inert]) h1:not(.earlier)", "Equilibrium exists");
      }
      // The thief's command was on line 8, and two lines have gone in above it.
      await editor.seeInViewer(".timeline", /L10/);
      assert.doesNotMatch(await body.getAttribute("data-notices"), /Outdated/);

      for (const typed of ["!steals", "!"]) {
        await editor.replace("X !alarm)", `X ${typed})`);
        await editor.seeInViewer(".notice", "Outdated");
        await editor.seeInViewer("main[inert]");
        await editor.replace(`X ${typed})`, "X !alarm)");
        await editor.seeInViewer("main:not([inert]) h1", "Equilibrium exists");
      }
      assert.match(await body.getAttribute("data-notices"), /Outdated/);
      await editor.save();
    },
  );

  scenario("only an edit with errors waits before it outdates the viewer", async () => {
    /** The page notes when some text appears, so that the time does not depend on polling. */
    const watch = (locator, text) =>
      locator.evaluate((element, text) => {
        const observer = new element.ownerDocument.defaultView.MutationObserver(() => {
          if (!element.textContent.includes(text)) return;
          element.dataset.seenAt = Date.now();
          observer.disconnect();
        });
        delete element.dataset.seenAt;
        observer.observe(element, { childList: true, subtree: true, characterData: true });
      }, text);
    const [bar, notice] = [
      editor.page.locator(".part.statusbar"),
      editor.viewer.locator(".notice"),
    ];
    const lagAfter = async (typed) => {
      await editor.seeInViewer("main:not([inert]) h1", "Equilibrium exists");
      await Promise.all([watch(bar, "outdated"), watch(notice, "Outdated")]);
      await editor.replace("X !alarm)", `X ${typed})`);
      await editor.see(".part.statusbar[data-seen-at]");
      await editor.seeInViewer(".notice[data-seen-at]");
      const lag =
        (await notice.getAttribute("data-seen-at")) - (await bar.getAttribute("data-seen-at"));
      await editor.replace(`X ${typed})`, "X !alarm)");
      return lag;
    };
    await editor.open("deterrence.srml");
    await editor.lens("Show the run");
    // A busy machine may delay either, so the best of a few tries counts.
    await eventually("a notice at once", async () => (await lagAfter("!steals")) < 200);
    await eventually("a notice after a grace", async () => (await lagAfter("!")) > 400);
    await editor.save();
  });

  scenario("a step highlights its commands, and a deviation is punished", async () => {
    await editor.open("deterrence.srml");
    await editor.lens("Show the run");
    await editor.seeInViewer(".selection", "Step 0");
    await eventually(
      "the init commands",
      async () => (await highlightedLines()).split(",").length === 2,
    );
    const atInit = await highlightedLines();
    await editor.viewer.locator(".timeline").press("ArrowRight");
    await editor.seeInViewer(".selection", "Step 1");
    await eventually(
      "the update commands",
      async () => ![atInit, ""].includes(await highlightedLines()),
    );

    await editor.viewer.getByText("Play as thief").click();
    await editor.viewer.locator(".move", { hasText: "{steals}" }).click();
    await editor.seeInViewer("h2", "thief deviates at step 1, is punished, and still loses");
    await editor.seeInViewer(".selection", /Step 2; true: .*alarm/);
    await editor.viewer.locator('[data-key="thief/goal"]').click();
    await editor.viewer.locator('[data-key="thief/goal.0"]').click();
    await editor.seeInViewer(".label", /^.?X !alarm$/);
    await editor.viewer.locator(".move", { hasText: "!steals" }).click();
    await editor.seeInViewer("h3", "Your move at step 3");
    await inEveryTheme("deviation");
    await editor.viewer.getByText("Undo").click();
    await editor.seeInViewer("h3", "Your move at step 2");
    await editor.viewer.getByText("Reset").click();
    await editor.seeInViewer("h2", "An equilibrium in which guard wins");
  });

  scenario("the viewer shows a counterexample and each set of winners, and exports", async () => {
    await editor.open("peer-to-peer.srml");
    await editor.lens("Show the run", 1);
    await editor.seeInViewer("h2", "A counterexample");
    await editor.viewer.locator("select.questions").selectOption({ index: 0 });
    await editor.seeInViewer("h2", "everyone wins");
    await editor.seeInViewer(".states .edge-label");
    await editor.viewer.locator(".chip", { hasText: "nobody" }).click();
    await editor.seeInViewer("h2", "nobody wins");
    await editor.see(".view-line", /✗.lost/);
    await editor.viewer.locator(".states").scrollIntoViewIfNeeded();
    await inEveryTheme("outcomes");

    assert.match(await editor.export("svg"), /^<svg .*nobody wins.*ann_up/s);
    const [result] = JSON.parse(await editor.export("json")).results;
    assert.deepEqual([result.answer, result.witness.winners], ["yes", []]);
  });

  scenario("the strategies are inserted as a profile, which is judged at once", async () => {
    await editor.open("deterrence.srml");
    await editor.see(".codelens-decoration a", "A-Nash: no");
    await editor.select("controls steals");
    await editor.see(".codicon-light-bulb");
    await editor.codeAction("as a profile");
    await editor.see(".notification-list-item", "stands at the end of the model");
    await editor.see(".codelens-decoration a", "is a Nash equilibrium");
    await editor.screenshot("inserted");
    await editor.save();
  });

  scenario("a yes to A-Nash leads to a run that only equilibrium rules out", async () => {
    await editor.open("deterrence.srml");
    await editor.replace("G !alarm", "G (steals -> X alarm)");
    await editor.save();
    await editor.see(".codelens-decoration a", "A-Nash: yes");
    await editor.lens("Show the run", 1);
    await editor.seeInViewer(".explanation", "Some runs of the model violate");
    await editor.screenshot("reasons");
    await editor.viewer.getByText("Show a run of the other kind").click();
    await editor.seeInViewer("h2", /guard plays .* instead/);
  });

  scenario("a run with an environment can be read step by step", async () => {
    await editor.open("replica-control.srml");
    await editor.lens("Show the run");
    await editor.viewer
      .locator(".lasso .node", { hasText: "Step 4:" })
      .getByText("4", { exact: true })
      .click();
    await editor.seeInViewer(".selection", "Step 4");
    await inEveryTheme("replica");
  });

  scenario("64 players and 1,000 steps stay usable", async () => {
    await editor.open("large.srml");
    await editor.lens("Show the run");
    await editor.viewer.locator(".timeline").press("End");
    await editor.seeInViewer(".selection", /Step 102\d, back at step/);
    await editor.viewer.locator(".timeline").press("PageUp");
    await editor.seeInViewer(".header .step", /^1000$/);
    assert.ok(
      (await editor.viewer.locator(".timeline *").count()) < 10_000,
      "only what is near the screen is drawn",
    );
    await inEveryTheme("large");
  });

  const labels = (selector) => editor.viewer.locator(selector).allTextContents();

  scenario("a typed model is checked, explained and drawn in its own values", async () => {
    await editor.open("reservoir.srml");
    await editor.see(".codelens-decoration a", "Equilibrium exists · everyone wins");
    await editor.see(".view-line", /controls.level.*4.1.2.\(3.0/);
    await editor.replace("level >= 3", "level >= ripe");
    await editor.see(".squiggly-error");
    await editor.replace("level >= ripe", "level >= 3");
    await editor.page.locator(".squiggly-error").waitFor({ state: "detached" });
    await editor.save();
    await editor.page
      .locator(".view-line span span", { hasText: /^.?level.?$/ })
      .first()
      .hover();
    await editor.see(".monaco-hover", "0..4");

    await editor.lens("Show the run");
    await editor.viewer.locator(".timeline").press("ArrowRight");
    await editor.seeInViewer(
      ".selection",
      /Step 1; field\[0\] = growing, level = 1.*true: draws\[0\]/,
    );
    assert.deepEqual((await labels(".symbol")).slice(0, 3), ["fallow", "growing", "ripe"]);
    assert.deepEqual((await labels(".number")).slice(0, 5), ["4", "1", "2", "3", "0"]);
    await inEveryTheme("typed");
  });

  scenario("a constant is overridden and reset, and the file stays as it is", async () => {
    const pick = async (row) => {
      await editor.palette("SRML: Override a Constant");
      await editor.pick(row);
    };
    const enter = async (value) => {
      await editor.see(".quick-input-title", "Override FARMS");
      await editor.page.locator(".quick-input-box input").fill(value);
      await editor.page.keyboard.press("Enter");
    };
    await editor.open("reservoir.srml");
    await editor.lens("Show the run");
    await editor.seeInViewer(".label", "farm[1]");
    await pick(/FARMS.*= 2/);
    await enter("many");
    await editor.see(".quick-input-message", "many");
    await enter("3");
    await editor.see(".codelens-decoration a", "with FARMS = 3");
    await editor.seeInViewer("main:not([inert]) .label", "farm[2]");
    await editor.screenshot("override");
    assert.equal(await editor.page.locator(".tab.dirty").count(), 0);

    await pick(/Reset FARMS/);
    await editor.see(".codelens-decoration a", /everyone wins · concept nash$/);
    await editor.viewer.locator('[data-key="farm[2]"]').waitFor({ state: "detached" });
  });

  scenario("one click shows the run that goes out of range, and leads back", async () => {
    await editor.open("reservoir.srml");
    await editor.replace("level >= 3", "level >= 2");
    await editor.save();
    await editor.see(".squiggly-error");
    await editor.lens("show the shortest run", -1);
    await editor.seeInViewer(".explanation", "-1");
    await editor.seeInViewer(".selection", /Step 2; .*level = 2/);
    assert.deepEqual(await labels(".header .step"), ["0", "1", "2"]);
    assert.equal(await editor.viewer.locator(".loop, .lasso, .what-if *").count(), 0);
    await editor.viewer.getByText("Go to the expression on line 22").click();
    await editor.see(".statusbar-item", /Ln 22, .*\(9 selected\)/);
    await inEveryTheme("out-of-range");

    await editor.replace("level >= 2", "level >= 3");
    await editor.save();
    await editor.seeInViewer("main:not([inert]) h1", "Equilibrium exists");
  });

  scenario("a family of 256 is folded round its one loser, and opens by keyboard", async () => {
    await editor.open("auction.srml");
    await editor.lens("Show the run");
    await editor.seeInViewer(".label", /256 members.*✓ 255 ✗ 1/);
    assert.deepEqual(await labels(".label.module .name"), ["bidder", "bidder[0]", "environment"]);
    assert.ok((await labels(".number title")).includes("4000000000000000003"), "63 bits are exact");
    await inEveryTheme("family");

    await editor.viewer.locator('[data-key="bidder[]"]').press("Enter");
    await editor.viewer.locator('[data-key="environment/price"]').scrollIntoViewIfNeeded();
    await editor.seeInViewer(".body .number");
    assert.equal((await labels(".label.module")).length, 258);
    assert.ok((await editor.viewer.locator(".body .module").count()) < 50, "few rows are drawn");
  });

  scenario("payoffs are shown, another vector is picked, and a deviator is played", async () => {
    await editor.open("lighthouse.srml");
    await editor.see(
      ".codelens-decoration a",
      "Equilibrium exists · total payoff 7 · concept nash",
    );
    await editor.see(".view-line", /payoffs.\d,.\d,.\d/);
    await editor.lens("Show the run");
    await editor.seeInViewer(".label", /worth -1.*F pays\[0\]/);
    await editor.seeInViewer(".label", "gets 3");
    await editor.seeInViewer(".outcomes tbody tr");
    assert.deepEqual(await labels(".outcomes .total"), ["7", "7", "7", "6", "0"]);
    await inEveryTheme("payoffs");

    await editor.viewer.locator(".outcomes .chip").nth(3).click();
    await editor.seeInViewer("h2", "everyone gets 2");
    await editor.see(".view-line", /payoff.2.each/);
    await editor.viewer.getByText("Play as harbour[1]").click();
    await editor.viewer.locator(".move", { hasText: "!pays[1]" }).click();
    await editor.seeInViewer("h2", /is punished, and gets -?\d instead of 2/);
    await editor.seeInViewer(".shown-payoffs .deviator.bad");
    await inEveryTheme("payoffs-play");
  });

  scenario(
    "many goals are folded round those that hold, and a family's payoffs are a range",
    async () => {
      await editor.open("ladder.srml");
      await editor.see(".view-line", /payoffs.from.1.to.8/);
      await editor.lens("Show the run");
      await editor.seeInViewer(".label", /8 members.*get 1 to 8/);
      assert.deepEqual(await labels(".label.formula .name"), [
        "9 goals",
        "G rung >= 1",
        "G rung >= 2",
      ]);
      await inEveryTheme("ladder");
      await editor.viewer.locator('[data-key="climber/goal"]').click();
      await editor.seeInViewer(".label", /G rung >= 9.*false/);
    },
  );

  scenario("one click shows a profile's two runs, under each concept that is tried", async () => {
    await editor.open("lighthouse.srml");
    await editor.lens("harbour[0] gains by deviating at step 0");
    await editor.seeInViewer("h1", "trusting is not a Nash equilibrium");
    assert.equal((await labels(".timeline")).length, 2);
    assert.equal(await editor.viewer.locator(".what-if *").count(), 0);

    await editor.viewer.locator(".questions").selectOption("Profile dark: yes");
    await editor.seeInViewer("h1", "dark is a Nash equilibrium");
    await editor.viewer.locator(".concept").click();
    await editor.pick(/strong:2/);
    await editor.seeInViewer("main:not([inert]) h1", "dark is not a strong:2 equilibrium");
    await editor.see(".codelens-decoration a", "concept strong:2 (overridden)");
    assert.deepEqual(await labels(".shown-payoffs .deviator"), ["0 → 2", "0 → 2"]);
    await inEveryTheme("coalition");

    await editor.palette("SRML: Try Another Concept");
    await editor.pick(/^core/);
    await editor.seeInViewer("main:not([inert]) h1", "dark is not in the core");
    await editor.viewer.locator(".questions").selectOption("Non-emptiness: yes");
    await editor.seeInViewer("h1", "The core is not empty");
    assert.equal(await editor.viewer.locator(".what-if *").count(), 0);
    assert.equal(await editor.page.locator(".tab.dirty").count(), 0);

    await editor.palette("View: Close Editor");
    await editor.lens("Try another concept");
    await editor.pick(/Reset/);
    await editor.see(".codelens-decoration a", "dark is a Nash equilibrium");
  });

  scenario("players are picked, and asked whether they can force a formula", async () => {
    const enter = async (formula) => {
      await editor.page.locator(".quick-input-box input").fill(formula);
      await editor.page.keyboard.press("Enter");
    };
    await editor.open("lighthouse.srml");
    await editor.palette("SRML: Ask What Players Can Force");
    await editor.pick("harbour[0]");
    await editor.see(".quick-input-count", "1 Selected");
    await editor.page.locator(".quick-input-action .monaco-button", { hasText: "OK" }).click();
    await editor.see(".quick-input-title", "What can harbour[0] force?");
    await enter("G lot");
    await editor.see(".quick-input-message", "lot");
    await enter("G lit");
    await editor.see(".quick-input-message", "No: harbour[0] cannot force");
    await enter("payoff(harbour[0]) >= 0");
    await editor.see(".quick-input-message", "Yes: harbour[0] can force");
    await editor.screenshot("force");
    await editor.page.keyboard.press("Escape");
  });

  scenario("an illegal move is underlined, and its lens opens the viewer", async () => {
    await editor.open("lighthouse.srml");
    await editor.replace("pays[h]' := any", "pays[h]' := false");
    await editor.save();
    await editor.see(".squiggly-error");
    await editor.lens("Illegal move");
    await editor.seeInViewer("h1", "Illegal move");
    await editor.seeInViewer(".explanation", "no move of the player agrees");
  });

  scenario("a changed setting reaches the server", async () => {
    await editor.open("deterrence.srml");
    await editor.see(".squiggly-warning");
    await editor.configure({ "srml.diagnostics": { "a-nash-fails": "error" } });
    await editor.see(".squiggly-error");
    await editor.configure({});
    await editor.see(".squiggly-warning");
  });

  scenario("srml.trace.server alone decides what is logged", async () => {
    const solve = async (name) => {
      await editor.open(name);
      await editor.see(".codelens-decoration a", /quilibrium/);
    };
    await solve("penalty.srml");
    assert.doesNotMatch(editor.log(), /textDocument\/didOpen/);
    await editor.configure({ "srml.trace.server": "messages" });
    await solve("deterrence.srml");
    await eventually("the names", () => editor.log().includes("textDocument/codeLens"));
    assert.doesNotMatch(editor.log(), /deterrence\.srml/);
    await editor.configure({ "srml.trace.server": "verbose" });
    await solve("peer-to-peer.srml");
    await eventually("the content", () => editor.log().includes("peer-to-peer.srml"));
    await editor.configure({});
  });

  scenario("the read-only side of a diff is not sent to the server", async () => {
    await editor.configure({ "srml.trace.server": "verbose" });
    await editor.open("deterrence.srml");
    await editor.replace("rests on a threat", "rests on fear");
    await editor.palette("File: Compare Active File with Saved");
    await editor.see(".monaco-diff-editor .view-line", /rests.on.a.threat/);
    await editor.see(".monaco-diff-editor .view-line", /rests.on.fear/);
    await editor.open("deterrence.srml");
    await editor.save();
    // The command is offered only for a changed file, and one refresh is not always enough for that.
    await eventually("Git to notice the change", async () => {
      await editor.palette("Git: Refresh");
      return editor.runIfOffered("Git: Open File (HEAD)");
    });
    await editor.see(".tab.active", "HEAD");
    await editor.see(".view-line", /rests.on.a.threat/);
    await editor.palette("SRML: Solve");
    await editor.see(".notification-list-item", "read-only copy");
    assert.equal(await editor.page.locator(".codelens-decoration a:visible").count(), 0);

    // The log is in order, so once it has this model it has all that came before.
    await editor.open("replica-control.srml");
    await eventually("the last model", () => editor.log().includes("replica-control.srml"));
    const schemes = [...editor.log().matchAll(/"uri": "([\w-]+):/g)].map((match) => match[1]);
    assert.deepEqual([...new Set(schemes)], ["file"]);
    await editor.palette("Notifications: Clear All Notifications");
    await editor.configure({});
  });

  test("a test that fails with a dirty file and a dialog does not hold up the next", async () => {
    const failing = lender.lend(async (lent) => {
      await lent.open("penalty.srml");
      await lent.replace("one penalty kick", "left over");
      await lent.see(".tab.dirty");
      await lent.palette("View: Close All Editor Groups");
      await lent.see(".monaco-dialog-box");
      throw new Error("on purpose");
    });
    await assert.rejects(failing, /on purpose/);
    await lender.lend(async (lent) => {
      await lent.open("penalty.srml");
      await lent.see(".view-line", /one.penalty.kick/);
      assert.equal(await lent.page.locator(".tab.dirty, .monaco-dialog-box").count(), 0);
    });
  });

  scenario("a dead or missing server is explained, and a restart mends it", async () => {
    await editor.open("deterrence.srml");
    await editor.see(".codelens-decoration a", "Equilibrium exists");
    assert.equal(editor.servers().length, 1);
    process.kill(editor.servers()[0], "SIGKILL");
    await editor.see(".notification-list-item", "stopped unexpectedly");
    await editor.page
      .locator(".statusbar-item", { hasText: "Equilibrium" })
      .waitFor({ state: "detached" });
    await editor.page
      .locator(".notification-list-item .monaco-button", { hasText: "Restart" })
      .click();
    await editor.see(".statusbar-item", "Equilibrium exists");

    await editor.configure({ "srml.server.path": "/no/such/srml" });
    await editor.see(".notification-list-item", "which is not a program");
    await editor.configure({});
    await editor.see(".statusbar-item", "Equilibrium exists");
    assert.equal(editor.servers().length, 1);
  });
});
