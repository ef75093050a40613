//! What a node is. Each kind's comment lists its children.

use srml_model::{Connective, Relation};

/// A distinct spelling of a name or a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spelling(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Spelling, Role),
    Literal(bool),
    Number(Spelling),
    Paren,
    Not,
    Next,
    Eventually,
    Always,
    /// Two or more operands, all joined by `U`.
    Until,
    Chain(Connective),
    /// The steps, then the operand.
    NextBy,
    /// The first step, the last step and the operand.
    EventuallyWithin,
    AlwaysWithin,
    /// Operands with an [`Kind::Operator`] between each two. It has `R` or `W`, and groups to the right.
    MixedUntil,
    /// Likewise, for sums and for products. It groups to the left.
    Arithmetic,
    Operator(Operator),
    Negate,
    Compare(Relation),
    /// A value and a set.
    In,
    /// The condition and the two branches.
    If,
    /// A name, then the arguments.
    Call,
    /// A name, then the indices.
    Element,
    /// Binders, then the body.
    Quantified(Quantifier),
    /// A name and a set. The name is in scope from there to the end of the binder's parent.
    Binder,
    Range,
    List,
    Table,
    /// The word `any` as a right-hand side, and `else` as a guard.
    Any,
    Else,
    /// A variable with a prime, inside a formula. It stands for the variable's next value.
    Primed,
    /// Where a formula should be.
    Missing,
    /// An item, concept, profile, strategy, module, variable declaration, section, keyword, entry or assignment.
    Structure,
}

/// What a name does where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It declares a module.
    Module,
    /// It means a module, after `strategy`, in an assertion, or in `wins`, `payoff` or `follows`.
    Player,
    /// It declares a profile.
    Profile,
    /// It means a profile, in an assertion.
    ProfileUse,
    /// It names a test, or labels a command, a goal, a property or an assertion.
    Label,
    /// It declares a variable.
    Declaration,
    /// It declares a variable that a strategy remembers.
    Memory,
    /// It declares a constant, a type or a definition.
    Item,
    /// It declares a symbol, in a type's list.
    Symbol,
    /// It declares a binder or a parameter.
    Local,
    Write,
    Read,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Until,
    Release,
    WeakUntil,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
    Count,
    Sum,
    Min,
    Max,
}

/// Names clash only within one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameSpace {
    Modules,
    Profiles,
    Labels,
    /// Constants, types, definitions, symbols, variables, binders and parameters.
    Values,
}

impl Role {
    pub fn name_space(self) -> NameSpace {
        match self {
            Self::Module | Self::Player => NameSpace::Modules,
            Self::Profile | Self::ProfileUse => NameSpace::Profiles,
            Self::Label => NameSpace::Labels,
            Self::Declaration
            | Self::Memory
            | Self::Item
            | Self::Symbol
            | Self::Local
            | Self::Write
            | Self::Read => NameSpace::Values,
        }
    }
}

impl Quantifier {
    pub const ALL: [Quantifier; 6] =
        [Self::Forall, Self::Exists, Self::Count, Self::Sum, Self::Min, Self::Max];

    pub fn word(self) -> &'static str {
        ["forall", "exists", "count", "sum", "min", "max"][self as usize]
    }
}

impl Kind {
    pub fn is_temporal(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Next | Eventually
                | Always
                | Until
                | NextBy
                | EventuallyWithin
                | AlwaysWithin
                | MixedUntil
        )
    }

    /// Whether it has a value or a truth, as sets and the names in declarations do not.
    pub fn is_formula(self) -> bool {
        match self {
            Self::Name(_, role) => role == Role::Read,
            _ => !matches!(
                self,
                Self::Structure
                    | Self::Operator(_)
                    | Self::Binder
                    | Self::Range
                    | Self::List
                    | Self::Table
                    | Self::Any
                    | Self::Else
            ),
        }
    }

    /// Whether a plain model can have it.
    pub(super) fn is_plain(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Name(..)
                | Literal(_)
                | Paren
                | Not
                | Next
                | Eventually
                | Always
                | Until
                | Chain(_)
                | Missing
                | Structure
        )
    }

    pub fn operator(self) -> Option<&'static str> {
        Some(match self {
            Self::Not => "!",
            Self::Next | Self::NextBy => "X",
            Self::Eventually | Self::EventuallyWithin => "F",
            Self::Always | Self::AlwaysWithin => "G",
            Self::Until => "U",
            Self::Chain(connective) => connective.symbol(),
            Self::Compare(relation) => relation.symbol(),
            Self::Operator(operator) => ["U", "R", "W", "+", "-", "*", "/", "%"][operator as usize],
            _ => return None,
        })
    }
}
