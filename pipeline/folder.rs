//! The output folder: its lock, and whether what it holds is fresh.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use blastoff::tables::{FORMAT_VERSION, Pending, Stamp, export_csv};
use blastoff::{Error, ErrorKind, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::console;

/// A stage's result as stored in `NAME.json`.
#[derive(Serialize, Deserialize)]
pub struct Stored<T> {
    pub format_version: u32,
    /// Of everything that the result depends on.
    pub input_hash: String,
    /// Of the study's part in that, by which the report tells results of another study.
    pub study_hash: String,
    pub result: T,
}

pub struct Folder {
    path: PathBuf,
    wants_csv: bool,
    /// The system releases the lock however the process ends.
    _lock: File,
}

impl Folder {
    /// Makes the folder if need be, and waits until no other run is using it.
    pub fn open(path: &Path, wants_csv: bool) -> Result<Self> {
        let failed =
            |cause| Error::io(path, cause).hint("give --out a folder that can be written to");
        std::fs::create_dir_all(path).map_err(failed)?;
        let lock =
            File::options().append(true).create(true).open(path.join(".lock")).map_err(failed)?;
        match lock.try_lock() {
            Ok(()) => Pending::sweep(path),
            Err(TryLockError::WouldBlock) => {
                console::note(&format!("waiting for another run in {} to end", path.display()));
                lock.lock().map_err(failed)?;
            }
            Err(TryLockError::Error(cause)) => console::warn(&format!(
                "{} cannot be locked ({cause}): run one command in it at a time",
                path.display()
            )),
        }
        Ok(Self { path: path.to_owned(), wants_csv, _lock: lock })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub fn table(&self, name: &str) -> PathBuf {
        self.file(&format!("{name}.parquet"))
    }

    /// The name of the file at `path`, if that is in this folder.
    pub fn name_of(&self, path: &str) -> Option<String> {
        let path = Path::new(path).canonicalize().ok()?;
        (path.parent()? == self.path.canonicalize().ok()?)
            .then(|| Some(path.file_name()?.to_str()?.to_owned()))?
    }

    /// Whether the tables all carry `hash`. Any that is not ours is moved aside, never overwritten.
    pub fn is_fresh(&self, names: &[&str], hash: &str) -> Result<bool> {
        let mut fresh = true;
        for path in names.iter().map(|name| self.table(name)) {
            fresh &= path.exists()
                && match Stamp::read(&path).map(|stamp| stamp.input_hash) {
                    Ok(Some(own)) => own == hash,
                    Err(newer) if newer.kind() == ErrorKind::Input => return Err(newer),
                    _ => set_aside(&path).map(|()| false)?,
                };
        }
        Ok(fresh)
    }

    /// Commits new tables, with CSV copies where they are asked for or would otherwise go stale.
    pub fn commit(&self, names: &[&str], mut files: Vec<Pending>) -> Result<()> {
        let copies = names
            .iter()
            .zip(&files)
            .map(|(name, table)| (self.file(&format!("{name}.csv")), table));
        let wanted =
            copies.filter(|(csv, table)| self.wants_csv || is_copy(csv, table.destination()));
        let copies = wanted.map(|(csv, table)| self.copy(table.path(), &csv, table.destination()));
        files.extend(copies.collect::<Result<Vec<_>>>()?);
        Pending::commit_all(files)
    }

    /// Writes the CSV copies of tables that are already fresh, if they are asked for.
    pub fn export(&self, names: &[&str]) -> Result<()> {
        let tables = names.iter().filter(|_| self.wants_csv).map(|name| self.table(name));
        let copies = tables.map(|table| self.copy(&table, &table.with_extension("csv"), &table));
        Pending::commit_all(copies.collect::<Result<_>>()?)
    }

    /// A user's own `stations.csv` may share a folder with our tables, and must survive.
    fn copy(&self, content: &Path, csv: &Path, earlier: &Path) -> Result<Pending> {
        if csv.exists() && !is_copy(csv, earlier) {
            return Err(Error::input(
                "it is not a copy of one of our tables, so it is not overwritten",
            )
            .at(csv.display())
            .hint("move it, or use another --out"));
        }
        export_csv(content, csv)
    }

    /// The stored result called `name`, if there is a readable one.
    pub fn load<T: DeserializeOwned>(&self, name: &str) -> Result<Option<Stored<T>>> {
        let path = self.file(&format!("{name}.json"));
        let Ok(bytes) = std::fs::read(&path) else { return Ok(None) };
        let Ok(value) = serde_json::from_slice::<serde_json::Value>(&bytes) else {
            return Ok(None);
        };
        check_version(value["format_version"].as_u64().unwrap_or(0))
            .map_err(|e| e.at(path.display()))?;
        Ok(serde_json::from_value(value).ok())
    }

    pub fn store<T: Serialize>(
        &self,
        name: &str,
        input_hash: &str,
        study_hash: &str,
        result: &T,
    ) -> Result<()> {
        let path = self.file(&format!("{name}.json"));
        if path.exists() && self.load::<serde_json::Value>(name)?.is_none() {
            set_aside(&path)?;
        }
        let (input_hash, study_hash) = (input_hash.to_owned(), study_hash.to_owned());
        let stored = Stored { format_version: FORMAT_VERSION, input_hash, study_hash, result };
        Pending::with(&path, |out| Ok(serde_json::to_writer_pretty(out, &stored)?))?.commit()
    }

    /// The stored result if it is fresh; else what `compute` gives, which is stored.
    pub fn fresh_or<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        (input_hash, study_hash): (&str, &str),
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if let Some(stored) = self.load(name)?.filter(|stored| stored.input_hash == input_hash) {
            return Ok(stored.result);
        }
        let result = compute()?;
        self.store(name, input_hash, study_hash, &result)?;
        Ok(result)
    }
}

/// Whether `csv` has the header of the table at `table`.
fn is_copy(csv: &Path, table: &Path) -> bool {
    use std::io::BufRead;
    let first =
        File::open(csv).ok().and_then(|file| std::io::BufReader::new(file).lines().next()?.ok());
    first.is_some_and(|line| Stamp::read(table).is_ok_and(|stamp| stamp.columns.join(",") == line))
}

pub fn check_version(version: u64) -> Result<()> {
    match version <= FORMAT_VERSION.into() {
        true => Ok(()),
        false => Err(Error::input(format!(
            "it has format version {version}, and this release reads up to {FORMAT_VERSION}"
        ))
        .hint("upgrade Blastoff")),
    }
}

/// `PATH.kept-N`, for the first N that is not taken.
pub fn free_name(path: &Path) -> PathBuf {
    (1..)
        .map(|number| path.with_added_extension(format!("kept-{number}")))
        .find(|name| !name.exists())
        .unwrap_or_default()
}

/// Renames a file that is in the way.
fn set_aside(path: &Path) -> Result<()> {
    let aside = free_name(path);
    std::fs::rename(path, &aside).map_err(|cause| Error::io(path, cause))?;
    console::warn(&format!(
        "{} is damaged or not ours: kept as {}, and made again",
        path.display(),
        aside.display()
    ));
    Ok(())
}
