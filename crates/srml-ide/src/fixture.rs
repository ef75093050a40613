//! Models for tests. In a fixture, `$0` is the cursor, and `$M` and `$N` are two small modules.

use srml_analysis::Analysis;
use srml_syntax::TextSize;

pub(crate) const M: &str = "module m controls a, b init :: true ~> a' := true;";
const N: &str = "module n controls c init :: true ~> c' := true;";

pub(crate) fn at_cursor(fixture: &str) -> (Analysis, TextSize) {
    let fixture = fixture.replace("$M", M).replace("$N", N);
    (Analysis::new(fixture.replace("$0", "")), TextSize::new(fixture.find("$0").unwrap() as u32))
}
