// The simulator's page: the controls, the players' next moves, and the run so far.

import type { FromSimulator, Scene, Simulation, ToSimulator } from "../protocol";
import { button, type Child, html, replaceChildren, withCode } from "./dom";
import { onKeys, restoreFocus, watchFocus } from "./focus";
import { SeatTable } from "./seats";
import { lastStep } from "./steps";
import { describeStep } from "./summary";
import { Folds, Timeline } from "./timeline";

const MANY_STEPS = 10;

const host = acquireVsCodeApi();
const post = (message: FromSimulator): void => host.postMessage(message);

const notice = html("div", { class: "notice none", role: "status" });
const page = html("main", { class: "simulator" });
const announcer = html("p", { class: "hint selection", "aria-live": "polite" });
const rewinding = html("div", { class: "choices step-actions" });
document.body.append(notice, page);

const folds = new Folds();
/** The profile that players follow when no move is picked for them. Without one, they move at random. */
let profile: string | undefined;
let isFirstDraw = true;
const table = new SeatTable(post);

const advance = (count: number) => (): void =>
  post({ type: "advance", count, profile, typed: table.typedPicks() });
const back = (): void => post({ type: "back" });

function controls({ profiles, steps, seats }: Simulation): HTMLElement {
  if (profile !== undefined && !profiles.includes(profile)) profile = undefined;
  const rule = html(
    "select",
    { "aria-label": "How players move when no move is picked" },
    html("option", {}, "at random"),
    ...profiles.map((it) => html("option", {}, `by the profile ${it}`)),
  );
  rule.selectedIndex = profile === undefined ? 0 : profiles.indexOf(profile) + 1;
  rule.addEventListener("change", () => (profile = profiles[rule.selectedIndex - 1]));
  // A disabled button would drop the focus, so one that can do nothing only looks so.
  const forth = { "aria-disabled": seats.every((it) => it.offers.length === 0) };
  const backwards = { "aria-disabled": steps.length === 0 };
  const key = (name: string): HTMLElement => html("kbd", {}, name);
  return html(
    "div",
    { class: "choices toolbar" },
    button({ ...forth, class: "primary" }, advance(1), "Step", key("s")),
    button(forth, advance(MANY_STEPS), `${MANY_STEPS} steps`, key("S")),
    button(backwards, back, "Back", key("u")),
    button(backwards, () => post({ type: "keep", count: 0 }), "Restart"),
    html(
      "label",
      { class: "hint" },
      "Unpicked players move ",
      profiles.length > 0 ? rule : "at random.",
    ),
  );
}

function problems({ stopped, error, fault }: Simulation): Child[] {
  return [
    stopped && html("p", { class: "problem stopped", role: "status" }, ...withCode(stopped)),
    error &&
      html(
        "p",
        { class: "problem error", role: "alert" },
        ...withCode(error),
        " ",
        fault &&
          button(
            { class: "link" },
            () => post({ type: "revealFault" }),
            `Go to line ${fault.start.line + 1}`,
          ),
      ),
  ];
}

function runSoFar({ run, modules }: Simulation): { parts: Child[]; selectLast: () => void } {
  if (run.states.length === 0) return { parts: [], selectLast: () => undefined };
  const scene: Scene = { modules, runs: [run], play: null };
  const select = (step: number): void => {
    timeline.select(step);
    announcer.textContent = describeStep(scene, run, step);
    const rewind = (): void => post({ type: "keep", count: step + 1 });
    replaceChildren(rewinding, [
      step < lastStep(run) && button({ "data-key": "rewind" }, rewind, `Go back to step ${step}`),
    ]);
  };
  const timeline = new Timeline(scene, run, folds, select);
  return {
    parts: [html("h2", {}, run.title), timeline.element, announcer, rewinding],
    selectLast: () => select(lastStep(run)),
  };
}

function show(simulation: Simulation): void {
  const { parts, selectLast } = runSoFar(simulation);
  const scrolling = (): Element[] => [...page.querySelectorAll(".seats, .timeline")];
  const scrolled = scrolling().map((it) => it.scrollTop);
  replaceChildren(page, [
    html("h1", {}, simulation.headline, html("small", {}, simulation.standings)),
    controls(simulation),
    ...problems(simulation),
    table.draw(simulation),
    ...parts,
  ]);
  scrolling().forEach((it, index) => (it.scrollTop = scrolled[index] ?? 0));
  // The timeline can scroll to a step only once it is on the page.
  selectLast();
  page.inert = false;
  showNotice(undefined);
  if (isFirstDraw && document.hasFocus()) page.querySelector("button")?.focus();
  isFirstDraw = false;
}

function showNotice(text: string | undefined): void {
  notice.className = `notice ${text ? "error" : "none"}`;
  replaceChildren(notice, [text && html("span", {}, ...withCode(text))]);
}

window.addEventListener("message", ({ data }: MessageEvent<ToSimulator>) => {
  if (data.type === "simulation") show(data.simulation);
  else showNotice(data.text);
  if (data.type === "waiting") page.inert = true;
  restoreFocus();
});
watchFocus();
onKeys(document, { s: advance(1), S: advance(MANY_STEPS), u: back });
post({ type: "ready" });
