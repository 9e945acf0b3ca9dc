//! Noticing that the site's sources have changed.
//!
//! They are a few hundred files, so polling costs little, and it works on every file system.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

const SOURCES: [&str; 6] =
    ["index.html", "Cargo.toml", "package-lock.json", "crates", "examples", "web"];

/// When each source file was last modified.
#[derive(PartialEq)]
pub struct Snapshot(BTreeMap<PathBuf, SystemTime>);

impl Snapshot {
    pub fn take(root: &Path) -> Self {
        let entries = SOURCES.iter().flat_map(|source| WalkDir::new(root.join(source))).flatten();
        let files = entries.filter(is_source).filter_map(|file| {
            let modified = file.metadata().ok()?.modified().ok()?;
            Some((file.into_path(), modified))
        });
        Self(files.collect())
    }
}

/// Leaves out folders, and the swap files and backups of editors.
fn is_source(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.file_type().is_file() && !name.starts_with('.') && !name.ends_with('~')
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};

    use super::*;

    #[test]
    fn a_source_that_is_added_edited_or_removed_is_a_change_and_nothing_else_is() {
        let project = tempfile::tempdir().unwrap();
        let root = project.path();
        let source = root.join("web/src/lib.rs");
        fs::create_dir_all(root.join("web/src")).unwrap();
        let mut last = Snapshot::take(root);
        let mut has_changed = || std::mem::replace(&mut last, Snapshot::take(root)) != last;

        let file = File::create(&source).unwrap();
        assert!(has_changed());
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        assert!(has_changed());
        for other in ["README.md", "web/src/.lib.rs.swp", "web/src/lib.rs~"] {
            File::create(root.join(other)).unwrap();
            assert!(!has_changed(), "{other}");
        }
        fs::remove_file(source).unwrap();
        assert!(has_changed());
    }
}
