//! Zip and gzip. The size limit counts the bytes that come out.

use std::io::{Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use crate::{Error, Result, limits};

/// One file of an archive.
pub(super) struct Member {
    pub path: String,
    pub bytes: Vec<u8>,
}

/// What is left of the size limit.
pub(super) struct Allowance(u64);

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the archive cannot be unpacked: {cause}"))
        .hint("if it is cut off, download it again; or unpack it with the program that made it")
}

impl Allowance {
    pub fn new() -> Self {
        Self(limits::FILE_BYTES)
    }

    /// Counts what `packed` unpacks to, and stores nothing: a stated size may be false.
    fn spend(&mut self, packed: impl Read) -> Result<usize> {
        let size =
            std::io::copy(&mut packed.take(self.0 + 1), &mut std::io::sink()).map_err(damaged)?;
        let total = (limits::FILE_BYTES - self.0 + size) as f64;
        let shrink = "split the file, or keep only the rows and columns that are needed";
        limits::check("unpacked bytes", total, limits::FILE_BYTES as f64, shrink)?;
        self.0 -= size;
        Ok(size as usize)
    }

    pub fn gunzip(&mut self, packed: &[u8]) -> Result<Vec<u8>> {
        let size = self.spend(MultiGzDecoder::new(packed))?;
        whole(MultiGzDecoder::new(packed), size)
    }

    /// The files whose path is `wanted`. The others count towards the limit too if `count_all`.
    pub fn unzip(
        &mut self,
        packed: &[u8],
        wanted: impl Fn(&str) -> bool,
        count_all: bool,
    ) -> Result<Vec<Member>> {
        let mut archive = ZipArchive::new(Cursor::new(packed)).map_err(damaged)?;
        let mut members = Vec::new();
        for (index, path) in paths(packed)?.into_iter().enumerate() {
            if !count_all && !wanted(&path) {
                continue;
            }
            let size = self.spend(archive.by_index(index).map_err(damaged)?)?;
            if wanted(&path) {
                let bytes = whole(archive.by_index(index).map_err(damaged)?, size)?;
                members.push(Member { path, bytes });
            }
        }
        Ok(members)
    }
}

fn whole(mut packed: impl Read, size: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(size);
    packed.read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

/// The path of everything in a zip archive, in order.
pub(super) fn paths(packed: &[u8]) -> Result<Vec<String>> {
    let archive = ZipArchive::new(Cursor::new(packed)).map_err(damaged)?;
    archive.file_names().map(|name| Ok(name.map_err(damaged)?.replace('\\', "/"))).collect()
}

/// Whether it is an .ods file, which is a zip archive that says so in its `mimetype`.
pub(super) fn is_open_spreadsheet(bytes: &[u8]) -> bool {
    const KIND: &[u8; 46] = b"application/vnd.oasis.opendocument.spreadsheet";
    let stated = || {
        let mut stated = [0; KIND.len()];
        let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
        archive.by_name("mimetype").ok()?.read_exact(&mut stated).ok().map(|()| stated)
    };
    bytes.starts_with(b"PK") && stated() == Some(*KIND)
}

/// Its extension in lower case, and all before that.
pub(super) fn split_extension(path: &str) -> (&str, String) {
    let split = path.rsplit_once('.').filter(|(_, extension)| !extension.contains('/'));
    split.map_or((path, String::new()), |(stem, extension)| (stem, extension.to_lowercase()))
}

/// Of an archive's `paths`, those that hold its data, and are not notes or pictures about it.
pub(super) fn data_files(paths: &[String]) -> Vec<&String> {
    const ABOUT: [&str; 7] =
        ["readme", "read_me", "licen", "metadata", "notice", "citation", "terms"];
    const NOT_DATA: [&str; 12] =
        ["pdf", "png", "jpg", "jpeg", "gif", "htm", "html", "md", "doc", "docx", "rtf", "xsl"];
    let is_data = |path: &&String| {
        let file = path.rsplit('/').next().unwrap_or_default().to_lowercase();
        let is_hidden = file.is_empty() || file.starts_with('.') || path.starts_with("__MACOSX/");
        !is_hidden
            && !ABOUT.iter().any(|start| file.starts_with(start))
            && !NOT_DATA.contains(&&*split_extension(path).1)
    };
    let mut files: Vec<&String> = paths.iter().filter(is_data).collect();
    // All that is named after a shapefile belongs to it.
    let is_shapes = |path: &&String| split_extension(path).1 == "shp";
    let stems: Vec<String> = files
        .iter()
        .copied()
        .filter(is_shapes)
        .map(|path| format!("{}.", split_extension(path).0))
        .collect();
    files.retain(|path| is_shapes(path) || !stems.iter().any(|stem| path.starts_with(stem)));
    files
}
