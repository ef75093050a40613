//! Random expressions, each as text and as a function that says what the manual makes of that text.
//! Nothing here uses the parser, the elaboration or the game's own expressions.

use std::collections::BTreeMap;
use std::rc::Rc;

use srml_testing::Seeded;

/// The size of the family of players, and of each table.
pub(crate) const N: i64 = 2;
pub(crate) const TABLE: [[i64; 2]; 2] = [[3, -1], [0, 2]];
pub(crate) const SYMBOLS: [&str; 3] = ["red", "green", "blue"];

/// Each variable's value by its name. A Boolean is 0 or 1, and a symbol is its place in `SYMBOLS`.
pub(crate) type Values = BTreeMap<String, i64>;

/// Where an expression is read: at a step of a lasso, with values for its binders.
#[derive(Clone)]
pub(crate) struct Place<'a> {
    pub(crate) states: &'a [Values],
    pub(crate) loop_start: usize,
    pub(crate) step: usize,
    pub(crate) binders: Vec<i64>,
}

impl<'a> Place<'a> {
    pub(crate) fn in_state(state: &'a Values, binders: &[i64]) -> Self {
        Place {
            states: std::slice::from_ref(state),
            loop_start: 0,
            step: 0,
            binders: binders.into(),
        }
    }

    fn read(&self, name: &str) -> i64 {
        let period = self.states.len() - self.loop_start;
        let lap = self.step.checked_sub(self.loop_start).map(|it| self.loop_start + it % period);
        self.states[lap.unwrap_or(self.step)][name]
    }

    fn later(&self, steps: usize) -> Self {
        Place { step: self.step + steps, ..self.clone() }
    }

    fn with(&self, binder: i64) -> Self {
        Place { binders: [&self.binders[..], &[binder]].concat(), ..self.clone() }
    }

    /// This step and enough later ones to see every state that is still to come.
    fn future(&self) -> impl Iterator<Item = Self> {
        (0..=self.states.len()).map(|it| self.later(it))
    }
}

/// How tightly the outermost operator binds, as in the manual's table.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loosest,
    Implies,
    Or,
    And,
    Until,
    Prefix,
    Comparison,
    Sum,
    Product,
    Atom,
}

#[derive(Clone)]
pub(crate) struct Expression {
    pub(crate) text: String,
    binding: Binding,
    meaning: Rc<dyn Fn(&Place) -> i64>,
}

fn expression<T: Into<i64>>(
    text: String,
    binding: Binding,
    meaning: impl Fn(&Place) -> T + 'static,
) -> Expression {
    Expression { text, binding, meaning: Rc::new(move |place| meaning(place).into()) }
}

impl Expression {
    pub(crate) fn value(&self, place: &Place) -> i64 {
        (self.meaning)(place)
    }

    pub(crate) fn holds(&self, place: &Place) -> bool {
        self.value(place) != 0
    }

    /// The text, in brackets only if its operator is looser than this.
    fn at(&self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.clone() }
    }

    /// The remainder, which lies from 0 to below `size`.
    pub(crate) fn modulo(self, size: i64) -> Expression {
        let text = format!("{} % {size}", self.at(Binding::Product));
        expression(text, Binding::Product, move |it| self.value(it).rem_euclid(size))
    }
}

pub(crate) struct Writer {
    pub(crate) seeded: Seeded,
    /// How many binders are in scope. Binder `k` is named `i{k}`, or `p{k}` in a definition.
    pub(crate) binders: usize,
    pub(crate) prefix: &'static str,
    /// The body of the definition `f`, which has two parameters.
    pub(crate) definition: Option<Expression>,
}

impl Writer {
    fn below(&mut self, count: usize) -> usize {
        self.seeded.rng.usize(..count)
    }

    fn variable(&mut self, family: &'static str, depth: usize) -> Expression {
        let index = self.number(depth.saturating_sub(1) / 2, depth > 0).modulo(N);
        let text = format!("{family}[{}]", index.text);
        expression(text, Binding::Atom, move |it| {
            it.read(&format!("{family}[{}]", index.value(it)))
        })
    }

    /// A binder with its set, the members of that set, and a body in its scope.
    fn bound(
        &mut self,
        body: impl FnOnce(&mut Self) -> Expression,
    ) -> (String, Vec<i64>, Expression) {
        let (set, members) = self.seeded.pick(&[
            ("P", &[0, 1][..]),
            ("-1..N - 1", &[-1, 0, 1]),
            ("{2, 0}", &[2, 0]),
        ]);
        let binder = format!("{}{} in {set}", self.prefix, self.binders);
        self.binders += 1;
        let body = body(self);
        self.binders -= 1;
        (binder, members.into(), body)
    }

    /// Without `reads`, it is a constant.
    pub(crate) fn number(&mut self, depth: usize, reads: bool) -> Expression {
        use Binding::{Atom, Loosest, Product, Sum};
        if depth == 0 {
            return match self.below(if reads { 6 } else { 3 }) {
                0 => expression("N".into(), Atom, |_| N),
                1 | 2 if self.binders > 0 => {
                    let binder = self.below(self.binders);
                    expression(format!("{}{binder}", self.prefix), Atom, move |it| {
                        it.binders[binder]
                    })
                }
                1 | 2 => {
                    let number = self.seeded.rng.i64(0..4);
                    expression(number.to_string(), Atom, move |_| number)
                }
                3 => expression("e".into(), Atom, |it| it.read("e")),
                _ => self.variable("x", 0),
            };
        }
        let (left, right) = (self.number(depth - 1, reads), self.number(depth - 1, reads));
        let (a, b) = (left.clone(), right.clone());
        match self.below(14) {
            0 => expression(format!("{} + {}", a.at(Sum), b.at(Product)), Sum, move |it| {
                left.value(it) + right.value(it)
            }),
            1 | 2 => expression(format!("{} - {}", a.at(Sum), b.at(Product)), Sum, move |it| {
                left.value(it) - right.value(it)
            }),
            3 => expression(format!("{} * {}", a.at(Product), b.at(Atom)), Product, move |it| {
                left.value(it) * right.value(it)
            }),
            4 => expression(format!("{} / N", a.at(Product)), Product, move |it| {
                left.value(it).div_euclid(N)
            }),
            5 => expression(format!("-{} / 3", a.at(Atom)), Product, move |it| {
                (-left.value(it)).div_euclid(3)
            }),
            6 => expression(format!("max(abs({}), {})", a.text, b.text), Atom, move |it| {
                left.value(it).abs().max(right.value(it))
            }),
            7 => {
                let (row, column) = (left.modulo(N), right.modulo(N));
                let text = format!("T[{}, {}]", row.text, column.text);
                expression(text, Atom, move |it| {
                    TABLE[row.value(it) as usize][column.value(it) as usize]
                })
            }
            8 => {
                let (binder, members, body) = self.bound(|it| it.number(depth - 1, reads));
                let (name, fold) = self.seeded.pick::<(_, fn(i64, i64) -> i64)>(&[
                    ("sum", |a, b| a + b),
                    ("min", i64::min),
                    ("max", i64::max),
                ]);
                expression(format!("{name}({binder}: {})", body.text), Atom, move |it| {
                    members.iter().map(|&member| body.value(&it.with(member))).reduce(fold).unwrap()
                })
            }
            _ if !reads => left,
            9 => {
                let (binder, members, body) = self.bound(|it| it.truth(depth - 1));
                expression(format!("count({binder}: {})", body.text), Atom, move |it| {
                    members.iter().map(|&member| body.value(&it.with(member))).sum::<i64>()
                })
            }
            10 => {
                let condition = self.truth(depth - 1);
                let text = format!("if {} then {} else {}", condition.text, a.at(Sum), b.text);
                expression(text, Loosest, move |it| {
                    if condition.holds(it) { &left } else { &right }.value(it)
                })
            }
            11 | 12 if self.definition.is_some() => {
                let body = self.definition.clone().unwrap();
                expression(format!("f({}, {})", a.text, b.text), Atom, move |it| {
                    body.value(&Place {
                        binders: vec![left.value(it), right.value(it)],
                        ..it.clone()
                    })
                })
            }
            _ => self.variable("x", depth),
        }
    }

    pub(crate) fn symbol(&mut self) -> Expression {
        match self.below(4) {
            3 => self.variable("c", 1),
            place => expression(SYMBOLS[place].into(), Binding::Atom, move |_| place as i64),
        }
    }

    pub(crate) fn truth(&mut self, depth: usize) -> Expression {
        use Binding::{Comparison, Sum};
        match self.below(if depth == 0 { 4 } else { 7 }) {
            0 => self.variable("b", depth),
            1 => {
                let (left, right) = (self.variable("c", depth), self.symbol());
                expression(format!("{} != {}", left.text, right.text), Comparison, move |it| {
                    left.value(it) != right.value(it)
                })
            }
            2 => {
                let member = self.number(depth, true);
                let (set, members) = self.seeded.pick(&[("P", [0, 1]), ("{-1, N}", [-1, N])]);
                expression(format!("{} in {set}", member.at(Sum)), Comparison, move |it| {
                    members.contains(&member.value(it))
                })
            }
            3 | 4 => {
                let (left, right) = (self.number(depth, true), self.number(depth, true));
                type Test = fn(&i64, &i64) -> bool;
                let relations: [(_, Test); 6] = [
                    ("=", i64::eq),
                    ("!=", i64::ne),
                    ("<", i64::lt),
                    ("<=", i64::le),
                    (">", i64::gt),
                    (">=", i64::ge),
                ];
                let (sign, holds) = self.seeded.pick(&relations);
                let text = format!("{} {sign} {}", left.at(Sum), right.at(Sum));
                expression(text, Comparison, move |it| holds(&left.value(it), &right.value(it)))
            }
            _ => self.connected(&|it| it.truth(depth - 1)),
        }
    }

    /// A connective or a quantifier over operands of one kind.
    fn connected(&mut self, operand: &dyn Fn(&mut Self) -> Expression) -> Expression {
        use Binding::{And, Atom, Implies, Loosest, Or, Prefix, Until};
        let (left, right) = (operand(self), operand(self));
        let (a, b) = (left.clone(), right.clone());
        match self.below(6) {
            0 => expression(format!("!{}", a.at(Prefix)), Prefix, move |it| !left.holds(it)),
            1 => expression(format!("{} and {}", a.at(And), b.at(Until)), And, move |it| {
                left.holds(it) && right.holds(it)
            }),
            2 => expression(format!("{} or {}", a.at(Or), b.at(And)), Or, move |it| {
                left.holds(it) || right.holds(it)
            }),
            3 => expression(format!("{} -> {}", a.at(Or), b.at(Implies)), Implies, move |it| {
                !left.holds(it) || right.holds(it)
            }),
            4 => {
                expression(format!("{} <-> {}", a.at(Implies), b.at(Implies)), Loosest, move |it| {
                    left.holds(it) == right.holds(it)
                })
            }
            _ => {
                let (binder, members, body) = self.bound(operand);
                let (name, decisive) = self.seeded.pick(&[("forall", false), ("exists", true)]);
                expression(format!("{name}({binder}: {})", body.text), Atom, move |it| {
                    members.iter().any(|&member| body.holds(&it.with(member)) == decisive)
                        == decisive
                })
            }
        }
    }

    pub(crate) fn formula(&mut self, depth: usize) -> Expression {
        use Binding::{Prefix, Until};
        if depth == 0 {
            return self.truth(1);
        }
        let (left, right) = (self.formula(depth - 1), self.formula(depth - 1));
        let (first, last) = (self.below(2), 1 + self.below(3));
        let inner = format!("({})", left.text);
        let infix = |operator| format!("{} {operator} {}", left.at(Prefix), right.at(Until));
        match self.below(11) {
            0 => expression(format!("X {}", left.at(Prefix)), Prefix, move |it| {
                left.holds(&it.later(1))
            }),
            1 => expression(format!("F {}", left.at(Prefix)), Prefix, move |it| {
                it.future().any(|it| left.holds(&it))
            }),
            2 => expression(format!("G {}", left.at(Prefix)), Prefix, move |it| {
                it.future().all(|it| left.holds(&it))
            }),
            3 => expression(format!("X[{last}] {inner}"), Prefix, move |it| {
                left.holds(&it.later(last))
            }),
            4 => expression(format!("F[{first}..{last}] {inner}"), Prefix, move |it| {
                (first..=last).any(|step| left.holds(&it.later(step)))
            }),
            5 => expression(format!("G[{first}..{last}] {inner}"), Prefix, move |it| {
                (first..=last).all(|step| left.holds(&it.later(step)))
            }),
            6 => expression(infix("U"), Until, move |it| {
                it.future()
                    .find(|it| right.holds(it) || !left.holds(it))
                    .is_some_and(|it| right.holds(&it))
            }),
            7 => expression(infix("W"), Until, move |it| {
                it.future()
                    .find(|it| right.holds(it) || !left.holds(it))
                    .is_none_or(|it| right.holds(&it))
            }),
            8 => expression(infix("R"), Until, move |it| {
                it.future()
                    .find(|it| !right.holds(it) || left.holds(it))
                    .is_none_or(|it| right.holds(&it))
            }),
            _ => self.connected(&|it| it.formula(depth - 1)),
        }
    }
}
