// Generated from srml-ide. `UPDATE_EXPECT=1 cargo test` rewrites this file.

import type { Report } from "../report";
import type { Drawing } from "./drawing";
import type { PickChoice, SimulationView } from "./simulation";
import type { ConceptsView, ConstantView, OutcomesView, PlayChoice, PropertyChoice, RunChoice, StrategiesView, TestView, View } from "./view";

export interface Commands {
  "srml.solve": { argument: Solve; result: Report };
  "srml.cancel": { argument: Cancel; result: null };
  "srml.view": { argument: ShowView; result: ViewReply };
  "srml.outcomes": { argument: ListOutcomes; result: OutcomesView };
  "srml.stateGraph": { argument: StateGraph; result: Drawing | null };
  "srml.applyFix": { argument: ApplyFix; result: null };
  "srml.constants": { argument: ListConstants; result: ConstantView[] };
  "srml.setConstant": { argument: SetConstant; result: ConstantView[] };
  "srml.concepts": { argument: ListConcepts; result: ConceptsView };
  "srml.setConcept": { argument: SetConcept; result: ConceptsView };
  "srml.players": { argument: ListPlayers; result: string[] };
  "srml.force": { argument: Force; result: Report };
  "srml.simulate": { argument: Simulate; result: SimulationView };
  "srml.strategies": { argument: ShowStrategies; result: StrategiesView };
  "srml.insertProfile": { argument: InsertProfile; result: InsertedProfile };
  "srml.test": { argument: RunTests; result: Report };
  "srml.listTests": { argument: ListTests; result: TestView[] };
  "srml.export": { argument: Export; result: string };
  "srml.insertStartingModel": { argument: InsertStartingModel; result: null };
}

export type Solve = { query?: string | null, property?: PropertyChoice | null, profile?: string | null, concept?: string | null, strategies?: boolean | null, outcomes?: boolean | null, 
/**
 * Fail rather than start a solve.
 */
cached?: boolean | null, };

export type Cancel = Record<symbol, never>;

export type ShowView = AnswerChoice;

export type ListOutcomes = Pick<AnswerChoice, "query" | "property" | "cached">;

export type StateGraph = { 
/**
 * The variables to project the graph onto.
 */
variables?: Array<string> | null, 
/**
 * The run to mark in it.
 */
run?: RunChoice | null, 
/**
 * Whether a game that ends is to be drawn as a tree, unless it is projected.
 */
tree?: boolean | null, };

export type ApplyFix = { 
/**
 * The version of the text that the edit was made for.
 */
version?: number | null, 
/**
 * A `WorkspaceEdit` of the protocol.
 */
edit: unknown, };

export type ListConstants = Record<symbol, never>;

export type SetConstant = { name: string, 
/**
 * `null` goes back to the value in the text.
 */
value: string | number | boolean | null, };

export type ListConcepts = Record<symbol, never>;

export type SetConcept = { 
/**
 * `null` goes back to the concept of the text.
 */
concept: string | null, };

export type ListPlayers = Record<symbol, never>;

export type Force = { 
/**
 * The players or families who are to force the property.
 */
by: Array<string>, 
/**
 * A number is read only to be refused with a clear message.
 */
property: string, concept?: string | null, 
/**
 * Whether to show how they force it, or how the others prevent that.
 */
strategies?: boolean | null, cached?: boolean | null, };

export type Simulate = { profile?: string | null, 
/**
 * The version of the text that the request was made for.
 */
version?: number | null, 
/**
 * Also show the simulation as a message.
 */
announce?: boolean | null, 
/**
 * For each step, `name=value` for the players' variables.
 */
steps?: Array<Array<string>>, 
/**
 * In place of `steps`: the first states of a run in a view.
 */
states?: string[], 
/**
 * Some players' moves for the next step.
 */
picks?: Array<PickChoice>, 
/**
 * How many steps to add. Only the first uses `picks`.
 */
advance?: number, seed?: number, };

export type ShowStrategies = Pick<AnswerChoice, "query" | "property" | "cached">;

export type InsertProfile = { 
/**
 * The version of the text that the request was made for.
 */
version?: number | null, 
/**
 * Fail rather than start a solve.
 */
cached?: boolean | null, query?: string | null, property?: PropertyChoice | null, 
/**
 * The name of a profile.
 */
profile?: string | null, 
/**
 * The number of an assertion after unfolding, from 0. Its evidence is shown, and all other fields are ignored.
 */
assertion?: number | null, 
/**
 * An equilibrium with exactly these winners.
 */
winners?: Array<string> | null, 
/**
 * An equilibrium with exactly these payoffs.
 */
payoffs?: { [key in string]: number } | null, play?: PlayChoice | null, 
/**
 * The `properties` of the view in which `property` was counted. Edits may have moved it since.
 */
among?: Array<string> | null, 
/**
 * Whether the view is to come with a `report` that has its run.
 */
report?: boolean | null, };

export type RunTests = { 
/**
 * The names of some tests. Without it, all are run.
 */
only?: Array<string> | null, };

export type ListTests = { 
/**
 * The text of a file that is not open.
 */
text?: string | null, };

export type Export = { format: ExportFormat, 
/**
 * Fail rather than start a solve.
 */
cached?: boolean | null, query?: string | null, property?: PropertyChoice | null, 
/**
 * The name of a profile.
 */
profile?: string | null, 
/**
 * The number of an assertion after unfolding, from 0. Its evidence is shown, and all other fields are ignored.
 */
assertion?: number | null, 
/**
 * An equilibrium with exactly these winners.
 */
winners?: Array<string> | null, 
/**
 * An equilibrium with exactly these payoffs.
 */
payoffs?: { [key in string]: number } | null, play?: PlayChoice | null, 
/**
 * The `properties` of the view in which `property` was counted. Edits may have moved it since.
 */
among?: Array<string> | null, 
/**
 * Whether the view is to come with a `report` that has its run.
 */
report?: boolean | null, };

export type InsertStartingModel = Record<symbol, never>;

export type AnswerChoice = { 
/**
 * Fail rather than start a solve.
 */
cached?: boolean | null, query?: string | null, property?: PropertyChoice | null, 
/**
 * The name of a profile.
 */
profile?: string | null, 
/**
 * The number of an assertion after unfolding, from 0. Its evidence is shown, and all other fields are ignored.
 */
assertion?: number | null, 
/**
 * An equilibrium with exactly these winners.
 */
winners?: Array<string> | null, 
/**
 * An equilibrium with exactly these payoffs.
 */
payoffs?: { [key in string]: number } | null, play?: PlayChoice | null, 
/**
 * The `properties` of the view in which `property` was counted. Edits may have moved it since.
 */
among?: Array<string> | null, 
/**
 * Whether the view is to come with a `report` that has its run.
 */
report?: boolean | null, };

export type ExportFormat = "csv" | "latex" | "dot" | "svg" | "tikz";

export type InsertedProfile = { name: string, };

export type LensData = { kind: LensKind, 
/**
 * The lines that belong to what the lens is about, counted from 0. Both ends are included.
 */
firstLine: number, lastLine: number, };

export type LensKind = "model" | "fault" | "property" | "profile" | "simulator" | "test" | "assertion" | "start";

export type ViewReply = View & { report?: Report };
