//! What to say about words and operators from PRISM, NuSMV, MCMAS and programming languages.

/// What to say about an operator, and SRML's own spelling if it has one.
pub(super) struct Habit {
    pub(super) message: String,
    pub(super) standard: Option<&'static str>,
}

/// For a token that the grammar does not allow where it stands.
pub(super) fn operator(written: &str, follows_operand: bool) -> Option<Habit> {
    let standard = match (written, follows_operand) {
        ("~", _) => "!",
        ("=>" | "⇒", _) => "->",
        ("<=>" | "⇔" | "xnor", true) => "<->",
        ("<>" | "/=", true) => "!=",
        ("mod", true) => "%",
        ("div", true) => "/",
        ("V" | "release", true) => "R",
        ("xor" | "XOR" | "⊕", true) => {
            let message = format!(
                "SRML has no `{written}`: write `a != b`, or for temporal formulas `!(a <-> b)`"
            );
            return Some(Habit { message, standard: Some("!=") });
        }
        ("S" | "T" | "B" | "since", true) => {
            return Some(Habit { message: past(written), standard: None });
        }
        ("\"", false) => {
            let message = "a name is written without quotes".into();
            return Some(Habit { message, standard: None });
        }
        ("[]", true) => {
            return Some(Habit {
                message: "an index belongs between these brackets".into(),
                standard: None,
            });
        }
        _ => return None,
    };
    Some(Habit {
        message: format!("SRML writes `{written}` as `{standard}`"),
        standard: Some(standard),
    })
}

/// What to say about a name that stands in front of an operand, if it is an operator elsewhere.
pub fn prefix(written: &str) -> Option<String> {
    match written {
        "Y" | "Z" | "O" | "H" | "once" | "previously" | "historically" => Some(past(written)),
        "A" | "E" | "AG" | "AF" | "AX" | "EG" | "EF" | "EX" => Some(format!(
            "`{written}` belongs to CTL; a goal or property speaks of one run, with `X`, `F`, `G` and `U`"
        )),
        "case" => Some("SRML has no `case`: write `if c then a else if d then b else …`".into()),
        _ => None,
    }
}

pub(super) const NO_CHANCE: &str = "SRML has no probabilities: write one command for each outcome, or `x' := any`, and a player chooses";

/// A part of a file in another language.
pub(super) struct ForeignItem {
    pub(super) advice: &'static str,
    /// It is only this word, and nothing needs to take its place.
    pub(super) is_needless: bool,
}

/// For a word that stands where an item or an entry could start.
pub(super) fn item(word: &str) -> Option<ForeignItem> {
    let (advice, is_needless) = match word {
        "endmodule" => ("a module ends where the next item starts, so leave it out", true),
        "dtmc" | "ctmc" | "mdp" | "pomdp" | "pta" | "smg" | "csg" | "tsg" | "lts" => {
            ("every model is a concurrent game without chance, so leave it out", true)
        }
        "global" => {
            ("each variable stands after `controls` in one module, and all can read it", false)
        }
        "rewards" => ("give a player's goals their worths, as in `goal :: G F a worth 3;`", false),
        "player" => ("each `module` is a player", false),
        "system" => ("all modules move together at every step", false),
        "LTLSPEC" | "CTLSPEC" | "SPEC" | "INVARSPEC" => {
            ("write `property`, and then `:: formula;`", false)
        }
        _ => return None,
    };
    Some(ForeignItem { advice, is_needless })
}

fn past(written: &str) -> String {
    format!(
        "`{written}` is a past operator, and SRML has none: keep what happened in a variable, or say it with `X`, `U` and `W`"
    )
}
