//! One file, or standard input, as text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use srml_syntax::{Encoding, MAX_FILE_BYTES, NotText};

/// UTF-16 takes twice the bytes. A few more show that a file is over the limit.
const MOST_MODEL_BYTES: u64 = 2 * MAX_FILE_BYTES as u64 + 4;
const MOST_MACHINE_BYTES: u64 = 1 << 30;

pub struct TextFile {
    /// The path, as messages show it.
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
}

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot read {0}: it is a folder, and a file is needed here")]
    Folder(String),
    #[error("cannot read {0}: {1}")]
    Io(String, io::Error),
    #[error("cannot read {0}: {1}")]
    NotText(String, NotText),
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn read_model(path: &Path) -> Result<TextFile, ReadError> {
    read_up_to(path, MOST_MODEL_BYTES)
}

pub fn read_machine(path: &Path) -> Result<TextFile, ReadError> {
    read_up_to(path, MOST_MACHINE_BYTES)
}

pub(crate) fn read_up_to(path: &Path, most_bytes: u64) -> Result<TextFile, ReadError> {
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    let read = if is_stdin(path) {
        io::stdin().take(most_bytes).read_to_end(&mut bytes)
    } else if path.is_dir() {
        return Err(ReadError::Folder(name));
    } else {
        File::open(path).and_then(|file| file.take(most_bytes).read_to_end(&mut bytes))
    };
    if let Err(error) = read {
        return Err(ReadError::Io(name, error));
    }
    match srml_syntax::decode(&bytes) {
        Ok((text, encoding)) => Ok(TextFile { name, text, encoding }),
        Err(error) => Err(ReadError::NotText(name, error)),
    }
}
