//! Boolean functions and their operations.

use std::hash::{Hash, Hasher};
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};
use std::sync::Arc;

use oxidd_core::function::{
    BooleanFunction, BooleanFunctionQuant, BooleanOperator, Function, FunctionSubst,
};
use oxidd_core::util::num::Natural;
use oxidd_core::util::{AllocResult, SatCountCache, Subst};
use oxidd_core::{HasLevel, InnerNode, LevelNo, Manager as _, ManagerRef, Node};
use oxidd_rules_bdd::complement_edge::EdgeTag;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::backend::OxiddFunction;
use crate::graph::Graph;
use crate::table::{Table, literal};

/// A Boolean function. Equal functions of one manager are equal values.
#[derive(Clone)]
pub struct Bdd {
    pub(crate) function: OxiddFunction,
    pub(crate) table: Arc<Table>,
}

/// A diagram's number of nodes, and the variables it depends on in ascending order.
pub struct Footprint {
    pub size: usize,
    pub support: Vec<u32>,
}

/// Replaces variables by functions, all at once. Reusing one lets results be cached.
pub struct Substitution(Option<Subst<OxiddFunction>>);

impl Substitution {
    pub fn new(pairs: impl IntoIterator<Item = (u32, Bdd)>) -> Substitution {
        let (variables, functions): (Vec<_>, Vec<_>) =
            pairs.into_iter().map(|(variable, bdd)| (variable, bdd.function)).unzip();
        Substitution((!variables.is_empty()).then(|| Subst::new(variables, functions)))
    }
}

impl Bdd {
    pub(crate) fn computed(
        table: &Arc<Table>,
        operation: impl Fn() -> AllocResult<OxiddFunction>,
    ) -> Bdd {
        Bdd { function: table.apply(operation), table: table.clone() }
    }

    pub(crate) fn literal(table: &Arc<Table>, variable: u32, value: bool) -> Bdd {
        Bdd::computed(table, || table.oxidd.with_manager_shared(|it| literal(it, variable, value)))
    }

    pub fn is_false(&self) -> bool {
        !self.function.satisfiable()
    }

    pub fn is_true(&self) -> bool {
        self.function.valid()
    }

    /// The set, unless it is empty.
    pub fn non_empty(self) -> Option<Bdd> {
        (!self.is_false()).then_some(self)
    }

    pub fn is_subset(&self, other: &Bdd) -> bool {
        self.minus(other).is_false()
    }

    pub fn iff(&self, other: &Bdd) -> Bdd {
        Bdd::computed(&self.table, || self.function.equiv(&other.function))
    }

    pub fn minus(&self, other: &Bdd) -> Bdd {
        Bdd::computed(&self.table, || other.function.imp_strict(&self.function))
    }

    pub fn intersects(&self, other: &Bdd) -> bool {
        !(self & other).is_false()
    }

    /// Whether the conjunction of two diagrams meets at most this many pairs of their nodes, which bounds
    /// its size. Finding out costs no more than that many steps, and makes no nodes.
    pub fn conjunction_is_within(&self, other: &Bdd, most_pairs: usize) -> bool {
        self.function.with_manager_shared(|table, root| {
            let (mut seen, mut pending) =
                (FxHashSet::default(), vec![[root, other.function.as_edge(table)]]);
            let empty = OxiddFunction::f(table);
            while let Some(pair) = pending.pop() {
                let nodes = pair.map(|it| table.get_node(it));
                let level = nodes.iter().map(|it| it.level()).min();
                if level == Some(LevelNo::MAX)
                    || pair.contains(&empty.as_edge(table))
                    || !seen.insert(pair.map(|it| (it.node_id(), it.tag() == EdgeTag::None)))
                {
                    continue;
                } else if seen.len() > most_pairs {
                    return false;
                }
                let [left, right] = [0, 1].map(|side| match nodes[side] {
                    Node::Inner(node) if Some(node.level()) == level => {
                        OxiddFunction::cofactors_node(pair[side].tag(), node)
                    }
                    Node::Inner(_) | Node::Terminal(_) => (pair[side], pair[side]),
                });
                pending.extend([[left.0, right.0], [left.1, right.1]]);
            }
            true
        })
    }

    pub fn ite(&self, then: &Bdd, otherwise: &Bdd) -> Bdd {
        Bdd::computed(&self.table, || self.function.ite(&then.function, &otherwise.function))
    }

    /// `variables` comes from `Manager::variable_set`.
    pub fn exists(&self, variables: &Bdd) -> Bdd {
        Bdd::computed(&self.table, || self.function.exists(&variables.function))
    }

    /// `(self & other).exists(variables)`, without building the conjunction.
    pub fn and_exists(&self, other: &Bdd, variables: &Bdd) -> Bdd {
        let (other, variables) = (&other.function, &variables.function);
        Bdd::computed(&self.table, || {
            self.function.apply_exists(BooleanOperator::And, other, variables)
        })
    }

    /// The function with the variables of a `Manager::cube` fixed.
    pub fn restrict(&self, cube: &Bdd) -> Bdd {
        Bdd::computed(&self.table, || self.function.restrict(&cube.function))
    }

    pub fn substitute(&self, substitution: &Substitution) -> Bdd {
        match &substitution.0 {
            Some(pairs) => Bdd::computed(&self.table, || self.function.substitute(pairs)),
            None => self.clone(),
        }
    }

    /// A function that agrees with this one on `care`, and is no larger.
    pub fn simplified(&self, care: &Bdd) -> Bdd {
        let simpler = self.simplify(care, &mut FxHashMap::default());
        if simpler.size() < self.size() { simpler } else { self.clone() }
    }

    /// Coudert and Madre's `restrict`. OxiDD's takes only cubes.
    fn simplify(&self, care: &Bdd, known: &mut FxHashMap<(Bdd, Bdd), Bdd>) -> Bdd {
        let (Some((variable, high, low)), Some((care_variable, mut care_high, mut care_low))) =
            (self.top(), care.top())
        else {
            return self.clone();
        };
        let key = (self.clone(), care.clone());
        if let Some(result) = known.get(&key) {
            return result.clone();
        }
        if variable < care_variable {
            (care_high, care_low) = (care.clone(), care.clone());
        }
        let result = match () {
            () if care_variable < variable => self.simplify(&(care_high | care_low), known),
            () if care_low.is_false() => high.simplify(&care_high, known),
            () if care_high.is_false() => low.simplify(&care_low, known),
            () => Bdd::literal(&self.table, variable, true)
                .ite(&high.simplify(&care_high, known), &low.simplify(&care_low, known)),
        };
        known.entry(key).or_insert(result).clone()
    }

    /// The first variable, and the function when that is true and when it is false.
    pub fn top(&self) -> Option<(u32, Bdd, Bdd)> {
        let (high, low) = self.function.cofactors()?;
        let variable =
            self.function.with_manager_shared(|table, root| table.get_node(root).level());
        let wrap = |function| Bdd { function, table: self.table.clone() };
        Some((variable, wrap(high), wrap(low)))
    }

    /// The value at a point, which is indexed by variable.
    pub fn holds(&self, point: &[bool]) -> bool {
        self.function.with_manager_shared(|table, root| {
            let mut edge = root;
            while let Node::Inner(node) = table.get_node(edge) {
                let (high, low) = OxiddFunction::cofactors_node(edge.tag(), node);
                edge = if point[node.level() as usize] { high } else { low };
            }
            edge != OxiddFunction::f(table).as_edge(table)
        })
    }

    /// Moves a point into this set. A variable is flipped only if those of lower rank force that,
    /// so the result does not depend on the order of the variables in the diagram.
    ///
    /// # Panics
    /// If the set is empty.
    pub fn pull_in(&self, point: &mut [bool], ranks: &[u32]) {
        if !self.holds(point) {
            let graph =
                self.function.with_manager_shared(|table, root| Graph::copy(table, vec![root]));
            graph.pull_in(point, ranks, &|| self.table.stop_if_asked());
        }
    }

    pub fn size(&self) -> usize {
        self.function.node_count()
    }

    pub fn footprint(&self) -> Footprint {
        self.function.with_manager_shared(|table, root| {
            let (mut seen, mut levels) = (FxHashSet::default(), FxHashSet::default());
            let mut pending = vec![root];
            while let Some(edge) = pending.pop() {
                if let Node::Inner(node) = table.get_node(edge)
                    && seen.insert(edge.node_id())
                {
                    levels.insert(node.level());
                    pending.extend(node.children());
                }
            }
            let mut support: Vec<u32> = levels.into_iter().collect();
            support.sort_unstable();
            Footprint { size: seen.len(), support }
        })
    }

    /// How many valuations of so many variables satisfy it, in decimal. It must read no others.
    pub fn count(&self, variables: u32) -> String {
        let total = self.table.variable_count();
        let mut cache = SatCountCache::<Natural, FxBuildHasher>::default();
        (self.function.sat_count(total, &mut cache) >> (total - variables)).to_string()
    }
}

impl PartialEq for Bdd {
    fn eq(&self, other: &Bdd) -> bool {
        self.function == other.function
    }
}

impl Eq for Bdd {}

impl Hash for Bdd {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.function.hash(state);
    }
}

impl Not for &Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        Bdd::computed(&self.table, || self.function.not())
    }
}

impl Not for Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        !&self
    }
}

macro_rules! binary_operator {
    ($Operator:ident::$method:ident, $Assign:ident::$assign:ident, $oxidd:ident) => {
        impl<Right: std::borrow::Borrow<Bdd>> $Operator<Right> for &Bdd {
            type Output = Bdd;

            fn $method(self, right: Right) -> Bdd {
                Bdd::computed(&self.table, || self.function.$oxidd(&right.borrow().function))
            }
        }

        impl<Right: std::borrow::Borrow<Bdd>> $Operator<Right> for Bdd {
            type Output = Bdd;

            fn $method(self, right: Right) -> Bdd {
                (&self).$method(right)
            }
        }

        impl<Right: std::borrow::Borrow<Bdd>> $Assign<Right> for Bdd {
            fn $assign(&mut self, right: Right) {
                *self = (&*self).$method(right);
            }
        }
    };
}

binary_operator!(BitAnd::bitand, BitAndAssign::bitand_assign, and);
binary_operator!(BitOr::bitor, BitOrAssign::bitor_assign, or);
