//! What a viewer draws, and what it can ask for. The extension's TypeScript types are generated from
//! these, so their fields are a promise.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use srml_model::{CommandId, IndexVec, ModuleId, Payoff, PropertyId, State, Verdict};

/// Each player's payoff, by its name.
pub type NamedPayoffs = BTreeMap<String, Payoff>;

/// Which run to show.
#[derive(Clone, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct Choice {
    pub query: Option<String>,
    pub property: Option<PropertyChoice>,
    /// The name of a profile.
    pub profile: Option<String>,
    /// The number of an assertion after unfolding, from 0. Its evidence is shown, and all other fields are ignored.
    pub assertion: Option<usize>,
    /// An equilibrium with exactly these winners.
    pub winners: Option<Vec<String>>,
    /// An equilibrium with exactly these payoffs.
    pub payoffs: Option<NamedPayoffs>,
    pub play: Option<PlayChoice>,
    /// The `properties` of the view in which `property` was counted. Edits may have moved it since.
    pub among: Option<Vec<String>>,
    /// Whether the view is to come with a `report` that has its run.
    pub report: Option<bool>,
}

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged, expecting = "`property` must be a number or a formula")]
pub enum PropertyChoice {
    Number(usize),
    Formula(String),
}

/// One of a view's `deviators` follows the equilibrium before `step`, and then makes these moves.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlayChoice {
    pub player: String,
    pub step: usize,
    #[serde(default)]
    #[cfg_attr(test, ts(type = "(string | string[])[]"))]
    pub moves: Vec<MoveChoice>,
}

/// The values of all of a player's variables after a move.
#[derive(Clone, Deserialize)]
#[serde(try_from = "SentMove")]
pub enum MoveChoice {
    Ordinals(State),
    /// Each is `name=value`.
    Entries(Vec<String>),
}

/// A move is read in two stages, since an untagged enum would hide what is wrong with a string.
#[derive(Deserialize)]
#[serde(untagged, expecting = "a move must be a string or a list of strings")]
enum SentMove {
    Ordinals(String),
    Entries(Vec<String>),
}

impl TryFrom<SentMove> for MoveChoice {
    type Error = <State as TryFrom<String>>::Error;

    fn try_from(sent: SentMove) -> Result<Self, Self::Error> {
        match sent {
            SentMove::Ordinals(text) => text.try_into().map(Self::Ordinals),
            SentMove::Entries(entries) => Ok(Self::Entries(entries)),
        }
    }
}

/// A test as it is written.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TestView {
    pub name: String,
    /// From 0.
    pub line: u32,
}

/// A run to mark in a state graph, as a view gives it.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RunChoice {
    #[cfg_attr(test, ts(type = "string[]"))]
    pub states: Vec<State>,
    pub loop_start: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct View {
    pub document_version: i32,
    pub question: QuestionView,
    /// If the view is the evidence for an assertion: its number. The runs are then not those of the document's own game.
    pub assertion: Option<usize>,
    /// All that have an answer so far.
    pub questions: Vec<QuestionView>,
    /// Likewise for the model's profiles.
    pub profiles: Vec<QuestionView>,
    /// The formulas of all of the model's properties.
    pub properties: Vec<String>,
    /// The concept in force, as a model spells it.
    pub concept: String,
    pub is_concept_overridden: bool,
    pub has_payoffs: bool,
    /// Whether the run is that of an equilibrium whose strategies answer a deviation.
    pub can_deviate: bool,
    /// The players who can then be played: those who do not win that equilibrium, or under `spe`, all.
    pub deviators: Vec<String>,
    /// If the equilibrium rests on a punishment: the concept that asks whether that threat is credible.
    pub credible_concept: Option<String>,
    /// Whether the run is the question's own witness, whose strategies `srml.strategies` gives.
    pub has_strategies: bool,
    pub reachable_states: Option<String>,
    pub conflict: Option<Vec<String>>,
    pub explanation: Option<String>,
    /// Why the players who do not win the equilibrium put up with it, beyond what `explanation` says.
    pub reasons: Vec<String>,
    /// The query, for the same property, whose view has an example for `explanation`.
    pub example_query: Option<&'static str>,
    pub modules: Vec<ModuleView>,
    pub runs: Vec<RunView>,
    pub play: Option<PlayView>,
    /// The expression that goes out of range, or the strategy's command that is an illegal move.
    pub fault: Option<Range>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum VerdictView {
    Yes,
    No,
    Unknown,
}

impl From<&Verdict> for VerdictView {
    fn from(verdict: &Verdict) -> Self {
        match verdict {
            Verdict::Yes => Self::Yes,
            Verdict::No => Self::No,
            Verdict::Unknown(_) => Self::Unknown,
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct QuestionView {
    /// It is `profile` for the question whether a profile is an equilibrium.
    pub query: &'static str,
    #[cfg_attr(test, ts(type = "number | null"))]
    pub property: Option<PropertyId>,
    pub profile: Option<String>,
    pub name: &'static str,
    pub formula: Option<String>,
    /// That of the property, if it has one.
    pub label: Option<String>,
    /// That of the property, from 1.
    pub line: Option<u32>,
    pub answer: VerdictView,
    pub headline: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ModuleView {
    pub name: String,
    pub is_environment: bool,
    /// The name of its family, if it is a member of one.
    pub family: Option<String>,
    pub variables: Vec<String>,
    /// One for each variable.
    pub types: Vec<VariableType>,
    /// Where each command stands in the text.
    pub init: Vec<Range>,
    pub update: Vec<Range>,
    /// The label of each command. A list is empty if none of its commands has one.
    pub init_labels: Vec<Option<String>>,
    pub update_labels: Vec<Option<String>>,
}

/// Bounds are in decimal, since JavaScript's numbers cannot hold them all.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum VariableType {
    Bool,
    Range { low: String, high: String },
    Symbols { symbols: Vec<String> },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ConstantView {
    pub name: String,
    pub value: String,
    /// What the text has after `=`.
    pub written: String,
    pub is_overridden: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ConceptsView {
    pub in_force: String,
    /// The one that the text names, or else the default.
    pub written: String,
    pub is_overridden: bool,
    pub choices: Vec<ConceptView>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ConceptView {
    pub name: String,
    /// When a profile counts as an equilibrium.
    pub meaning: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum RunKind {
    Equilibrium,
    Play,
    Example,
    Deviation,
    /// All players follow a written profile.
    Profile,
    /// It is finite: `loopStart` is its length, and no step closes a loop.
    OutOfRange,
    /// The steps of a simulation. It is finite too.
    Simulation,
    /// The history that leads to a subgame with no equilibrium. It is finite too.
    History,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RunView {
    pub kind: RunKind,
    pub title: String,
    /// Each variable's place in its type: a digit each, or if any is above 1, each followed by a comma.
    #[cfg_attr(test, ts(type = "string[]"))]
    pub states: Vec<State>,
    pub loop_start: usize,
    /// By step and module. There is one more step than states: it closes the loop.
    #[cfg_attr(test, ts(type = "(number | null)[][]"))]
    pub commands: Vec<IndexVec<ModuleId, Option<CommandId>>>,
    /// By module, whether it wins. Without payoffs, that is its goal. With a measure, it never does.
    pub goals: Vec<Option<Truth>>,
    /// By module. It is empty unless the model has payoffs.
    pub payoffs: Vec<Option<PayoffView>>,
    pub property: Option<Truth>,
    pub deviation: Option<Departure>,
    /// The lines that `srml solve` prints: one of headings, then one for each step.
    pub table: Vec<String>,
    /// The line above those headings, which names the module that each column belongs to.
    pub table_modules: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PayoffView {
    pub total: Payoff,
    /// The payoff with which the player wins. A player with a measure has none.
    pub best: Option<Payoff>,
    /// On a run that leaves another: the payoff on that other.
    pub before: Option<Payoff>,
    pub goals: Vec<GoalView>,
    pub measure: Option<MeasureView>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct MeasureView {
    /// It is `maximize` or `minimize`.
    pub direction: &'static str,
    /// The measure's label, or else its expression.
    pub name: String,
    /// The expression's value at each position of the run.
    pub values: Vec<Payoff>,
    /// What the measure adds to the payoff.
    pub adds: Payoff,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct GoalView {
    pub worth: Payoff,
    pub label: Option<String>,
    pub truth: Truth,
}

/// Who leaves another run, and when.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Departure {
    /// The first of `modules`.
    #[cfg_attr(test, ts(type = "number"))]
    pub module: ModuleId,
    #[cfg_attr(test, ts(type = "number[]"))]
    pub modules: Vec<ModuleId>,
    pub step: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Truth {
    pub text: String,
    /// The formula's value at each position of the run, as `0` or `1`.
    pub values: String,
    pub operands: Vec<Truth>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PlayView {
    #[cfg_attr(test, ts(type = "number"))]
    pub module: ModuleId,
    pub next_step: usize,
    pub options: Vec<MoveView>,
    /// There are too many moves to list them all in `options`.
    pub has_more_options: bool,
    /// Unlike `options`, these cover all moves.
    pub offers: Vec<OfferView>,
    /// The player would have got more if the others had ignored its deviation.
    pub is_punished: bool,
    /// After its last move the player goes on with its own strategy, and does not repeat that move.
    pub resumes_strategy: bool,
}

/// A move, or with `free` variables, all the moves of one command.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct OfferView {
    pub label: String,
    /// A pick has these, and `name=value` for each free variable.
    pub values: Vec<String>,
    pub free: Vec<FreeView>,
    /// That of the command, from 1. A player with no enabled command is idle, and has none.
    pub line: Option<u32>,
    /// The label of the command, if it has one.
    pub command_label: Option<String>,
    /// In a play, it is the move on the equilibrium's run, which the player has not yet left.
    pub is_picked: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct FreeView {
    pub name: String,
    pub r#type: String,
    /// The one that is picked.
    pub value: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct MoveView {
    /// What to add to `play.moves` to make this move.
    #[cfg_attr(test, ts(type = "string"))]
    pub values: State,
    pub label: String,
    #[cfg_attr(test, ts(type = "number | null"))]
    pub command: Option<CommandId>,
    pub is_prescribed: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct OutcomesView {
    pub winners: Vec<Vec<String>>,
    /// The greatest total comes first. It is empty unless the model has payoffs.
    pub payoffs: Vec<NamedPayoffs>,
    pub truncated: bool,
}

/// The strategies behind a witness, in the compact form of `srml solve --strategies`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct StrategiesView {
    pub lines: Vec<String>,
    /// A sentence on what the lines do not show.
    pub left_out: Option<String>,
}

/// Where solving stands for one document.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Status {
    pub uri: String,
    pub version: i32,
    pub state: SolveState,
    /// That of non-emptiness.
    pub answer: Option<VerdictView>,
    /// Why a solve that has ended left some question or profile unknown.
    pub reason: Option<String>,
    /// That of the top lens.
    pub title: String,
    /// Whether the text has errors, so that it cannot be solved.
    pub has_errors: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum SolveState {
    Unsolved,
    Solving,
    Solved,
    Outdated,
}

#[cfg(test)]
mod tests {
    use ts_rs::TS;

    use super::*;

    #[test]
    fn the_typescript_types_are_current() {
        let mut text =
            "// Generated from srml-ide. `UPDATE_EXPECT=1 cargo test` rewrites this file.\n"
                .to_owned();
        // Every payoff fits a JavaScript number.
        let config = ts_rs::Config::default().with_large_int("number");
        macro_rules! declare {
            ($($name:ty),*) => { $(text += &format!("\nexport {}\n", <$name>::decl(&config));)* };
        }
        declare!(
            Choice,
            PropertyChoice,
            PlayChoice,
            RunChoice,
            View,
            VerdictView,
            QuestionView,
            ModuleView,
            VariableType,
            ConstantView,
            ConceptsView,
            ConceptView,
            Range,
            Position
        );
        declare!(
            RunKind,
            RunView,
            PayoffView,
            MeasureView,
            GoalView,
            Departure,
            Truth,
            PlayView,
            MoveView,
            OfferView,
            FreeView,
            OutcomesView,
            StrategiesView,
            TestView,
            Status,
            SolveState
        );
        expect_test::expect_file!["../../../../editors/vscode/src/generated/view.ts"]
            .assert_eq(&text);
    }
}
