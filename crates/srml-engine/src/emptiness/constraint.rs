//! What a run is asked to do.

use srml_bdd::Bdd;
use srml_model::{Connective, ModuleId, PropertyId, Requirement};

use crate::encoding::monitors::{MonitorId, Statement};
use crate::encoding::relation::Part;
use crate::encoding::symbolic::SymbolicGame;

/// What a run must do about one monitor. The two conditions are sets over frozen bits, so that one
/// product can cover several cases at once.
#[derive(Clone)]
pub(crate) struct Constraint {
    pub(crate) monitor: MonitorId,
    /// Under these values of the frozen bits, the monitor's formula must hold.
    pub(crate) holds_if: Option<Bdd>,
    /// Under these values it must fail.
    pub(crate) fails_if: Option<Bdd>,
    /// A relation that every step must satisfy.
    pub(crate) steps: Option<Part>,
    /// A set that the run must never leave.
    pub(crate) within: Option<Bdd>,
    /// A frozen bit that the fields above read, and whose feasible values the caller wants to know.
    /// With one, they may also read the monitor's `wins` bit.
    pub(crate) case_bit: Option<u32>,
}

impl Constraint {
    /// Runs the monitor beside the game, and asks nothing of it.
    pub(crate) fn tracking(monitor: MonitorId) -> Constraint {
        Constraint {
            monitor,
            holds_if: None,
            fails_if: None,
            steps: None,
            within: None,
            case_bit: None,
        }
    }

    pub(crate) fn holds(symbolic: &SymbolicGame, monitor: MonitorId) -> Constraint {
        Constraint { holds_if: Some(symbolic.manager.constant(true)), ..Self::tracking(monitor) }
    }

    pub(crate) fn fails(symbolic: &SymbolicGame, monitor: MonitorId) -> Constraint {
        Constraint { fails_if: Some(symbolic.manager.constant(true)), ..Self::tracking(monitor) }
    }

    /// The monitor's formula holds just if its frozen bit is set.
    pub(super) fn foretold(symbolic: &SymbolicGame, monitor: MonitorId) -> Constraint {
        let bit = symbolic.layout.monitors[monitor].wins;
        let holds = symbolic.layout.is_set(bit);
        Constraint {
            fails_if: Some(!&holds),
            holds_if: Some(holds),
            case_bit: Some(bit),
            ..Self::tracking(monitor)
        }
    }
}

/// All that a run must do.
#[derive(Clone, Default)]
pub(crate) struct RunConstraints {
    pub(crate) constraints: Vec<Constraint>,
    /// The score must foretell the payoffs of these players. Its bits are cases.
    pub(crate) scored: Vec<ModuleId>,
    /// More frozen bits that are cases.
    pub(crate) case_bits: Vec<u32>,
    /// Relations that every step must satisfy. They may read the latches of scored players.
    pub(crate) steps: Vec<Bdd>,
    /// Sets that the run must never leave.
    pub(crate) within: Vec<Bdd>,
    /// In a game that ends, whether the scores in `within` stand for the payoffs at the run's end. No
    /// frozen bit then foretells anything, unless `steps` make it so.
    pub(crate) reads_payoffs_at_the_end: bool,
    /// A set of points that no run which keeps to `steps` leaves. It only saves work.
    pub(crate) region: Option<Bdd>,
}

impl<Many: IntoIterator<Item = Constraint>> From<Many> for RunConstraints {
    fn from(constraints: Many) -> RunConstraints {
        RunConstraints {
            constraints: constraints.into_iter().collect(),
            ..RunConstraints::default()
        }
    }
}

impl RunConstraints {
    /// Adds what a witness of the question must satisfy.
    pub(crate) fn answering(
        self,
        symbolic: &SymbolicGame,
        requirement: Requirement,
    ) -> RunConstraints {
        match requirement {
            Requirement::Nothing => self,
            Requirement::Holds(property) => self.with_property(symbolic, property, true),
            Requirement::Fails(property) => self.with_property(symbolic, property, false),
        }
    }

    /// The same constraints, for a caller that wants a run and not the set of all scores.
    pub(crate) fn without_scores(mut self, symbolic: &SymbolicGame) -> RunConstraints {
        self.reads_payoffs_at_the_end =
            !self.scored.is_empty() && symbolic.game.has_payoffs() && symbolic.ending().is_some();
        self
    }

    fn with_property(
        mut self,
        symbolic: &SymbolicGame,
        property: PropertyId,
        value: bool,
    ) -> RunConstraints {
        match &symbolic.monitors.properties[property] {
            &Statement::Holds(id) if value => {
                self.constraints.push(Constraint::holds(symbolic, id))
            }
            &Statement::Holds(id) => self.constraints.push(Constraint::fails(symbolic, id)),
            split @ (Statement::Pays(_)
            | Statement::Compares(_)
            | Statement::Not(_)
            | Statement::Chain(..)) => {
                let holds = self.foretell(symbolic, split);
                self.within.push(if value { holds } else { !holds });
            }
        }
        self
    }

    /// Ties frozen bits to the parts of a statement, and returns the values under which it holds.
    fn foretell(&mut self, symbolic: &SymbolicGame, statement: &Statement) -> Bdd {
        let SymbolicGame { layout, manager, .. } = symbolic;
        match statement {
            &Statement::Holds(id) => {
                self.constraints.push(Constraint::foretold(symbolic, id));
                layout.is_set(layout.monitors[id].wins)
            }
            Statement::Pays(test) => {
                self.scored.push(test.earnings.player);
                symbolic.passes(test)
            }
            Statement::Compares(comparison) => {
                self.scored.extend(comparison.players.iter().map(|it| it.player));
                symbolic.satisfying(comparison)
            }
            Statement::Not(inner) => !self.foretell(symbolic, inner),
            Statement::Chain(connective, operands) => {
                let mut sets =
                    Vec::from_iter(operands.iter().map(|it| self.foretell(symbolic, it)));
                match connective {
                    Connective::And => manager.all(sets),
                    Connective::Or => manager.any(sets),
                    Connective::Iff => manager.combine(sets, true, Bdd::iff),
                    Connective::Implies => manager.any(sets.pop()) | !manager.all(sets),
                }
            }
        }
    }
}
