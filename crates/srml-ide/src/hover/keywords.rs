//! What each keyword means.

use srml_syntax::SyntaxKind;

/// A strategy's commands look like a module's, but select moves and are no moves themselves.
pub(super) fn explain_keyword(kind: SyntaxKind, is_in_strategy: bool) -> Option<&'static str> {
    is_in_strategy.then(|| in_strategy(kind)).flatten().or_else(|| anywhere(kind))
}

fn in_strategy(kind: SyntaxKind) -> Option<&'static str> {
    Some(match kind {
        SyntaxKind::StrategyKw => {
            "`strategy`: how a player moves in this profile. What it assigns to the player's variables selects a move: \
             the player runs its first enabled command that agrees."
        }
        SyntaxKind::RemembersKw => {
            "`remembers`: variables that only this strategy can use. They start and change like any others."
        }
        SyntaxKind::InitKw => {
            "`init`: the strategy runs its first enabled command, to select the player's first move and to start its memory."
        }
        SyntaxKind::UpdateKw => {
            "`update`: in each round the strategy runs its first enabled command, on the state and its memory. \
             With none enabled, the player runs its own first enabled command."
        }
        SyntaxKind::SkipKw => {
            "`skip`: the strategy selects nothing, so the player runs its first enabled command."
        }
        SyntaxKind::LeadsTo => {
            "`guard ~> action`: the strategy runs the action if this is its first command whose guard holds."
        }
        SyntaxKind::Becomes | SyntaxKind::Prime => {
            "`x' := e`: memory takes the value that `e` has now. For a variable of the player, it selects a move that gives this value."
        }
        _ => return None,
    })
}

fn anywhere(kind: SyntaxKind) -> Option<&'static str> {
    Some(match kind {
        SyntaxKind::InitKw => {
            "`init`: all modules pick one of these commands at once, starting from false, or the first value of each type. The result is step 0."
        }
        SyntaxKind::UpdateKw => {
            "`update`: in each round a player picks one command whose guard holds, and the environment takes the first. \
             With none enabled, the module keeps its values."
        }
        SyntaxKind::ForKw => "`for i in S:` makes one of what follows for each member of `S`.",
        SyntaxKind::SkipKw => "`skip`: the module keeps all its values.",
        SyntaxKind::WorthKw => {
            "`worth`: what this goal adds to its player's payoff if it holds. Without it, a goal is worth 1."
        }
        SyntaxKind::MaximizeKw => {
            "`maximize e`: the payoff gains the value at which `e` ends. If `e` never settles, that is the least of the values that keep recurring."
        }
        SyntaxKind::MinimizeKw => {
            "`minimize e`: the value at which `e` ends is taken from the payoff. If `e` never settles, that is the greatest of the values that keep recurring."
        }
        SyntaxKind::ConstKw => {
            "`const`: a value that is fixed for the whole model. It can be overridden without a change to the file."
        }
        SyntaxKind::TypeKw => "`type`: a name for a range of numbers or a list of symbols.",
        SyntaxKind::DefineKw => {
            "`define`: a name that stands for its body, with the arguments in place of the parameters."
        }
        SyntaxKind::LeadsTo => {
            "`guard ~> action`: the module may run the action when the guard holds."
        }
        SyntaxKind::Becomes | SyntaxKind::Prime => {
            "`x' := e`: after the round, `x` has the value that `e` has now. Variables that are not assigned keep their values."
        }
        _ => return None,
    })
}
