//! OxiDD's parts, put together for diagrams with complemented edges.
//!
//! The `oxidd` crate offers this same assembly, but its operation cache uses a hash whose low bits ignore
//! whether the last operand is complemented. So `f & g` and `f & !g` always evict each other. The digits of a
//! sum need both at nearly every node, and an operation on them then takes exponential time.

use oxidd_cache::direct::DMApplyCache;
use oxidd_core::HasApplyCache;
use oxidd_core::util::{DropWith, Own};
use oxidd_derive::ManagerEventSubscriber;
use oxidd_manager_index::manager::{self, DiagramRulesCons, ManagerDataCons};
use oxidd_manager_index::node::fixed_arity::{NodeWithLevel, NodeWithLevelCons};
use oxidd_manager_index::terminal_manager::{StaticTerminalManager, StaticTerminalManagerCons};
use oxidd_rules_bdd::complement_edge::{BCDDFunction, BCDDOp, BCDDRules, BCDDTerminal, EdgeTag};
use rustc_hash::FxHasher;

/// With complemented edges, one terminal serves for both constants.
const TERMINALS: usize = 1;
/// An entry of the cache has room for three operands and a result.
const ENTRY_SIZE: usize = 4;

type Nodes = NodeWithLevelCons<2>;
type Terminals = StaticTerminalManagerCons<BCDDTerminal>;
type Node<'id> = NodeWithLevel<'id, EdgeTag, 2>;
type Terminal<'id> = StaticTerminalManager<'id, BCDDTerminal, Node<'id>, EdgeTag, TERMINALS>;
type Edge<'id> = manager::Edge<'id, Node<'id>, EdgeTag>;
type Cache<'id> = DMApplyCache<OxiddTable<'id>, BCDDOp, FxHasher, ENTRY_SIZE>;

pub(crate) type OxiddTable<'id> =
    manager::Manager<'id, Node<'id>, EdgeTag, Terminal<'id>, BCDDRules, Caches<'id>, TERMINALS>;
pub(crate) type OxiddHandle =
    manager::ManagerRef<Nodes, EdgeTag, Terminals, Choices, Choices, TERMINALS>;
pub(crate) type OxiddFunction =
    BCDDFunction<manager::Function<Nodes, EdgeTag, Terminals, Choices, Choices, TERMINALS>>;

/// Tells OxiDD which reduction rules and which cache a table has.
pub(crate) struct Choices;

impl DiagramRulesCons<Nodes, EdgeTag, Terminals, Choices, TERMINALS> for Choices {
    type T<'id> = BCDDRules;
}

impl ManagerDataCons<Nodes, EdgeTag, Terminals, Choices, TERMINALS> for Choices {
    type T<'id> = Caches<'id>;
}

#[derive(ManagerEventSubscriber)]
#[subscribe(manager = OxiddTable<'id>, no_trait_bounds)]
pub(crate) struct Caches<'id>(Cache<'id>);

impl<'id> DropWith<Edge<'id>> for Caches<'id> {
    fn drop_with(self, drop_edge: impl Fn(Own<Edge<'id>>)) {
        self.0.drop_with(drop_edge);
    }
}

impl<'id> HasApplyCache<OxiddTable<'id>, BCDDOp> for Caches<'id> {
    type ApplyCache = Cache<'id>;

    #[inline]
    fn apply_cache(&self) -> &Cache<'id> {
        &self.0
    }

    #[inline]
    fn apply_cache_mut(&mut self) -> &mut Cache<'id> {
        &mut self.0
    }
}

pub(crate) fn new_table(nodes: usize, cache_entries: usize) -> OxiddHandle {
    #[expect(unsafe_code, reason = "the table tells its cache of each garbage collection")]
    let cache = unsafe { Cache::with_capacity(cache_entries) };
    let nodes = u32::try_from(nodes).expect("the engine asks for at most 2^30 nodes");
    manager::new_manager(nodes, TERMINALS as u32, 1, Caches(cache))
}
