//! The verdict at the top of the model, at each property and at each profile.

use itertools::Itertools;
use srml_analysis::hir::{Entry, Profile, Section, SectionKind};
use srml_analysis::{Analysis, Code, Diagnostic, Levels};
use srml_model::print::Brackets;
use srml_model::{Answer, Game, Payoff, PropertyId, Question, Stop, Trace, Verdict};
use srml_report::{Model, words};
use srml_syntax::TextRange;

use super::faults::FaultWords;
use super::solved::{Progress, Solved};
use crate::editing::start::{STARTING_OFFER, is_blank};

/// A `for` that makes more properties than this gets one lens for them all.
const MOST_INSTANCES: usize = 3;
/// A longer list of payoffs would push the concept, and the lenses beside this one, out of sight.
const WIDEST_PAYOFFS: usize = 32;

pub struct Lens {
    pub range: TextRange,
    /// All that the lens is about. For the first property of a section, it starts at the keyword.
    pub extent: TextRange,
    pub title: String,
    pub subject: LensSubject,
}

/// What a lens is about. A model with errors has lenses too, although it has no questions yet.
pub enum LensSubject {
    /// The verdict on the model as a whole.
    Model,
    /// The place where the model goes out of range, or has an illegal move.
    Fault,
    /// A property has no number while the model has errors.
    Property(Option<PropertyId>),
    Profile(String),
    Simulator,
    /// The offer of a model to start from, in a file that has none.
    Start,
    Test(String),
    /// The evidence for the assertion with this number.
    Assertion(usize),
}

impl Lens {
    pub(super) fn new(range: TextRange, title: String, subject: LensSubject) -> Lens {
        Lens { range, extent: range, title, subject }
    }
}

pub fn lenses(analysis: &Analysis, progress: Progress) -> Vec<Lens> {
    if is_blank(analysis) {
        return vec![Lens::new(TextRange::default(), STARTING_OFFER.into(), LensSubject::Start)];
    }
    let top = Lens::new(first_keyword(analysis), top_title(analysis, progress), LensSubject::Model);
    if let Progress::OutOfRange(model, error) = progress {
        let range = analysis.range(model.origins.sites[error.fault.site]);
        let rest =
            if error.states.is_empty() { "at the start" } else { "· show the shortest run" };
        return vec![
            top,
            Lens::new(range, format!("{} {rest}", FaultWords::of(error).name), LensSubject::Fault),
        ];
    }
    // While the text has errors there is no game, so its properties have no numbers.
    let model = Model::new(analysis);
    let instances = model
        .iter()
        .flat_map(|it| it.origins.properties.iter_enumerated())
        .map(|(id, it)| (it.node, id))
        .into_group_map();
    let at_property = |entry: &Entry| {
        let lens = |title, property| {
            Lens::new(analysis.range(entry.id), title, LensSubject::Property(property))
        };
        match (instances.get(&entry.id).map_or(&[][..], Vec::as_slice), progress.current()) {
            ([], _) if model.is_some() => Vec::new(),
            (all, None) | (all @ [], _) => {
                vec![lens("Check property".into(), all.first().copied())]
            }
            (all, Some(solved)) if all.len() > MOST_INSTANCES => {
                let fails = |&&it: &&PropertyId| {
                    solved
                        .results
                        .known(&Question::ANash(it))
                        .is_some_and(|it| it.verdict == Verdict::No)
                };
                let label = analysis.hir().label(entry.id).map(|it| format!("{it}: "));
                vec![lens(
                    label.unwrap_or_default() + &property_title(solved, progress, all),
                    all.iter().find(fails).or(all.first()).copied(),
                )]
            }
            (all, Some(solved)) => {
                let named = |&it: &PropertyId| {
                    let bindings = || solved.model.bindings(&solved.model.origins.properties[it]);
                    let instance = solved.model.property_label(it).unwrap_or_else(bindings);
                    let title = property_title(solved, progress, &[it]);
                    lens(
                        if instance.is_empty() { title } else { format!("{instance}: {title}") },
                        Some(it),
                    )
                };
                all.iter().map(named).collect()
            }
        }
    };
    let hir = analysis.hir();
    let at_profiles = hir.profiles.iter().filter_map(|it| profile_lens(analysis, progress, it));
    let at_section = |section: &Section| {
        let mut lenses = section.entries.iter().flat_map(&at_property).collect_vec();
        if let Some(first) = lenses.first_mut() {
            first.extent = first.extent.cover_offset(analysis.range(section.keyword).start());
        }
        lenses
    };
    let others = hir.property_sections.iter().flat_map(at_section).chain(at_profiles);
    std::iter::once(top).chain(others.sorted_by_key(|it| it.range.start())).collect()
}

/// The lens that opens the simulator. It stands at the first `init`, where a run starts. If it shared the
/// top line, a client that runs the lens under the cursor would have to ask which one is meant.
pub fn simulator_lens(analysis: &Analysis) -> Option<Lens> {
    let mut sections = analysis.hir().modules.iter().flat_map(|it| &it.sections);
    let first = sections.find(|it| matches!(it.kind, SectionKind::Init | SectionKind::Update))?;
    Some(Lens::new(analysis.range(first.keyword), "Simulate".into(), LensSubject::Simulator))
}

fn profile_lens(analysis: &Analysis, progress: Progress, profile: &Profile) -> Option<Lens> {
    let name = analysis.hir().name(profile.name?).to_owned();
    let title = progress.current().and_then(|solved| {
        let id = solved.model.origins.profiles.position(|it| it.node == profile.id)?;
        Some(profile_title(solved, progress, solved.results.answer(&Question::Profile(id))?))
    });
    let title = title.unwrap_or_else(|| "Check profile".into());
    Some(Lens::new(analysis.range(profile.id), title, LensSubject::Profile(name)))
}

fn profile_title(solved: Solved, progress: Progress, answer: &Answer) -> String {
    if matches!(progress, Progress::Running(_)) && !answer.is_known() {
        return "Solving…".into();
    }
    let suffix = match solved.shown().filter(|(it, _)| it.question == answer.question) {
        Some(_) if answer.deviation.is_some() => " · both runs are shown",
        Some(_) => " · its run is shown",
        None => "",
    };
    words::short_headline(solved.model.game, answer) + suffix
}

/// Where the model itself begins. Some editors draw a lens after the end of its line, where a long
/// header comment would push it out of sight.
pub(super) fn first_keyword(analysis: &Analysis) -> TextRange {
    let first = analysis.parse().syntax().first_child().and_then(|item| item.first_token());
    first.map_or(TextRange::default(), |token| token.text_range())
}

/// What the lenses say, for editors that show diagnostics but no lenses.
pub fn verdict_diagnostics(
    analysis: &Analysis,
    progress: Progress,
    levels: &Levels,
) -> Vec<Diagnostic> {
    let Some(level) = levels.of(Code::Verdict).filter(|_| progress.current().is_some()) else {
        return Vec::new();
    };
    let diagnostic = |lens: Lens| Diagnostic::new(Code::Verdict, level, lens.range, lens.title);
    lenses(analysis, progress).into_iter().map(diagnostic).collect()
}

pub(super) fn top_title(analysis: &Analysis, progress: Progress) -> String {
    let hir = analysis.hir();
    let overridden = hir.items.iter().filter(|it| it.is_overridden());
    let given = overridden
        .filter_map(|it| {
            Some(format!(
                "{} = {}",
                hir.name(it.name?),
                hir.print_within(it.body?, Brackets::AsWritten, 30)
            ))
        })
        .join(", ");
    let answered = progress.current().filter(|it| it.existence().is_some());
    let concept = match (analysis.overrides().concept, answered) {
        (Some(tried), _) => Some(format!("concept {tried} (overridden)")),
        (None, Some(solved)) => Some(format!("concept {}", solved.model.game.concept)),
        (None, None) => None,
    };
    let given = (!given.is_empty()).then(|| format!("with {given}"));
    [Some(state_title(analysis, progress)), concept, given].into_iter().flatten().join(" · ")
}

fn state_title(analysis: &Analysis, progress: Progress) -> String {
    let invitation = if analysis.game().is_some() || analysis.is_unfolding() {
        "Solve"
    } else if is_blank(analysis) {
        "No model yet"
    } else {
        "Fix the errors to solve"
    };
    match progress {
        Progress::NotStarted => invitation.to_owned(),
        Progress::OutOfRange(_, error) => format!("No verdict: {}", FaultWords::of(error).clause),
        Progress::Outdated(results) => match results.known(&Question::NonEmptiness) {
            Some(old) => {
                format!("{invitation} (outdated: {})", words::short_headline(results.game(), old))
            }
            None => invitation.to_owned(),
        },
        Progress::Running(solved) => match (solved.existence(), solved.results.unknown_count()) {
            (None, _) => "Solving…".into(),
            (Some(answer), 0) => summary(solved, answer),
            (Some(answer), left) => format!("{} · solving {left} more…", summary(solved, answer)),
        },
        Progress::Finished(solved) => match (solved.existence(), solved.why_unknown()) {
            (None, why) => {
                format!("Unknown: {}{}", why.unwrap_or(&Stop::NotReached), stall(solved))
            }
            (Some(answer), None) => summary(solved, answer),
            (Some(answer), Some(why)) => {
                let count = solved.results.unknown_count();
                format!("{} · {count} unknown: {why}{}", summary(solved, answer), stall(solved))
            }
        },
    }
}

/// Where a budget ran out and the most promising thing to try, as the end of a title.
fn stall(solved: Solved) -> String {
    let Some(stall) = solved.stall() else { return String::new() };
    let remedies = stall.remedies.first().into_iter().chain(stall.remedies.last()).dedup();
    format!(" {} · try {}", stall.clause(), remedies.format(", or ")).replace('`', "")
}

fn summary(solved: Solved, answer: &Answer) -> String {
    let detail = match (&answer.witness, &answer.conflict) {
        // A player who can never win suggests a slip in the model, except with payoffs, where that is usual.
        (Some(witness), _)
            if !answer.never_winners.is_empty() && !solved.model.game.has_payoffs() =>
        {
            let hopeless = words::players(solved.model.game, &answer.never_winners, 4);
            format!(
                "{} · {hopeless} can never win",
                words::winners(solved.model.game, &witness.winners, 4)
            )
        }
        (Some(witness), _) => brief_outcome(solved.model.game, witness),
        (_, Some(conflict)) => {
            let names = words::players(solved.model.game, &conflict.players, 4);
            let who = if conflict.players.len() > 1 { format!("one of {names}") } else { names };
            format!("{who} would always deviate")
        }
        _ if answer.subgame.as_ref().is_some_and(|it| !it.states.is_empty()) => {
            let steps = answer.subgame.iter().map(|it| it.states.len()).sum::<usize>();
            format!("a subgame that starts at step {steps} has none")
        }
        _ if solved.results.cut_short().is_some() && solved.why_unknown().is_none() => {
            "explanation cut short".to_owned()
        }
        _ => return words::short_headline(solved.model.game, answer),
    };
    let shows_another = solved.shown().is_some_and(|(it, run)| {
        it.equilibrium().is_none() || Some(run) != answer.witness.as_ref()
    });
    format!(
        "{} · {detail}{}",
        words::short_headline(solved.model.game, answer),
        if shows_another { " · another run is shown" } else { "" }
    )
}

fn brief_outcome(game: &Game, witness: &Trace) -> String {
    let outcome = words::outcome(game, witness, 4);
    if !game.has_payoffs() || outcome.chars().count() <= WIDEST_PAYOFFS {
        return outcome;
    }
    format!("total payoff {}", witness.payoffs.iter().sum::<Payoff>())
}

/// Where several properties have different answers, they are counted.
fn property_title(solved: Solved, progress: Progress, properties: &[PropertyId]) -> String {
    let verdict = |question| match (solved.results.known(&question), progress) {
        (Some(Answer { vacuous: true, .. }), _) => "yes, vacuously",
        (Some(answer), _) => words::verdict(&answer.verdict),
        (None, Progress::Running(_)) => "solving…",
        (None, _) => "unknown",
    };
    let part = |question: fn(PropertyId) -> Question| {
        let counts = properties
            .iter()
            .map(|&it| verdict(question(it)))
            .sorted()
            .rev()
            .dedup_with_count()
            .collect_vec();
        let verdicts = match counts[..] {
            [(1, only)] => only.to_owned(),
            [(count, same)] => format!("{same} for all {count}"),
            _ => counts.iter().map(|(count, verdict)| format!("{verdict} for {count}")).join(", "),
        };
        format!("{}: {verdicts}", words::question(&question(properties[0])))
    };
    let is_shown = solved
        .shown()
        .is_some_and(|(it, _)| it.question.property().is_some_and(|it| properties.contains(&it)));
    let suffix = if is_shown { " · its run is shown" } else { "" };
    let mut questions =
        properties.iter().flat_map(|&it| [Question::ENash(it), Question::ANash(it)]);
    let has_unknown = questions.any(|it| solved.results.known(&it).is_none());
    let why = solved.why_unknown().filter(|_| has_unknown);
    let why = why.map_or(String::new(), |why| format!(" · {why}"));
    let has_threat = |it| solved.results.known(&it).is_some_and(|it| it.empty_threat.is_some());
    let threat = match *properties {
        [only] if has_threat(Question::ENash(only)) => " · it holds only with an empty threat",
        [only] if has_threat(Question::ANash(only)) => " · it fails only with an empty threat",
        _ => "",
    };
    format!("{} · {}{threat}{why}{suffix}", part(Question::ENash), part(Question::ANash))
}
