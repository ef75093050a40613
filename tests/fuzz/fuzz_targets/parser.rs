//! Any bytes give a lossless tree and diagnostics that can be shown, also after an edit.

#![no_main]

use srml_analysis::{Analysis, Level, Levels, Overrides};
use srml_syntax::{Parse, TextRange, TextSize};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let thread = std::thread::Builder::new().stack_size(srml_analysis::STACK_BYTES);
    std::thread::scope(|scope| _ = thread.spawn_scoped(scope, || check(bytes)).unwrap());
});

fn check(bytes: &[u8]) {
    let Ok((input, _)) = srml_syntax::decode(bytes) else { return };
    // What stands between the first two `@` is typed in after the rest has been parsed.
    let mut parts = input.splitn(3, '@');
    let [before, typed, after] = [(); 3].map(|()| parts.next().unwrap_or(""));
    let mut analysis = Analysis::new([before, after].concat());
    analysis.edit(TextRange::empty(TextSize::of(before)), typed);
    assert_eq!(analysis.parse().syntax().to_string(), [before, typed, after].concat());
    assert!(*analysis.parse() == Parse::new(analysis.text()));

    let diagnostics = analysis.diagnostics(&[], &Levels::default());
    // An error in an assertion leaves the game as it is.
    let has_error = diagnostics.iter().any(|it| it.level == Level::Error);
    assert!(
        has_error == analysis.game().is_none() || has_error && !analysis.hir().tests.is_empty()
    );
    plan_tests(&analysis);
    diagnostics.iter().flat_map(|it| &it.fixes).for_each(|fix| _ = fix.apply(analysis.text()));
    srml_report::excerpts("fuzz", &analysis, &diagnostics[..diagnostics.len().min(3)]);

    analysis.edit(TextRange::at(TextSize::of(before), TextSize::of(typed)), "");
    assert!(*analysis.parse() == Parse::new(analysis.text()));
}

/// Makes the games that the first few assertions are about.
fn plan_tests(analysis: &Analysis) {
    let under = |overrides: Overrides| {
        let mut other = Analysis::new(analysis.text().to_owned());
        other.set_overrides(overrides).ok()?;
        other.first_error().is_none().then_some(other)
    };
    for assertion in analysis.assertions().iter().take(4) {
        analysis.assertion_text(assertion.node);
        let constants = assertion.constants.clone().ok();
        let given =
            constants.and_then(|constants| under(Overrides { constants, ..Overrides::default() }));
        for batch in given.into_iter().flat_map(|it| it.batches(&[(0, assertion)]).0) {
            under(batch.overrides);
        }
    }
}
