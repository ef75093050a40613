//! The points that a game and some monitors reach together, and whether the game ends there.
//!
//! Monitors that read the same few states depend on each other, so most combinations of their
//! latches never occur. A search that knows this has far smaller sets.

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{IndexVec, ModuleId};

use crate::circuit::word::Word;
use crate::encoding::ending::Ending;
use crate::encoding::joint_graph::JointGraph;
use crate::encoding::monitors::is_one_shot;
use crate::encoding::relation::{Part, growth, top_first};
use crate::encoding::symbolic::SymbolicGame;

impl SymbolicGame<'_> {
    /// The game must have been encoded with scores, and the goals' monitors must be deterministic.
    pub(crate) fn joint_graph(&self) -> &JointGraph {
        self.joint_graph.get_or_init(|| {
            let SymbolicGame { game, layout, tuning, .. } = self;
            let (arena, players) = (self.arena(), game.players().collect_vec());
            let (parts, latches) = self.latches_of(&players);
            let parts = top_first(parts).unique_by(|part| part.bdd.clone()).collect_vec();
            let updates = players.iter().flat_map(|&player| {
                let possible = &self.payoff_monitor(player).possible;
                let updates = self.monitors_of(player).flat_map(|it| it.updates(layout));
                updates.map(move |(level, value)| (level, value.simplified(possible)))
            });
            let mut points = self.reachable().clone();
            if !latches.is_empty() {
                let reached = self.jointly_reached(parts.clone(), &latches, points, None);
                points = reached.expect("the search has no limit");
            }
            let bits = [&arena.bits[..], &latches].concat();
            JointGraph {
                updates: updates.unique_by(|it| it.0).collect(),
                steps: (self.recent_steps).get(
                    layout,
                    tuning,
                    &arena.round,
                    &arena.bits,
                    parts,
                    latches,
                ),
                start: layout.cube(&layout.origin(), &bits),
                points,
                bits,
            }
        })
    }

    /// `None` if the game does not end, or if another method suits it or its encoding.
    pub(crate) fn ending(&self) -> Option<&Ending> {
        let find = || {
            let SymbolicGame { game, layout, monitors, tuning, .. } = self;
            let mut goals = game.players().flat_map(|it| monitors.of_player(it));
            if !tuning.spots_endings
                || layout.players.is_empty()
                || !self.arena().frozen.is_empty()
                || is_one_shot(game, tuning)
                || !goals.all(|it| it.is_deterministic())
            {
                return None;
            }
            let _span = tracing::info_span!("ending").entered();
            let (graph, shown) = (self.joint_graph(), game.players().flat_map(|it| self.shown(it)));
            let ends = Ending::ends(layout, graph, shown).non_empty()?;
            let layers = Ending::layers(layout, graph, &ends)?;
            tracing::debug!(name: "ending", rounds = layers.len(), "the game ends");
            let (mut payoffs, mut scores) = (IndexVec::new(), IndexVec::new());
            for module in game.modules.indices() {
                let (payoff, score) = match Some(module) == game.environment {
                    true => (Word::constant(0), Vec::new()),
                    false => self.shown_at_the_ends(module),
                };
                payoffs.push(payoff);
                scores.push(score);
            }
            Some(Ending { ends, layers, payoffs, scores })
        };
        self.ending.get_or_init(find).as_ref()
    }

    /// A run that neither enters nor leaves any of these sets pays the player what its first point shows.
    fn shown(&self, player: ModuleId) -> Vec<Bdd> {
        let monitor = self.payoff_monitor(player);
        let mut sets = monitor.value(&self.layout).digits;
        for &(id, _) in &monitor.recurring {
            let acceptance = self.monitor(id).acceptance(&self.layout, true);
            sets.extend(acceptance.sets().into_iter().cloned());
        }
        sets
    }

    /// The player's payoff, and the bits of its score.
    fn shown_at_the_ends(&self, player: ModuleId) -> (Word<Bdd>, Vec<(u32, Bdd)>) {
        let (layout, monitor) = (&self.layout, self.payoff_monitor(player));
        let is_met = |id| self.monitor(id).accepting_ends(layout);
        let worths = monitor.recurring.iter().map(|&(id, worth)| (is_met(id), worth));
        let mut score = monitor.score_digits(layout);
        score.extend(monitor.recurring.iter().map(|it| (layout.monitors[it.0].wins, is_met(it.0))));
        (self.payoff_from(player, monitor.value(layout), worths), score)
    }

    /// The updates of these players' latches, each with a level that says where it belongs, and the
    /// levels of the latches.
    pub(crate) fn latches_of(&self, players: &[ModuleId]) -> (Vec<(u32, Part)>, Vec<u32>) {
        let (mut parts, mut latches) = (Vec::new(), Vec::new());
        for &player in players {
            let (payoff, top) = (self.payoff_monitor(player), self.layout.players[player].member);
            parts.extend(payoff.parts.iter().map(|it| (top, it.clone())));
            latches.extend(&payoff.latches);
        }
        (parts, latches.into_iter().unique().collect())
    }

    /// The points that runs reach without leaving `within`. `updates` are those of the latches. The
    /// search gives up beyond `most` points.
    pub(crate) fn jointly_reached(
        &self,
        updates: Vec<Part>,
        latches: &[u32],
        within: Bdd,
        most: Option<u64>,
    ) -> Option<Bdd> {
        let key = (updates.iter().map(|it| it.bdd.clone()).collect(), within.clone());
        let search = || {
            let _span = tracing::info_span!("joint_reach").entered();
            let (layout, arena) = (&self.layout, self.arena());
            let steps = self.recent_steps.get(
                layout,
                &self.tuning,
                &arena.round,
                &arena.bits,
                updates,
                latches.to_vec(),
            );
            let start = layout.cube(&layout.origin(), latches) & &arena.start;
            let bits = arena.bits.len() + arena.frozen.len() + latches.len();
            // A count does not depend on the order of the levels, so neither does the result.
            let is_few = |set: &Bdd| most.is_none_or(|most| has_at_most(set, bits, most));
            let mut sets =
                growth(start.clone(), &within, |it| steps.relation.successors(layout, it));
            let reached = sets.try_fold(start, |_, set| is_few(&set).then_some(set));
            tracing::debug!(name: "joint_reach", latches = latches.len(), nodes = reached.as_ref().map(Bdd::size), "the monitors are explored");
            reached
        };
        self.jointly_reached.borrow_mut().entry(key).or_insert_with(search).clone()
    }

    /// Whether the game has at most this many reachable states.
    pub(crate) fn is_small(&self, most: u64) -> bool {
        has_at_most(self.reachable(), self.arena().bits.len() + self.arena().frozen.len(), most)
    }
}

fn has_at_most(set: &Bdd, bits: usize, most: u64) -> bool {
    set.count(bits as u32).parse::<u64>().is_ok_and(|it| it <= most)
}
