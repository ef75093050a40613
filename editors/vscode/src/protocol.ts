// The server's replies (docs/protocol.md), and the messages to and from the viewer.

import type { Drawing as StateGraph } from "./generated/drawing";
import type { PickChoice, SimulationView as Simulation } from "./generated/simulation";
import type {
  Choice,
  OutcomesView as Outcomes,
  Range,
  RunChoice,
  StrategiesView as Strategies,
  View,
} from "./generated/view";

export type { Choice, Outcomes, PickChoice, Range, Simulation, StateGraph, Strategies, View };
export type { Commands, ExportFormat, LensData } from "./generated/commands";
export type { AssertionResult, Report } from "./report";
export type { Script, SeatView as Seat } from "./generated/simulation";
export type {
  GoalView as Goal,
  MeasureView as Measure,
  ModuleView as Module,
  OfferView as Offer,
  PayoffView as Payoff,
  PlayView as Play,
  QuestionView as Question,
  RunView as Run,
  Status,
  Truth,
  VariableType,
} from "./generated/view";

/** What a timeline needs of a view. A simulation has it too. */
export type Scene = Pick<View, "modules" | "runs" | "play">;

export type ToViewer =
  | { type: "view"; view: View; choice: Choice }
  | { type: "outcomes"; outcomes: Outcomes }
  | { type: "graph"; serial: number; graph: StateGraph | string }
  | { type: "strategies"; strategies: Strategies | string }
  | { type: "notice"; kind: NoticeKind; text: string };

/** With a `remark`, the run that is shown is current, and there is nothing to solve. */
export type NoticeKind = "busy" | "outdated" | "error" | "remark";

export type FromViewer =
  | { type: "ready" }
  | { type: "choose"; choice: Choice }
  | { type: "highlight"; ranges: Range[] }
  | { type: "revealFault" }
  | { type: "listOutcomes" }
  | { type: "drawGraph"; serial: number; variables: string[]; run: RunChoice }
  | { type: "showStrategies" }
  | { type: "insertProfile" }
  | { type: "simulate"; states: string[] }
  | { type: "pickConcept" }
  | { type: "tryConcept"; concept: string }
  | { type: "solve" }
  | { type: "export" }
  | { type: "exportJson" }
  | { type: "exportSvg"; svg: string };

export type ToSimulator =
  | { type: "simulation"; simulation: Simulation }
  /** The model has changed, and the moves have not been replayed on it. */
  | { type: "waiting"; text?: string }
  /** The last action was not possible, and nothing has changed. */
  | { type: "refused"; text: string };

/** Moves whose values stand in the page's fields, whether or not they were confirmed. */
export interface TypedPicks {
  /** The step that they are for. Keys may be pressed faster than the page is redrawn. */
  step: number;
  picks: PickChoice[];
}

export type FromSimulator =
  | { type: "ready" }
  /** Without values, the player's pick is taken back. */
  | { type: "pick"; player: string; values?: string[] }
  | { type: "advance"; count: number; profile?: string; typed: TypedPicks }
  | { type: "back" }
  /** Drops all but this many steps. */
  | { type: "keep"; count: number }
  | { type: "revealFault" };
