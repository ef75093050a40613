//! Lists the example models, which the program carries for `srml example`.

use std::io;
use std::path::{Path, PathBuf};

/// It is a link to `docs/examples`, so that the packaged crate has the models too.
const FOLDER: &str = "models";

fn main() -> io::Result<()> {
    // Where git makes no links, as is usual on Windows, the file holds the path that it stands for.
    let folder =
        std::fs::read_to_string(FOLDER).map_or(FOLDER.into(), |it| PathBuf::from(it.trim()));
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut paths =
        std::fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    let mut entries = String::new();
    for path in paths.iter().filter(|it| it.extension().is_some_and(|it| it == "srml")) {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        entries += &format!("({name:?}, {:?}),\n", std::fs::read_to_string(path)?);
    }
    let output =
        std::env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    std::fs::write(Path::new(&output).join("examples.rs"), format!("&[\n{entries}]"))
}
