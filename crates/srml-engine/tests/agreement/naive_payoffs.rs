//! Payoffs, concepts and profiles straight from the definitions: explicit states, every coalition
//! and every payoff vector tried in turn, and one parity automaton for each coalition's gain.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::RangeInclusive;
use std::rc::Rc;

use itertools::Itertools;
use srml_automata::{Component, parity_automaton};
use srml_bdd::{Manager, Size};
use srml_model::{
    Comparison, Concept, Connective, Earnings, Game, Ltl, Measure, ModuleId, Ordinal, Payoff,
    Payoffs, Profile, Prop, Relation, Run, State, Term, VarId,
};

use crate::graphs::{explore, has_even_cycle, read, zielonka};

type Coalition = Vec<ModuleId>;
/// A coalition, and the automaton for "each member gains".
type Threat = (Coalition, Rc<Component>);
/// A state, and those of the threats' automata after reading it.
type Position = (Option<State>, Vec<usize>);

type Deterred = Rc<HashSet<(Position, Coalition)>>;

pub(crate) struct NaivePayoffs<'a> {
    game: &'a Game,
    manager: Manager,
    automata: RefCell<HashMap<Ltl, Rc<Component>>>,
    deterred: RefCell<HashMap<(Vec<Coalition>, Payoffs), Deterred>>,
}

fn chain(connective: Connective, operands: impl Iterator<Item = Ltl>) -> Ltl {
    let neutral = Ltl::Now(Prop::Const(connective == Connective::And));
    Ltl::chain(connective, [neutral.clone(), neutral].into_iter().chain(operands).collect())
}

/// The least value of a measure that recurs lies between these two.
fn ends_between(Measure { term, low, high }: &Measure, least: Payoff, most: Payoff) -> Ltl {
    let is = |relation, value| {
        let comparison = Comparison { left: term.clone(), relation, right: Term::Number(value) };
        Box::new(Ltl::Now(Prop::Compare(comparison.into())))
    };
    let lasts = Ltl::Eventually(Box::new(Ltl::Always(is(Relation::AtLeast, least))));
    let recurs = Ltl::Always(Box::new(Ltl::Eventually(is(Relation::AtMost, most))));
    let needed = [(least > *low).then_some(lasts), (most < *high).then_some(recurs)];
    chain(Connective::And, needed.into_iter().flatten())
}

fn measured_values(earnings: &Earnings) -> RangeInclusive<Payoff> {
    earnings.measure.as_ref().map_or(0..=0, |it| it.low..=it.high)
}

/// Every sum of some of the worths and a value of the measure.
fn totals(earnings: &Earnings) -> BTreeSet<Payoff> {
    let sums = earnings.worths.iter().powerset().map(|it| it.into_iter().sum::<Payoff>());
    sums.cartesian_product(measured_values(earnings)).map(|(sum, value)| sum + value).collect()
}

/// Lists the sets of goals, and for each the stretches of measured values that give an accepted payoff.
fn pays(earnings: &Earnings, accepts: impl Fn(Payoff) -> bool) -> Ltl {
    let (Earnings { goals, worths, measure, .. }, mut cases) = (earnings, Vec::new());
    for held in (0..goals.len()).powerset() {
        let sum: Payoff = held.iter().map(|&it| worths[it]).sum();
        let literal = |(at, goal): (usize, &Ltl)| {
            if held.contains(&at) { goal.clone() } else { goal.clone().negated() }
        };
        let accepted = measured_values(earnings).filter(|it| accepts(sum + it)).collect_vec();
        for stretch in accepted.chunk_by(|value, next| value + 1 == *next) {
            let shown =
                measure.iter().map(|it| ends_between(it, stretch[0], stretch[stretch.len() - 1]));
            cases.push(chain(Connective::And, goals.iter().enumerate().map(literal).chain(shown)));
        }
    }
    chain(Connective::Or, cases.into_iter())
}

/// Lists the pairs of states that a step of Booleans accepts.
fn spelled_out_step(comparison: &Prop) -> Ltl {
    let variables = comparison.variables();
    let case = |set: Vec<&VarId>| {
        let last = variables.last().unwrap().index();
        let state = State((0..=last).map(|it| set.contains(&&VarId::new(it)).into()).collect());
        let literal = |&var| match state.is_set(var) {
            true => Ltl::Now(Prop::Var(var)),
            false => Ltl::Now(Prop::Var(var)).negated(),
        };
        (chain(Connective::And, variables.iter().map(literal)), state)
    };
    let cases = variables.iter().powerset().map(case).collect_vec();
    let leading_to = |(shown, next): &(Ltl, State)| {
        let before = cases.iter().filter(|it| comparison.holds_between(&it.1, next));
        let before = chain(Connective::Or, before.map(|it| it.0.clone()));
        Ltl::chain(Connective::And, vec![before, Ltl::Next(Box::new(shown.clone()))])
    };
    chain(Connective::Or, cases.iter().map(leading_to))
}

fn spelled_out(formula: &Ltl) -> Ltl {
    let inner = || Box::new(spelled_out(&formula.operands()[0]));
    match formula {
        Ltl::Now(_) => formula.clone(),
        Ltl::Not(_) => inner().negated(),
        Ltl::Next(_) => Ltl::Next(inner()),
        Ltl::Eventually(_) => Ltl::Eventually(inner()),
        Ltl::Always(_) => Ltl::Always(inner()),
        Ltl::Chain(connective, all) => {
            Ltl::chain(*connective, all.iter().map(spelled_out).collect())
        }
        Ltl::Until(all) => Ltl::Until(all.iter().map(spelled_out).collect()),
        Ltl::Step(comparison) => spelled_out_step(comparison),
        Ltl::Payoff(test) => spelled_out(&pays(&test.earnings, |it| test.accepts(it))),
        Ltl::Payoffs(comparison) => {
            let [first, second] = &comparison.players[..] else { panic!("{comparison:?}") };
            let with = |own: Payoff| {
                let other = pays(second, |it| comparison.accepts([own, it].into_iter()));
                Ltl::chain(Connective::And, vec![pays(first, |it| it == own), other])
            };
            spelled_out(&chain(Connective::Or, totals(first).into_iter().map(with)))
        }
    }
}

impl<'a> NaivePayoffs<'a> {
    pub(crate) fn new(game: &'a Game) -> Self {
        let size = Size { nodes: 1 << 20, collections: usize::MAX, ..Size::SMALL };
        NaivePayoffs {
            game,
            manager: Manager::new(size, Default::default()),
            automata: RefCell::default(),
            deterred: RefCell::default(),
        }
    }

    pub(crate) fn automaton(&self, formula: Ltl) -> Rc<Component> {
        let mut known = self.automata.borrow_mut();
        known
            .entry(formula)
            .or_insert_with_key(|it| Rc::new(parity_automaton(&self.manager, &spelled_out(it))))
            .clone()
    }

    pub(crate) fn pays(&self, player: ModuleId, accepts: impl Fn(Payoff) -> bool) -> Ltl {
        pays(&self.game.earnings(player), accepts)
    }

    pub(crate) fn totals(&self, player: ModuleId) -> BTreeSet<Payoff> {
        totals(&self.game.earnings(player))
    }

    fn all_gain(&self, coalition: &[ModuleId], payoffs: &Payoffs) -> Ltl {
        chain(
            Connective::And,
            coalition.iter().map(|&player| self.pays(player, |it| it > payoffs[player])),
        )
    }

    fn coalitions(&self, suspects: &[ModuleId], payoffs: &Payoffs) -> Vec<Coalition> {
        let losers = suspects.iter().copied().filter(|&it| payoffs[it] < self.game.best_payoff(it));
        losers
            .powerset()
            .filter(|it| (1..=self.game.concept.largest_coalition()).contains(&it.len()))
            .collect()
    }

    fn differing(&self, first: &State, second: &State) -> Coalition {
        let differs = |&it: &ModuleId| {
            self.game.modules[it].values(first) != self.game.modules[it].values(second)
        };
        self.game.players().filter(differs).collect()
    }

    /// Whether a coalition that commits first can make a formula hold.
    pub(crate) fn forces(&self, coalition: &[ModuleId], formula: Ltl) -> bool {
        let automaton = self.automaton(formula);
        // The last field is the coalition's move, once it has made one.
        let (nodes, edges) = explore((None, (0, u32::MAX), None), |(from, at, committed)| {
            let all = self.game.successors(Option::as_ref(from));
            match committed {
                None => all.map(|to| (from.clone(), (at.0, u32::MAX), Some(to))).collect(),
                Some(chosen) => all
                    .filter(|to| {
                        self.differing(to, chosen).iter().all(|it| !coalition.contains(it))
                    })
                    .map(|to| (Some(to.clone()), read(&automaton, at.0, &to), None))
                    .collect(),
            }
        });
        let (owner, priority): (Vec<_>, Vec<_>) =
            nodes.iter().map(|it| (usize::from(it.2.is_some()), it.1.1)).unzip();
        zielonka(&edges, &owner, &priority, &(0..nodes.len()).collect())[0].contains(&0)
    }

    /// Whether some players who commit first can make a formula hold after each way in which the
    /// deviator alone leaves a run.
    pub(crate) fn punishes(
        &self,
        punishers: &[ModuleId],
        (run, deviator): (&Run, ModuleId),
        formula: Ltl,
    ) -> bool {
        #[derive(Clone, PartialEq, Eq, Hash)]
        enum Node {
            OnRun(usize, usize),
            Commit(State, (usize, u32)),
            Answer(State, usize, State),
        }
        let (game, automaton) = (self.game, self.automaton(formula));
        let commit = |at, to: State| Node::Commit(to.clone(), read(&automaton, at, &to));
        let (nodes, edges) = explore(Node::OnRun(0, 0), |node| match node {
            &Node::OnRun(step, at) => {
                let onward =
                    Node::OnRun(run.position(step) + 1, read(&automaton, at, run.at(step)).0);
                let all = game.successors(run.before(step));
                let departures = all.filter(|to| self.differing(to, run.at(step)) == [deviator]);
                departures.map(|to| commit(at, to)).chain([onward]).collect()
            }
            Node::Commit(from, at) => {
                game.successors(Some(from)).map(|it| Node::Answer(from.clone(), at.0, it)).collect()
            }
            Node::Answer(from, at, chosen) => game
                .successors(Some(from))
                .filter(|to| self.differing(to, chosen).iter().all(|it| !punishers.contains(it)))
                .map(|to| commit(*at, to))
                .collect(),
        });
        let describe = |node: &Node| match node {
            Node::OnRun(..) => (1, 0),
            Node::Commit(_, at) => (0, at.1),
            Node::Answer(..) => (1, u32::MAX),
        };
        let (owner, priority): (Vec<_>, Vec<_>) = nodes.iter().map(describe).unzip();
        zielonka(&edges, &owner, &priority, &(0..nodes.len()).collect())[0].contains(&0)
    }

    /// The positions and sets of deviators from which the others can keep some deviator from
    /// gaining. Whoever departs from their proposal is a deviator from then on.
    fn deterred(&self, threats: &[Threat]) -> HashSet<(Position, Coalition)> {
        let threat = |deviators: &Coalition| threats.iter().position(|it| it.0 == *deviators);
        let start = ((None, vec![0; threats.len()]), Vec::new(), None, u32::MAX);
        let (nodes, edges) = explore(
            start,
            |(position, deviators, proposal, _): &(Position, Coalition, Option<State>, u32)| {
                let all = self.game.successors(position.0.as_ref());
                let Some(proposal) = proposal else {
                    return all
                        .map(|to| (position.clone(), deviators.clone(), Some(to), u32::MAX))
                        .collect();
                };
                let answer = |to: State| {
                    let grown = self
                        .differing(&to, proposal)
                        .into_iter()
                        .chain(deviators.clone())
                        .sorted()
                        .dedup()
                        .collect_vec();
                    let priority = match threat(&grown) {
                        Some(at) => read(&threats[at].1, position.1[at], &to).1,
                        None if grown.is_empty() => 1,
                        None => return None,
                    };
                    Some((advanced(threats, position, to), grown, None, priority))
                };
                all.filter_map(answer).collect()
            },
        );
        let (owner, priority): (Vec<_>, Vec<_>) =
            nodes.iter().map(|it| (usize::from(it.2.is_none()), it.3)).unzip();
        let [_, won] = zielonka(&edges, &owner, &priority, &(0..nodes.len()).collect());
        won.into_iter()
            .map(|it| nodes[it].clone())
            .filter(|it| it.2.is_none())
            .map(|it| (it.0, it.1))
            .collect()
    }

    /// Whether some path of a graph satisfies all these formulas.
    pub(crate) fn has_path<T: Clone + Eq + std::hash::Hash>(
        &self,
        start: T,
        next: impl Fn(Option<&State>, &T) -> Vec<(State, T)>,
        formulas: Vec<Ltl>,
    ) -> bool {
        let automata = formulas.into_iter().map(|it| self.automaton(it)).collect_vec();
        let (nodes, edges) =
            explore((None, start, vec![(0, 0); automata.len()]), |(from, rest, at)| {
                let step = |(to, rest): (State, T)| {
                    let at =
                        automata.iter().zip(at).map(|(it, at)| read(it, at.0, &to)).collect_vec();
                    (Some(to), rest, at)
                };
                next(from.as_ref(), rest).into_iter().map(step).collect()
            });
        let priorities = nodes.iter().map(|it| it.2.iter().map(|it| it.1).collect()).collect_vec();
        has_even_cycle(&edges, &priorities, (0..nodes.len()).collect())
    }

    /// The payoffs of the runs that meet a requirement, and that no coalition of suspects can
    /// leave.
    pub(crate) fn outcomes(
        &self,
        requirement: &Ltl,
        suspects: &[ModuleId],
    ) -> BTreeSet<Vec<Payoff>> {
        let game = self.game;
        let totals = |it| {
            if Some(it) == game.environment { vec![0] } else { Vec::from_iter(self.totals(it)) }
        };
        let is_outcome = |payoffs: &Vec<Payoff>| {
            let payoffs = Payoffs::from_vec(payoffs.clone());
            let exactly =
                game.players().map(|player| self.pays(player, |it| it == payoffs[player]));
            let formulas = exactly.chain([requirement.clone()]).collect_vec();
            let any_step =
                |from: Option<&State>, _: &()| game.successors(from).map(|it| (it, ())).collect();
            if !self.has_path((), any_step, formulas.clone()) {
                return false;
            }
            let coalitions = self.coalitions(suspects, &payoffs);
            if game.concept == Concept::Core {
                return !coalitions.iter().any(|it| self.forces(it, self.all_gain(it, &payoffs)));
            }
            let threats = coalitions
                .iter()
                .map(|it| (it.clone(), self.automaton(self.all_gain(it, &payoffs))))
                .collect_vec();
            let solve = || Rc::new(self.deterred(&threats));
            let deterred = self
                .deterred
                .borrow_mut()
                .entry((coalitions.clone(), payoffs.clone()))
                .or_insert_with(solve)
                .clone();
            let secure_step = |from: Option<&State>, at: &Vec<usize>| {
                let position = (from.cloned(), at.clone());
                let is_secure = |chosen: &State| {
                    game.successors(from).all(|to| {
                        let deviators = self.differing(&to, chosen);
                        !coalitions.contains(&deviators)
                            || deterred.contains(&(advanced(&threats, &position, to), deviators))
                    })
                };
                game.successors(from)
                    .filter(is_secure)
                    .map(|to| (to.clone(), advanced(&threats, &position, to).1))
                    .collect()
            };
            self.has_path(vec![0; threats.len()], secure_step, formulas)
        };
        game.modules.indices().map(totals).multi_cartesian_product().filter(is_outcome).collect()
    }

    /// The rounds in which all but the free players follow a profile, or `None` if one of them
    /// cannot.
    fn following(
        &self,
        profile: &Profile,
        free: &[ModuleId],
        from: Option<&State>,
        memory: &[Ordinal],
    ) -> Option<Vec<(State, Vec<Ordinal>)>> {
        let (game, mut memory, mut moves) = (self.game, memory.to_vec(), Vec::new());
        for player in game.players().filter(|it| !free.contains(it)) {
            moves.push((player, game.follow(profile, player, from, &mut memory).ok()?));
        }
        let agrees = |to: &State| {
            moves.iter().all(|(player, values)| game.modules[*player].values(to) == values)
        };
        Some(game.successors(from).filter(agrees).map(|to| (to, memory.clone())).collect())
    }

    /// The number of states of a shortest run on which a player follows its strategy into a fault.
    pub(crate) fn steps_to_illegal_move(&self, profile: &Profile) -> Option<usize> {
        let for_player = |player: ModuleId| {
            let others = self.game.players().filter(|&it| it != player).collect_vec();
            let (mut ring, mut seen) =
                (vec![(None, vec![0; profile.memory.len()])], HashSet::new());
            for steps in 0.. {
                let each = ring.iter().map(|(from, memory)| {
                    self.following(profile, &others, Option::as_ref(from), memory)
                });
                let Some(next) = each.collect::<Option<Vec<_>>>() else { return Some(steps) };
                ring = next
                    .concat()
                    .into_iter()
                    .map(|it| (Some(it.0), it.1))
                    .filter(|it| seen.insert(it.clone()))
                    .collect();
                if ring.is_empty() {
                    break;
                }
            }
            None
        };
        self.game.players().filter_map(for_player).min()
    }

    /// Whether a formula holds on some run on which all but the free players follow a profile.
    pub(crate) fn can_bring_about(
        &self,
        profile: &Profile,
        free: &[ModuleId],
        formula: Ltl,
    ) -> bool {
        let next = |from: Option<&State>, memory: &Vec<Ordinal>| {
            self.following(profile, free, from, memory).unwrap()
        };
        self.has_path(vec![0; profile.memory.len()], next, vec![formula])
    }

    /// The coalitions that gain by leaving a profile with these payoffs.
    pub(crate) fn deviators(&self, profile: &Profile, payoffs: &Payoffs) -> Vec<Coalition> {
        let gains = |coalition: &Coalition| match self.game.concept {
            Concept::Core => self.forces(coalition, self.all_gain(coalition, payoffs)),
            _ => self.can_bring_about(profile, coalition, self.all_gain(coalition, payoffs)),
        };
        self.coalitions(&self.game.players().collect_vec(), payoffs)
            .into_iter()
            .filter(gains)
            .collect()
    }
}

fn advanced(threats: &[Threat], (_, at): &Position, to: State) -> Position {
    let at = threats.iter().zip(at).map(|(threat, &at)| read(&threat.1, at, &to).0).collect();
    (Some(to), at)
}
