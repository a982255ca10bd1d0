//! A file's bytes, and the one place where they become text.

use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::archive::{self, Allowance, split_extension};
use super::database;
use super::signatures::{self, DATABASE, GZIP, OLD_OFFICE, SHAPES, TO_GEOJSON, is_zip};
use crate::{Error, Result, files, limits};

/// The files beside a shapefile's `.shp` that are read with it: the attributes, the coordinate
/// system and the code page.
const COMPANIONS: [&str; 3] = ["dbf", "prj", "cpg"];
/// A download may be a zip of gzips. An archive can also be made to hold itself.
const MOST_WRAPPINGS: u32 = 3;

/// The content of an input, and the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    bytes: Vec<u8>,
    /// By extension.
    companions: Vec<(&'static str, Vec<u8>)>,
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let failed = |cause| Error::io(path, cause).hint("check the path and its permissions");
    let fits = |size: u64| {
        let shrink = "split the file, or keep only the rows and columns that are needed";
        limits::check("bytes", size as f64, limits::FILE_BYTES as f64, shrink)
            .map_err(|error| error.at(path.display()))
    };
    if path.is_dir() && path.extension().is_some_and(|extension| extension == "gdb") {
        return Err(geodatabase().at(path.display()));
    }
    if files::is_in_memory(path) {
        let bytes = files::read(path).map_err(failed)?;
        return fits(bytes.len() as u64).map(|()| bytes);
    }
    let file = std::fs::File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    fits(size)?;
    // A pipe has no size to check beforehand.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    fits(file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)? as u64)?;
    Ok(bytes)
}

fn geodatabase() -> Error {
    Error::input("it is a file geodatabase, which cannot be read").hint(TO_GEOJSON)
}

fn name_each(cause: &str, paths: &[impl ToString]) -> Error {
    Error::input(cause).hint(format!("name each one that is wanted: {}", first_few(paths)))
}

impl Source {
    /// Content that is already in memory.
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.to_owned(), bytes: bytes.into(), companions: Vec::new() }
    }

    /// Reads a file, unless it is past the size limit. A shapefile's other files are read with it,
    /// `ARCHIVE.zip/FILE` is one file of an archive, and `FILE.gpkg/LAYER` one layer of a GeoPackage.
    pub fn read(path: &Path) -> Result<Self> {
        if let Some(outer) = path.ancestors().skip(1).find(|outer| outer.is_file()) {
            let inner =
                path.strip_prefix(outer).unwrap_or(path).to_string_lossy().replace('\\', "/");
            let archive = Self::read(outer)?;
            let member = match archive.is_database() {
                true => archive.layer(&inner),
                false => archive.member(&inner, &mut Allowance::new()),
            };
            return member.map_err(|error| error.at(outer.display()));
        }
        let mut source = Self::new(&path.display().to_string(), read_file(path)?);
        let mut log = path.as_os_str().to_owned();
        log.push("-wal");
        if source.is_database() && std::fs::metadata(&log).is_ok_and(|log| log.len() > 0) {
            return Err(Error::input("some of its changes are still in the -wal file beside it")
                .at(path.display())
                .hint("close it in the program that has it open, such as QGIS"));
        }
        for extension in COMPANIONS.into_iter().filter(|_| source.bytes.starts_with(SHAPES)) {
            let spellings = [extension.to_owned(), extension.to_uppercase()];
            let mut paths = spellings.iter().map(|spelling| path.with_extension(spelling));
            if let Some(path) = paths.find(|path| files::exists(path)) {
                source.companions.push((extension, read_file(&path)?));
            }
        }
        Ok(source)
    }

    /// The files from which [`Source::read`] of `path` would give this content again.
    pub fn files_at(&self, path: &Path) -> Vec<(PathBuf, &[u8])> {
        let others =
            self.companions.iter().map(|(ending, bytes)| (path.with_extension(ending), &bytes[..]));
        std::iter::once((path.to_owned(), self.bytes())).chain(others).collect()
    }

    /// The file at `path` in this zip archive.
    fn member(&self, path: &str, allowance: &mut Allowance) -> Result<Self> {
        let (stem, extension) = split_extension(path);
        let companion = |other: &str| {
            let (other_stem, other_extension) = split_extension(other);
            let known = COMPANIONS.into_iter().find(|known| *known == other_extension);
            known.filter(|_| extension == "shp" && other_stem == stem)
        };
        let mut members = allowance.unzip(
            &self.bytes,
            |other| other == path || companion(other).is_some(),
            false,
        )?;
        let Some(index) = members.iter().position(|member| member.path == path) else {
            let paths = archive::paths(&self.bytes)?;
            return Err(Error::unknown(
                "file",
                path,
                archive::data_files(&paths).into_iter().map(String::as_str),
            ));
        };
        let mut source = Self::new(&format!("{}/{path}", self.name), members.remove(index).bytes);
        source.companions.extend(
            members.into_iter().filter_map(|other| Some((companion(&other.path)?, other.bytes))),
        );
        Ok(source)
    }

    /// One layer of this GeoPackage.
    fn layer(&self, name: &str) -> Result<Self> {
        Ok(Self::new(&format!("{}/{name}", self.name), database::with_only(&self.bytes, name)?))
    }

    /// The files of data that it holds if it is packed, or `None` if it is not. A format that
    /// most readers do not take is refused, unless it `is_wanted`.
    fn unpacked(
        &self,
        is_wanted: fn(&[u8]) -> bool,
        allowance: &mut Allowance,
        wrappings: u32,
    ) -> Result<Option<Vec<Self>>> {
        let placed = |error: Error| error.at(&self.name);
        if let Some(error) = signatures::unread(&self.bytes).filter(|_| !is_wanted(&self.bytes)) {
            return Err(placed(error));
        }
        let members = if self.bytes.starts_with(GZIP) {
            vec![Self::new(&self.name, allowance.gunzip(&self.bytes).map_err(placed)?)]
        } else if is_zip(&self.bytes) && !self.is_workbook() {
            self.zipped(allowance).map_err(placed)?
        } else if self.is_database() {
            return self.layers().map_err(placed);
        } else {
            return Ok(None);
        };
        if wrappings == MOST_WRAPPINGS {
            return Err(placed(Error::input("it is archives within archives").hint("unpack it")));
        }
        let mut all = Vec::new();
        for member in members {
            let inner = member.unpacked(is_wanted, allowance, wrappings + 1)?;
            all.extend(inner.unwrap_or_else(|| vec![member]));
        }
        Ok(Some(all))
    }

    /// A GeoPackage's layers, if it has several.
    fn layers(&self) -> Result<Option<Vec<Self>>> {
        let names = database::layers(&database::open(&self.bytes)?)?;
        if names.len() == 1 {
            return Ok(None);
        }
        // Each is a copy of the whole.
        let size = names.len() as f64 * self.bytes.len() as f64;
        if size > limits::FILE_BYTES as f64 {
            let paths: Vec<_> = names.iter().map(|name| format!("{}/{name}", self.name)).collect();
            return Err(name_each(
                "it has several layers, and is too large to read them all",
                &paths,
            ));
        }
        names.iter().map(|name| self.layer(name)).collect::<Result<_>>().map(Some)
    }

    fn zipped(&self, allowance: &mut Allowance) -> Result<Vec<Self>> {
        /// Each is looked up in the archive afresh.
        const MOST_FILES: f64 = 2000.0;
        let paths = archive::paths(&self.bytes)?;
        limits::check("files in an archive", paths.len() as f64, MOST_FILES, "join them into one")?;
        if paths.iter().any(|path| path.ends_with(".gdbtable")) {
            return Err(geodatabase());
        }
        if paths.iter().any(|path| path == "[Content_Types].xml") {
            return Err(Error::input("it is an Office document, but not an .xlsx workbook")
                .hint("save its table as .xlsx or CSV"));
        }
        if paths.iter().any(|path| path == "META-INF/manifest.xml") {
            return Err(Error::input("it is an OpenDocument file, but not a spreadsheet")
                .hint("save its table as .ods or CSV"));
        }
        let files = archive::data_files(&paths);
        if files.is_empty() {
            return Err(
                Error::input("the archive holds no file of data").hint("check the download")
            );
        }

        files.into_iter().map(|path| self.member(path, allowance)).collect()
    }

    /// As .xlsx, .xls or .ods.
    pub(super) fn is_workbook(&self) -> bool {
        let has_sheets = |paths: Vec<String>| paths.iter().any(|path| path == "xl/workbook.xml");
        self.bytes.starts_with(OLD_OFFICE)
            || archive::is_open_spreadsheet(&self.bytes)
            || is_zip(&self.bytes) && archive::paths(&self.bytes).is_ok_and(has_sheets)
    }

    pub(super) fn is_database(&self) -> bool {
        self.bytes.starts_with(DATABASE)
    }

    pub(super) fn is_shapefile(&self) -> bool {
        self.bytes.starts_with(SHAPES)
    }

    /// One of a shapefile's other files, by its extension.
    pub(super) fn companion(&self, extension: &str) -> Option<&[u8]> {
        self.companions.iter().find(|(known, _)| *known == extension).map(|(_, bytes)| &bytes[..])
    }

    /// Its content, and then that of any files that are read with it.
    pub(crate) fn all_bytes(&self) -> impl Iterator<Item = &[u8]> {
        std::iter::once(&self.bytes[..]).chain(self.companions.iter().map(|(_, bytes)| &bytes[..]))
    }

    /// Each file of an archive, or itself.
    pub(super) fn files(&self) -> Result<Cow<'_, [Self]>> {
        let members = self.unpacked(|_| false, &mut Allowance::new(), 0)?;
        Ok(members.map_or(Cow::Borrowed(std::slice::from_ref(self)), Cow::Owned))
    }

    /// Runs a reader on each of its [`Source::files`], and joins what they give.
    pub(super) fn each_file<T>(
        &self,
        mut read: impl FnMut(&Self) -> Result<Vec<T>>,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for file in self.files()?.iter() {
            all.append(&mut read(file)?);
        }
        Ok(all)
    }

    /// Its [`Source::files`], unless they are of several formats, which may hold the same data.
    pub(super) fn files_of_one_kind(&self) -> Result<Cow<'_, [Self]>> {
        let files = self.files()?;
        let format = |file: &Self| match file.is_database() {
            true => "gpkg".to_owned(),
            false => split_extension(file.name.trim_end_matches(".gz")).1,
        };
        match files.iter().all(|file| format(file) == format(&files[0])) {
            true => Ok(files),
            false => Err(self.of_several_kinds(&files)),
        }
    }

    /// The refusal of its `files`, which cannot be read as one.
    pub(super) fn of_several_kinds(&self, files: &[Self]) -> Error {
        let names: Vec<&str> = files.iter().map(Self::name).collect();
        let cause = match self.is_database() {
            true => format!("it has {} layers, which are not of one kind", names.len()),
            false => format!("the archive holds {} files of data, not of one kind", names.len()),
        };
        name_each(&cause, &names).at(&self.name)
    }

    /// Runs a reader on the one file of an archive, or on itself.
    pub(super) fn only_file<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        self.only_file_of(|_| false, read)
    }

    /// The same, for a reader of some further binary formats, which `is_wanted` tells.
    pub(super) fn only_file_of<T>(
        &self,
        is_wanted: fn(&[u8]) -> bool,
        read: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        match self.unpacked(is_wanted, &mut Allowance::new(), 0)?.as_deref() {
            None => read(self),
            Some([only]) => read(only),
            Some(several) => {
                let names: Vec<&str> = several.iter().map(Self::name).collect();
                let cause = format!("it holds {} files of data, where one is read", names.len());
                Err(name_each(&cause, &names).at(&self.name))
            }
        }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it begins as a Parquet file does.
    pub fn is_parquet(&self) -> bool {
        self.bytes.starts_with(b"PAR1")
    }

    /// The decoded text, with `\n` line ends and plain spaces. It is unpacked first if need be. An
    /// empty file is an error.
    pub fn text(&self, warnings: &mut Vec<String>) -> Result<String> {
        self.only_file(|file| file.decode(warnings))
    }

    fn decode(&self, warnings: &mut Vec<String>) -> Result<String> {
        let fault = |cause: &str, hint: &str| Error::input(cause).at(&self.name).hint(hint);
        let (encoding, mark) = Encoding::for_bom(&self.bytes).unwrap_or_else(|| (self.guess(), 0));
        let (text, damaged) = if encoding == WINDOWS_1252 {
            (decode_mixed(&self.bytes).into(), false)
        } else {
            encoding.decode_without_bom_handling(&self.bytes[mark..])
        };
        let text = text.trim_end_matches('\u{1a}');
        if ["dbf", "shx", "prj"].contains(&&*split_extension(&self.name).1) {
            return Err(fault("it is one part of a shapefile", "give the .shp file beside it"));
        } else if self.is_workbook() || self.is_shapefile() || self.is_database() {
            return Err(fault(
                "it is a workbook, a shapefile or a GeoPackage, where text is needed",
                "only places and regions are read from those; save it as text",
            ));
        } else if damaged || text.contains('\0') {
            return Err(fault("it is not text, or its text is damaged", "save it as UTF-8 text"));
        } else if text.trim().is_empty() {
            return Err(fault("the file is empty", "check that the download or export finished"));
        } else if encoding == WINDOWS_1252 {
            let advice = "save it as UTF-8 if names look wrong";
            warnings.push(format!("{}: not UTF-8, so read as Windows-1252; {advice}", self.name));
        }
        let mut text = text.to_owned();
        if text.contains('\r') {
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if !text.is_ascii() {
            text = text.replace(['\u{a0}', '\u{202f}', '\u{2009}'], " ");
            text = text.replace(['\u{feff}', '\u{200b}'], "");
        }
        Ok(text)
    }

    /// With no byte-order mark, UTF-16 shows itself by the zero byte beside each Latin letter.
    fn guess(&self) -> &'static Encoding {
        let head = &self.bytes[..self.bytes.len().min(200)];
        let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|b| **b == 0).count();
        match (zeros(0) * 4 > head.len(), zeros(1) * 4 > head.len()) {
            (false, true) => UTF_16LE,
            (true, false) => UTF_16BE,
            _ if std::str::from_utf8(&self.bytes).is_ok() => UTF_8,
            _ => WINDOWS_1252,
        }
    }

    /// Runs a reader on the text, and names the file in its errors and warnings.
    pub(super) fn parse<T>(
        &self,
        warnings: &mut Vec<String>,
        read: impl FnOnce(&str, &mut Vec<String>) -> Result<T>,
    ) -> Result<T> {
        let text = self.text(warnings)?;
        self.named(warnings, |warnings| read(&text, warnings))
    }

    /// Runs a reader, and names the file in its errors and warnings.
    pub(super) fn named<T>(
        &self,
        warnings: &mut Vec<String>,
        read: impl FnOnce(&mut Vec<String>) -> Result<T>,
    ) -> Result<T> {
        let mut unplaced = Vec::new();
        let result = read(&mut unplaced).map_err(|error| error.at(&self.name));
        warnings.extend(unplaced.into_iter().map(|warning| format!("{}: {warning}", self.name)));
        result
    }
}

/// As Windows-1252, except that a file edited in two programs keeps what is valid UTF-8 in it.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// Places an error on a line.
pub(super) fn on_line(line: usize) -> impl Fn(Error) -> Error {
    move |error| error.at(format!("line {line}"))
}

/// The first few of `items`, for a warning that may concern thousands.
pub(crate) fn first_few(items: &[impl ToString]) -> String {
    let shown: Vec<String> = items.iter().take(5).map(ToString::to_string).collect();
    shown.join(", ") + if items.len() > 5 { ", …" } else { "" }
}

/// Runs another crate's reader of a binary format. Some panic on damaged files, and those are
/// errors like any other.
pub(super) fn guarded<T>(
    format: &str,
    read: impl FnOnce() -> std::result::Result<T, String>,
) -> Result<T> {
    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    result.unwrap_or_else(|_| Err("its content is inconsistent".to_owned())).map_err(|cause| {
        Error::input(format!("not a readable {format}: {cause}"))
            .hint("if it is cut off or damaged, download or export it again")
    })
}
