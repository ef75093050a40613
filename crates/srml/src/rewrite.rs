//! Giving a file new content without losing its text or anything else about it.
//!
//! Renaming a new file over the old one cannot leave it half written, so that is tried first. But it
//! makes another file, which would lack the old one's other names, owner or attributes. Where those
//! cannot be kept, the file is overwritten in place, with a copy of the old text kept until the end.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::interrupt;

pub(crate) fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let old = fs::metadata(&path)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    } else if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename asks only for the folder's permission, so the file's own is tried here.
    let file = File::options().read(true).write(true).open(&path)?;
    interrupt::defer();
    let Some(mut twin) = empty_twin(&path, &old) else { return overwrite(file, bytes) };
    drop(file);
    twin.write_all(bytes)?;
    twin.as_file().sync_all()?;
    twin.persist(&path)?;
    Ok(())
}

/// A new file beside the old one that can take its place with nothing lost, if there can be one.
#[cfg(unix)]
fn empty_twin(path: &Path, old: &Metadata) -> Option<NamedTempFile> {
    use std::collections::BTreeMap;
    use std::os::unix::fs::{MetadataExt, fchown};

    let twin = NamedTempFile::new_in(path.parent().filter(|_| old.nlink() == 1)?).ok()?;
    fchown(twin.as_file(), Some(old.uid()), Some(old.gid())).ok()?;
    twin.as_file().set_permissions(old.permissions()).ok()?;
    let attributes = |path: &Path| {
        let names = xattr::list(path).into_iter().flatten();
        names.map(|name| (name.clone(), xattr::get(path, name).ok())).collect::<BTreeMap<_, _>>()
    };
    (attributes(twin.path()) == attributes(path)).then_some(twin)
}

/// Elsewhere a file's links and access lists cannot be inspected, so none is replaced.
#[cfg(not(unix))]
fn empty_twin(_: &Path, _: &Metadata) -> Option<NamedTempFile> {
    None
}

fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let mut copy = tempfile::Builder::new().prefix("srml-fmt-").tempfile()?;
    copy.write_all(&old)?;
    copy.as_file().sync_all()?;
    let mut fill = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    match fill(bytes) {
        Err(error) if fill(&old).is_err() => {
            let (_, kept) = copy.keep()?;
            Err(io::Error::other(format!("{error}; its old text is in {}", kept.display())))
        }
        outcome => outcome,
    }
}
