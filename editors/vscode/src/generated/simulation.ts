// Generated from srml-ide. `UPDATE_EXPECT=1 cargo test` rewrites this file.

import type { ModuleView, OfferView, Position, Range, RunView } from "./view";

export type Script = { 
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

export type PickChoice = { player: string, 
/**
 * Each is `name=value`.
 */
values: Array<string>, };

export type SimulationView = { documentVersion: number, headline: string, 
/**
 * How many goals are met, lost and open, and the values of the measures.
 */
standings: string, 
/**
 * The steps that were taken, to be sent with the next request.
 */
steps: Array<Array<string>>, 
/**
 * Why only some of the steps that were sent were taken.
 */
stopped: string | null, 
/**
 * What goes out of range, or is an illegal move.
 */
error: string | null, 
/**
 * Where that stands.
 */
fault: Range | null, modules: Array<ModuleView>, run: RunView, 
/**
 * One for each player.
 */
seats: Array<SeatView>, profiles: Array<string>, 
/**
 * The players' commands that can run next, other than those in `picked`.
 */
enabled: Array<Range>, picked: Array<Range>, labels: Array<LabelView>, };

export type SeatView = { name: string, 
/**
 * It is `met` or `lost` only if all of the player's goals are, and it has no measure.
 */
status: StandingView, standing: string, 
/**
 * It is empty if no step can follow.
 */
offers: Array<OfferView>, };

export type StandingView = "met" | "lost" | "open";

export type LabelView = { position: Position, text: string, };
