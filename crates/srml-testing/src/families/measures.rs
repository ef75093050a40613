//! Games from textbooks and papers whose payoffs are numbers. Their answers are those of the literature.

/// Basu's traveller's dilemma, with claims up to `size`. Both claim the least.
pub(super) fn traveller(size: usize) -> String {
    format!(
        "const N = {size};
define bonus(i) = if claim[i] < claim[1 - i] then 2 else if claim[i] > claim[1 - i] then -2 else 0;

module traveller[i in 0..1] controls claim[i] : 2..N
  init
  :: true ~> claim[i]' := any;
  goal
  :: maximize min(claim[0], claim[1]) + bonus(i);

property
  :: claim[0] = 2 and claim[1] = 2;
"
    )
}

/// Bertrand's duopoly, with prices up to `size` and no costs. Competition leaves a price of at most 1.
pub(super) fn bertrand(size: usize) -> String {
    format!(
        "const N = {size};
define share(i) = if price[i] < price[1 - i] then 2 else if price[i] = price[1 - i] then 1 else 0;

module firm[i in 0..1] controls price[i] : 0..N
  init
  :: true ~> price[i]' := any;
  goal
  :: maximize share(i) * price[i] * (N - price[i]);

property
  :: price[0] <= 1 and payoff(firm[0]) = payoff(firm[1]);
"
    )
}

/// Cournot's duopoly, in a market of three times `size`. The firms make two thirds of it between them.
pub(super) fn cournot(size: usize) -> String {
    format!(
        "const N = {size};
module firm[i in 0..1] controls quantity[i] : 0..3 * N
  init
  :: true ~> quantity[i]' := any;
  goal
  :: maximize quantity[i] * (3 * N - quantity[0] - quantity[1]);

property
  :: quantity[0] + quantity[1] = 2 * N;
"
    )
}

/// Nash's demand game. Every exact split is an equilibrium, and so is that both demand everything.
pub(super) fn demands(size: usize) -> String {
    format!(
        "const N = {size};
module party[i in 0..1] controls demand[i] : 0..N
  init
  :: true ~> demand[i]' := any;
  goal
  :: maximize if demand[0] + demand[1] <= N then demand[i] else 0;

property
  :: payoff(party[0]) + payoff(party[1]) = N;
"
    )
}

/// Hotelling's two shops on a street with a customer at each of `2 * size + 1` places. Both take the middle.
pub(super) fn hotelling(size: usize) -> String {
    format!(
        "const N = {size};
define left = place[0] + place[1] + 1;
define half_customers(i) =
  if place[i] < place[1 - i] then left else if place[i] = place[1 - i] then 2 * N + 1 else 4 * N + 2 - left;

module shop[i in 0..1] controls place[i] : 0..2 * N
  init
  :: true ~> place[i]' := any;
  goal
  :: maximize half_customers(i);

property
  :: place[0] = N and place[1] = N;
"
    )
}

/// Vickrey's second-price auction among `size` bidders. Bidding one's value is an equilibrium.
pub(super) fn vickrey(size: usize) -> String {
    format!(
        "const N = {size};
type Bidder = 1..N;
define value(i) = 5 + 7 * i % 11;
define buys(i) = forall(j in Bidder: if j < i then bid[i] > bid[j] else bid[i] >= bid[j]);
define price(i) = max(j in Bidder: if j = i then 0 else bid[j]);

module bidder[i in Bidder] controls bid[i] : 0..15
  init
  :: true ~> bid[i]' := any;
  goal
  :: maximize if buys(i) then value(i) - price(i) else 0;

property
  :: forall(i in Bidder: payoff(bidder[i]) >= 0);

profile truthful
  strategy bidder[i in Bidder]
    init
    :: true ~> bid[i]' := value(i);
"
    )
}

/// A linear public good among `size` people, where each coin given returns two thirds. Nobody gives.
pub(super) fn public_good(size: usize) -> String {
    format!(
        "const N = {size};
module citizen[i in 1..N] controls gift[i] : 0..7
  init
  :: true ~> gift[i]' := any;
  goal
  :: maximize 2 * sum(j in 1..N: gift[j]) - 3 * gift[i];

property
  :: sum(i in 1..N: gift[i]) = 0;
"
    )
}

/// The minimum-effort game of Van Huyck, Battalio and Beil. Any common effort is an equilibrium.
pub(super) fn weakest_link(size: usize) -> String {
    format!(
        "const N = {size};
module worker[i in 1..N] controls effort[i] : 1..7
  init
  :: true ~> effort[i]' := any;
  goal
  :: maximize 2 * min(j in 1..N: effort[j]) - effort[i];

property
  :: forall(i in 1..N: effort[i] = effort[1]);
  :: effort[1] = 7;
"
    )
}

/// The ultimatum game for a pie of `size`. A threat to refuse supports any split.
pub(super) fn ultimatum(size: usize) -> String {
    format!(
        "const N = {size};
module proposer controls offer : 0..N
  init
  :: true ~> offer' := any;
  goal
  :: maximize if accepts then N - offer else 0;

module responder controls accepts, answered
  init
  :: true ~> skip;
  update
  :: !answered ~> accepts' := any, answered' := true;
  goal
  :: maximize if accepts then offer else 0;

property
  :: payoff(responder) > payoff(proposer);
"
    )
}

/// Two boats share a stock that never grows, for `size` days. They take all of it.
pub(super) fn fishery(size: usize) -> String {
    format!(
        "const N = {size};
module boat[i in 0..1] controls fishes[i]
  init
  :: true ~> skip;
  update
  :: true ~> fishes[i]' := any;
  goal
  :: maximize landed[i];

define hauls(i) = if fishes[i] then 1 else 0;
define stock = 2 * N - landed[0] - landed[1];

module environment controls day : 0..N, landed[i in 0..1] : 0..N
  init
  :: true ~> skip;
  update
  :: day < N ~> day' := day + 1, landed[i in 0..1]' := landed[i] + hauls(i);

property
  :: F stock = 0;
  :: G (day < N -> landed[0]' = landed[0] + 1);
"
    )
}
