//! Seeded edits that insert, replace or delete a few characters, to test recovery from broken text.

use std::ops::Range;

use crate::print::print;
use crate::samples::{MEASURE_MODEL, PAYOFF_MODEL, TYPED_MODEL};
use crate::seeded::plain::Seeded;

const FRAGMENTS: &[&str] = &[
    "maximize ",
    ", minimize",
    "[go] ",
    "",
    "",
    " ",
    "\n",
    "\r\n",
    "\r",
    "\t",
    "v0",
    "v1",
    "x",
    "_1",
    "é",
    "😀",
    "∧",
    "¬",
    "’",
    "\u{a0}",
    "\u{feff}",
    "(",
    ")",
    "()",
    "!",
    "'",
    ";",
    ",",
    ":",
    "::",
    ":=",
    "=",
    "~>",
    "->",
    "<->",
    "-",
    "--",
    "-->",
    ">",
    "~",
    " -- note\n",
    "//",
    "#",
    "/*",
    "*/",
    "&&",
    "[]",
    " and ",
    " or ",
    " U ",
    " AND ",
    "G ",
    "GF ",
    "X ",
    "true",
    "True",
    "1",
    " module ",
    " Module ",
    " controls ",
    " controls goal, ",
    ", G",
    " init ",
    " update ",
    " Update ",
    " goal ",
    " goals ",
    " payoffs ",
    " property ",
    "environment",
    ", v0' := v1",
    ":: true ~> v0' := v0;",
    "[",
    "]",
    "{",
    "}",
    "..",
    "[i]",
    " in ",
    " if ",
    " then ",
    " else ",
    " for ",
    "for k in 0..1:",
    "any",
    "skip",
    "count(",
    "max(",
    " const ",
    " type ",
    " define ",
    " R ",
    " W ",
    " + ",
    "*",
    "/",
    "%",
    "<",
    "!=",
    "==",
    "?",
    "0",
    "99999999999",
    "N",
    "i",
    "red",
    " worth ",
    " concept ",
    "strong",
    " profile ",
    " strategy ",
    " remembers ",
    "wins(",
    "payoff(m[0])",
];

pub struct Edit {
    pub range: Range<usize>,
    pub text: &'static str,
}

impl Edit {
    pub fn apply(&self, text: &mut String) {
        text.replace_range(self.range.clone(), self.text);
    }
}

impl Seeded {
    pub fn edit(&mut self, text: &str) -> Edit {
        let start = text.floor_char_boundary(self.rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + self.pick(&[0, 0, 0, 1, 1, 2, 5, 30]));
        Edit { range: start..end, text: self.pick(FRAGMENTS) }
    }

    /// A seeded game's text, or else the typed model or the one with payoffs, after some edits.
    pub fn damaged_model(&mut self, edits: usize) -> String {
        let mut text = if self.rng.bool() {
            print(&self.game())
        } else {
            self.pick(&[TYPED_MODEL, PAYOFF_MODEL, MEASURE_MODEL]).to_owned()
        };
        for _ in 0..edits {
            self.edit(&text).apply(&mut text);
        }
        text
    }
}
