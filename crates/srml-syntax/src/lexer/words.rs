//! What a word is, judged by its neighbours.
//!
//! The words of typed models are not reserved, so each is a keyword only where no name could stand.
//! In the same places a misspelt keyword is read as the keyword, so that the parser can name the
//! slip and carry on.

use super::raw::{CLOSING_WORDS, INFIX_WORDS, QUANTIFIERS, Token};
use crate::tree::SyntaxKind::{self, *};

/// How other tools spell operators that SRML has.
const FOREIGN_PREFIXES: [(&str, SyntaxKind); 6] = [
    ("not", Not),
    ("always", Always),
    ("globally", Always),
    ("eventually", Eventually),
    ("finally", Eventually),
    ("next", Next),
];
const FOREIGN_INFIXES: [(&str, SyntaxKind); 6] =
    [("and", And), ("or", Or), ("u", Until), ("until", Until), ("implies", Implies), ("iff", Iff)];

/// The operator that a word such as `always` or `GF` stands for in front of an operand.
pub fn prefix_meant_by(word: &str) -> Option<SyntaxKind> {
    let foreign = FOREIGN_PREFIXES.iter().find(|it| word.eq_ignore_ascii_case(it.0));
    foreign
        .map(|it| it.1)
        .or_else(|| word.chars().all(|it| "XFG".contains(it)).then_some(JoinedOperators))
}

fn infix_meant_by(word: &str) -> Option<SyntaxKind> {
    FOREIGN_INFIXES.iter().find(|it| word.eq_ignore_ascii_case(it.0)).map(|it| it.1)
}

/// The keyword that a word stands for at the start of a goal.
pub(super) fn measure_keyword(word: &str) -> Option<SyntaxKind> {
    match word {
        "maximize" | "maximise" => Some(MaximizeKw),
        "minimize" | "minimise" => Some(MinimizeKw),
        _ => None,
    }
}

/// A word among the significant tokens. Those before it have their final kinds.
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Token],
    pub(super) index: usize,
    /// The kind of the token before. The end of bounds such as `[0..2]` counts as an operator,
    /// and the end of a label as the `::` before it.
    pub(super) before: SyntaxKind,
    /// It stands directly in a `controls` or `remembers` list, outside all brackets.
    pub(super) is_in_controls: bool,
    pub(super) declared_keywords: &'a [SyntaxKind],
    pub(super) declares_measure_word: bool,
}

impl Word<'_> {
    /// The kind and text of the token at an offset from this word.
    pub(super) fn at(&self, offset: isize) -> (SyntaxKind, &str) {
        let token = self.index.checked_add_signed(offset).and_then(|at| self.tokens.get(at));
        token.map_or((End, ""), |it| (it.kind, &self.text[it.range]))
    }

    /// `None` if the word keeps the kind that its spelling gives it.
    pub(super) fn kind(&self) -> Option<SyntaxKind> {
        let (kind, word) = self.at(0);
        if !word.starts_with(|it: char| it.is_ascii_alphabetic()) {
            None
        } else if self.is_label() {
            Some(Name)
        } else if kind != Name {
            self.is_keyword_used_as_name().then_some(Name)
        } else if matches!(self.at(1).0, Prime | Becomes) {
            None
        } else if self.is_operand() {
            self.in_place_of_operand()
        } else if self.before == LeadsTo {
            (word == "skip" && !matches!(self.at(1).0, OpenSquare | Equals)).then_some(SkipKw)
        } else if self.before.ends_operand()
            || matches!(self.before, End | Semicolon | InitKw | UpdateKw | SkipKw)
        {
            self.declaration_keyword()
                .or_else(|| self.concept_or_profile_keyword())
                .or_else(|| self.misspelt_item_keyword())
                .or_else(|| self.after_operand_or_entry())
        } else {
            None
        }
    }

    fn is_label(&self) -> bool {
        self.before == OpenSquare && (self.at(-2).0, self.at(1).0) == (Bullet, CloseSquare)
    }

    /// Whether a word such as `maximize` stands where a goal starts, and could not be a name there.
    fn starts_measure(&self) -> bool {
        let (after, next_word) = self.at(1);
        let may_be_name = after == Open
            || !self.precedes_operand()
            || matches!(next_word, "const" | "type" | "define" | "concept" | "profile");
        let is_last = matches!(after, Semicolon | Bullet | End) || after.is_structure_keyword();
        matches!(self.before, Bullet | Colon)
            && !self.is_in_controls
            && (after.starts_operand() || is_last)
            && !(self.declares_measure_word && may_be_name)
    }

    fn is_operand(&self) -> bool {
        let before = self.before;
        before.is_prefix_operator()
            || before.is_infix_operator()
            || before.is_comparison()
            || before.is_arithmetic()
            || matches!(
                before,
                Bullet
                    | Open
                    | OpenSquare
                    | OpenBrace
                    | Becomes
                    | Colon
                    | DotDot
                    | InKw
                    | IfKw
                    | ThenKw
                    | ElseKw
                    | WorthKw
                    | MaximizeKw
                    | MinimizeKw
                    | AnyKw
                    | HasKw
                    | ForceKw
            )
            || (before == Comma && !self.is_in_controls)
    }

    /// Whether the next token can only begin an operand, and could not be an operator.
    fn precedes_operand(&self) -> bool {
        let (kind, word) = self.at(1);
        let closes = CLOSING_WORDS.contains(&word) && self.at(2).0.starts_operand();
        kind.starts_operand() && kind != Minus && !INFIX_WORDS.contains(&word) && !closes
    }

    /// A keyword as a variable is one mistake, reported at its declaration.
    fn is_keyword_used_as_name(&self) -> bool {
        let after = self.at(1).0;
        let is_read = self.is_operand()
            && self.declared_keywords.contains(&self.at(0).0)
            && !after.starts_operand()
            && after != Bullet;
        let is_declared = match (self.before, after) {
            (ControlsKw | RemembersKw | Comma, Comma | InitKw | Colon) => self.is_in_controls,
            (ConstKw | TypeKw | DefineKw, Equals) | (ModuleKw, ControlsKw) => true,
            _ => false,
        };
        is_declared || is_read || (after, self.at(2).0) == (Prime, Becomes)
    }

    fn in_place_of_operand(&self) -> Option<SyntaxKind> {
        let (word, (after, next_word)) = (self.at(0).1, self.at(1));
        match word {
            _ if measure_keyword(word).is_some() && self.starts_measure() => measure_keyword(word),
            "for"
                if self.before == Bullet
                    && after == Name
                    && (self.precedes_operand() || self.at(2).1 == "in") =>
            {
                Some(ForKw)
            }
            "if" if self.precedes_operand()
                || (after.starts_operand() && self.has_then_ahead()) =>
            {
                Some(IfKw)
            }
            _ if after == Open => {
                // What lies past a `::` can be reparsed alone, so it must not count.
                let has_binder = self.at(2).0 != Bullet && self.at(3).1 == "in";
                (QUANTIFIERS.contains(&word) && has_binder).then_some(QuantifierKw)
            }
            // This is a half-typed entry or declaration, with the next declaration below it.
            "const" | "type" | "define" if self.precedes_operand() && self.at(2).0 == Equals => {
                self.declaration_keyword()
            }
            "concept" | "profile" | "strategy" if self.precedes_its_name() => {
                self.concept_or_profile_keyword()
            }
            _ if self.precedes_operand() && infix_meant_by(next_word).is_none() => {
                prefix_meant_by(word)
            }
            _ => None,
        }
    }

    /// `if - x` may begin a condition, or subtract from a variable named `if`.
    fn has_then_ahead(&self) -> bool {
        let mut rest = (2..256)
            .map(|it| self.at(it))
            .take_while(|it| !matches!(it.0, Semicolon | Bullet | End));
        rest.any(|it| it.1 == "then")
    }

    fn declaration_keyword(&self) -> Option<SyntaxKind> {
        let (word, after) = (self.at(0).1, self.at(1).0);
        if word == "label" && self.at(1).1 == "\"" {
            return Some(DefineKw);
        }
        let keyword = [ConstKw, TypeKw, DefineKw].into_iter().find(|it| is_miscased(word, *it));
        let keyword = keyword.or((word == "formula").then_some(DefineKw))?;
        let has_type = matches!(self.at(1).1, "int" | "bool" | "double") && self.at(2).0 == Name;
        let is_whole = has_type || (after == Name && matches!(self.at(2).0, Equals | Open));
        let continues_formula =
            after.is_infix_operator() || matches!(after, OpenSquare | LeadsTo | ControlsKw);
        (is_whole || (!self.before.ends_operand() && !continues_formula)).then_some(keyword)
    }

    /// Where an item can start, two names in a row are a keyword and what it declares.
    fn misspelt_item_keyword(&self) -> Option<SyntaxKind> {
        let may_start_item = matches!(self.before, End | Semicolon) || self.at(-2).0 == ProfileKw;
        if !may_start_item || self.at(1).0 != Name {
            return None;
        }
        let candidates: &[SyntaxKind] = match (self.at(0).1, self.at(2)) {
            ("constant", (Equals, _)) => return Some(ConstKw),
            ("typedef" | "enum", (Equals, _)) => return Some(TypeKw),
            ("def" | "let", (Equals | Open, _)) => return Some(DefineKw),
            (_, (Equals, _)) => &[ConstKw, TypeKw, DefineKw],
            (_, (Open, _)) => &[DefineKw],
            (_, (Semicolon | Colon, _)) => &[ConceptKw],
            (_, (_, "strategy")) => &[ProfileKw],
            (_, (InitKw | UpdateKw | OpenSquare, _) | (_, "remembers")) => &[StrategyKw],
            _ => &[],
        };
        candidates.iter().copied().find(|it| resembles(self.at(0).1, *it))
    }

    /// Whether a name follows that could neither continue a formula nor begin the next item.
    fn precedes_its_name(&self) -> bool {
        let (after, next_word) = self.at(1);
        after == Name
            && self.precedes_operand()
            && infix_meant_by(next_word).is_none()
            && !matches!(next_word, "const" | "type" | "define")
    }

    fn concept_or_profile_keyword(&self) -> Option<SyntaxKind> {
        let (word, after) = (self.at(0).1, self.at(1).0);
        let keyword =
            [ConceptKw, ProfileKw, StrategyKw].into_iter().find(|it| is_miscased(word, *it))?;
        let is_name = after.is_infix_operator()
            || after.is_comparison()
            || matches!(after, OpenSquare | LeadsTo | ControlsKw | Comma | Colon);
        (!is_name).then_some(keyword)
    }

    fn after_operand_or_entry(&self) -> Option<SyntaxKind> {
        let (word, after, follows_operand) =
            (self.at(0).1, self.at(1).0, self.before.ends_operand());
        match (word, after) {
            // No operator stands before `=`, so this is a name, as in `const int W = 3`.
            ("R" | "W", Equals) => None,
            ("in", _) if follows_operand => Some(InKw),
            ("then", _) if follows_operand => Some(ThenKw),
            ("else", _) if follows_operand => Some(ElseKw),
            ("R", _) if follows_operand && !self.is_in_controls => Some(Release),
            ("W", _) if follows_operand && !self.is_in_controls => Some(WeakUntil),
            _ if follows_operand
                && !self.is_in_controls
                && (is_miscased(word, WorthKw)
                    || (after.starts_operand() && resembles(word, WorthKw))) =>
            {
                Some(WorthKw)
            }
            _ if (self.at(-2).0 == StrategyKw || self.before == CloseSquare)
                && resembles(word, RemembersKw)
                && (after == Name || word == "remembers") =>
            {
                Some(RemembersKw)
            }
            _ if word.eq_ignore_ascii_case("payoffs") => Some(PayoffsKw),
            (_, Bullet) => {
                [InitKw, UpdateKw, GoalKw, PropertyKw].into_iter().find(|it| resembles(word, *it))
            }
            _ if word.eq_ignore_ascii_case("goals") => Some(OldGoalsKw),
            (_, Name)
                if (self.at(-2).0 == ModuleKw || self.before == CloseSquare)
                    && resembles(word, ControlsKw) =>
            {
                Some(ControlsKw)
            }
            (_, Name)
                if resembles(word, ModuleKw)
                    && (resembles(self.at(2).1, ControlsKw) || self.at(2).0 == OpenSquare) =>
            {
                Some(ModuleKw)
            }
            _ => infix_meant_by(word).filter(|_| follows_operand && after.starts_operand()),
        }
    }
}

fn is_miscased(word: &str, keyword: SyntaxKind) -> bool {
    keyword.spelling().is_some_and(|spelling| word.eq_ignore_ascii_case(spelling))
}

fn resembles(word: &str, keyword: SyntaxKind) -> bool {
    keyword.spelling().is_some_and(|spelling| {
        word.len() <= 12
            && strsim::osa_distance(&word.to_ascii_lowercase(), spelling)
                <= (spelling.len() - 1) / 2
    })
}
