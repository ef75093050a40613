//! The verdict at the top of the model, at each property and at each profile.

use itertools::Itertools;
use srml_analysis::hir::{Entry, Profile, SectionKind};
use srml_analysis::{Analysis, Code, Diagnostic, Levels};
use srml_model::print::Brackets;
use srml_model::{Answer, Game, Payoff, ProfileId, PropertyId, Question, Results, Trace, Verdict};
use srml_report::{Model, words};
use srml_syntax::TextRange;

use super::faults::FaultWords;
use super::solved::{Progress, Solved};

/// A `for` that makes more properties than this gets one lens for them all.
const MOST_INSTANCES: usize = 3;
/// A longer list of payoffs would push the concept, and the lenses beside this one, out of sight.
const WIDEST_PAYOFFS: usize = 32;

pub struct Lens {
    pub range: TextRange,
    pub title: String,
    pub property: Option<PropertyId>,
    pub profile: Option<String>,
}

impl Lens {
    /// One that is about the model as a whole.
    fn new(range: TextRange, title: String) -> Lens {
        Lens { range, title, property: None, profile: None }
    }
}

pub fn lenses(analysis: &Analysis, progress: Progress) -> Vec<Lens> {
    let top = Lens::new(first_keyword(analysis), top_title(analysis, progress));
    if let Progress::OutOfRange(model, error) = progress {
        let range = analysis.range(model.origins.sites[error.fault.site]);
        let rest =
            if error.states.is_empty() { "at the start" } else { "· show the shortest run" };
        return vec![top, Lens::new(range, format!("{} {rest}", FaultWords::of(error).name))];
    }
    // While the text has errors there is no game, so its properties have no numbers.
    let model = Model::new(analysis);
    let instances = model
        .iter()
        .flat_map(|it| it.origins.properties.iter_enumerated())
        .map(|(id, it)| (it.node, id))
        .into_group_map();
    let at_property = |entry: &Entry| {
        let lens =
            |title, property| Lens { property, ..Lens::new(analysis.range(entry.id), title) };
        match (instances.get(&entry.id).map_or(&[][..], Vec::as_slice), progress.current()) {
            ([], _) if model.is_some() => Vec::new(),
            (all, None) | (all @ [], _) => {
                vec![lens("Check property".into(), all.first().copied())]
            }
            (all, Some(solved)) if all.len() > MOST_INSTANCES => {
                let fails = |&&it: &&PropertyId| {
                    solved
                        .results
                        .get(Question::ANash(it))
                        .is_some_and(|it| it.verdict == Verdict::No)
                };
                vec![lens(
                    property_title(solved, progress, all),
                    all.iter().find(fails).or(all.first()).copied(),
                )]
            }
            (all, Some(solved)) => {
                let named = |&it: &PropertyId| {
                    let instance = solved.model.bindings(&solved.model.origins.properties[it]);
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
    let others = hir.properties().flat_map(at_property).chain(at_profiles);
    std::iter::once(top).chain(others.sorted_by_key(|it| it.range.start())).collect()
}

/// It stands where a run starts, at the first `init`. On the top line it would make a client that
/// runs the lens under the cursor ask which one is meant.
pub fn simulator_lens(analysis: &Analysis) -> Option<Lens> {
    let mut sections = analysis.hir().modules.iter().flat_map(|it| &it.sections);
    let first = sections.find(|it| matches!(it.kind, SectionKind::Init | SectionKind::Update))?;
    Some(Lens::new(analysis.range(first.keyword), "Simulate".into()))
}

fn profile_lens(analysis: &Analysis, progress: Progress, profile: &Profile) -> Option<Lens> {
    let name = analysis.hir().name(profile.name?).to_owned();
    let title = progress.current().and_then(|solved| {
        let id = solved.model.origins.profiles.position(|it| it.node == profile.id)?;
        Some(profile_title(solved, progress, id))
    });
    let title = title.unwrap_or_else(|| "Check profile".into());
    Some(Lens { profile: Some(name), ..Lens::new(analysis.range(profile.id), title) })
}

fn profile_title(solved: Solved, progress: Progress, profile: ProfileId) -> String {
    if matches!(progress, Progress::Running(_)) && solved.results.profile(profile).is_none() {
        return "Solving…".into();
    }
    let answer = &solved.results.select(&[], &[profile]).profiles[0];
    let suffix = match solved.shown_profile().filter(|(it, _)| it.profile == profile) {
        Some(_) if answer.deviation.is_some() => " · both runs are shown",
        Some(_) => " · its run is shown",
        None => "",
    };
    words::profile_headline(solved.model.game, answer) + suffix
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
    let answered = progress.current().filter(|it| it.telling(None).is_some());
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
    } else {
        "Fix the errors to solve"
    };
    let verdict = |results: &Results| results.get(Question::NonEmptiness).cloned();
    match progress {
        Progress::NotStarted => invitation.to_owned(),
        Progress::OutOfRange(_, error) => format!("No verdict: {}", FaultWords::of(error).clause),
        Progress::Outdated(results) => match verdict(results) {
            Some(old) => format!("{invitation} (outdated: {})", words::headline(&old)),
            None => invitation.to_owned(),
        },
        Progress::Running(solved) => match (verdict(solved.results), solved.unknown_count()) {
            (None, _) => "Solving…".into(),
            (Some(answer), 0) => summary(solved, &answer),
            (Some(answer), left) => format!("{} · solving {left} more…", summary(solved, &answer)),
        },
        Progress::Finished(solved) => {
            let answer = &solved.results.select(&[Question::NonEmptiness], &[]).answers[0];
            match solved.why_unknown().filter(|_| answer.is_known()) {
                Some(why) => {
                    let count = solved.unknown_count();
                    format!("{} · {count} unknown: {why}", summary(solved, answer))
                }
                None => summary(solved, answer),
            }
        }
    }
}

fn summary(solved: Solved, answer: &Answer) -> String {
    let detail = match (&answer.witness, &answer.conflict) {
        // With payoffs it is usual that nobody gets its best, and so it is no sign of a slip.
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
            format!("conflict: {}", words::players(solved.model.game, &conflict.players, 4))
        }
        _ if solved.results.cut_short.is_some() && solved.why_unknown().is_none() => {
            "explanation cut short".to_owned()
        }
        _ => return words::headline(answer),
    };
    let shows_another = solved.shown_profile().is_some()
        || solved.shown().is_some_and(|(it, _)| it.witness != answer.witness);
    format!(
        "{} · {detail}{}",
        words::headline(answer),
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
    let verdict = |question| match (solved.results.get(question), progress) {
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
        format!("{}: {verdicts}", words::question(question(properties[0])))
    };
    let is_shown = solved
        .shown()
        .is_some_and(|(it, _)| it.question.property().is_some_and(|it| properties.contains(&it)));
    let suffix = if is_shown { " · its run is shown" } else { "" };
    let mut questions =
        properties.iter().flat_map(|&it| [Question::ENash(it), Question::ANash(it)]);
    let has_unknown = questions.any(|it| solved.results.get(it).is_none());
    let why = solved.why_unknown().filter(|_| has_unknown);
    let why = why.map_or(String::new(), |why| format!(" · {why}"));
    format!("{} · {}{why}{suffix}", part(Question::ENash), part(Question::ANash))
}
