//! Files that appear whole or not at all.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Result};

const PREFIX: &str = ".blastoff-partial-";

/// A temporary file that takes its final name on [`Pending::commit`], and vanishes if dropped.
#[derive(Debug)]
pub struct Pending {
    file: NamedTempFile,
    destination: PathBuf,
}

pub(super) fn write_failed(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::io(path, format!("cannot write: {cause}")).hint(
        "check that the folder exists, is writable and has room; earlier results are untouched",
    )
}

impl Pending {
    /// Starts an empty file for `destination`, with the same extension and in the same folder.
    pub fn create(destination: &Path) -> Result<Self> {
        let folder = destination.parent().filter(|parent| !parent.as_os_str().is_empty());
        let suffix = format!(".{}", destination.extension().unwrap_or_default().to_string_lossy());
        let mut builder = tempfile::Builder::new();
        builder.prefix(PREFIX).suffix(&suffix);
        // Temporary files are private by default, and results should follow the umask.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let file = builder.tempfile_in(folder.unwrap_or(Path::new(".")));
        let file = file.map_err(|cause| write_failed(destination, cause.kind()))?;
        Ok(Self { file, destination: destination.to_owned() })
    }

    /// A pending file with what `fill` writes.
    pub fn with(
        destination: &Path,
        fill: impl FnOnce(&mut BufWriter<&File>) -> std::io::Result<()>,
    ) -> Result<Self> {
        let pending = Self::create(destination)?;
        let mut out = BufWriter::with_capacity(1 << 16, pending.file());
        fill(&mut out)
            .and_then(|()| out.flush())
            .map_err(|cause| write_failed(destination, cause))?;
        drop(out);
        Ok(pending)
    }

    /// Replaces `destination` with `content`.
    pub fn replace(destination: &Path, content: &[u8]) -> Result<()> {
        Self::with(destination, |out| out.write_all(content))?.commit()
    }

    /// Replaces the file that `destination` is or links to, with the permissions that `model` has
    /// if it exists.
    pub fn replace_like(destination: &Path, model: &Path, content: &[u8]) -> Result<()> {
        /// As many as Linux follows.
        const MOST_LINKS: usize = 40;
        let follow =
            |link: &PathBuf| Some(link.with_file_name("").join(std::fs::read_link(link).ok()?));
        let target =
            std::iter::successors(Some(destination.to_owned()), follow).take(MOST_LINKS).last();
        let pending = Self::create(&target.unwrap_or_default())?;
        let fill = || {
            if let Ok(known) = std::fs::metadata(model) {
                pending.file().set_permissions(known.permissions())?;
            }
            pending.file().write_all(content)
        };
        fill().map_err(|cause| write_failed(destination, cause))?;
        pending.commit()
    }

    /// The temporary path, for a writer that needs one.
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    pub(super) fn file(&self) -> &File {
        self.file.as_file()
    }

    /// The name that it will take.
    pub fn destination(&self) -> &Path {
        &self.destination
    }

    /// Gives the file its name.
    pub fn commit(self) -> Result<()> {
        Self::commit_all(vec![self])
    }

    /// Gives the files their names, once all are safely on the disk.
    pub fn commit_all(files: Vec<Self>) -> Result<()> {
        for pending in &files {
            pending
                .file()
                .sync_data()
                .map_err(|cause| write_failed(&pending.destination, cause))?;
        }
        for Self { file, destination } in files {
            file.persist(&destination).map_err(|cause| write_failed(&destination, cause))?;
        }
        Ok(())
    }

    /// Removes what killed runs left in `folder`. No other run may be writing there.
    pub fn sweep(folder: &Path) {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(PREFIX) {
                // A leftover that cannot be removed does no harm.
                let _ = std::fs::remove_file(entry.path());
            }
        }
    }
}
