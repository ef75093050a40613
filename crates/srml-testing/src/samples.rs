//! Three models that use each form of the typed language between them.

/// Every typed form once.
pub const TYPED_MODEL: &str = "const N = 2;
const COST = [[1, 2], [3, -4]];
type Id = 0..N - 1;
type Light = {red, green};
define near(a, b) = abs(a - b) <= 1;
define v1 = F[0..N] (light = green W v0[0]);

module m[i in Id] controls v0[i], n[i, k in Id] : -1..2
  init
  :: true ~> v0[i]' := any;
  update
  :: for k in Id: i > 0 and near(n[i - 1, k], COST[i, k] % 2) ~> n[i, k]' := min(2, n[i, k] + 1);
  :: light in {red} ~> n[i, k in Id]' := if v0[i] then 0 else -1;
  :: else ~> skip;
  goal
  :: v1 R forall(j in Id: X[2] count(k in 0..j: v0[k]) != N / 2);

module environment controls light : Light
  init
  :: true ~> light' := red;
  update
  :: v0[max(0, n[0, 0]) % N] ~> light' := green;

property
  :: for i in Id: G[0..1] sum(k in Id: n[i, k]) * 2 < 9;
";

/// Every form of payoffs, concepts and profiles once.
pub const PAYOFF_MODEL: &str = "const N = 2;
type Id = 0..N - 1;
define content(i) = payoff(m[i]) >= 2;
concept strong:2;

module m[i in Id] controls v0[i], n[i] : 0..2
  init
  :: true ~> v0[i]' := any;
  update
  :: true ~> v0[i]' := any, n[i]' := any;
  goal
  :: for k in 1..2: G F n[i] >= k worth k;
  :: F v0[1 - i] worth -1;

module judge controls v1
  init
  :: true ~> v1' := any;
  goal
  :: v1;

property
  :: wins(judge) -> forall(i in Id: content(i));
  :: G 0 < payoff(m[0]);

profile wary
  strategy m[i in Id] remembers mood : {calm, sore}, seen[k in Id]
    init
    :: true ~> v0[i]' := false;
    update
    :: mood = sore or seen[n[i] % N] ~> v0[i]' := true, mood' := sore;
    :: else ~> seen[k in Id]' := v0[k];
  strategy judge

profile idle
";

/// Every form of measures, next values, payoff arithmetic and labels once.
pub const MEASURE_MODEL: &str = "type Id = 0..1;
define grows(x) = x' > x;
define welfare = sum(i in Id: payoff(m[i]));

module m[i in Id] controls v0[i], n[i] : 0..2
  init
  :: [start] true ~> v0[i]' := any;
  update
  :: [set] for k in 1..2: n[i] != k ~> n[i]' := k;
  :: [rest] else ~> skip;
  goal
  :: [rich] maximize (n[i] + 1) * 2 - n[1 - i];
  :: [steady] G (v0[i] -> v0[i]') worth 2;

module judge controls v1
  init
  :: true ~> v1' := any;
  goal
  :: minimize -count(i in Id: v0[i] = v1);

property
  :: [rises] for i in Id: F grows(n[i]);
  :: [fair] welfare > payoff(judge) or payoff(m[0]) >= 2;
";
