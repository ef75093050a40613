//! A *lane* is one way to get a game into BDDs, and holds what has been computed on them.
//!
//! The plain lane keeps the order that the model's text suggests. The sifting lane starts in a tiny
//! table. Each time that fills up, it looks for an order that suits the diagrams which filled it,
//! and starts again. That is wasted on most models, but it rescues those whose first order is bad.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use itertools::Itertools;
use srml_bdd::{Interrupt, Manager, Sifted, Size, catch};

use crate::concepts::equilibria::Solver;
use crate::encoding::order::{VariableOrder, candidates};
use crate::encoding::symbolic::{EncodingInput, SymbolicGame};
use crate::runtime::tables::{MEDIUM, Tables};
use crate::runtime::trial::best_order;
use crate::tuning::Lanes;

/// Sifting the diagrams of a larger table would take seconds.
const LARGEST_SIFTED: usize = 1 << 20;

pub(crate) trait Lane<'a> {
    /// Runs a computation on the solver, which is built first if there is none.
    fn run(
        &mut self,
        input: &EncodingInput<'a>,
        compute: &dyn Fn(&Solver),
    ) -> Result<(), Interrupt>;

    /// Drops the encoded game. The next step needs other monitors, whose bits that encoding lacks.
    fn drop_encoding(&mut self);
}

pub(crate) struct PlainLane<'a> {
    tables: Tables,
    /// It is chosen when the first solver is built, and kept for the later ones.
    order: Option<VariableOrder>,
    solver: Option<Solver<'a>>,
}

impl<'a> PlainLane<'a> {
    pub(crate) fn new(tables: Tables) -> Self {
        PlainLane { tables, order: None, solver: None }
    }
}

impl<'a> Lane<'a> for PlainLane<'a> {
    fn run(
        &mut self,
        input: &EncodingInput<'a>,
        compute: &dyn Fn(&Solver),
    ) -> Result<(), Interrupt> {
        self.tables.with_room(|tables| {
            input.progress.retry();
            if self.order.is_none() {
                let (order, symbolic) = best_order(input, tables.size(), &tables.stop)?;
                tracing::debug!(blocks = ?order.blocks, hubs = order.hubs, "the order is chosen");
                (self.order, self.solver) = (Some(order), symbolic.map(Solver::new));
            }
            let solver = self.solver.get_or_insert_with(|| {
                let order = self.order.as_ref().expect("it has just been chosen");
                let manager = tables.new_manager();
                Solver::new(SymbolicGame::new(input.clone(), order, manager))
            });
            let outcome = catch(|| compute(solver));
            self.solver.take_if(|_| outcome == Err(Interrupt::OutOfNodes));
            outcome
        })
    }

    fn drop_encoding(&mut self) {
        self.solver = None;
    }
}

pub(crate) struct SiftingLane<'a> {
    stop: Arc<AtomicBool>,
    /// Sifting goes on when a computation is no longer wanted, since the next may gain from it. It
    /// ends only if this is true.
    is_closed: &'a dyn Fn() -> bool,
    /// The nodes of the next table.
    nodes: usize,
    order: Option<VariableOrder>,
    solver: Option<Solver<'a>>,
    /// Whether any sifting has made the diagrams much smaller.
    has_gained: bool,
    /// How many siftings in a row have not.
    failures: usize,
}

impl<'a> SiftingLane<'a> {
    pub(crate) fn new(
        nodes: usize,
        stop: Arc<AtomicBool>,
        is_closed: &'a dyn Fn() -> bool,
    ) -> Self {
        SiftingLane {
            stop,
            is_closed,
            nodes,
            order: None,
            solver: None,
            has_gained: false,
            failures: 0,
        }
    }

    /// Whether sifting is over. The first diagrams may be too small to judge by, so if they show no
    /// gain, larger ones get one more try.
    fn has_settled(&self) -> bool {
        self.nodes > LARGEST_SIFTED || self.failures >= if self.has_gained { 1 } else { 2 }
    }

    fn new_manager(&self) -> Manager {
        if self.has_settled() {
            return Manager::new(MEDIUM, self.stop.clone());
        }
        let size = Size { nodes: self.nodes, cache: self.nodes.min(MEDIUM.cache), collections: 2 };
        Manager::with_snapshot(size, self.stop.clone())
    }

    /// Takes a better order and a larger size from a table that has filled up.
    fn learn_from(&mut self, full: Option<Solver>) {
        self.nodes *= 4;
        let Some(SymbolicGame { layout, manager, .. }) = full.as_ref().map(|it| &it.symbolic)
        else {
            return;
        };
        let (Some(snapshot), Some(order)) = (manager.snapshot(), &mut self.order) else { return };
        let _span = tracing::info_span!("sifting").entered();
        let widths = layout.sequence.iter().map(|it| it.1).collect_vec();
        let Sifted { order: places, nodes_before, nodes_after } =
            snapshot.sift(&widths, self.is_closed);
        tracing::debug!(name: "sifted", nodes_before, nodes_after, "the bits are sifted");
        order.sifted = Some(places.into_iter().map(|it| layout.sequence[it].0).collect());
        if 3 * nodes_after <= 2 * nodes_before {
            (self.has_gained, self.failures) = (true, 0);
        } else {
            (self.nodes, self.failures) = (2 * self.nodes, self.failures + 1);
        }
    }
}

impl<'a> Lane<'a> for SiftingLane<'a> {
    fn run(
        &mut self,
        input: &EncodingInput<'a>,
        compute: &dyn Fn(&Solver),
    ) -> Result<(), Interrupt> {
        let EncodingInput { game, tuning, .. } = input;
        // If sifting has settled without a gain, this lane has much the same order as the plain one.
        // It then gives up, since it would only keep a core busy.
        while self.has_gained || !self.has_settled() || tuning.lanes == Lanes::Sifting {
            let manager = self.solver.is_none().then(|| self.new_manager());
            let order = self.order.get_or_insert_with(|| candidates(game, tuning).remove(0));
            let outcome = catch(|| {
                let build = |it| Solver::new(SymbolicGame::new(input.clone(), order, it));
                self.solver = self.solver.take().or_else(|| manager.map(build));
                self.solver.iter().for_each(compute);
            });
            let full = self.solver.take_if(|_| outcome == Err(Interrupt::OutOfNodes));
            if outcome != Err(Interrupt::OutOfNodes) || self.has_settled() {
                return outcome;
            }
            self.learn_from(full);
        }
        Err(Interrupt::OutOfNodes)
    }

    fn drop_encoding(&mut self) {
        (self.order, self.solver) = (None, None);
    }
}
