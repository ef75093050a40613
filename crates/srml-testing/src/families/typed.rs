//! Typed models that grow with a size.

use itertools::Itertools;

use crate::families::pieces::walls;

fn sized(size: usize, model: &str) -> String {
    format!("const N = {size};\n{model}")
}

/// The twin of the plain `gossip`.
pub(super) fn gossip(size: usize) -> String {
    sized(
        size,
        "
module replica[i in 0..N - 1] controls talks[i]
  init
  :: true ~> skip;
  update
  :: !talks[i] ~> talks[i]' := any;
  :: talks[i] and exists(j in 0..N - 1: j != i and talks[j]) ~> talks[i]' := false;
  goal
  :: G F talks[i];

property
  :: G F talks[0];
  :: G F (talks[0] and talks[1]);
",
    )
}

/// The twin of the plain `replica`.
pub(super) fn replica(size: usize) -> String {
    sized(
        size,
        "
module voter[i in 1..N] controls votes[i]
  init
  :: true ~> skip;
  update
  :: true ~> votes[i]' := true;
  :: turn != i ~> votes[i]' := false;
  goal
  :: G F (turn = i and X turn = 0);

module environment controls turn : 0..N
  init
  :: true ~> skip;
  update
  :: turn = 0 ~> turn' := 1;
  :: turn = N or 2 * count(i in 1..N: votes[i]) > N ~> turn' := 0;
  :: else ~> turn' := turn + 1;

property
  :: G F turn = N;
",
    )
}

/// The twin of the plain `grid`.
pub(super) fn maze(size: usize) -> String {
    let walls = walls(size);
    let row = |x| format!("[{}]", (0..size).map(|y| walls.contains(&(x, y))).join(", "));
    let table = format!("const WALL = [{}];\n", (0..size).map(row).join(",\n  "));
    sized(
        size,
        &(table
            + "type Line = 0..N - 1;
define is_open(a, b) = a in Line and b in Line and !WALL[a, b];

module robot[r in 0..1] controls x[r] : Line, y[r] : Line
  init
  :: true ~> x[r]' := r * (N - 1), y[r]' := r * (N - 1);
  update
  :: for d in {1, -1}: is_open(x[r] + d, y[r]) ~> x[r]' := x[r] + d;
  :: for d in {1, -1}: is_open(x[r], y[r] + d) ~> y[r]' := y[r] + d;
  goal
  :: F (x[r] = (1 - r) * (N - 1) and y[r] = (1 - r) * (N - 1));

property
  :: G !(x[0] = x[1] and y[0] = y[1]);
"),
    )
}

/// Stations share a channel, and each has a battery for seven tries.
pub(super) fn access(size: usize) -> String {
    sized(
        size,
        "define load = count(k in 1..N: on_air[k]);

module radio[i in 1..N] controls on_air[i], battery[i] : 0..7
  init
  :: true ~> battery[i]' := 7;
  update
  :: true ~> on_air[i]' := false;
  :: battery[i] >= 1 ~> on_air[i]' := true, battery[i]' := battery[i] - 1;
  goal
  :: F (on_air[i] and load = 1);

property
  :: G load < 2;
  :: F G load = 0;
",
    )
}

/// Two carts cross a hall with aisles between its shelves, and must not meet on the way.
pub(super) fn warehouse(size: usize) -> String {
    sized(
        size,
        "const END = N - 1 - (N - 1) % 2;
define meet = row[0] = row[1] and column[0] = column[1];

module cart[c in 0..1] controls row[c] : 0..END, column[c] : 0..END
  init
  :: true ~> row[c]' := c * END, column[c]' := c * END;
  update
  :: true ~> skip;
  :: for d in {1, -1}: column[c] % 2 = 0 and row[c] + d in 0..END ~> row[c]' := row[c] + d;
  :: for d in {1, -1}: row[c] % 2 = 0 and column[c] + d in 0..END ~> column[c]' := column[c] + d;
  goal
  :: !meet U (row[c] + c * END = END and column[c] + c * END = END);

property
  :: G !meet;
",
    )
}

/// Three forklifts each call at the dock in one corner of a hall, and then park where the next one started.
/// All can succeed. It is also an equilibrium that none moves, since each then blocks another's place.
pub(super) fn forklifts(size: usize) -> String {
    sized(
        size,
        "const END = N - 1 - (N - 1) % 2;
const ROW = [0, 1, 1];
const COLUMN = [0, 0, 1];
define at(f, r, c) = row[f] = r and column[f] = c;
define vacant(r, c) = r in 0..END and c in 0..END and forall(f in 0..2: !at(f, r, c));
define alone(f) = forall(g in 0..2: g = f or !at(g, row[f], column[f]));
define parked(f) = at(f, ROW[(f + 1) % 3] * END, COLUMN[(f + 1) % 3] * END);

module forklift[f in 0..2] controls row[f] : 0..END, column[f] : 0..END
  init
  :: true ~> row[f]' := ROW[f] * END, column[f]' := COLUMN[f] * END;
  update
  :: true ~> skip;
  :: for d in {1, -1}: column[f] % 2 = 0 and vacant(row[f] + d, column[f]) ~> row[f]' := row[f] + d;
  :: for d in {1, -1}: row[f] % 2 = 0 and vacant(row[f], column[f] + d) ~> column[f]' := column[f] + d;
  goal
  :: G alone(f) and F (at(f, 0, END) and F parked(f));

property
  :: forall(f in 0..2: wins(forklift[f]));
",
    )
}

/// Who takes the last match wins. The heap is a multiple of four, so that is the second player.
pub(super) fn nim(size: usize) -> String {
    sized(
        size,
        "
module player[p in 0..1] controls hand[p] : 0..3
  init
  :: true ~> skip;
  update
  :: for k in 1..3: mover = p and matches >= k ~> hand[p]' := k;
  :: else ~> hand[p]' := 0;
  goal
  :: F (matches = 0 and hand[p] != 0);

module environment controls matches : 0..N, mover : 0..1
  init
  :: true ~> matches' := N - N % 4;
  update
  :: true ~> matches' := matches - hand[mover], mover' := (mover + 1) % 2;

property
  :: F (matches = 0 and hand[1] != 0);
",
    )
}

/// Each client wants the bus again and again, and wants the next client to go without.
pub(super) fn arbiter(size: usize) -> String {
    sized(
        size,
        "type Client = 0..N - 1;

module client[c in Client] controls wants[c]
  init
  :: true ~> skip;
  update
  :: true ~> wants[c]' := any;
  goal
  :: G F has[c] and F G !has[(c + 1) % N];

module bus controls has[c in Client]
  init
  :: true ~> skip;
  update
  :: true ~> has[c in Client]' := any;
  goal
  :: G count(c in Client: has[c]) < 2 and forall(c in Client: G (wants[c] -> F has[c]))
    and forall(c in Client: !has[c] W wants[c]);

property
  :: G (wants[1] -> F[0..3] has[1]);
",
    )
}

/// Voters pick among three parties, and each wants its own to govern again and again.
pub(super) fn election(size: usize) -> String {
    sized(
        size,
        "type Party = {left, centre, right};
define votes(p) = count(v in 1..N: ballot[v] = p);
define favourite(v) = if v % 3 = 0 then left else if v % 3 = 1 then centre else right;

module voter[v in 1..N] controls ballot[v] : Party
  init
  :: true ~> ballot[v]' := favourite(v);
  update
  :: true ~> ballot[v]' := any;
  goal
  :: G F government = favourite(v);

module environment controls government : Party
  init
  :: true ~> government' := centre;
  update
  :: for p in Party: forall(q in Party: q = p or votes(p) > votes(q)) ~> government' := p;

property
  :: F G government = centre;
",
    )
}

/// Processes enter their critical section when a turn that goes round is theirs.
pub(super) fn mutex(size: usize) -> String {
    sized(
        size,
        "type Process = 0..N - 1;

module process[p in Process] controls at[p] : {idle, waiting, critical}
  init
  :: true ~> skip;
  update
  :: at[p] != waiting ~> at[p]' := idle;
  :: at[p] = idle ~> at[p]' := waiting;
  :: at[p] = waiting and turn = p ~> at[p]' := critical;
  :: at[p] = critical ~> skip;
  goal
  :: G F at[p] = critical;

module environment controls turn : Process
  init
  :: true ~> skip;
  update
  :: at[turn] = idle ~> turn' := (turn + 1) % N;

property
  :: G count(p in Process: at[p] = critical) <= 1;
  :: G F turn = 0;
",
    )
}

/// Two pumps fill a tank that a consumer drains. The size is its capacity.
pub(super) fn tank(size: usize) -> String {
    sized(
        size,
        "
module pump[p in 0..1] controls inflow[p] : 0..3
  init
  :: true ~> skip;
  update
  :: true ~> inflow[p]' := any;
  goal
  :: G level in 1..N - 1 and G F inflow[p] = 0;

module consumer controls outflow : 0..4
  init
  :: true ~> skip;
  update
  :: true ~> outflow' := any;
  goal
  :: G F level > 3 * N / 4 and G F level < N / 4;

module environment controls level : 0..N
  init
  :: true ~> level' := N / 2;
  update
  :: true ~> level' := max(0, min(N, level + sum(p in 0..1: inflow[p]) - outflow));

property
  :: G level > 0;
",
    )
}

/// Each clock of a ring may tick once it has caught up with the one before it.
pub(super) fn ring(size: usize) -> String {
    sized(
        size,
        "
module clock[i in 0..N - 1] controls time[i] : 0..7
  init
  :: true ~> skip;
  update
  :: true ~> skip;
  :: time[i] < 7 and time[i] <= time[(i + 1) % N] ~> time[i]' := time[i] + 1;
  goal
  :: F time[i] = 7;

property
  :: G time[0] = time[1];
",
    )
}

/// One player names a number of so many bits, and the other wants to copy it.
pub(super) fn echo(bits: usize) -> String {
    sized(
        (1 << bits) - 1,
        "
module caller controls call : 0..N
  init
  :: true ~> call' := any;
  update
  :: true ~> call' := any;
  goal
  :: G F call > reply;

module echo controls reply : 0..N
  init
  :: true ~> skip;
  update
  :: true ~> reply' := call;
  :: reply < N ~> reply' := reply + 1;
  goal
  :: G F (reply = call and reply > N / 3);

property
  :: G call + reply < N;
",
    )
}
