//! Which BDD variable stands for what.
//!
//! A bit that changes has two levels: its value now, and directly below, its value after the round.
//! A frozen bit, which records a decision made before the run, has one.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_automata::{Monitor, Streett, encode};
use srml_bdd::{Bdd, Manager, Substitution};
use srml_model::{Game, Prop, State, Var};

use crate::order::{Order, positions};

/// A value for each level.
pub(crate) type Point = Vec<bool>;

pub(crate) struct Layout {
    pub(crate) manager: Manager,
    /// False only in the one state before `init`.
    pub(crate) started: u32,
    pub(crate) variables: Vec<u32>,
    pub(crate) monitors: Vec<MonitorBits>,
    level_count: u32,
    pub(crate) to_next: Substitution,
    pub(crate) to_now: Substitution,
}

pub(crate) struct MonitorBits {
    /// For each component, the binary digits of its state, least first. Components that move alike
    /// share them.
    pub(crate) states: Vec<Vec<u32>>,
    /// Frozen: the choices of its Streett condition when the formula is to be false, and true.
    pub(crate) choices: [Vec<u32>; 2],
    /// Frozen, for a goal: whether its player wins.
    pub(crate) wins: u32,
}

pub(crate) fn next(level: u32) -> u32 {
    level + 1
}

impl Layout {
    /// The first monitors are the modules' goals.
    pub(crate) fn new(
        game: &Game,
        order: &Order,
        manager: &Manager,
        monitors: &[Monitor],
    ) -> Layout {
        let position_of = positions(&order.variables);
        // Every bit asks for a place just above some variable; `slots` then numbers them.
        let mut slots = Slots::default();
        let started = slots.request(0, true);
        let mut bits = Vec::new();
        // Goals and properties repeat each other's parts. With bits of their own, the copies would
        // make fixpoints range over all the ways in which they could disagree.
        let mut shared = FxHashMap::default();
        for (index, monitor) in monitors.iter().enumerate() {
            let own = game.modules.get(index).map_or(0..0, |module| module.variables.clone());
            let place = |atoms: &[Prop]| anchor(atoms, &own, order, &position_of);
            let anchors = monitor.components.iter().map(|it| place(&it.atoms)).collect_vec();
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
        let mut variables = position_of.iter().map(|&at| slots.request(at, true)).collect_vec();

        let (levels, changing) = slots.allocate(manager);
        for MonitorBits { states, choices, wins } in &mut bits {
            let all = states.iter_mut().chain(choices).flatten().chain([wins]);
            all.for_each(|slot| *slot = levels[*slot as usize]);
        }
        variables.iter_mut().for_each(|slot| *slot = levels[*slot as usize]);
        let literal = |level| manager.literal(level, true);
        Layout {
            manager: manager.clone(),
            started: levels[started as usize],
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
        encode(&self.manager, prop, &|var| self.is_set(self.variables[var]))
    }

    /// The point at which every bit is false: the moment before `init`.
    pub(crate) fn origin(&self) -> Point {
        vec![false; self.level_count as usize]
    }

    /// A state together with the states of one monitor's components.
    pub(crate) fn point(&self, state: &State, monitor: usize, components: &[usize]) -> Point {
        let mut point = self.origin();
        point[self.started as usize] = true;
        self.variables
            .iter()
            .zip(state.iter())
            .for_each(|(&at, &value)| point[at as usize] = value);
        for (digits, number) in self.monitors[monitor].states.iter().zip(components) {
            for (digit, &level) in digits.iter().enumerate() {
                point[level as usize] = number >> digit & 1 == 1;
            }
        }
        point
    }

    pub(crate) fn state(&self, point: &Point) -> State {
        State(self.variables.iter().map(|&level| point[level as usize]).collect())
    }

    /// The set of all points that agree with this one on some levels.
    pub(crate) fn cube(&self, point: &Point, levels: &[u32]) -> Bdd {
        self.manager.cube(levels.iter().map(|&level| (level, point[level as usize])))
    }
}

/// Where in the order an automaton goes: amid the variables that it reads, its owner's if possible.
fn anchor(
    atoms: &[Prop],
    own: &std::ops::Range<Var>,
    order: &Order,
    position_of: &[usize],
) -> usize {
    let read = atoms.iter().flat_map(Prop::variables).unique();
    let best = read.max_set_by_key(|var| (position_of[*var] >= order.hubs, own.contains(var)));
    let places = best.into_iter().map(|var| position_of[var]).sorted().collect_vec();
    places.get(places.len().saturating_sub(1) / 2).copied().unwrap_or(0)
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
