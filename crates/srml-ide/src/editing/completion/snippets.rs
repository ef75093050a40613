//! The fixed texts that completion offers.

pub(super) const MODULE: &str = "module ${1:name} controls ${2:x}
  init
  :: true ~> ${2:x}' := true;
  :: true ~> ${2:x}' := false;
  update
  :: true ~> ${2:x}' := true;
  :: true ~> ${2:x}' := false;
  goal
  :: ${3:G F} ${2:x};";

pub(super) const PATTERNS: [(&str, &str, &str); 7] = [
    ("always", "G p", "G ${1:p}"),
    ("never", "G !p", "G !${1:p}"),
    ("eventually", "F p", "F ${1:p}"),
    ("infinitely often", "G F p", "G F ${1:p}"),
    ("eventually always", "F G p", "F G ${1:p}"),
    ("response", "G (request -> F grant)", "G (${1:request} -> F ${2:grant})"),
    ("fairness", "(G F request -> G F grant)", "(G F ${1:request} -> G F ${2:grant})"),
];

pub(super) const FAMILY: &str = "module ${1:name}[i in ${2:1..3}] controls ${3:x}[i] : ${4:0..2}
  init
  :: true ~> ${3:x}[i]' := any;
  update
  :: true ~> ${3:x}[i]' := any;
  goal
  :: ${5:G F} ${3:x}[i] = 0;";

pub(super) const FUNCTIONS: [(&str, &str); 7] = [
    ("forall", "forall(i in S: p)"),
    ("exists", "exists(i in S: p)"),
    ("count", "count(i in S: p)"),
    ("sum", "sum(i in S: e)"),
    ("min", "min(a, b) or min(i in S: e)"),
    ("max", "max(a, b) or max(i in S: e)"),
    ("abs", "abs(e)"),
];

pub(super) const PROFILE: &str = "profile ${1:name}
  strategy ${2:player}
    init
    :: true ~> ${3:x}' := ${4:true};
    update
    :: ${5:true} ~> ${3:x}' := ${6:true};";

/// An editor indents the later lines as far as the first.
pub(super) const STRATEGY: &str = "strategy ${1:player} remembers ${2:seen}
  update
  :: ${3:true} ~> ${4:x}' := ${5:true}, ${2:seen}' := true;";

pub(super) const PAYOFF_FUNCTIONS: [(&str, &str); 2] =
    [("wins", "wins(player)"), ("payoff", "payoff(player)")];
