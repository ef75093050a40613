//! Games in which subgame perfection matters. Their answers are those of the literature.

/// Rosenthal's centipede with `size` nodes, whose pot grows by one at each. The first player stops at once.
pub(super) fn centipede(size: usize) -> String {
    format!(
        "concept spe;
const N = {size};
define has_turn(i) = pot % 2 = i;
define is_over = stops[0] or stops[1] or pot = N;

module player[i in 0..1] controls stops[i]
  init
  :: true ~> skip;
  update
  :: [pass] has_turn(i) and !is_over ~> skip;
  :: [stop] has_turn(i) and !is_over ~> stops[i]' := true;
  goal
  :: maximize pot + (if has_turn(i) then 2 else 0);

module environment controls pot : 0..N
  init
  :: true ~> skip;
  update
  :: !is_over ~> pot' := pot + 1;

property
  :: X stops[0];
"
    )
}

/// Selten's chain store with `size` towns. Every rival opens, and the profile that deters them is not credible.
pub(super) fn chain_store(size: usize) -> String {
    format!(
        "concept spe;
const N = {size};
module rival[t in 1..N] controls opens[t]
  init
  :: true ~> skip;
  update
  :: day = 2 * t - 1 ~> opens[t]' := any;
  goal
  :: maximize if !opens[t] then 1 else if war[t] then 0 else 2;

module chain controls war[t in 1..N]
  init
  :: true ~> skip;
  update
  :: for t in 1..N: day = 2 * t and opens[t] ~> war[t]' := any;
  goal
  :: maximize sum(t in 1..N: if !opens[t] then 5 else if war[t] then 0 else 2);

module environment controls day : 1..2 * N + 1
  init
  :: true ~> day' := 1;
  update
  :: day <= 2 * N ~> day' := day + 1;

property
  :: forall(t in 1..N: F opens[t] and G !war[t]);

profile tough
  strategy chain
    update
    :: for t in 1..N: day = 2 * t and opens[t] ~> war[t]' := true;
"
    )
}

/// The prisoner's dilemma, as a choice to give 3 at a cost of 1, over `size` rounds. Nobody ever gives.
pub(super) fn donations(size: usize) -> String {
    format!(
        "concept spe;
const N = {size};
define given(i) = if gives[i] then 1 else 0;

module donor[i in 0..1] controls gives[i]
  init
  :: true ~> skip;
  update
  :: round < N ~> gives[i]' := any;
  goal
  :: maximize wealth[i];

module environment controls round : 0..N, wealth[i in 0..1] : 0..4 * N
  init
  :: true ~> skip;
  update
  :: round < N ~> round' := round + 1, wealth[i in 0..1]' := wealth[i] + 1 - given(i) + 3 * given(1 - i);

property
  :: G !(gives[0] or gives[1]);

profile tit_for_tat
  strategy donor[i in 0..1]
    update
    :: round < N ~> gives[i]' := round = 0 or gives[1 - i];
"
    )
}

/// Stackelberg's duopoly in a market of four times `size`. The leader makes about half of that, and more
/// than the follower.
pub(super) fn stackelberg(size: usize) -> String {
    format!(
        "concept spe;
const N = {size};
module firm[i in 0..1] controls quantity[i] : 0..4 * N
  init
  :: true ~> skip;
  update
  :: turn = i ~> quantity[i]' := any;
  goal
  :: maximize quantity[i] * (4 * N - quantity[0] - quantity[1]);

module environment controls turn : 0..2
  init
  :: true ~> skip;
  update
  :: turn < 2 ~> turn' := turn + 1;

property
  :: F G quantity[0] > quantity[1];
"
    )
}

/// Stahl's bargaining over `size` rounds, in each of which the pie loses 10. The first offer is accepted.
pub(super) fn bargaining(size: usize) -> String {
    format!(
        "concept spe;
const N = {size};
define pie = 10 * (N - round);
define speaks(i) = round % 2 = i;
define asked = if speaks(0) then asks[0] else asks[1];
define is_settled = accepts[0] or accepts[1];

module party[i in 0..1] controls asks[i] : 0..10 * N, accepts[i]
  init
  :: true ~> skip;
  update
  :: for x in 0..10 * N: !tabled and speaks(i) and x <= pie and round < N ~> asks[i]' := x;
  :: tabled and !speaks(i) and !is_settled ~> accepts[i]' := any;
  goal
  :: maximize if !is_settled then 0 else if speaks(i) then asked else pie - asked;

module environment controls round : 0..N, tabled
  init
  :: true ~> skip;
  update
  :: !tabled and round < N ~> tabled' := true;
  :: tabled and !is_settled ~> tabled' := false, round' := round + 1;

property
  :: G round = 0;
"
    )
}

/// The gossip protocol, which never ends.
pub(super) fn gossip(size: usize) -> String {
    format!("concept spe;\n{}", super::typed::gossip(size))
}
