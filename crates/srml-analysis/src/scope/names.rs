//! Name resolution.
//!
//! Constants, types, definitions, symbols and variables are *globals*, and share one name space. The
//! first declaration of a name counts. Binders and parameters are *locals*. What a strategy remembers
//! is a global too, but one that only this strategy can see.

use oxc_index::IndexVec;
use rustc_hash::FxHashMap;

use crate::hir::{Hir, ItemKind, Kind, Module, NameSpace, NodeId, Role, Variable};

oxc_index::define_index_type! {
    pub struct GlobalId = u32;
}

#[derive(Debug, PartialEq, Eq)]
pub struct Global {
    pub kind: GlobalKind,
    /// The name in its first declaration.
    pub node: NodeId,
}

#[derive(Debug, PartialEq, Eq)]
pub enum GlobalKind {
    /// With each module that declares it and its place in that module's list, since different
    /// modules may control different elements of one name.
    Variable(Vec<(usize, usize)>),
    /// With its places in its strategy's `remembers` list.
    Memory(Vec<usize>),
    /// With its index in [`Hir::items`].
    Item(ItemKind, usize),
    Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Global(GlobalId),
    /// With the name in its binder or parameter list.
    Local(NodeId),
    Builtin(Builtin),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Bool,
    Min,
    Max,
    Abs,
    Wins,
    Payoff,
    Follows,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Scope {
    pub globals: IndexVec<GlobalId, Global>,
    by_spelling: Vec<Option<GlobalId>>,
    /// Each name in a strategy that is spelt like something that the strategy remembers.
    remembered: FxHashMap<NodeId, GlobalId>,
    /// Each use or declaration of a local, with its declaration.
    locals: FxHashMap<NodeId, NodeId>,
    /// The built-in names, where they stand as a function or as a set.
    builtins: FxHashMap<NodeId, Builtin>,
    /// Each local that hides another, with that other.
    pub(crate) hidden_locals: Vec<(NodeId, NodeId)>,
}

impl Builtin {
    pub fn takes_player(self) -> bool {
        matches!(self, Self::Wins | Self::Payoff | Self::Follows)
    }
}

impl Global {
    /// The first module that declares it, if it is a variable.
    pub fn module(&self) -> Option<usize> {
        match &self.kind {
            GlobalKind::Variable(places) => Some(places[0].0),
            _ => None,
        }
    }

    /// Whether it is part of the state, or of a strategy's memory.
    pub fn is_variable(&self) -> bool {
        matches!(self.kind, GlobalKind::Variable(_) | GlobalKind::Memory(_))
    }

    /// Only memory is hidden anywhere, which is outside its strategy.
    pub fn is_visible_at(&self, hir: &Hir, node: NodeId) -> bool {
        !matches!(self.kind, GlobalKind::Memory(_))
            || hir.strategy_around(self.node).is_some_and(|it| hir.contains(it.id, node))
    }

    /// As [`Global::variables`], and for memory, its declarations with their strategy.
    pub fn declarations<'a>(
        &'a self,
        hir: &'a Hir,
    ) -> impl Iterator<Item = (&'a Module, &'a Variable)> {
        let places = if let GlobalKind::Memory(places) = &self.kind { &places[..] } else { &[] };
        let remembered = places.iter().filter_map(|&index| {
            hir.strategy_around(self.node).map(|it| (it, &it.variables[index]))
        });
        self.variables(hir).map(|(module, it)| (&hir.modules[module], it)).chain(remembered)
    }

    /// Its declarations, each with its module. Only a variable of the state has any.
    pub fn variables<'a>(&'a self, hir: &'a Hir) -> impl Iterator<Item = (usize, &'a Variable)> {
        let places = if let GlobalKind::Variable(places) = &self.kind { &places[..] } else { &[] };
        places.iter().map(|&(module, index)| (module, &hir.modules[module].variables[index]))
    }

    pub fn noun(&self) -> &'static str {
        match self.kind {
            GlobalKind::Variable(_) => "variable",
            GlobalKind::Memory(_) => "memory variable",
            GlobalKind::Item(ItemKind::Constant, _) => "constant",
            GlobalKind::Item(ItemKind::Type, _) => "type",
            GlobalKind::Item(ItemKind::Definition, _) => "definition",
            GlobalKind::Symbol => "symbol",
        }
    }
}

impl Scope {
    pub(crate) fn new(hir: &Hir) -> Scope {
        let mut declared = Vec::new();
        for (module, definition) in hir.modules.iter().enumerate() {
            let variables = definition.variables.iter().enumerate();
            declared.extend(
                variables.map(|(index, it)| (it.name, GlobalKind::Variable(vec![(module, index)]))),
            );
        }
        if !hir.is_plain {
            let items = hir.items.iter().enumerate();
            declared.extend(
                items.filter_map(|(index, it)| Some((it.name?, GlobalKind::Item(it.kind, index)))),
            );
            let symbols =
                hir.all().filter(|&it| matches!(hir.kind(it), Kind::Name(_, Role::Symbol)));
            declared.extend(symbols.map(|it| (it, GlobalKind::Symbol)));
            declared.sort_by_key(|it| it.0);
        }
        let mut scope = Scope { by_spelling: vec![None; hir.spellings.len()], ..Scope::default() };
        for (node, kind) in declared {
            let Some(spelling) = hir.spelling(node) else { continue };
            let Some(earlier) = scope.by_spelling[spelling.0 as usize] else {
                scope.by_spelling[spelling.0 as usize] =
                    Some(scope.globals.push(Global { kind, node }));
                continue;
            };
            if let (GlobalKind::Variable(places), GlobalKind::Variable(more)) =
                (&mut scope.globals[earlier].kind, kind)
            {
                places.extend(more);
            }
        }
        hir.strategies().for_each(|strategy| scope.resolve_memory(hir, strategy));
        if hir.has_typed_forms {
            scope.resolve_locals(hir);
        }
        scope
    }

    fn resolve_memory(&mut self, hir: &Hir, strategy: &Module) {
        let mut own = FxHashMap::default();
        for (index, variable) in strategy.variables.iter().enumerate() {
            let new = || {
                self.globals
                    .push(Global { kind: GlobalKind::Memory(Vec::new()), node: variable.name })
            };
            let id = *own.entry(hir.spelling(variable.name)).or_insert_with(new);
            if let GlobalKind::Memory(places) = &mut self.globals[id].kind {
                places.push(index);
            }
        }
        let names = hir.subtree(strategy.id).filter(|&it| names_value(hir, it));
        self.remembered.extend(names.filter_map(|it| Some((it, *own.get(&hir.spelling(it))?))));
    }

    /// One walk in source order, with a stack of the nodes that are open and one of the locals in scope.
    fn resolve_locals(&mut self, hir: &Hir) {
        let mut open: Vec<NodeId> = Vec::new();
        // By spelling: each declaration, with its binder and with the node that its scope ends with.
        let mut visible: FxHashMap<_, Vec<(NodeId, Option<NodeId>, NodeId)>> = FxHashMap::default();
        for node in hir.all_with_overrides() {
            while open.pop_if(|outer| !hir.contains(*outer, node)).is_some() {}
            let parent = open.last().map(|&it| (it, hir.kind(it)));
            open.push(node);
            let Kind::Name(spelling, role) = hir.kind(node) else { continue };
            let candidates = visible.entry(spelling).or_default();
            while candidates.pop_if(|(_, _, owner)| !hir.contains(*owner, node)).is_some() {}
            // A binder's own set cannot use it.
            let outer = candidates
                .iter()
                .rfind(|(_, binder, _)| binder.is_none_or(|it| !hir.contains(it, node)))
                .map(|it| it.0);
            match (role, parent) {
                (Role::Local, Some((parent, parent_kind))) => {
                    self.hidden_locals.extend(outer.map(|it| (node, it)));
                    self.locals.insert(node, node);
                    let binder = (parent_kind == Kind::Binder).then_some(parent);
                    let owner =
                        if binder.is_some() { open[open.len().saturating_sub(3)] } else { parent };
                    candidates.push((node, binder, owner));
                }
                (Role::Read | Role::Write, _) => {
                    self.locals.extend(outer.map(|it| (node, it)));
                    self.builtins.extend(self.builtin(hir, node, parent).map(|it| (node, it)));
                }
                _ => {}
            }
        }
    }

    /// A variable or a binder may be named `max` without hiding the function, which takes brackets.
    fn builtin(&self, hir: &Hir, name: NodeId, parent: Option<(NodeId, Kind)>) -> Option<Builtin> {
        let is_called = parent
            .is_some_and(|(it, kind)| kind == Kind::Call && hir.first_children(it) == Some([name]));
        let declared = self.global_named(hir, name).map(|it| &self.globals[it].kind);
        let is_defined = matches!(declared, Some(GlobalKind::Item(ItemKind::Definition, _)));
        match hir.name(name) {
            "min" if is_called && !is_defined => Some(Builtin::Min),
            "max" if is_called && !is_defined => Some(Builtin::Max),
            "abs" if is_called && !is_defined => Some(Builtin::Abs),
            "wins" if is_called && !is_defined => Some(Builtin::Wins),
            "payoff" if is_called && !is_defined => Some(Builtin::Payoff),
            "follows" if is_called && !is_defined => Some(Builtin::Follows),
            "bool"
                if (declared.is_none() && !self.locals.contains_key(&name))
                    || stands_as_set(hir, name, parent) =>
            {
                Some(Builtin::Bool)
            }
            _ => None,
        }
    }

    /// What a name node means. Modules and profiles have name spaces of their own, and mean nothing here.
    pub fn meaning(&self, hir: &Hir, name: NodeId) -> Option<Meaning> {
        if hir.has_typed_forms {
            if let Some(&builtin) = self.builtins.get(&name) {
                return Some(Meaning::Builtin(builtin));
            } else if let Some(&declaration) = self.locals.get(&name) {
                return Some(Meaning::Local(declaration));
            }
        }
        self.global_named(hir, name).map(Meaning::Global)
    }

    /// The global with the spelling of a name node, whatever the node itself means.
    pub(crate) fn global_named(&self, hir: &Hir, name: NodeId) -> Option<GlobalId> {
        self.remembered.get(&name).copied().or_else(|| self.file_global_named(hir, name))
    }

    /// Likewise, among the globals that the whole file can see.
    pub(crate) fn file_global_named(&self, hir: &Hir, name: NodeId) -> Option<GlobalId> {
        self.by_spelling[hir.spelling(name).filter(|_| names_value(hir, name))?.0 as usize]
    }

    /// Which built-in function a formula calls, brackets aside.
    pub fn function_called(&self, hir: &Hir, formula: NodeId) -> Option<Builtin> {
        let call = Some(hir.unwrapped(formula)).filter(|&it| hir.kind(it) == Kind::Call)?;
        self.builtins.get(&hir.children(call).next()?).copied()
    }

    /// Whether a node is a name that means a definition's parameter.
    pub(crate) fn is_parameter(&self, hir: &Hir, node: NodeId) -> bool {
        self.locals.get(&node).is_some_and(|&declaration| hir.headed_by(declaration).is_none())
    }

    /// The range or list that a set stands for, through any names of types.
    pub(crate) fn written_set(&self, hir: &Hir, set: NodeId) -> NodeId {
        let body = |&name: &NodeId| {
            let GlobalKind::Item(ItemKind::Type, item) = self.global(hir, name)?.kind else {
                return None;
            };
            hir.items[item].body
        };
        // Types may name each other in a circle, which is an error.
        std::iter::successors(Some(set), body).take(hir.items.len() + 1).last().unwrap_or(set)
    }

    pub fn global_id(&self, hir: &Hir, name: NodeId) -> Option<GlobalId> {
        match self.meaning(hir, name)? {
            Meaning::Global(id) => Some(id),
            _ => None,
        }
    }

    pub fn global(&self, hir: &Hir, name: NodeId) -> Option<&Global> {
        self.global_id(hir, name).map(|id| &self.globals[id])
    }

    /// The first module that controls the variable which a name means.
    pub fn owner(&self, hir: &Hir, name: NodeId) -> Option<usize> {
        self.global(hir, name)?.module()
    }
}

fn names_value(hir: &Hir, node: NodeId) -> bool {
    matches!(hir.kind(node), Kind::Name(_, role) if role.name_space() == NameSpace::Values)
}

/// Whether a name is the set of a binder, an `in`, a variable or a type.
fn stands_as_set(hir: &Hir, name: NodeId, parent: Option<(NodeId, Kind)>) -> bool {
    let of_variable = hir.modules_and_strategies().flat_map(|it| &it.variables).map(|it| it.domain);
    let of_type = hir.items.iter().filter(|it| it.kind == ItemKind::Type).map(|it| it.body);
    match parent {
        Some((parent, Kind::Binder | Kind::In)) => hir.children(parent).nth(1) == Some(name),
        Some((_, Kind::Structure)) => of_variable.chain(of_type).any(|it| it == Some(name)),
        _ => false,
    }
}
