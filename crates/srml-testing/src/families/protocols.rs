//! Protocols with tests, all of whose assertions hold.

/// Bracha's reliable broadcast among `size` nodes, in lock step, of which fewer than a third are faulty.
pub(super) fn broadcast(size: usize) -> String {
    format!(
        "const N = {size};
const T = (N - 1) / 3;
const IS_SENT = true;
type Node = 1..N;

module node[i in Node] controls echo[i]
  init
  :: true ~> echo[i]' := any;
  update
  :: true ~> echo[i]' := any;

profile amplify
  strategy node[i in Node]
    init
    :: true ~> echo[i]' := IS_SENT and i <= 2 * T + 1;
    update
    :: count(j in Node: echo[j]) > T ~> echo[i]' := true;

test faults
  :: given all but any T follow amplify:
     every run has F G forall(i in Node: follows(node[i]) -> echo[i]);
  :: given IS_SENT = false, all but any T follow amplify:
     every run has G forall(i in Node: follows(node[i]) -> !echo[i]);
  :: given IS_SENT = false, all but any T + 1 follow amplify:
     some run has F exists(i in Node: follows(node[i]) and echo[i]);
"
    )
}

/// Herlihy's atomic swap on a ring of `size` traders. Each offers a coin to the next, which can take it with the first
/// trader's secret until a deadline.
pub(super) fn atomic_swap(size: usize) -> String {
    format!(
        "const N = {size};
const STAGGER = 1;
type Trader = 1..N;
define source(i) = if i = 1 then N else i - 1;
define is_open(i) = clock < 2 * N + 1 - STAGGER * (i - 1);
define may_take(i) = offers[source(i)] and is_open(source(i)) and (i = 1 or exists(j in Trader: takes[j]));
define is_robbed(i) = F takes[i % N + 1] and G !takes[i];

module trader[i in Trader] controls offers[i], takes[i]
  init
  :: true ~> skip;
  update
  :: [wait] true ~> skip;
  :: [offer] !offers[i] ~> offers[i]' := true;
  :: [take] may_take(i) and !takes[i] ~> takes[i]' := true;
  goal
  :: F takes[i] worth 2;
  :: F takes[i % N + 1] worth -1;

module environment controls clock : 0..2 * N + 1
  init
  :: true ~> skip;
  update
  :: clock <= 2 * N ~> clock' := clock + 1;

profile faithful
  strategy trader[i in Trader]
    update
    :: !offers[i] and clock = i - 1 and (i = 1 or offers[source(i)]) ~> offers[i]' := true;
    :: may_take(i) and !takes[i] ~> takes[i]' := true;

test swap
  :: given all follow faithful: every run has F forall(i in Trader: takes[i]);
  :: faithful is strong;
  :: for i in Trader: given trader[i] follows faithful: no run has is_robbed(i);
  :: given STAGGER = 0, trader[N] follows faithful: some run has is_robbed(N);
  :: given all but any 1 follow faithful:
     no run has exists(i in Trader: follows(trader[i]) and is_robbed(i));
  :: trader[1] cannot force F takes[1];
"
    )
}
