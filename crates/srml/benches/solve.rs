//! Time and peak memory of `srml solve`, or of `srml test` for a model with tests, by family and size.
//!
//!     cargo bench --bench solve                      every family at its usual sizes
//!     cargo bench --bench solve -- grid:32 relay     some of them
//!     cargo bench --bench solve -- --print grid:8    a model's text
//!
//! `SRML_PROGRAM` names another build to measure.

use std::process::{Command, Stdio};
use std::time::Instant;

use itertools::Itertools;
use srml_testing::families::{self, Family};
use wait4::Wait4;

fn main() {
    let (flags, wanted): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|it| it.starts_with("--"));
    let cases = match wanted.is_empty() {
        true => {
            families::all().chain(families::WITH_TESTS).flat_map(|it| cases(it.name)).collect_vec()
        }
        false => wanted.iter().flat_map(|it| cases(it)).collect_vec(),
    };
    if flags.iter().any(|flag| flag == "--print") {
        return cases.into_iter().for_each(|(family, size)| print!("{}", (family.model)(size)));
    }
    if flags.iter().any(|flag| flag == "--one") {
        return cases.into_iter().for_each(|(family, size)| measure(family, size));
    }
    println!(
        "| Family | Size | Text, KB | Longest run | Time, s | Peak memory, MB |\n|---|--:|--:|--:|--:|--:|"
    );
    // A child starts with its parent's peak memory, so each case gets a fresh, small parent.
    for (family, size) in cases {
        let mut parent = Command::new(std::env::current_exe().unwrap());
        assert!(
            parent.args(["--one", &format!("{}:{size}", family.name)]).status().unwrap().success()
        );
    }
}

fn cases(request: &str) -> Vec<(&'static Family, usize)> {
    let (name, size) =
        request.split_once(':').map_or((request, None), |(name, size)| (name, Some(size)));
    let family = families::named(name);
    let sizes =
        size.map_or(family.sizes.to_vec(), |it| vec![it.parse().expect("a size is a number")]);
    sizes.into_iter().map(|size| (family, size)).collect()
}

/// The median of five runs, or of fewer once they have taken five seconds.
fn measure(family: &Family, size: usize) {
    let folder = tempfile::tempdir().unwrap();
    let (model, report) = (folder.path().join("model.srml"), folder.path().join("report.json"));
    let text = (family.model)(size);
    std::fs::write(&model, &text).unwrap();
    let has_tests = family.answers.is_empty();
    let (mut seconds, mut peak) = (Vec::new(), 0);
    while seconds.len() < 5 && seconds.iter().sum::<f64>() < 5.0 {
        let mut command = Command::new(
            std::env::var("SRML_PROGRAM").unwrap_or(env!("CARGO_BIN_EXE_srml").into()),
        );
        command
            .args([if has_tests { "test" } else { "solve" }, "--format", "json", "--timeout", "60"])
            .arg(&model);
        command.stdin(Stdio::null()).stdout(std::fs::File::create(&report).unwrap());
        let started = Instant::now();
        peak = peak.max(command.spawn().unwrap().wait4().unwrap().rusage.maxrss);
        seconds.push(started.elapsed().as_secs_f64());
    }
    seconds.sort_by(f64::total_cmp);

    let report: serde_json::Value =
        serde_json::from_reader(std::io::BufReader::new(std::fs::File::open(report).unwrap()))
            .unwrap();
    let results = report[if has_tests { "tests" } else { "results" }].as_array().unwrap();
    let expected =
        if has_tests { results.iter().map(|_| "yes").join(" ") } else { family.answers.to_owned() };
    let verdicts = results.iter().chain(report["profiles"].as_array().into_iter().flatten());
    let steps = |it: &serde_json::Value| {
        ["prefix", "cycle"]
            .iter()
            .filter_map(|part| it["witness"][part].as_array())
            .map(Vec::len)
            .sum()
    };
    let longest: usize = results.iter().map(steps).max().unwrap_or(0);
    let time = match report["cut_short"].as_str() {
        Some(why) => why.to_owned(),
        None => {
            assert_eq!(
                verdicts.filter_map(|it| it["answer"].as_str()).join(" "),
                expected,
                "{}",
                family.name
            );
            format!("{:.3}", seconds[seconds.len() / 2])
        }
    };
    println!(
        "| {} | {size} | {} | {longest} | {time} | {} |",
        family.name,
        text.len().div_ceil(1000),
        peak >> 20
    );
}
