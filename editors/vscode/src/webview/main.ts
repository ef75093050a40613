// The viewer's page: what is selected, and which parts to draw again when that changes.

import type { Choice, FromViewer, Outcomes, Strategies, ToViewer, View } from "../protocol";
import { button, classes, html, replaceChildren, withCode } from "./dom";
import { exportSvg, type Palette } from "./export";
import { onKeys, restoreFocus, watchFocus } from "./focus";
import { Frame } from "./frame";
import { drawLasso } from "./lasso";
import { chartWidth } from "./layout";
import { possibleOutcomes } from "./outcomes";
import { shownPayoffs } from "./payoffs";
import { credibility, loserReasons, strategySection } from "./reasons";
import { GraphFigure } from "./stateGraph";
import { commandsAt, hasEnd, lastStep, statesUpTo, stepKeys } from "./steps";
import { describeStep, isOwnGame, isSameQuestion, summary } from "./summary";
import { Folds, Timeline } from "./timeline";
import { whatIf } from "./whatIf";

const host = acquireVsCodeApi();
const post = (message: FromViewer): void => host.postMessage(message);
const choose = (choice: Choice): void => post({ type: "choose", choice });

const notice = html("div", { class: "notice", role: "status" });
const page = html("main");
const announcer = html("p", { class: "hint selection", "aria-live": "polite" });
const stepActions = html("div", { class: "choices step-actions" });
const deviating = html("section", { class: "what-if", "data-group": "play" });
const others = html("section", { "data-group": "outcomes" });
const behind = html("section", { "data-group": "strategies" });
const pictures = html("section", { class: "pictures" });
document.body.append(notice, page);

const folds = new Folds();
let shown: { view: View; choice: Choice; timelines: Timeline[] } | undefined;
let selected = { run: 0, step: 0 };
let outcomes: Outcomes | undefined;
let strategies: Strategies | string | undefined;
const lassoFrame = new Frame();
const graph = new GraphFigure(post, showPictures);

function showView(view: View, choice: Choice): void {
  const old = shown?.view;
  const keepsQuestion = old !== undefined && isSameQuestion(old.question, view.question);
  // An override outdates the page, but leaves the version as it is.
  if (page.inert || old?.documentVersion !== view.documentVersion) {
    graph.forget();
    outcomes = strategies = undefined;
  }
  if (!keepsQuestion || old.concept !== view.concept) outcomes = strategies = undefined;
  const scrolled = shown?.timelines.map((it) => it.element.scrollTop);

  const timelines = view.runs.map(
    (run, index) => new Timeline(view, run, folds, (step) => select(index, step)),
  );
  shown = { view, choice, timelines };
  const saveFigure = (palette: Palette) => (): void =>
    post({ type: "exportSvg", svg: exportSvg(view, folds.toggled, palette) });
  const hasRuns = view.runs.length > 0;
  const actions = [
    hasRuns && button({}, saveFigure("light"), "Export SVG"),
    hasRuns && button({ class: "for-dark-themes" }, saveFigure("dark"), "Export dark SVG"),
    button({}, () => post({ type: "exportJson" }), "Export JSON"),
    isOwnGame(view) && !view.fault && button({}, () => post({ type: "export" }), "For a paper…"),
  ];
  const runs = html(
    "div",
    { class: classes({ pair: timelines.length === 2 }) },
    ...timelines.map((it) => html("section", {}, html("h2", {}, it.sheet.run.title), it.element)),
  );
  const widest = Math.max(0, ...timelines.map((it) => chartWidth(it.sheet)));
  runs.style.setProperty("--widest-chart", `${widest}px`);
  [announcer, stepActions, deviating, pictures].forEach((part) => part.replaceChildren());
  replaceChildren(page, [
    ...summary(view, post, actions),
    loserReasons(view),
    credibility(view, post),
    shownPayoffs(view),
    runs,
    announcer,
    stepActions,
    deviating,
    others,
    behind,
    pictures,
  ]);
  timelines.forEach((timeline, index) => (timeline.element.scrollTop = scrolled?.[index] ?? 0));
  showOutcomes();
  showStrategies();
  showNotice(undefined);

  const run = view.runs.at(-1);
  const last = run ? lastStep(run) : 0;
  const kept = view.fault ? last : keepsQuestion ? Math.min(selected.step, last) : 0;
  select(view.runs.length - 1, view.play?.nextStep ?? run?.deviation?.step ?? kept);
}

function select(runIndex: number, step: number): void {
  const run = shown?.view.runs[runIndex];
  if (!shown || !run) return post({ type: "highlight", ranges: [] });
  const { view, choice, timelines } = shown;
  selected = { run: runIndex, step };
  timelines.forEach((timeline, index) => timeline.select(index === runIndex ? step : undefined));
  post({ type: "highlight", ranges: commandsAt(view, run, step) });

  announcer.textContent = `${describeStep(view, run, step)}. Its commands are highlighted in the model.`;
  const simulate = (): void => post({ type: "simulate", states: statesUpTo(run, step) });
  replaceChildren(stepActions, [
    isOwnGame(view) && button({ "data-key": "simulate" }, simulate, `Simulate from step ${step}`),
  ]);
  replaceChildren(deviating, view.canDeviate ? whatIf(view, step, choice, choose) : []);
  showPictures();
}

function showPictures(): void {
  const run = shown?.view.runs[selected.run];
  if (!shown || !run || hasEnd(run)) return;
  const onSelect = (step: number): void => select(selected.run, step);
  // A click on a node selects its step, so the keys must be able to as well.
  const steppable = (picture: SVGSVGElement): SVGSVGElement => {
    picture.tabIndex = 0;
    onKeys(
      picture,
      stepKeys(run, () => selected.step, onSelect),
    );
    return picture;
  };
  const lasso = steppable(drawLasso(shown.view, run, selected.step, onSelect));
  replaceChildren(pictures, [
    html("figure", {}, html("h3", {}, "The run as a lasso"), lassoFrame.around(lasso)),
    isOwnGame(shown.view) && graph.draw(shown.view, run, selected.step, onSelect, steppable),
  ]);
  restoreFocus();
  [lassoFrame, graph.frame].forEach((it) => it.settle());
}

function showOutcomes(): void {
  const view = shown?.view;
  const list = (): void => post({ type: "listOutcomes" });
  replaceChildren(
    others,
    view && isOwnGame(view) ? possibleOutcomes(view, outcomes, choose, list) : [],
  );
}

function showStrategies(): void {
  replaceChildren(behind, shown?.view.hasStrategies ? strategySection(strategies, post) : []);
}

function showNotice(message: Extract<ToViewer, { type: "notice" }> | undefined): void {
  notice.className = `notice ${message?.kind ?? "none"}`;
  const canSolve = message?.kind === "outdated" || message?.kind === "error";
  replaceChildren(notice, [
    message && html("span", {}, ...withCode(message.text)),
    canSolve && button({ class: "primary" }, () => post({ type: "solve" }), "Solve"),
  ]);
  // Only a new view lifts this.
  if (message?.kind === "outdated" || !message) page.inert = message !== undefined;
}

function receive(data: ToViewer): void {
  switch (data.type) {
    case "view":
      return showView(data.view, data.choice);
    case "notice":
      return showNotice(data);
    case "outcomes":
      outcomes = data.outcomes;
      return showOutcomes();
    case "graph":
      return graph.receive(data.serial, data.graph);
    case "strategies":
      strategies = data.strategies;
      return showStrategies();
  }
}

window.addEventListener("message", ({ data }: MessageEvent<ToViewer>) => {
  receive(data);
  restoreFocus();
});
watchFocus();
post({ type: "ready" });
