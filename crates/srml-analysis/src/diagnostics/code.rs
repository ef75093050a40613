//! Diagnostic codes and their levels. The names are stable.

use std::collections::HashMap;

use srml_model::{FaultKind, RangeError};
use srml_syntax::ProblemKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Hint,
    Info,
    Warning,
    Error,
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hint => "hint",
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

macro_rules! codes {
    ($($code:ident $name:literal $level:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($code,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Self::$code,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }

            pub fn default_level(self) -> Level {
                match self {
                    $(Self::$code => Level::$level,)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error,
    UndeclaredVariable "undeclared-variable" Error,
    ControlledTwice "controlled-twice" Error,
    DuplicateModule "duplicate-module" Error,
    ForeignAssignment "foreign-assignment" Error,
    AssignedTwice "assigned-twice" Error,
    TemporalInCommand "temporal-in-command" Error,
    MisplacedPrime "misplaced-prime" Error,
    InitReadsVariable "init-reads-variable" Error,
    EnvironmentGoal "environment-goal" Error,
    EnvironmentInits "environment-inits" Error,
    NoPlayer "no-player" Error,
    OlderDialect "older-dialect" Error,
    UnsupportedPayoffs "unsupported-payoffs" Error,
    KeywordCase "keyword-case" Error,
    OperatorSpacing "operator-spacing" Error,
    CommentStyle "comment-style" Error,
    NestingTooDeep "nesting-too-deep" Error,
    FileTooLarge "file-too-large" Error,
    TypeMismatch "type-mismatch" Error,
    DuplicateName "duplicate-name" Error,
    CyclicDefinition "cyclic-definition" Error,
    NotConstant "not-constant" Error,
    NoSuchElement "no-such-element" Error,
    InvalidType "invalid-type" Error,
    InvalidArithmetic "invalid-arithmetic" Error,
    UnfoldsTooFar "unfolds-too-far" Error,
    OutOfRange "out-of-range" Error,
    MisplacedPayoff "misplaced-payoff" Error,
    InvalidMeasure "invalid-measure" Error,
    InvalidConcept "invalid-concept" Error,
    NoSuchPlayer "no-such-player" Error,
    DuplicateStrategy "duplicate-strategy" Error,
    IllegalMove "illegal-move" Error,
    InvalidTest "invalid-test" Error,
    UnreadableFile "unreadable-file" Error,
    MisnamedEnvironment "misnamed-environment" Warning,
    NonstandardSpelling "nonstandard-spelling" Warning,
    AmbiguousPrecedence "ambiguous-precedence" Warning,
    UnassignedVariable "unassigned-variable" Hint,
    MoveOutsideEnvironment "move-outside-environment" Hint,
    MissingGoal "missing-goal" Hint,
    SharedLabel "shared-label" Hint,
    UnsatisfiableFormula "unsatisfiable-formula" Warning,
    ValidFormula "valid-formula" Warning,
    UnreachableGoal "unreachable-goal" Warning,
    InevitableGoal "inevitable-goal" Warning,
    DeadCommand "dead-command" Warning,
    DuplicateCommand "duplicate-command" Warning,
    OverlappingCommands "overlapping-commands" Warning,
    UnreadVariable "unread-variable" Warning,
    AmbiguousNext "ambiguous-next" Warning,
    DecidedComparison "decided-comparison" Warning,
    EmptyRange "empty-range" Warning,
    RoundedWorth "rounded-worth" Warning,
    ANashFails "a-nash-fails" Warning,
    FailedTest "failed-test" Warning,
    Verdict "verdict" Info,
}

impl Code {
    /// The code of an error that the engine has found.
    pub fn of_range_error(error: &RangeError) -> Code {
        match error.fault.kind {
            FaultKind::IllegalMove { .. } => Self::IllegalMove,
            FaultKind::Value { .. } | FaultKind::Index { .. } => Self::OutOfRange,
        }
    }

    /// Whether it marks text that has no effect, which editors fade.
    pub fn marks_unnecessary(self) -> bool {
        matches!(self, Self::DeadCommand | Self::DuplicateCommand)
    }
}

impl From<ProblemKind> for Code {
    fn from(kind: ProblemKind) -> Code {
        match kind {
            ProblemKind::Syntax => Self::Syntax,
            ProblemKind::KeywordCase => Self::KeywordCase,
            ProblemKind::OperatorSpacing => Self::OperatorSpacing,
            ProblemKind::CommentStyle => Self::CommentStyle,
            ProblemKind::OlderDialect => Self::OlderDialect,
            ProblemKind::Payoffs => Self::UnsupportedPayoffs,
            ProblemKind::TooDeep => Self::NestingTooDeep,
            ProblemKind::TooLarge => Self::FileTooLarge,
            ProblemKind::Spelling => Self::NonstandardSpelling,
        }
    }
}

/// The user's choice of levels. It changes what is shown, never whether a model can be solved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Levels(HashMap<Code, Option<Level>>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LevelError {
    #[error("there is no diagnostic code `{0}`")]
    NoSuchCode(String),
    #[error("`{0}` is not a level: use off, hint, info, warning or error")]
    NoSuchLevel(String),
}

impl Levels {
    /// `None` if the code is turned off.
    pub fn of(&self, code: Code) -> Option<Level> {
        self.0.get(&code).copied().unwrap_or(Some(code.default_level()))
    }

    pub fn set(&mut self, code: &str, level: &str) -> Result<(), LevelError> {
        let known = Code::ALL.iter().find(|it| it.name() == code);
        let code = *known.ok_or_else(|| LevelError::NoSuchCode(code.to_owned()))?;
        let levels = [Level::Hint, Level::Info, Level::Warning, Level::Error];
        let chosen = levels.into_iter().find(|it| it.name() == level);
        if chosen.is_none() && level != "off" {
            return Err(LevelError::NoSuchLevel(level.to_owned()));
        }
        self.0.insert(code, chosen);
        Ok(())
    }
}
