use expect_test::expect;
use srml_syntax::{MAX_FILE_BYTES, Parse, ProblemKind, TextRange};
use srml_testing::{PAYOFF_MODEL, Seeded};

fn in_goal(formula: &str) -> String {
    format!("module m controls a init :: true ~> a' := true; goal :: {formula};")
}

fn kinds(text: &str) -> Vec<ProblemKind> {
    Parse::new(text).problems().iter().map(|problem| problem.kind).collect()
}

#[test]
fn chains_are_flat_and_follow_precedence() {
    let tree = format!("{:#?}", Parse::new("property::a or!b U c or(d);").syntax());
    let nodes =
        tree.lines().filter(|line| !line.contains('"')).map(|line| line.split('@').next().unwrap());
    expect![[r#"
        File
          Property
            Claim
              Chain
                Variable
                Chain
                  Prefix
                    Variable
                  Variable
                Paren
                  Variable"#]]
    .assert_eq(&nodes.collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_tree_holds_the_text_whatever_it_is() {
    for seed in 0..3000 {
        let mut seeded = Seeded::new(seed);
        let text = match seed % 3 {
            0 => (0..60).map(|_| seeded.rng.char(..)).collect(),
            1 => (0..60).map(|_| seeded.edit("").text).collect(),
            _ => seeded.damaged_model(6),
        };
        let parse = Parse::new(&text);
        assert_eq!(parse.syntax().to_string(), text, "seed {seed}");
        for problem in parse.problems() {
            assert!(
                text.get(std::ops::Range::<usize>::from(problem.range)).is_some(),
                "seed {seed}"
            );
            assert!(problem.fix.iter().all(|fix| fix.apply(&text) != text), "seed {seed}");
        }
    }
}

#[test]
fn reparsing_equals_parsing() {
    let (mut edits, mut reused) = (0, 0);
    for seed in 0..std::env::var("SRML_SEEDS").map_or(1500, |it| it.parse().unwrap()) {
        let mut seeded = Seeded::new(seed);
        let mut text = seeded.damaged_model(0);
        let mut parse = Parse::new(&text);
        for _ in 0..20 {
            let (before, edit) = (text.clone(), seeded.edit(&text));
            edit.apply(&mut text);
            let replaced =
                TextRange::new((edit.range.start as u32).into(), (edit.range.end as u32).into());
            let full = Parse::new(&text);
            if let Some(partial) = parse.reparse(replaced, &text) {
                assert_eq!(
                    partial.problems(),
                    full.problems(),
                    "seed {seed}:\n{before}\n=>\n{text}"
                );
                assert!(partial == full, "seed {seed}:\n{before}\n=>\n{text}");
                reused += 1;
            }
            (parse, edits) = (full, edits + 1);
        }
    }
    assert!(reused * 4 > edits, "only {reused} of {edits} edits were local");
}

#[test]
fn an_edit_to_a_comment_that_may_be_an_arrow_is_not_local() {
    let (comment, arrow) = ("property :: a b -- c\n", "property :: a b --> c\n");
    let range = |end: u32| TextRange::new(18.into(), end.into());
    assert_eq!(Parse::new(comment).reparse(range(18), arrow), None);
    assert_eq!(Parse::new(arrow).reparse(range(19), comment), None);
}

#[test]
fn a_comment_that_comes_to_swallow_a_semicolon_is_seen_after_an_edit() {
    let (old, new) = ("property :: (a --b\n:: c;", "property :: (a --b;\n:: c;");
    let reparsed = Parse::new(old).reparse(TextRange::empty(18.into()), new);
    let parse = reparsed.unwrap_or_else(|| Parse::new(new));
    assert!(parse.problems()[0].message.contains("starts a comment"), "{:?}", parse.problems());
}

#[test]
fn an_edit_to_a_worth_or_to_a_strategys_command_is_local() {
    for (old, new) in [("worth -1", "worth N + 1"), (":= v0[k]", ":= !v0[k]")] {
        let start = PAYOFF_MODEL.find(old).unwrap() as u32;
        let (replaced, text) = (
            TextRange::at(start.into(), (old.len() as u32).into()),
            PAYOFF_MODEL.replace(old, new),
        );
        assert_eq!(Parse::new(PAYOFF_MODEL).reparse(replaced, &text), Some(Parse::new(&text)));
    }
}

#[test]
fn an_edit_to_an_entry_does_not_change_the_one_before() {
    let (old, new) = ("property :: forall( :: in;", "property :: forall( :: a;");
    let replaced = TextRange::at(23.into(), 2.into());
    assert_eq!(Parse::new(old).reparse(replaced, new), Some(Parse::new(new)));
}

#[test]
fn a_new_comment_line_is_local() {
    let (old, new) = ("-- a\nproperty :: a;\n:: b;", "-- a\n-- b\nproperty :: a;\n:: b;");
    assert_eq!(Parse::new(old).reparse(TextRange::empty(5.into()), new), Some(Parse::new(new)));
}

#[test]
fn nesting_is_limited_but_length_is_not() {
    let nested = |open: &str, close: &str, depth| {
        in_goal(&format!("{}a{}", open.repeat(depth), close.repeat(depth)))
    };
    for (open, close) in [("(", ")"), ("!", ""), ("X ", ""), ("(a and ", ")")] {
        assert_eq!(kinds(&nested(open, close, 256)), []);
        assert_eq!(kinds(&nested(open, close, 257)), [ProblemKind::TooDeep]);
        assert_eq!(kinds(&nested(open, close, 20_000)), [ProblemKind::TooDeep]);
    }
    for operator in [" or ", " and ", " -> ", " <-> ", " U "] {
        assert_eq!(kinds(&in_goal(&vec!["a"; 100_000].join(operator))), []);
    }
}

#[test]
fn the_size_of_a_file_is_limited() {
    let mut text = in_goal("a");
    text += &" ".repeat(MAX_FILE_BYTES - text.len());
    assert_eq!(kinds(&text), []);
    text.push(' ');
    assert_eq!(kinds(&text), [ProblemKind::TooLarge]);
    assert_eq!(Parse::new(&text).syntax().to_string(), text);
}
