// Why an equilibrium holds: what keeps each loser to it, and the strategies behind it.

import type { FromViewer, Strategies, View } from "../protocol";
import { button, type Child, html } from "./dom";

/** A longer list starts folded, so that the run stays in sight. */
const FEW_REASONS = 3;

export function loserReasons({ reasons }: View): Child {
  if (reasons.length === 0) return undefined;
  const list = html("ul", { class: "reasons" }, ...reasons.map((it) => html("li", {}, it)));
  if (reasons.length <= FEW_REASONS) return list;
  return html("details", {}, html("summary", {}, "Why nobody deviates"), list);
}

/** The offer to ask whether the punishments behind a Nash equilibrium would be carried out. */
export function credibility(
  { credibleConcept: concept }: View,
  post: (message: FromViewer) => void,
): Child {
  if (concept === null) return undefined;
  const title = `Solve under the concept ${concept}, without changing the file`;
  const ask = (): void => post({ type: "tryConcept", concept });
  return button({ class: "link", title }, ask, "Is the threat credible?");
}

/** `strategies` is a text while they are awaited, or if they cannot be had. */
export function strategySection(
  strategies: Strategies | string | undefined,
  post: (message: FromViewer) => void,
): Child[] {
  const found = typeof strategies === "object" ? strategies : undefined;
  return [
    html("h3", {}, "Strategies"),
    html(
      "div",
      { class: "choices" },
      !found && button({}, () => post({ type: "showStrategies" }), "Show the strategies"),
      button({}, () => post({ type: "insertProfile" }), "Insert them as a profile"),
    ),
    typeof strategies === "string" && html("p", { class: "hint", role: "status" }, strategies),
    found &&
      html(
        "pre",
        { class: "strategies", tabindex: 0, role: "region", "aria-label": "The strategies" },
        found.lines.join("\n"),
      ),
    found?.leftOut && html("p", { class: "hint left-out" }, found.leftOut),
  ];
}
