// The parts of the page round the timelines: the verdict, the selected step, and the possible winners.

import type { Choice, Outcomes, Question, Run, View } from "../protocol";
import { button, type Child, clip, html } from "./dom";
import { summariseState } from "./states";
import { losers, position } from "./steps";

const SIGNS = { yes: "✓", no: "✗", unknown: "?" };
/** A step's description names at most this many values, and this many true variables. */
const MOST_NAMED = 8;

export function summary(
  view: View,
  choose: (choice: Choice) => void,
  revealFault: () => void,
  actions: Child[],
): Child[] {
  const { question, questions, reachableStates, fault } = view;
  const describe = (it: Question): string =>
    `${it.name}${it.formula ? ` ${clip(it.formula, 40)}` : ""}: ${it.answer}`;
  const list = html(
    "select",
    { class: "questions", "aria-label": "Question" },
    ...questions.map((it) => html("option", {}, describe(it))),
  );
  list.selectedIndex = questions.findIndex(
    (it) => it.query === question.query && it.property === question.property,
  );
  list.addEventListener("change", () => {
    const picked = questions[list.selectedIndex];
    choose({ query: picked?.query, property: picked?.property });
  });
  const states =
    reachableStates &&
    `${reachableStates.length > 12 ? `about 10^${reachableStates.length - 1}` : reachableStates} reachable states`;
  return [
    html(
      "div",
      { class: "choices" },
      questions.length > 0 && list,
      html("span", { class: "spacer" }),
      ...actions,
    ),
    html(
      "h1",
      {},
      html(
        "span",
        { class: `sign ${fault ? "bad" : question.answer}`, "aria-hidden": true },
        fault ? "!" : SIGNS[question.answer],
      ),
      question.headline,
      states && html("small", {}, states),
    ),
    view.explanation && html("p", { class: "explanation" }, ...withCode(view.explanation)),
    fault &&
      button(
        { class: "link" },
        revealFault,
        `Go to the expression on line ${fault.start.line + 1}`,
      ),
  ];
}

/** The server's messages put names and values between backticks. */
function withCode(message: string): Child[] {
  return message.split("`").map((part, index) => (index % 2 ? html("code", {}, part) : part));
}

export function describeStep(view: View, run: Run, step: number): string {
  const { values, trueNames } = summariseState(view, run, position(run, step));
  const named = values.slice(0, MOST_NAMED).map((it) => it.join(" = "));
  const parts = [
    `Step ${step}${step === run.states.length ? `, back at step ${run.loopStart}` : ""}`,
    named.join(", ") +
      (values.length > MOST_NAMED ? ` and ${values.length - MOST_NAMED} more` : ""),
    trueNames.length > MOST_NAMED
      ? `${trueNames.length} variables are true`
      : trueNames.length > 0
        ? `true: ${trueNames.join(", ")}`
        : values.length === 0 && "all variables are false",
  ];
  return parts.filter(Boolean).join("; ");
}

export function possibleWinners(
  view: View,
  outcomes: Outcomes | undefined,
  choose: (choice: Choice) => void,
  list: () => void,
): Child[] {
  const run = view.runs[0];
  if (!run || view.conflict || view.fault) return [];
  const heading = html("h3", {}, "Possible winners");
  if (!outcomes) return [heading, button({}, list, "List the sets of winners")];
  const players = view.modules
    .filter((module) => !module.isEnvironment)
    .map((module) => module.name);
  const losing = losers(view, run).map((module) => module.name);
  const shown = players.filter((name) => !losing.includes(name)).join();
  const chip = (winners: string[]): HTMLElement => {
    const rest = players.filter((name) => !winners.includes(name));
    const isMost = winners.length > 3 && rest.length < winners.length;
    const label =
      rest.length === 0
        ? "everyone"
        : isMost
          ? `all but ${rest.join(", ")}`
          : winners.join(", ") || "nobody";
    const { query, property } = view.question;
    return button(
      { class: "chip", title: label, "aria-pressed": !view.play && winners.join() === shown },
      () => choose({ query, property, winners }),
      clip(label, 60),
    );
  };
  const more = outcomes.truncated && html("span", { class: "hint" }, "and more");
  return [heading, html("div", { class: "choices outcomes" }, ...outcomes.winners.map(chip), more)];
}
