//! A measure as the user wrote it. The game knows only measures that are maximized.

use std::fmt;

use srml_analysis::hir::Direction;
use srml_model::{Measure, Number, State};

/// It is displayed with its keyword, as in `minimize cost[0]`.
pub struct WrittenMeasure<'a> {
    pub direction: Direction,
    /// Its label, or else its expression.
    pub name: String,
    pub measure: &'a Measure,
}

impl WrittenMeasure<'_> {
    /// The value of the written expression in a state. `None` if it goes out of range there.
    pub fn value(&self, state: &State) -> Option<Number> {
        let maximized = self.measure.term.evaluate(state).ok()?;
        Some(match self.direction {
            Direction::Maximize => maximized,
            Direction::Minimize => -maximized,
        })
    }
}

impl fmt::Display for WrittenMeasure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.direction.keyword(), self.name)
    }
}
