//! Finding and reading files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use srml_syntax::{Encoding, MAX_FILE_BYTES, Parse};
use walkdir::WalkDir;

/// UTF-16 takes twice the bytes; what is read beyond the limit only has to show that it is passed.
const MOST_MODEL_BYTES: u64 = 2 * MAX_FILE_BYTES as u64 + 4;
const MOST_MACHINE_BYTES: u64 = 1 << 30;

pub(crate) struct Input {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn read_model(path: &Path) -> Result<Input, String> {
    read(path, MOST_MODEL_BYTES)
}

pub(crate) fn read_machine(path: &Path) -> Result<Input, String> {
    read(path, MOST_MACHINE_BYTES)
}

fn read(path: &Path, most: u64) -> Result<Input, String> {
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    let read = match () {
        () if is_stdin(path) => io::stdin().take(most).read_to_end(&mut bytes),
        () if path.is_dir() => {
            return Err(format!("cannot read {name}: it is a folder, and a file is needed here"));
        }
        () => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| format!("cannot read {name}: {error}"))?;
    let (text, encoding) =
        srml_syntax::decode(&bytes).map_err(|error| format!("cannot read {name}: {error}"))?;
    Ok(Input { name, text, encoding })
}

/// The paths, each folder replaced by the models in it. Hidden files and folders are passed over.
pub(crate) fn find_models(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    let search = |path: &PathBuf| {
        if !path.is_dir() {
            return vec![Ok(path.clone())];
        }
        let walk = WalkDir::new(path).sort_by_file_name().into_iter();
        let visible = walk.filter_entry(|it| {
            it.depth() == 0 || !it.file_name().as_encoded_bytes().starts_with(b".")
        });
        let paths = visible.map(|entry| {
            entry.map(walkdir::DirEntry::into_path).map_err(|error| error.to_string())
        });
        let found: Vec<_> = paths.filter(|it| it.as_deref().map_or(true, is_model)).collect();
        if found.is_empty() {
            vec![Err(format!("there is no model in {}", path.display()))]
        } else {
            found
        }
    };
    paths.iter().flat_map(search).collect()
}

/// A file with no extension counts if it starts with a module.
fn is_model(path: &Path) -> bool {
    let starts_with_module = |head: Input| {
        let parse = Parse::new(&head.text);
        parse.syntax().first_child().is_some_and(|first| {
            first.kind() == srml_syntax::SyntaxKind::Module
                && first.children().any(|it| it.kind() == srml_syntax::SyntaxKind::Init)
        })
    };
    path.is_file()
        && match path.extension() {
            Some(_) => srml_syntax::has_model_extension(path),
            None => read(path, 1 << 16).is_ok_and(starts_with_module),
        }
}
