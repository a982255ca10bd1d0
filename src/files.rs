//! Files on a disk or in memory, behind one kind of path.
//!
//! Wherever the library takes a path to read or to write, it may lie in a [`MemoryFolder`].
//!
//! ```
//! use blastoff::files::{self, MemoryFolder};
//! use blastoff::tables::Pending;
//!
//! let folder = MemoryFolder::new();
//! let path = folder.path().join("fires.csv");
//! Pending::replace(&path, b"lat,lon\n44.6,-110.5\n")?;
//! assert!(files::exists(&path) && !path.exists());
//! drop(folder);
//! assert!(!files::exists(&path));
//! # Ok::<(), blastoff::Error>(())
//! ```

use std::collections::BTreeMap;
use std::io::{Cursor, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// Shared, so that a reader keeps the content that it opened if the file is replaced.
#[derive(Clone)]
struct Content(Arc<Vec<u8>>);

impl AsRef<[u8]> for Content {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// By their paths within a folder.
type Files = BTreeMap<PathBuf, Content>;

/// Each living folder, by its path.
static FOLDERS: Mutex<BTreeMap<PathBuf, Files>> = Mutex::new(BTreeMap::new());

/// A folder that no disk holds. Its files go when it is dropped.
#[derive(Debug)]
pub struct MemoryFolder {
    path: PathBuf,
}

impl MemoryFolder {
    /// An empty one.
    pub fn new() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let path = PathBuf::from(format!("<memory {}>", MADE.fetch_add(1, Ordering::Relaxed)));
        FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).insert(path.clone(), Files::new());
        Self { path }
    }

    /// Its path, which means something only in this process.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The paths of its files, from the folder, in order.
    pub fn names(&self) -> Vec<PathBuf> {
        in_memory(&self.path, |files, _| files.keys().cloned().collect()).unwrap_or_default()
    }
}

impl Default for MemoryFolder {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for MemoryFolder {
    fn drop(&mut self) {
        FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).remove(&self.path);
    }
}

/// Runs `work` on the files of the folder that `path` is in, if that is in memory, and on the rest
/// of the path.
fn in_memory<T>(path: &Path, work: impl FnOnce(&mut Files, &Path) -> T) -> Option<T> {
    let mut parts = path.components();
    let first: &Path = parts.next()?.as_os_str().as_ref();
    let mut folders = FOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
    Some(work(folders.get_mut(first)?, parts.as_path()))
}

/// Whether `path` is a [`MemoryFolder`], or a place in one.
pub fn is_in_memory(path: &Path) -> bool {
    in_memory(path, |_, _| ()).is_some()
}

/// Whether there is a file at `path`, or a folder on a disk.
pub fn exists(path: &Path) -> bool {
    in_memory(path, |files, name| files.contains_key(name)).unwrap_or_else(|| path.exists())
}

fn content(path: &Path) -> Option<std::io::Result<Content>> {
    in_memory(path, |files, name| files.get(name).cloned().ok_or(ErrorKind::NotFound.into()))
}

/// A file's whole content.
pub fn read(path: &Path) -> std::io::Result<Vec<u8>> {
    match content(path) {
        Some(content) => Ok(content?.0.to_vec()),
        None => std::fs::read(path),
    }
}

/// Removes a file.
pub fn remove(path: &Path) -> std::io::Result<()> {
    match in_memory(path, |files, name| files.remove(name)) {
        Some(removed) => removed.map(drop).ok_or(ErrorKind::NotFound.into()),
        None => std::fs::remove_file(path),
    }
}

/// Makes a folder and those above it. In memory there is nothing to make.
pub fn create_folder(path: &Path) -> std::io::Result<()> {
    if is_in_memory(path) { Ok(()) } else { std::fs::create_dir_all(path) }
}

/// A file that is open for reading.
pub(crate) trait Open: Read + Seek {}
impl<T: Read + Seek> Open for T {}

pub(crate) fn open(path: &Path) -> std::io::Result<Box<dyn Open>> {
    Ok(match content(path) {
        Some(content) => Box::new(Cursor::new(content?)),
        None => Box::new(std::fs::File::open(path)?),
    })
}

/// Makes or replaces a file in a [`MemoryFolder`].
pub(crate) fn put(path: &Path, bytes: Vec<u8>) -> std::io::Result<()> {
    let put = in_memory(path, |files, name| files.insert(name.to_owned(), Content(bytes.into())));
    put.map(drop).ok_or(ErrorKind::NotFound.into())
}
