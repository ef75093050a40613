//! Operators that people bring from PRISM, NuSMV, MCMAS and programming languages.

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
        ("xor" | "XOR" | "^" | "⊕", true) => {
            let message = format!(
                "SRML has no `{written}`: write `a != b`, or for temporal formulas `!(a <-> b)`"
            );
            return Some(Habit { message, standard: Some("!=") });
        }
        ("S" | "T" | "B" | "since", true) => {
            return Some(Habit { message: past(written), standard: None });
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
        _ => None,
    }
}

fn past(written: &str) -> String {
    format!(
        "`{written}` is a past operator, and SRML has none: keep what happened in a variable, or say it with `X`, `U` and `W`"
    )
}
