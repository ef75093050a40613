//! The stretches of a long run that a table leaves out.

use std::ops::Range;

use itertools::Itertools;
use srml_model::{Domain, ModuleId, VarId};

use super::layout::Folding;
use super::steps::Steps;
use crate::words;

/// A pattern that repeats is at most this many steps long.
const LONGEST_PERIOD: usize = 6;
/// A fold stands for at least this many steps that the reader can work out from those above it.
const SHORTEST_REPETITION: usize = 4;
/// A fold that hides something stands for at least this many steps, in which few variables change.
const SHORTEST_LULL: usize = 16;
const FEW_VARIABLES: usize = 2;
/// This many steps of a stretch stay above its fold, at the least.
const LEAD: usize = 3;

/// Some steps that are left out, and a sentence about them.
pub(super) struct Fold {
    pub(super) steps: Range<usize>,
    pub(super) sentence: String,
}

impl Fold {
    fn new(steps: Range<usize>, predicate: &str) -> Fold {
        Fold { sentence: format!("Steps {} to {} {predicate}.", steps.start, steps.end - 1), steps }
    }
}

/// In ascending order. The `landmarks` are steps that must be shown, and include the first and the last.
pub(super) fn folds(steps: Steps, landmarks: &[usize], folding: Folding) -> Vec<Fold> {
    let between = landmarks.iter().sorted().dedup().tuple_windows().map(|(a, b)| a + 1..*b);
    let fold = |part: Range<usize>| match folding {
        Folding::None => Vec::new(),
        Folding::Stretches => stretches(steps, part),
        Folding::DownTo(most) => {
            let (found, edge) = (stretches(steps, part.clone()), most / 6);
            let hidden: usize = found.iter().map(|it| it.steps.len()).sum();
            match steps.states.len() > most && part.len() - hidden + found.len() > 2 * edge + 1 {
                true => vec![Fold::new(part.start + edge..part.end - edge, "are left out")],
                false => found,
            }
        }
    };
    between.flat_map(fold).collect()
}

fn stretches(steps: Steps, mut part: Range<usize>) -> Vec<Fold> {
    let mut found = Vec::new();
    while !part.is_empty() {
        let mut periods = 1..=LONGEST_PERIOD;
        let fold =
            periods.find_map(|it| repetition(steps, &part, it)).or_else(|| lull(steps, &part));
        part.start = fold.as_ref().map_or(part.start, |it| it.steps.end) + 1;
        found.extend(fold);
    }
    found
}

/// The steps at the start of a part that each do what was done one period before.
fn repetition(steps: Steps, part: &Range<usize>, period: usize) -> Option<Fold> {
    let mut later = part.start + period..=part.end;
    let end = later.find(|&it| !are_alike(steps, it - period, it)).map_or(part.end, |it| it - 1);
    let hidden = part.start + (2 * period).max(LEAD)..end;
    (hidden.len() >= SHORTEST_REPETITION).then(|| Fold::new(hidden, "go on in the same way"))
}

/// Whether two steps run the same commands, change each number by the same amount, and give the same
/// new values to the other variables.
fn are_alike(steps: Steps, one: usize, other: usize) -> bool {
    let game = steps.model.game;
    let change = |var: VarId, step: usize| {
        let [before, after] = [step - 1, step].map(|it| i64::from(steps.states[it].ordinal(var)));
        match game.variables[var].domain {
            Domain::Range { .. } => Some(after - before),
            Domain::Bool | Domain::Symbols(_) => (before != after).then_some(after),
        }
    };
    let command = |module: ModuleId, step: usize| {
        steps.rounds[step][module].map(|it| steps.model.command(module, step, it).node)
    };
    game.variables.indices().all(|it| change(it, one) == change(it, other))
        && game.modules.indices().all(|it| command(it, one) == command(it, other))
}

/// The steps at the start of a part in which most variables stand still.
fn lull(steps: Steps, part: &Range<usize>) -> Option<Fold> {
    let variables = &steps.model.game.variables;
    let most = FEW_VARIABLES.min(variables.len() / 2);
    let (mut changing, mut end): (Vec<VarId>, _) = (Vec::new(), part.start);
    for step in part.start..=part.end {
        let news =
            variables.indices().filter(|&it| steps.changes(it, step) && !changing.contains(&it));
        let news = news.take(most + 1).collect_vec();
        if changing.len() + news.len() > most {
            break;
        }
        changing.extend(news);
        end = step;
    }
    let names = changing.iter().sorted().map(|&it| variables[it].name.as_str()).collect_vec();
    let predicate = match names.is_empty() {
        true => "change nothing".to_owned(),
        false => format!("change only {}", words::listed(&names, FEW_VARIABLES)),
    };
    let hidden = part.start + LEAD..end;
    (hidden.len() >= SHORTEST_LULL).then(|| Fold::new(hidden, &predicate))
}
