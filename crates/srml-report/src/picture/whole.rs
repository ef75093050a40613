//! The picture of a whole game with an answer's run in it, in any format.

use srml_model::{Answer, Game, Question};

use super::commands::CommandLabels;
use super::drawing::Drawing;
use super::graph::{Graph, Limits};
use crate::words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PictureFormat {
    Dot,
    Svg,
    Tikz,
}

impl PictureFormat {
    pub fn limits(self) -> Limits {
        match self {
            Self::Dot => Limits::DOT,
            Self::Svg | Self::Tikz => Limits::SVG,
        }
    }
}

impl Graph {
    /// The tree of a game that ends, and otherwise its states. `reachable` is their number, if it is known.
    pub fn of_game(
        game: &Game,
        commands: &CommandLabels,
        format: PictureFormat,
        answer: &Answer,
        reachable: Option<&str>,
    ) -> Graph {
        let (limits, run) = (format.limits(), answer.witness.as_ref().map(|it| &it.run));
        match Graph::tree(game, commands, limits, run) {
            Some(tree) => tree.noting(what_is_marked(game, answer)),
            None => Graph::states(game, commands, limits, reachable)
                .showing(game, commands, format, answer),
        }
    }

    /// Marks an answer's run in a graph of states. If a laid-out picture cannot hold the whole graph, it
    /// gets only a sample.
    pub fn showing(
        self,
        game: &Game,
        commands: &CommandLabels,
        format: PictureFormat,
        answer: &Answer,
    ) -> Graph {
        let graph = match format {
            PictureFormat::Dot => self,
            PictureFormat::Svg | PictureFormat::Tikz => self.sampled(Limits::SAMPLE),
        };
        let graph = graph.noting(what_is_marked(game, answer));
        match &answer.witness {
            Some(witness) => graph.marking(game, commands, &witness.run),
            None => graph,
        }
    }

    pub fn is_tree(&self) -> bool {
        self.is_tree
    }

    pub fn draw(&self) -> Drawing {
        if self.is_tree { self.draw_as_tree() } else { self.draw_in_rows() }
    }

    pub fn print(&self, format: PictureFormat) -> String {
        match format {
            PictureFormat::Dot => self.dot(),
            PictureFormat::Svg => self.draw().svg(),
            PictureFormat::Tikz => self.draw().tikz(),
        }
    }
}

fn what_is_marked(game: &Game, answer: &Answer) -> String {
    if answer.witness.is_none() {
        return format!("{}; no run is marked.", words::headline(game, answer));
    }
    let kind = words::equilibrium(game.concept);
    let subject = match answer.question {
        Question::Profile(profile) => format!("the run of {}", game.profiles[profile].name),
        Question::NonEmptiness => format!("a {kind}"),
        Question::ENash(_) => format!("a {kind} that satisfies the property"),
        Question::ANash(_) | Question::Force { .. } => {
            format!("a {kind} that violates the property")
        }
    };
    format!("Bold lines mark {subject}.")
}
