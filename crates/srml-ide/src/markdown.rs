//! Users' text inside Markdown, and Markdown as plain text.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// The extensions that editors render.
const OPTIONS: Options = Options::ENABLE_STRIKETHROUGH.union(Options::ENABLE_TABLES);

/// Makes a paragraph literal. Some editors show backslashes as they are, so text that is literal
/// already gets none, and other text gets them only where markup could start.
pub(crate) fn escape(text: &str) -> String {
    if is_literal(text) {
        return text.to_owned();
    }
    text.split('\n').map(escape_line).collect::<Vec<_>>().join("\n")
}

fn is_literal(text: &str) -> bool {
    let mut rendered = String::new();
    for event in Parser::new_ext(text, OPTIONS) {
        match event {
            Event::Text(piece) => rendered += &piece,
            Event::SoftBreak => rendered.push('\n'),
            Event::Start(Tag::Paragraph) if !rendered.is_empty() => rendered += "\n\n",
            Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => {}
            _ => return false,
        }
    }
    rendered == text
}

fn escape_line(line: &str) -> String {
    let after_number = line.len() - line.trim_start_matches(|it: char| it.is_ascii_digit()).len();
    let mut escaped = String::new();
    for (index, character) in line.char_indices() {
        let (before, after) = (&line[..index], &line[index + character.len_utf8()..]);
        let is_special = match character {
            '\\' | '`' | '*' | '[' | '~' => true,
            '<' | '&' => after.starts_with(|it: char| !it.is_whitespace()),
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            '#' | '>' | '-' | '+' | '=' | '|' | ':' => index == 0,
            '.' | ')' => index > 0 && index == after_number,
            _ => false,
        };
        escaped.extend(is_special.then_some('\\').into_iter().chain([character]));
    }
    escaped
}

/// For clients that show no Markdown. Names keep their backquotes, as in diagnostics.
pub fn plain_text(markdown: &str) -> String {
    let mut text = String::new();
    for event in Parser::new_ext(markdown, OPTIONS) {
        match event {
            Event::Text(piece) => text += &piece,
            Event::Code(name) => text += &format!("`{name}`"),
            Event::Start(Tag::Item) => text += "- ",
            Event::End(TagEnd::Paragraph) => text += "\n\n",
            Event::SoftBreak | Event::End(TagEnd::Item | TagEnd::List(_) | TagEnd::CodeBlock) => {
                text.push('\n')
            }
            _ => {}
        }
    }
    text.trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_prose_gets_no_backslash() {
        for text in ["test-and-set (v2.1): a_b -> c * 2, x < y & z [1]!", "50% of #3 = a/b + \"c\""]
        {
            assert_eq!(escape(text), text);
        }
    }

    #[test]
    fn any_comment_renders_as_itself() {
        let pieces: Vec<&str> =
            "a b 1 * ** _ ` ``` [ ] ( ) < > <b> &lt; & # - --- + = | : . ~ ~~ \\ ! http://x"
                .split(' ')
                .chain([" ", "\n"])
                .collect();
        for seed in 0..20_000 {
            let mut seeded = srml_testing::Seeded::new(seed);
            let text: String = (0..8).map(|_| seeded.pick(&pieces)).collect();
            let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
            let text = lines.collect::<Vec<_>>().join("\n");
            assert_eq!(plain_text(&escape(&text)), text, "seed {seed}");
        }
    }
}
