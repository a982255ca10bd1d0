//! Files that Python holds, and a folder in memory that it can fill and read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use blastoff::design::Launches;
use blastoff::files::{self, MemoryFolder};
use blastoff::formats::Source;
use blastoff::pipeline::extension::{Settings, Shared, from_json};
use blastoff::tables::Pending;
use blastoff::{Error, Result};
use pyo3::prelude::*;

use crate::errors::exception;

/// An output folder in memory.
#[pyclass(frozen, module = "blastoff._native")]
pub struct Memory(pub Arc<Shared>);

#[pymethods]
impl Memory {
    #[new]
    fn new(py: Python<'_>, files: BTreeMap<String, Vec<u8>>) -> PyResult<Self> {
        let folder = filled(&files).map_err(|error| exception(py, &error))?;
        Ok(Self(Arc::new(Shared { folder, turn: Mutex::default(), launches: Launches::default() })))
    }

    /// A copy of every file, by its name.
    fn files(&self) -> BTreeMap<String, Vec<u8>> {
        let folder = &self.0.folder;
        let read = |name: PathBuf| {
            let content = files::read(&folder.path().join(&name)).ok()?;
            Some((name.to_string_lossy().into_owned(), content))
        };
        folder.names().into_iter().filter_map(read).collect()
    }
}

/// Where the file of this `name` lies in a `folder`. The name may be an absolute path, and is kept
/// whole so that messages can give it.
pub fn path_in(folder: &MemoryFolder, name: &str) -> String {
    format!("{}/{name}", folder.path().display())
}

pub fn filled(files: &BTreeMap<String, Vec<u8>>) -> Result<MemoryFolder> {
    let folder = MemoryFolder::new();
    for (name, content) in files {
        Pending::replace(Path::new(&path_in(&folder, name)), content)?;
    }
    Ok(folder)
}

/// The content of each file that the `settings` name, by its path, but for those that are `held`.
#[pyfunction]
pub fn read_inputs(
    py: Python<'_>,
    settings: &str,
    held: Vec<String>,
) -> PyResult<BTreeMap<String, Vec<u8>>> {
    let read = || {
        let mut all = BTreeMap::new();
        let mut settings: Settings = from_json(settings)?;
        for path in settings.input_files().filter(|path| !held.contains(path)) {
            let path = Path::new(path);
            for (path, content) in Source::read(path)?.files_at(path) {
                all.insert(path.to_string_lossy().into_owned(), content.to_vec());
            }
        }
        Ok(all)
    };
    py.detach(read).map_err(|error: Error| exception(py, &error))
}
