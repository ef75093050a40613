// Generated from srml-report. `UPDATE_EXPECT=1 cargo test` rewrites this file.

export type Drawing = { width: number, height: number, nodes: Array<PlacedNode>, edges: Array<PlacedEdge>, 
/**
 * The edges of a game tree all lead down, and need no arrowheads.
 */
isTree: boolean, 
/**
 * SVG path data for the dashed lines that join the nodes of each information set.
 */
informationSets: string[], 
/**
 * Sentences on what is shown and what is left out.
 */
caption: Array<string>, };

export type PlacedNode = { 
/**
 * In a projection, the values of the chosen variables alone.
 */
state: string | null, lines: Array<string>, 
/**
 * The centre.
 */
x: number, y: number, width: number, height: number, 
/**
 * The steps of the marked run that are at this node.
 */
steps: Array<number>, isInLoop: boolean, };

export type PlacedEdge = { from: number, to: number, 
/**
 * SVG path data.
 */
path: string, 
/**
 * One line stands for the edges both ways.
 */
isMutual: boolean, label: PlacedLabel | null, 
/**
 * The marked run goes from `from` to `to`.
 */
isOnRun: boolean, 
/**
 * The marked run goes from `to` to `from`.
 */
isBackOnRun: boolean, };

export type PlacedLabel = { lines: Array<string>, 
/**
 * The centre.
 */
x: number, y: number, width: number, height: number, };
