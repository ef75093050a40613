// The status bar, when time runs out after the first verdict.

import assert from "node:assert/strict";
import { suite } from "node:test";
import { files, fixture, scenarios } from "./scenarios.mjs";

suite("the status bar", () => {
  const { scenario } = scenarios({
    ...files(["patience"], fixture),
    ".vscode/settings.json": JSON.stringify({ "srml.solve.timeoutSeconds": 5 }),
  });

  scenario("it spins until all is done, and then warns with the reason", async (editor) => {
    const bar = editor.page.locator(".part.statusbar");
    // The page notes each look of the item, so that none is missed between two polls.
    await bar.evaluate((element) => {
      element.looks = [];
      const note = () => {
        const item = element.querySelector('[id*="srml.verdict"]');
        if (item)
          element.looks.push(`${item.querySelector(".codicon")?.className} ${item.textContent}`);
      };
      const { MutationObserver } = element.ownerDocument.defaultView;
      new MutationObserver(note).observe(element, { childList: true, subtree: true });
    });
    await editor.open("patience.srml");
    await editor.see(".statusbar-item:has(.codicon-warning)", /Equilibrium exists.*time/);
    const looks = (await bar.evaluate((it) => it.looks)).join("\n");
    assert.match(looks, /codicon-sync.*Equilibrium exists/);
    assert.doesNotMatch(looks, /codicon-pass/);
  });
});
