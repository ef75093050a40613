//! What `--format` takes, command by command. The comments on the values are the help text.

use clap::ValueEnum;
use srml_report::picture::PictureFormat;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum CheckFormat {
    Text,
    Json,
    Github,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum TestFormat {
    Text,
    Json,
    Junit,
    Github,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum SolveFormat {
    /// The verdicts, with their runs and reasons
    Text,
    /// The same for a program to read
    Json,
    /// Only the first witness's strategies, as a profile to add to the model
    Srml,
    /// The verdicts, for a spreadsheet
    Csv,
    /// The verdicts and the witnesses, as tables for a paper
    Latex,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum ForceFormat {
    Text,
    Json,
    Srml,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum GraphFormat {
    /// For Graphviz to lay out
    Dot,
    /// A finished picture
    Svg,
    /// The same picture for LaTeX
    Tikz,
}

impl SolveFormat {
    /// The format of diagnostics, which are text beside anything but JSON.
    pub(crate) fn basic(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Text }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Srml => "srml",
            Self::Csv => "csv",
            Self::Latex => "latex",
        }
    }
}

impl ForceFormat {
    /// The format of diagnostics, which are text beside a printed profile.
    pub(crate) fn basic(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Text }
    }
}

impl From<GraphFormat> for PictureFormat {
    fn from(format: GraphFormat) -> Self {
        match format {
            GraphFormat::Dot => Self::Dot,
            GraphFormat::Svg => Self::Svg,
            GraphFormat::Tikz => Self::Tikz,
        }
    }
}
