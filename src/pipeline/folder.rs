//! The output folder: its lock, and whether what it holds is fresh.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::console;
use super::stored::{Basis, Entry, Stored, Tables, check_format_version};
use crate::method::Product;
use crate::tables::{FIRST_FORMAT_VERSION, Pending, Stamp, export_csv};
use crate::{Error, ErrorKind, Result, files};

/// Prepares a CSV copy, at the second path, of the table at the first.
pub type Export<'a> = &'a dyn Fn(&Path, &Path) -> Result<Pending>;

pub struct Folder {
    path: PathBuf,
    wants_csv: bool,
    /// Of the study that it holds: see [`Product::is_newer_than`].
    pub has_plain_inputs: bool,
    /// The system releases the lock however the process ends. A folder in memory has none.
    lock: Option<File>,
}

impl Drop for Folder {
    /// Closing is not enough: a process that was forked meanwhile holds the same lock.
    fn drop(&mut self) {
        if let Some(lock) = &self.lock {
            let _ = lock.unlock();
        }
    }
}

impl Folder {
    /// Makes the folder if need be, and waits until no other run is using it.
    pub fn open(path: &Path, wants_csv: bool) -> Result<Self> {
        let lock = (!files::is_in_memory(path)).then(|| Self::lock(path)).transpose()?;
        Ok(Self { path: path.to_owned(), wants_csv, has_plain_inputs: true, lock })
    }

    fn lock(path: &Path) -> Result<File> {
        let failed =
            |cause| Error::io(path, cause).hint("give --out a folder that can be written to");
        std::fs::create_dir_all(path).map_err(failed)?;
        // Windows cannot lock a file that is open only for appending.
        let lock = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path.join(".lock"))
            .map_err(failed)?;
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
        Ok(lock)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// A folder within it, which is made if need be.
    pub fn subfolder(&self, name: &str) -> Result<PathBuf> {
        let path = self.file(name);
        files::create_folder(&path).map_err(|cause| Error::io(&path, cause))?;
        Pending::sweep(&path);
        Ok(path)
    }

    pub fn table(&self, name: &str) -> PathBuf {
        self.file(&format!("{name}.parquet"))
    }

    /// The name of the file at `path`, if that is in this folder.
    pub fn name_of(&self, path: &str) -> Option<String> {
        let path = Path::new(path).canonicalize().ok()?;
        if path.parent()? != self.path.canonicalize().ok()? {
            return None;
        }
        path.file_name()?.to_str().map(str::to_owned)
    }

    pub fn has_any(&self, tables: Tables) -> bool {
        tables.names.iter().any(|name| files::exists(&self.table(name)))
    }

    /// Whether the tables all carry `hash`, and are of today's method. Any that is not ours is
    /// moved aside, never overwritten.
    pub fn is_fresh(&self, tables: Tables, hash: &str) -> Result<bool> {
        let mut is_fresh = true;
        for path in tables.names.iter().map(|name| self.table(name)) {
            if !files::exists(&path) {
                is_fresh = false;
                continue;
            }
            match Stamp::read(&path) {
                Ok(Stamp { input_hash: Some(stored), method_version, .. }) => {
                    is_fresh &= stored == hash
                        && self.is_of_todays_method(&path, tables.product, method_version);
                }
                Err(newer) if newer.kind() == ErrorKind::Input => return Err(newer),
                _ => {
                    set_aside(&path)?;
                    is_fresh = false;
                }
            }
        }
        Ok(is_fresh)
    }

    /// Commits new tables, with CSV copies where they are asked for or would otherwise go stale.
    /// The tables come first among the `files`, in order.
    pub fn commit(&self, tables: Tables, files: Vec<Pending>) -> Result<()> {
        self.commit_with(tables, files, &export_csv)
    }

    /// The same, where `export` makes the copies.
    pub fn commit_with(
        &self,
        tables: Tables,
        mut files: Vec<Pending>,
        export: Export,
    ) -> Result<()> {
        let mut copies = Vec::new();
        for table in &files[..tables.names.len()] {
            let csv = table.destination().with_extension("csv");
            if self.wants_copies(tables) || is_copy(&csv, table.destination()) {
                copies.push(copy(table.path(), &csv, table.destination(), export)?);
            }
        }
        files.append(&mut copies);
        Pending::commit_all(files)
    }

    /// Writes the CSV copies of tables that are already fresh, if they are asked for.
    pub fn export(&self, tables: Tables) -> Result<()> {
        self.export_with(tables, &export_csv)
    }

    pub fn export_with(&self, tables: Tables, export: Export) -> Result<()> {
        let paths = tables.names.iter().filter(|_| self.wants_csv).map(|name| self.table(name));
        let copies = paths.map(|table| copy(&table, &table.with_extension("csv"), &table, export));
        Pending::commit_all(copies.collect::<Result<_>>()?)
    }

    /// A list of bookings is for people to read, so it always has a copy on a disk.
    fn wants_copies(&self, tables: Tables) -> bool {
        self.wants_csv || tables.names == Tables::CONTACTS.names && !files::is_in_memory(&self.path)
    }

    /// Removes tables of ours that no longer belong to any result, with their copies.
    pub fn remove(&self, tables: Tables) {
        for table in tables.names.iter().map(|name| self.table(name)) {
            if Stamp::read(&table).is_ok_and(|stamp| stamp.input_hash.is_some()) {
                let csv = Some(table.with_extension("csv")).filter(|csv| is_copy(csv, &table));
                csv.iter().chain([&table]).for_each(|path| drop(files::remove(path)));
            }
        }
    }

    /// The stored result, if there is a readable one, whatever its inputs and its method.
    pub fn load<T: DeserializeOwned>(&self, entry: Entry) -> Result<Option<Stored<T>>> {
        let path = self.file(&entry.file_name());
        let Ok(bytes) = files::read(&path) else { return Ok(None) };
        let Ok(value) = serde_json::from_slice::<serde_json::Value>(&bytes) else {
            return Ok(None);
        };
        let version = value["format_version"].as_u64().unwrap_or(0);
        check_format_version(version).map_err(|error| error.at(path.display()))?;
        Ok(serde_json::from_value(value).ok())
    }

    /// The stored result, if it is of these inputs and of today's method.
    pub fn load_fresh<T: DeserializeOwned>(
        &self,
        entry: Entry,
        basis: &Basis,
    ) -> Result<Option<T>> {
        let path = self.file(&entry.file_name());
        let is_fresh = |stored: &Stored<T>| {
            stored.basis.input_hash == basis.input_hash
                && self.is_of_todays_method(&path, entry.product(), stored.method_version)
        };
        Ok(self.load(entry)?.filter(is_fresh).map(|stored| stored.result))
    }

    pub fn store<T: Serialize>(&self, entry: Entry, basis: &Basis, result: &T) -> Result<()> {
        let path = self.file(&entry.file_name());
        if files::exists(&path) && self.load::<serde_json::Value>(entry)?.is_none() {
            set_aside(&path)?;
        }
        let stored = Stored {
            format_version: FIRST_FORMAT_VERSION,
            method_version: Some(entry.product().method_version()),
            basis: basis.clone(),
            result,
        };
        Pending::filled(&path, |out| Ok(serde_json::to_writer_pretty(out, &stored)?))?.commit()
    }

    /// For a file that was asked for again: whether its method stands. If not, it says so.
    fn is_of_todays_method(&self, path: &Path, product: Product, version: Option<u32>) -> bool {
        let is_older = product.is_newer_than(version, self.has_plain_inputs);
        if is_older {
            console::note(&format!(
                "{} was made by an older method, and is made again",
                path.display()
            ));
        }
        !is_older
    }

    /// The names of those of its `tables` whose method has been corrected since.
    pub fn older(&self, tables: &[Tables]) -> Vec<String> {
        older_tables(&self.path, tables, self.has_plain_inputs)
    }
}

/// The same in any `folder`.
pub fn older_tables(folder: &Path, tables: &[Tables], has_plain_inputs: bool) -> Vec<String> {
    let mut older = Vec::new();
    for Tables { names, product } in tables {
        for file in names.iter().map(|name| format!("{name}.parquet")) {
            // A table with no hash is a user's own, and owes nothing to our methods.
            let stamp =
                Stamp::read(&folder.join(&file)).ok().filter(|stamp| stamp.input_hash.is_some());
            if stamp
                .is_some_and(|stamp| product.is_newer_than(stamp.method_version, has_plain_inputs))
            {
                older.push(file);
            }
        }
    }
    older
}

/// A user's own `stations.csv` may share a folder with our tables, and must survive.
fn copy(content: &Path, csv: &Path, earlier: &Path, export: Export) -> Result<Pending> {
    if csv.exists() && !is_copy(csv, earlier) {
        return Err(Error::input(
            "it is not a copy of one of our tables, so it is not overwritten",
        )
        .at(csv.display())
        .hint("move it, or use another --out"));
    }
    export(content, csv)
}

/// Whether `csv` has the header of the table at `table`, with or without what an export adds.
fn is_copy(csv: &Path, table: &Path) -> bool {
    use std::io::BufRead;
    let first =
        File::open(csv).ok().and_then(|file| std::io::BufReader::new(file).lines().next()?.ok());
    first.is_some_and(|line| {
        let own = line.trim_end_matches(",peak_time,start_azimuth_deg,end_azimuth_deg");
        Stamp::read(table).is_ok_and(|stamp| stamp.columns.join(",") == own)
    })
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
