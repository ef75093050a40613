//! Text and formulas for LaTeX. They need no package, and work with any engine and font encoding.

/// Users' text, such that none of it is markup.
pub(crate) fn text(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            // The braces keep these from forming ligatures, and from being read as arguments of `\\`.
            '[' | ']' | '*' | '!' | '?' | '`' | '\'' => escaped.extend(['{', character, '}']),
            '-' if escaped.ends_with('-') => escaped += "{}-",
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            '"' => escaped += "''",
            '…' => escaped += r"\dots{}",
            '↑' => escaped += r"$\uparrow$",
            '↓' => escaped += r"$\downarrow$",
            ' '..='~' => escaped.push(character),
            // pdfTeX stops at most other characters.
            _ => escaped += &format!("U+{:04X}", u32::from(character)),
        }
    }
    escaped
}

/// A formula in standard spelling, with the symbols of a paper.
pub(crate) fn formula(formula: &str) -> String {
    let is_in_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let (mut parts, mut rest) = (Vec::new(), formula.trim_start());
    while let Some(first) = rest.chars().next() {
        let operator =
            ["<->", "->", "!=", "<=", ">=", ".."].into_iter().find(|it| rest.starts_with(it));
        let word = rest.find(|it| !is_in_word(it)).unwrap_or(rest.len());
        let length = operator.map_or(word.max(first.len_utf8()), str::len);
        parts.push(mathematics(&rest[..length]));
        rest = rest[length..].trim_start();
    }
    format!("${}$", parts.join(" "))
}

fn mathematics(token: &str) -> String {
    let symbol = match token {
        "!" => r"\neg",
        "and" => r"\wedge",
        "or" => r"\vee",
        "->" => r"\rightarrow",
        "<->" => r"\leftrightarrow",
        "!=" => r"\neq",
        "<=" => r"\leq",
        ">=" => r"\geq",
        "*" => r"\cdot",
        "%" => r"\bmod",
        "in" => r"\in",
        "forall" => r"\forall",
        "exists" => r"\exists",
        "{" => r"\{",
        "}" => r"\}",
        ".." => r"\,..\,",
        "," => r",\allowbreak",
        "(" | ")" | "[" | "]" | "+" | "-" | "/" | "=" | "<" | ">" | ":" | "'" => token,
        "X" | "F" | "G" => return format!(r"\mathop{{\mathbf{{{token}}}{{}}}}"),
        "U" | "R" | "W" => return format!(r"\mathbin{{\mathbf{{{token}}}}}"),
        "if" | "then" | "else" => return format!(r"\mathrel{{\mathrm{{{token}}}}}"),
        _ if token.bytes().all(|it| it.is_ascii_digit()) => token,
        _ => return format!(r"\mbox{{\textit{{{}}}}}", text(token)),
    };
    symbol.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(text(r"\input{a_b} 5% $x$"), r"\textbackslash{}input\{a\_b\} 5\% \$x\$");
        assert_eq!(text("[0] --- é\n"), "{[}0{]} -{}-{}- U+00E9U+000A");
    }

    #[test]
    fn a_formula_has_the_symbols_of_a_paper() {
        let shown =
            r"$\mathop{\mathbf{G}{}} ( \neg \mbox{\textit{a\_b}} \vee \mbox{\textit{n}} \leq 2 )$";
        assert_eq!(formula("G (!a_b or n <= 2)"), shown);
    }
}
