// Generated from srml-report. `UPDATE_EXPECT=1 cargo test` rewrites this file.

export type Drawing = { width: number, height: number, nodes: Array<PlacedNode>, edges: Array<PlacedEdge>, };

export type PlacedNode = { state: string | null, lines: Array<string>, 
/**
 * The centre.
 */
x: number, y: number, width: number, height: number, };

export type PlacedEdge = { from: number, to: number, 
/**
 * SVG path data.
 */
path: string, 
/**
 * One line stands for the edges both ways.
 */
isMutual: boolean, };
