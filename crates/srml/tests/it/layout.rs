//! No file of a crate depends on itself through other files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::support::root;

type ModulePath = Vec<String>;

fn collect(folder: &Path, parent: &[String], files: &mut BTreeMap<ModulePath, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let is_parent = ["lib", "main", "mod"].contains(&name);
        let module =
            Vec::from_iter(parent.iter().cloned().chain((!is_parent).then(|| name.to_owned())));
        if path.is_dir() {
            collect(&path, &module, files);
        } else {
            let text = fs::read_to_string(path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
            files.insert(
                module,
                code.filter(|line| !line.trim_start().starts_with("//"))
                    .collect::<Vec<_>>()
                    .join("\n"),
            );
        }
    }
}

/// The paths that start at the beginning of `code`, with groups such as `a::{b, c}` spelt out.
fn paths(code: &str) -> Vec<ModulePath> {
    let (mut found, mut groups, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for piece in code.split_inclusive(|it: char| !it.is_alphanumeric() && it != '_') {
        let (word, mark) = piece.split_at(piece.floor_char_boundary(piece.len() - 1));
        path.extend((!word.is_empty()).then(|| word.to_owned()));
        match mark {
            ":" => {}
            "{" => groups.push(path.clone()),
            _ if groups.is_empty() => break,
            "," | "}" => {
                found.push(std::mem::replace(&mut path, groups.last().cloned().unwrap()));
                groups.truncate(groups.len() - usize::from(mark == "}"));
            }
            _ => {}
        }
    }
    found.push(path);
    found
}

fn imports(module: &ModulePath, files: &BTreeMap<ModulePath, String>) -> BTreeSet<ModulePath> {
    let code = &files[module];
    let children = files.keys().filter(|it| it.len() == module.len() + 1 && it.starts_with(module));
    let mut used = BTreeSet::from_iter(children.cloned());
    let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
    for (at, _) in starts.filter(|(at, _)| !code[..*at].ends_with(':')) {
        let files_named = paths(&code[at..]).into_iter().map(|path| {
            let mut target = module.clone();
            for segment in path {
                match segment.as_str() {
                    "crate" => target.clear(),
                    "super" => _ = target.pop(),
                    _ => target.push(segment),
                }
            }
            target
        });
        // The bare prefix of a group names no import of its own.
        let all = Vec::from_iter(files_named);
        for mut target in all
            .iter()
            .filter(|it| !all.iter().any(|other| other.len() > it.len() && other.starts_with(it)))
            .cloned()
        {
            while !files.contains_key(&target) {
                target.pop();
            }
            used.insert(target);
        }
    }
    used.remove(module);
    used
}

/// The files that are left after removing, again and again, those that import no other.
fn in_or_above_a_circle(files: &BTreeMap<ModulePath, String>) -> Vec<String> {
    let mut left = BTreeMap::from_iter(files.keys().map(|it| (it.clone(), imports(it, files))));
    while let Some(leaf) = left
        .iter()
        .find(|(_, used)| used.iter().all(|it| !left.contains_key(it)))
        .map(|it| it.0.clone())
    {
        left.remove(&leaf);
    }
    left.keys().map(|module| module.join("::")).collect()
}

#[test]
fn no_crate_has_an_import_circle() {
    for member in fs::read_dir(root().join("crates")).unwrap().map(|entry| entry.unwrap().path()) {
        let mut files = BTreeMap::new();
        collect(&member.join("src"), &[], &mut files);
        assert_eq!(in_or_above_a_circle(&files), Vec::<String>::new(), "{}", member.display());
    }
}

#[test]
fn a_circle_would_be_found() {
    let files = [("", ""), ("a", "use crate::{b::B, c};"), ("b", "use super::a::A;"), ("c", "")];
    let module = |name: &str| name.split_terminator(' ').map(String::from).collect();
    assert_eq!(
        in_or_above_a_circle(&files.map(|(name, code)| (module(name), code.into())).into()),
        ["", "a", "b"]
    );
}
