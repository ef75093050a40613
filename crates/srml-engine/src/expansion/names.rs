//! Distinct plain identifiers for a game's modules and for the digits of its variables.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

const RESERVED: [&str; 15] = [
    "module",
    "controls",
    "init",
    "update",
    "goal",
    "property",
    "environment",
    "true",
    "false",
    "and",
    "or",
    "X",
    "F",
    "G",
    "U",
];

/// One identifier for each wish. A wish that is an identifier already is granted before any other.
pub(super) fn identifiers(wishes: &[String]) -> Vec<String> {
    let spelled = wishes.iter().map(|it| spelled(it)).collect_vec();
    let mut taken: FxHashSet<String> = RESERVED.into_iter().map(String::from).collect();
    let mut last_suffix: FxHashMap<&str, usize> = FxHashMap::default();
    let mut names = vec![String::new(); wishes.len()];
    for index in (0..wishes.len()).sorted_by_key(|&it| wishes[it] != spelled[it]) {
        names[index].clone_from(&spelled[index]);
        while !taken.insert(names[index].clone()) {
            let suffix = last_suffix.entry(&spelled[index]).or_insert(1);
            *suffix += 1;
            names[index] = format!("{}_{suffix}", spelled[index]);
        }
    }
    names
}

/// `at[1,-2]` becomes `at_1_minus2`.
fn spelled(name: &str) -> String {
    let name = name.replace(']', "").replace('-', "minus");
    name.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { '_' }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_are_plain_already_win_a_clash() {
        let wishes = ["x[0]", "x_0", "at[1,-2]", "x[0]_bit1", "goal", "größe"].map(String::from);
        let expected = ["x_0_2", "x_0", "at_1_minus2", "x_0_bit1", "goal_2", "gr__e"];
        assert_eq!(identifiers(&wishes), expected);
    }
}
