//! Which BDD level stands for what.
//!
//! A bit that changes has two levels: one for its value now, and directly below it, one for its
//! value after the round. A *frozen* bit records a decision that is made before the run and never
//! changes, so it has one level. A variable's bits are the binary digits of its ordinal. The
//! first member of a pack has the digits of the pack's code instead, and the others have none.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager, Substitution};
use srml_model::{Game, IndexVec, ModuleId, Ordinal, Prop, Relation, State, VarId, VarRange};

use crate::circuit::expression::Circuit;
use crate::circuit::word::{Arithmetic, Word};
use crate::encoding::anchors::TOP;
use crate::encoding::monitors::{MonitorId, Monitors};
use crate::encoding::order::VariableOrder;
use crate::encoding::scale::Scale;
use crate::encoding::slots::{MonitorBits, PlayerBits, Row, Slots, allocate, monitor_slots};

/// A value for each level. It describes a state of the game, of the monitors and of the frozen
/// bits.
pub(crate) type Point = Vec<bool>;

pub(crate) struct Layout {
    pub(crate) manager: Manager,
    /// The level of a bit that is false only at the moment before `init`.
    pub(super) started: u32,
    /// The levels of each variable's digits, least significant first.
    pub(super) variables: IndexVec<VarId, Vec<u32>>,
    packs: Vec<Vec<VarId>>,
    /// For each member of a pack, the first member, and the code that makes this one true.
    pub(super) packed: FxHashMap<VarId, (VarId, Ordinal)>,
    last_ordinals: IndexVec<VarId, Ordinal>,
    environment: VarRange,
    /// Translates expressions about the current state.
    pub(crate) circuit: Circuit<Manager>,
    environment_circuit: OnceCell<Circuit<Manager>>,
    pub(crate) monitors: IndexVec<MonitorId, MonitorBits>,
    /// Empty in a game that is encoded without scores.
    pub(crate) players: IndexVec<ModuleId, PlayerBits>,
    /// Each level's place in an order that is the same in every layout: the variables as they are
    /// declared, and then the bits of the monitors.
    ranks: Vec<u32>,
    /// The number of each bit and how many levels it has, from top to bottom.
    pub(crate) sequence: Vec<(usize, usize)>,
    pub(crate) to_next: Substitution,
    pub(crate) to_now: Substitution,
}

/// The level that holds a changing bit's value after the round.
pub(crate) fn next(level: u32) -> u32 {
    level + 1
}

impl Layout {
    pub(crate) fn new(
        game: &Game,
        order: &VariableOrder,
        manager: &Manager,
        monitors: &Monitors,
        packs: &[Vec<VarId>],
        scales: Vec<Scale>,
    ) -> Layout {
        let mut position_of: IndexVec<VarId, usize> =
            order.positions().iter().map(|it| TOP + 1 + it).collect();
        // A code picks among whatever its members are tied to, so it goes on top like a hub.
        packs.iter().flatten().for_each(|&var| position_of[var] = TOP);

        let mut slots = Slots::default();
        let started = slots.request(TOP, true);
        let (mut bits, mut players) =
            monitor_slots(game, order, monitors, scales, &position_of, &mut slots);
        let mut variables: IndexVec<VarId, Vec<u32>> =
            game.variables.iter().map(|it| vec![0; it.domain.digits()]).collect();
        let mut last_ordinals: IndexVec<VarId, Ordinal> =
            game.variables.iter().map(|it| it.domain.last()).collect();
        let mut packed = FxHashMap::default();
        for members in packs {
            packed.extend(members.iter().zip(1..).map(|(&var, code)| (var, (members[0], code))));
            members.iter().for_each(|&var| variables[var].clear());
            variables[members[0]] =
                (0..=members.len().ilog2()).map(|_| slots.request(TOP, true)).collect();
            variables[members[0]].reverse();
            last_ordinals[members[0]] = members.len() as Ordinal;
        }
        for block in &order.blocks {
            let block = block.iter().filter(|var| !packed.contains_key(var));
            let width = block.clone().map(|&var| variables[var].len()).max().unwrap_or(0);
            for (digit, &var) in (0..width).rev().cartesian_product(block) {
                if let Some(slot) = variables[var].get_mut(digit) {
                    *slot = slots.request_at((position_of[var], Row::Digit(Reverse(digit))), true);
                }
            }
        }

        let sequence = slots.sequence(order);
        let (levels, changing) = allocate(manager, &sequence);
        for MonitorBits { latches, choices, wins, excused } in &mut bits {
            let all = choices.iter_mut().flatten().chain(latches).chain([wins, excused]);
            all.for_each(|slot| *slot = levels[*slot as usize]);
        }
        for PlayerBits { digits, member, permit, .. } in &mut players {
            digits
                .iter_mut()
                .chain([member, permit])
                .for_each(|slot| *slot = levels[*slot as usize]);
        }
        variables.iter_mut().flatten().for_each(|slot| *slot = levels[*slot as usize]);
        let literal = |level| manager.literal(level, true);
        let ranks =
            ranks(manager, &variables, &bits, monitors.of_properties(), &players, &changing);
        Layout {
            manager: manager.clone(),
            started: levels[started as usize],
            last_ordinals,
            environment: game
                .environment
                .map_or(VarRange::new(0..0), |it| game.modules[it].variables),
            circuit: circuit(manager, &variables, &packed, |_, level| level),
            packs: packs.to_vec(),
            packed,
            environment_circuit: OnceCell::new(),
            variables,
            monitors: bits,
            players,
            ranks,
            sequence,
            to_next: Substitution::new(changing.iter().map(|&it| (it, literal(next(it))))),
            to_now: Substitution::new(changing.iter().map(|&it| (next(it), literal(it)))),
        }
    }

    pub(crate) fn changing_bits(&self) -> usize {
        self.sequence.iter().filter(|(_, levels)| *levels > 1).count()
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
            circuit(&self.manager, &self.variables, &self.packed, |var, level| {
                self.level_seen(var, level)
            })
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
        vec![false; self.ranks.len()]
    }

    /// Moves a point into a set that is not empty, and changes it as little as it can. The result
    /// does not depend on the order of the levels, so neither does any witness.
    pub(crate) fn pull_in(&self, set: &Bdd, point: &mut Point) {
        set.pull_in(point, &self.ranks);
    }

    /// The point for a state of the game, with every latch false.
    pub(crate) fn point(&self, state: &State) -> Point {
        let mut point = self.origin();
        point[self.started as usize] = true;
        self.write(&mut point, state, |it| it);
        point
    }

    pub(crate) fn state(&self, point: &Point) -> State {
        self.read(point, |_, level| level)
    }

    /// Makes a state the one that follows a point.
    pub(crate) fn set_next(&self, point: &mut Point, state: &State) {
        self.write(point, state, next);
    }

    pub(crate) fn levels(&self, variables: VarRange) -> impl Iterator<Item = u32> {
        variables.iter().flat_map(|var| &self.variables[var]).copied()
    }

    /// The levels that hold a variable's value. For a member of a pack, these are those of the code.
    pub(super) fn levels_holding(&self, var: VarId) -> impl Iterator<Item = u32> {
        self.variables[self.packed.get(&var).map_or(var, |it| it.0)].iter().copied()
    }

    /// The levels that hold the values of these variables after a round.
    pub(crate) fn next_levels(&self, variables: VarRange) -> impl Iterator<Item = u32> {
        self.levels(variables).map(next)
    }

    /// A state that `targets`, a set over next values, contains. It keeps the digits of `near`
    /// wherever it can.
    pub(crate) fn next_state_in(&self, targets: &Bdd, near: &State) -> State {
        let mut point = self.origin();
        self.set_next(&mut point, near);
        self.pull_in(targets, &mut point);
        self.read(&point, |_, level| next(level))
    }

    /// What the environment reads in one of the given steps.
    pub(crate) fn state_seen_by_environment(&self, steps: &Bdd) -> State {
        let mut point = self.origin();
        self.pull_in(steps, &mut point);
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
        let mut codes: IndexVec<VarId, Ordinal> =
            self.variables.iter_enumerated().map(ordinal).collect();
        for members in &self.packs {
            let code = codes[members[0]];
            members.iter().zip(1..).for_each(|(&var, own)| codes[var] = (own == code).into());
        }
        State(codes.into_iter().collect())
    }

    /// What each variable's digits spell in a state.
    pub(super) fn codes(&self, state: &State) -> IndexVec<VarId, Ordinal> {
        let mut codes: IndexVec<VarId, Ordinal> =
            self.variables.indices().map(|it| state.ordinal(it)).collect();
        for members in &self.packs {
            let set = members.iter().zip(1..).find(|(var, _)| state.ordinal(**var) != 0);
            codes[members[0]] = set.map_or(0, |(_, code)| code);
        }
        codes
    }

    /// A variable's digits in the current state.
    pub(super) fn digits(&self, var: VarId) -> Vec<Bdd> {
        self.variables[var].iter().map(|&level| self.is_set(level)).collect()
    }

    fn write(&self, point: &mut Point, state: &State, shift: impl Fn(u32) -> u32) {
        for (levels, ordinal) in self.variables.iter().zip(self.codes(state)) {
            for (digit, &level) in levels.iter().enumerate() {
                point[shift(level) as usize] = ordinal >> digit & 1 == 1;
            }
        }
    }

    /// The frozen bit that says whether a player wins.
    pub(crate) fn wins_bit(&self, player: ModuleId) -> u32 {
        self.monitors[MonitorId::of_winning(player)].wins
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
    packed: &FxHashMap<VarId, (VarId, Ordinal)>,
    shift: impl Fn(VarId, u32) -> u32,
) -> Circuit<Manager> {
    let digits = |(var, levels): (VarId, &Vec<u32>)| {
        let Some(&(first, code)) = packed.get(&var) else {
            return levels.iter().map(|&level| manager.literal(shift(var, level), true)).collect();
        };
        let digits = variables[first].iter().enumerate();
        vec![
            manager.cube(digits.map(|(digit, &level)| (shift(var, level), code >> digit & 1 == 1))),
        ]
    };
    Circuit::new(manager.clone(), variables.iter_enumerated().map(digits).collect())
}

fn ranks(
    manager: &Manager,
    variables: &IndexVec<VarId, Vec<u32>>,
    monitors: &IndexVec<MonitorId, MonitorBits>,
    properties: Range<MonitorId>,
    players: &IndexVec<ModuleId, PlayerBits>,
    changing: &[u32],
) -> Vec<u32> {
    let digits = variables.iter().flat_map(|levels| levels.iter().rev());
    // The properties share levels, so each level is ranked by its place among its own monitor's bits.
    let (first, rest) = monitors.raw.split_at(properties.start.index());
    let (shared, last) = rest.split_at(properties.end.index() - properties.start.index());
    let shared = shared.iter().flat_map(|it| it.all().enumerate()).sorted_by_key(|it| it.0);
    let others = first.iter().flat_map(MonitorBits::all).chain(shared.map(|it| it.1));
    let others = others.chain(last.iter().flat_map(MonitorBits::all));
    let others = others.chain(
        players
            .iter()
            .flat_map(|it| [&it.member, &it.permit].into_iter().chain(it.digits.iter().rev())),
    );
    let mut ranks = vec![0; manager.variable_count() as usize];
    for (&level, place) in digits.chain(others).unique().zip(1..) {
        ranks[level as usize] = 2 * place;
    }
    changing.iter().for_each(|&it| ranks[next(it) as usize] = ranks[it as usize] + 1);
    ranks
}
