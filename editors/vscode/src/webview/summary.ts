// The parts of the page round the timelines: the verdict and the selected step.

import type { Choice, FromViewer, Question, Run, Scene, View } from "../protocol";
import { abridged } from "./abridged";
import { button, type Child, html, withCode } from "./dom";
import { summariseState } from "./states";
import { position } from "./steps";

const SIGNS = { yes: "✓", no: "✗", unknown: "?" };
/** The list of questions has about this many characters of a property. */
const FORMULA_WIDTH = 48;
/** A step's description names at most this many values, and this many true variables. */
const MOST_NAMED = 8;

export function isSameQuestion(one: Question, other: Question): boolean {
  return (
    one.query === other.query && one.property === other.property && one.profile === other.profile
  );
}

/** An assertion may change constants and bind players, and nothing more can be asked of that game. */
export function isOwnGame(view: View): boolean {
  return view.assertion === null;
}

function choiceOf({ query, property, profile }: Question): Choice {
  return profile === null ? { query, property } : { profile };
}

export function summary(
  view: View,
  post: (message: FromViewer) => void,
  actions: Child[],
): Child[] {
  const { question, reachableStates, fault } = view;
  const questions = [...view.questions, ...view.profiles];
  const formulas = abridged(view.properties, FORMULA_WIDTH);
  const describe = ({
    name,
    property,
    formula,
    label,
    line,
    profile,
    answer,
  }: Question): string => {
    const subject = property === null ? profile : (label ?? formulas[property]);
    const place = property !== null && !label && subject !== formula ? ` (line ${line})` : "";
    return `${name}${subject ? ` ${subject}` : ""}${place}: ${answer}`;
  };
  const list = html(
    "select",
    { class: "questions", "aria-label": "Question" },
    ...questions.map((it) => html("option", {}, describe(it))),
  );
  list.selectedIndex = questions.findIndex((it) => isSameQuestion(it, question));
  list.addEventListener("change", () => {
    const picked = questions[list.selectedIndex];
    if (picked) post({ type: "choose", choice: choiceOf(picked) });
  });
  const states =
    reachableStates &&
    `${reachableStates.length > 12 ? `about 10^${reachableStates.length - 1}` : reachableStates} reachable ${reachableStates === "1" ? "state" : "states"}`;
  return [
    html(
      "div",
      { class: "choices" },
      questions.length > 0 && list,
      !fault &&
        isOwnGame(view) &&
        button(
          {
            class: "concept",
            "data-key": "concept",
            title: "Try another concept, without changing the file",
          },
          () => post({ type: "pickConcept" }),
          `Concept: ${view.concept}${view.isConceptOverridden ? " (overridden)" : ""}`,
        ),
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
      question.formula &&
        html(
          "span",
          { class: "subject" },
          html("code", {}, question.formula),
          " ",
          html("small", {}, question.label ?? `line ${question.line}`),
        ),
    ),
    view.explanation && html("p", { class: "explanation" }, ...withCode(view.explanation)),
    view.exampleQuery &&
      button(
        { class: "link" },
        () =>
          post({
            type: "choose",
            choice: { query: view.exampleQuery, property: question.property },
          }),
        "Show a run of the other kind, and who would leave it",
      ),
    fault &&
      button(
        { class: "link" },
        () => post({ type: "revealFault" }),
        `Go to the expression on line ${fault.start.line + 1}`,
      ),
  ];
}

export function describeStep(view: Scene, run: Run, step: number): string {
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
