//! Formatting keeps every token and comment, and is a fixed point. A word such as `if` must also
//! keep its kind, which depends on what stands round it.

#![no_main]

use srml_syntax::{Parse, SyntaxKind, format};

fn tokens(parse: &Parse) -> Vec<(SyntaxKind, &str)> {
    let mut tokens = Vec::new();
    parse.file().0.visit_tokens(&mut |token| tokens.push((token.kind, token.text)));
    tokens.retain(|(kind, _)| *kind != SyntaxKind::Whitespace);
    tokens
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = Parse::new(text);
    let Some(formatted) = format(&parse, text) else { return };
    let again = Parse::new(&formatted);
    assert_eq!(tokens(&again), tokens(&parse));
    assert_eq!(format(&again, &formatted), Some(formatted));
});
