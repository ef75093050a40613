//! Which BDD level stands for what.
//!
//! A bit that changes has two levels: one for its value now, and directly below it, one for its
//! value after the round. A *frozen* bit records a decision that is made before the run and never
//! changes, so it has one level. A variable's bits are the binary digits of its ordinal.

use std::cell::OnceCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_automata::{Monitor, Streett};
use srml_bdd::{Bdd, Manager, Substitution};
use srml_model::{Game, IndexVec, ModuleId, Ordinal, Prop, Relation, State, VarId, VarRange};

use crate::circuit::expression::{Circuit, digit_count};
use crate::circuit::word::{Arithmetic, Word};
use crate::encoding::order::VariableOrder;

oxc_index::define_index_type! {
    /// The monitors of the modules' goals come first, and then those of the questions' requirements.
    pub(crate) struct MonitorId = u32;
}

impl MonitorId {
    pub(crate) fn of_goal(module: ModuleId) -> MonitorId {
        MonitorId::new(module.index())
    }
}

/// A value for each level. It describes a state of the game, of the monitors and of the frozen
/// bits.
pub(crate) type Point = Vec<bool>;

pub(crate) struct Layout {
    pub(crate) manager: Manager,
    /// The level of a bit that is false only at the moment before `init`.
    pub(super) started: u32,
    /// The levels of each variable's digits, least significant first.
    pub(super) variables: IndexVec<VarId, Vec<u32>>,
    last_ordinals: IndexVec<VarId, Ordinal>,
    environment: VarRange,
    /// Translates expressions about the current state.
    pub(crate) circuit: Circuit<Manager>,
    environment_circuit: OnceCell<Circuit<Manager>>,
    pub(crate) monitors: IndexVec<MonitorId, MonitorBits>,
    level_count: u32,
    pub(crate) to_next: Substitution,
    pub(crate) to_now: Substitution,
}

pub(crate) struct MonitorBits {
    /// For each component, the levels of its state's binary digits, least significant first.
    /// Components that are always in the same state share their levels.
    pub(super) states: Vec<Vec<u32>>,
    /// The frozen bits for the choices of the monitor's Streett condition: at index 0 those for
    /// making the formula false, and at index 1 those for making it true.
    pub(crate) choices: [Vec<u32>; 2],
    /// The frozen bit that says whether the player wins, if the monitor is a goal's. It lies above
    /// all bits that the monitor does not share.
    pub(crate) wins: u32,
}

/// The level that holds a changing bit's value after the round.
pub(crate) fn next(level: u32) -> u32 {
    level + 1
}

impl Layout {
    /// The first monitors are the modules' goals.
    pub(crate) fn new(
        game: &Game,
        order: &VariableOrder,
        manager: &Manager,
        monitors: &IndexVec<MonitorId, Monitor>,
    ) -> Layout {
        let position_of = order.positions();
        // Each bit first gets a slot just above some variable. Once all are known, the slots are
        // sorted and replaced by levels.
        let mut slots = Slots::default();
        let started = slots.request(0, true);
        let mut bits: IndexVec<MonitorId, MonitorBits> = IndexVec::new();
        // Goals and properties repeat each other's parts. With bits of their own, the copies would
        // make fixpoints range over all the ways in which they could disagree.
        let mut shared = FxHashMap::default();
        for (index, monitor) in monitors.iter().enumerate() {
            let own = game
                .modules
                .get(ModuleId::new(index))
                .map_or(VarRange::new(0..0), |module| module.variables);
            let anchor_of = |atoms: &[Prop]| anchor(atoms, own, order, &position_of);
            let anchors = monitor.components.iter().map(|it| anchor_of(&it.atoms)).collect_vec();
            let wins = slots.request(anchors.iter().min().copied().unwrap_or(0), false);
            let choices = [false, true].map(|value| {
                let choices = Streett::new(&monitor.acceptance(value)).choices;
                choices.iter().map(|about| slots.request(anchors[about.component], false)).collect()
            });
            let states = monitor.components.iter().zip(&anchors).map(|(component, &anchor)| {
                let digits = component.automaton.states.len().next_power_of_two().ilog2();
                let mut request = || (0..digits).map(|_| slots.request(anchor, true)).collect_vec();
                match component.motion() {
                    Some(motion) => shared.entry(motion).or_insert_with(request).clone(),
                    None => request(),
                }
            });
            bits.push(MonitorBits { states: states.collect(), choices, wins });
        }
        let mut variables: IndexVec<VarId, Vec<u32>> =
            game.variables.iter().map(|it| vec![0; digit_count(&it.domain)]).collect();
        for (at, block) in order.blocks.iter().enumerate() {
            let width = block.iter().map(|&var| variables[var].len()).max().unwrap_or(0);
            for (digit, &var) in (0..width).rev().cartesian_product(block) {
                if let Some(slot) = variables[var].get_mut(digit) {
                    *slot = slots.request(at, true);
                }
            }
        }

        let (levels, changing) = slots.allocate(manager);
        for MonitorBits { states, choices, wins } in &mut bits {
            let all = states.iter_mut().chain(choices).flatten().chain([wins]);
            all.for_each(|slot| *slot = levels[*slot as usize]);
        }
        variables.iter_mut().flatten().for_each(|slot| *slot = levels[*slot as usize]);
        let literal = |level| manager.literal(level, true);
        Layout {
            manager: manager.clone(),
            started: levels[started as usize],
            last_ordinals: game.variables.iter().map(|it| it.domain.last()).collect(),
            environment: game
                .environment
                .map_or(VarRange::new(0..0), |it| game.modules[it].variables),
            circuit: circuit(manager, &variables, |_, level| level),
            environment_circuit: OnceCell::new(),
            variables,
            monitors: bits,
            level_count: manager.variable_count(),
            to_next: Substitution::new(changing.iter().map(|&it| (it, literal(next(it))))),
            to_now: Substitution::new(changing.iter().map(|&it| (next(it), literal(it)))),
        }
    }

    pub(crate) fn is_set(&self, level: u32) -> Bdd {
        self.manager.literal(level, true)
    }

    /// A formula about the current state.
    pub(crate) fn now(&self, prop: &Prop) -> Bdd {
        self.circuit.holds(prop)
    }

    /// Translates expressions over the environment's old values and the players' new ones.
    pub(crate) fn seen_by_environment(&self) -> &Circuit<Manager> {
        self.environment_circuit.get_or_init(|| {
            circuit(&self.manager, &self.variables, |var, level| self.level_seen(var, level))
        })
    }

    /// Where a variable's digits, at the levels that `shift` gives, spell a value of its type.
    pub(super) fn has_value(&self, var: VarId, shift: impl Fn(u32) -> u32) -> Bdd {
        let digits = self.variables[var].iter().map(|&it| self.is_set(shift(it))).collect_vec();
        let code = Word { low: 0, high: (1 << digits.len()) - 1, digits };
        let last = Word::constant(self.last_ordinals[var].into());
        self.manager.compare(&code, Relation::AtMost, &last)
    }

    /// The points at which every variable has a value. Other codes are no states.
    pub(crate) fn states(&self) -> Bdd {
        self.manager.all(self.variables.indices().map(|var| self.has_value(var, |it| it)))
    }

    /// The steps in which every variable that the environment reads has a value.
    pub(crate) fn views(&self) -> Bdd {
        let has_value = |var| self.has_value(var, |level| self.level_seen(var, level));
        self.manager.all(self.variables.indices().map(has_value))
    }

    /// The point at which every bit is false: the moment before `init`.
    pub(crate) fn origin(&self) -> Point {
        vec![false; self.level_count as usize]
    }

    /// The point for a state of the game, with the automata of a player's goal in the given states.
    pub(crate) fn point(&self, state: &State, player: ModuleId, components: &[usize]) -> Point {
        let mut point = self.origin();
        point[self.started as usize] = true;
        self.write(&mut point, state, |it| it);
        for (digits, number) in
            self.monitors[MonitorId::of_goal(player)].states.iter().zip(components)
        {
            for (digit, &level) in digits.iter().enumerate() {
                point[level as usize] = number >> digit & 1 == 1;
            }
        }
        point
    }

    pub(crate) fn state(&self, point: &Point) -> State {
        self.read(point, |_, level| level)
    }

    /// Makes a state the one that follows a point.
    pub(crate) fn set_next(&self, point: &mut Point, state: &State) {
        self.write(point, state, next);
    }

    /// The levels that hold the values of these variables after a round.
    pub(crate) fn next_levels(&self, variables: VarRange) -> impl Iterator<Item = u32> {
        variables.iter().flat_map(|var| &self.variables[var]).map(|&level| next(level))
    }

    /// A state that `targets`, a set over next values, contains. It keeps the digits of `near`
    /// wherever it can.
    pub(crate) fn next_state_in(&self, targets: &Bdd, near: &State) -> State {
        let mut point = self.origin();
        self.set_next(&mut point, near);
        targets.pull_in(&mut point);
        self.read(&point, |_, level| next(level))
    }

    /// What the environment reads in one of the given steps.
    pub(crate) fn state_seen_by_environment(&self, steps: &Bdd) -> State {
        let mut point = self.origin();
        steps.pull_in(&mut point);
        self.read(&point, |var, level| self.level_seen(var, level))
    }

    /// The environment reads its own variables before the round, and all others after it.
    fn level_seen(&self, var: VarId, level: u32) -> u32 {
        if self.environment.contains(var) { level } else { next(level) }
    }

    fn read(&self, point: &Point, shift: impl Fn(VarId, u32) -> u32) -> State {
        let ordinal = |(var, levels): (VarId, &Vec<u32>)| {
            let digits = levels.iter().map(|&level| point[shift(var, level) as usize]);
            digits.rfold(0, |higher, digit| higher << 1 | Ordinal::from(digit))
        };
        State(self.variables.iter_enumerated().map(ordinal).collect())
    }

    fn write(&self, point: &mut Point, state: &State, shift: impl Fn(u32) -> u32) {
        for (levels, ordinal) in self.variables.iter().zip(state.iter()) {
            for (digit, &level) in levels.iter().enumerate() {
                point[shift(level) as usize] = ordinal >> digit & 1 == 1;
            }
        }
    }

    /// The frozen bit that says whether a player wins.
    pub(crate) fn wins_bit(&self, player: ModuleId) -> u32 {
        self.monitors[MonitorId::of_goal(player)].wins
    }

    /// The set of all points that agree with this one on some levels.
    pub(crate) fn cube(&self, point: &Point, levels: &[u32]) -> Bdd {
        self.manager.cube(levels.iter().map(|&level| (level, point[level as usize])))
    }
}

/// Reads each variable at the levels that `shift` gives.
fn circuit(
    manager: &Manager,
    variables: &IndexVec<VarId, Vec<u32>>,
    shift: impl Fn(VarId, u32) -> u32,
) -> Circuit<Manager> {
    let digits = |(var, levels): (VarId, &Vec<u32>)| {
        levels.iter().map(|&level| manager.literal(shift(var, level), true)).collect()
    };
    Circuit::new(manager.clone(), variables.iter_enumerated().map(digits).collect())
}

/// The position in the order for an automaton's bits: the median of the variables that it reads.
/// Variables that are not hubs are preferred, and among those, the ones that its player controls.
fn anchor(
    atoms: &[Prop],
    own: VarRange,
    order: &VariableOrder,
    position_of: &IndexVec<VarId, usize>,
) -> usize {
    let read = atoms.iter().flat_map(Prop::variables).unique();
    let best = read.max_set_by_key(|var| (position_of[*var] >= order.hubs, own.contains(*var)));
    let spots = best.into_iter().map(|var| position_of[var]).sorted().collect_vec();
    spots.get(spots.len().saturating_sub(1) / 2).copied().unwrap_or(0)
}

/// For each bit, its position and whether it changes.
#[derive(Default)]
struct Slots(Vec<(usize, bool)>);

impl Slots {
    fn request(&mut self, position: usize, changes: bool) -> u32 {
        self.0.push((position, changes));
        self.0.len() as u32 - 1
    }

    /// The level of each slot, and the levels of those that change.
    fn allocate(self, manager: &Manager) -> (Vec<u32>, Vec<u32>) {
        let width = |slot: usize| 1 + u32::from(self.0[slot].1);
        let mut free = manager.add_variables((0..self.0.len()).map(width).sum());
        let (mut levels, mut changing) = (vec![0; self.0.len()], Vec::new());
        for slot in (0..self.0.len()).sorted_by_key(|&slot| self.0[slot].0) {
            levels[slot] = free;
            changing.extend(self.0[slot].1.then_some(free));
            free += width(slot);
        }
        (levels, changing)
    }
}
