//! Files that appear whole or not at all.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use tempfile::NamedTempFile;

use crate::{Error, Result, files};

const PREFIX: &str = ".blastoff-partial-";

/// A temporary file that takes its final name on [`Pending::commit`], and vanishes if dropped.
#[derive(Debug)]
pub struct Pending {
    draft: Draft,
    destination: PathBuf,
}

#[derive(Debug)]
enum Draft {
    OnDisk(NamedTempFile),
    InMemory(SharedBytes),
}

#[derive(Clone, Debug, Default)]
struct SharedBytes(Arc<Mutex<Vec<u8>>>);

impl Write for SharedBytes {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Where the content of a [`Pending`] is written.
pub(super) type Sink = Box<dyn Write + Send>;

pub(super) fn write_failed(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::io(path, format!("cannot write: {cause}")).hint(
        "check that the folder exists, is writable and has room; earlier results are untouched",
    )
}

fn buffered<W: Write>(
    sink: W,
    fill: impl FnOnce(&mut BufWriter<W>) -> std::io::Result<()>,
) -> std::io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    fill(&mut out).and_then(|()| out.flush())
}

impl Pending {
    /// Starts an empty file for `destination`, with the same extension and in the same folder.
    pub fn create(destination: &Path) -> Result<Self> {
        if files::is_in_memory(destination) {
            let draft = Draft::InMemory(SharedBytes::default());
            return Ok(Self { draft, destination: destination.to_owned() });
        }
        let folder = destination.parent().filter(|parent| !parent.as_os_str().is_empty());
        let suffix = format!(".{}", destination.extension().unwrap_or_default().to_string_lossy());
        let mut builder = tempfile::Builder::new();
        builder.prefix(PREFIX).suffix(&suffix);
        // Temporary files are private by default, and results should follow the umask.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let file = builder.tempfile_in(folder.unwrap_or(Path::new(".")));
        let file = file.map_err(|cause| write_failed(destination, cause.kind()))?;
        Ok(Self { draft: Draft::OnDisk(file), destination: destination.to_owned() })
    }

    /// A pending file on a disk with what `fill` writes. [`Pending::filled`] also serves in memory.
    pub fn with(
        destination: &Path,
        fill: impl FnOnce(&mut BufWriter<&File>) -> std::io::Result<()>,
    ) -> Result<Self> {
        let pending = Self::create(destination)?;
        let written = pending.file().and_then(|file| buffered(file, fill));
        written.map_err(|cause| write_failed(destination, cause))?;
        Ok(pending)
    }

    /// A pending file with what `fill` writes.
    pub fn filled(
        destination: &Path,
        fill: impl FnOnce(&mut BufWriter<Box<dyn Write + Send>>) -> std::io::Result<()>,
    ) -> Result<Self> {
        let pending = Self::create(destination)?;
        let written = pending.sink().and_then(|sink| buffered(sink, fill));
        written.map_err(|cause| write_failed(destination, cause))?;
        Ok(pending)
    }

    /// Replaces `destination` with `content`.
    pub fn replace(destination: &Path, content: &[u8]) -> Result<()> {
        Self::filled(destination, |out| out.write_all(content))?.commit()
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
                pending.file()?.set_permissions(known.permissions())?;
            }
            pending.sink()?.write_all(content)
        };
        fill().map_err(|cause| write_failed(destination, cause))?;
        pending.commit()
    }

    /// The temporary path, for a writer that needs one. Only a file for a disk has one of its own.
    pub fn path(&self) -> &Path {
        match &self.draft {
            Draft::OnDisk(file) => file.path(),
            Draft::InMemory(_) => &self.destination,
        }
    }

    fn file(&self) -> std::io::Result<&File> {
        match &self.draft {
            Draft::OnDisk(file) => Ok(file.as_file()),
            Draft::InMemory(_) => Err(std::io::Error::other("it must be on a disk")),
        }
    }

    pub(super) fn sink(&self) -> std::io::Result<Sink> {
        Ok(match &self.draft {
            Draft::OnDisk(file) => Box::new(file.as_file().try_clone()?),
            Draft::InMemory(bytes) => Box::new(bytes.clone()),
        })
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
        for Self { draft, destination } in &files {
            if let Draft::OnDisk(file) = draft {
                file.as_file().sync_data().map_err(|cause| write_failed(destination, cause))?;
            }
        }
        for Self { draft, destination } in files {
            let named = match draft {
                Draft::OnDisk(file) => file.persist(&destination).map(drop).map_err(Into::into),
                Draft::InMemory(SharedBytes(bytes)) => {
                    let mut bytes = bytes.lock().unwrap_or_else(PoisonError::into_inner);
                    files::put(&destination, std::mem::take(&mut bytes))
                }
            };
            named.map_err(|cause| write_failed(&destination, cause))?;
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
