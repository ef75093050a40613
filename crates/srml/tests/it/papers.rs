//! CSV and LaTeX, from the command line and from the server. `scripts/test-figures` compiles the LaTeX.

use expect_test::expect;
use serde_json::json;

use crate::support::{URI, example, fixture, opened, run};

const SIGNED: &str = "const K = 1;
module m controls n : -1..1
  init :: true ~> n' := any;
  update :: true ~> skip;
  goal :: maximize n - 3 * K;
property :: -n < 0; :: [in_range] max(n, 0) <= K;";

fn solved(model: &str, options: &[&str]) -> String {
    let output = run(&[&["solve", "-"], options].concat(), model);
    assert_eq!(output.status, 0, "{}", output.stderr);
    output.stdout
}

#[test]
fn csv_has_a_row_for_each_question_and_no_cell_that_a_spreadsheet_would_run() {
    expect![[r#"
        Question,Name,Formula,Concept,Answer,Note
        Non-emptiness,,,nash,yes,A Nash equilibrium exists
        E-Nash,,'-n < 0,nash,yes,Holds in some Nash equilibrium
        A-Nash,,'-n < 0,nash,yes,Holds in every Nash equilibrium
        E-Nash,in_range,"max(n, 0) <= K",nash,yes,Holds in some Nash equilibrium
        A-Nash,in_range,"max(n, 0) <= K",nash,yes,Holds in every Nash equilibrium
    "#]]
    .assert_eq(&solved(SIGNED, &["--format", "csv"]).replace("\r\n", "\n"));
}

#[test]
fn a_sweep_names_its_columns_by_their_properties() {
    let csv = solved(SIGNED, &["--const", "K=0..1", "--format", "csv"]);
    let rows =
        Vec::from_iter(csv.lines().map(|it| it.split(',').take(7).collect::<Vec<_>>().join("|")));
    let heading =
        "K|Equilibrium|Total payoff|E-Nash -n < 0|A-Nash -n < 0|E-Nash in_range|A-Nash in_range";
    assert_eq!(rows, [heading, "0|yes|1|yes|yes|no|no", "1|yes|-2|yes|yes|yes|yes"]);
    let latex = solved(SIGNED, &["--const", "K=0..1", "--format", "latex"]);
    assert!(latex.contains(r"\multicolumn{2}{l}{in\_range}") && latex.contains("$-$2"), "{latex}");
}

#[test]
fn latex_has_the_verdicts_and_then_the_witness() {
    expect![[r#"
        \noindent Verdicts under the concept \texttt{nash}: no player gains by deviating alone.

        \nopagebreak\smallskip
        \noindent\begin{tabular}{llll}
        \hline
        Question & Name & Formula & Answer \\
        \hline
        Non-emptiness &  &  & yes \\
        E-Nash &  & $- \mbox{\textit{n}} < 0$ & yes \\
        A-Nash &  & $- \mbox{\textit{n}} < 0$ & yes \\
        E-Nash & in\_range & $\mbox{\textit{max}} ( \mbox{\textit{n}} ,\allowbreak 0 ) \leq \mbox{\textit{K}}$ & yes \\
        A-Nash & in\_range & $\mbox{\textit{max}} ( \mbox{\textit{n}} ,\allowbreak 0 ) \leq \mbox{\textit{K}}$ & yes \\
        \hline
        \end{tabular}

        \bigskip
        \noindent A Nash equilibrium in which m gets -2. It satisfies $- \mbox{\textit{n}} < 0$ and satisfies \emph{in\_range}.

        \nopagebreak\smallskip
        \noindent\begin{tabular}{rl}
        \hline
        \multicolumn{1}{l}{} & \multicolumn{1}{l}{m} \\
        step & n \\
        \hline
        0 & 1 \\
         & \multicolumn{1}{l}{\itshape The game has ended.} \\
        \hline
        \end{tabular}
    "#]].assert_eq(&solved(SIGNED, &["--format", "latex"]));
    assert_eq!(
        solved(SIGNED, &["--format", "latex", "--brief"]).matches("begin{tabular}").count(),
        1
    );
}

#[test]
fn an_option_that_a_format_has_no_place_for_is_refused() {
    for (format, option) in [("csv", "--outcomes"), ("latex", "--strategies"), ("json", "--brief")]
    {
        let output = run(&["solve", "-", "--format", format, option], SIGNED);
        assert_eq!((output.status, &*output.stdout), (2, ""));
        assert!(output.stderr.contains(option));
    }
}

#[test]
fn the_server_exports_what_the_command_line_prints() {
    for model in [fixture("rent"), example("deterrence")] {
        let mut client = opened(&model, "manual");
        for format in ["csv", "latex", "dot", "svg", "tikz"] {
            let command = if matches!(format, "csv" | "latex") { "solve" } else { "graph" };
            let printed = run(&[command, "-", "--format", format], &model).stdout;
            assert_eq!(
                client.command("srml.export", json!({ "uri": URI, "format": format })),
                printed
            );
        }
    }
}
