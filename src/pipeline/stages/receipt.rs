//! `FILE.receipt`: what was downloaded for a file and when, so that no query is sent again too soon.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::celestrak::{History, RENEWAL_S, Reply};
use crate::study::sha256;
use crate::tables::{FIRST_FORMAT_VERSION, Pending};
use crate::time::{self, Time};

#[derive(Serialize, Deserialize)]
pub struct Receipt {
    format_version: u32,
    /// The queries that the file was last made from, when, and the hash of what they gave.
    urls: Vec<String>,
    time: Time,
    sha256: String,
    #[serde(default)]
    pub replies: History,
}

fn path_for(file: &Path) -> PathBuf {
    file.with_added_extension("receipt")
}

impl Receipt {
    fn read(path: &Path) -> Option<Self> {
        serde_json::from_slice(&std::fs::read(path).ok()?).ok()
    }

    /// That of the `file`, which has this `content`. It also knows what the other receipts in its
    /// folder know of these `urls`.
    pub fn of(file: &Path, content: &[u8], urls: &[String], now: Time) -> Self {
        let mut receipt = Self::read(&path_for(file)).unwrap_or(Self {
            format_version: FIRST_FORMAT_VERSION,
            urls: Vec::new(),
            time: Time::UNIX_EPOCH,
            sha256: String::new(),
            replies: History::default(),
        });
        // Older receipts have no replies, but a file that is made from one query is its reply.
        if let [only] = &receipt.urls[..]
            && receipt.sha256 == sha256(content)
        {
            receipt.replies.add(Reply::new(
                only,
                receipt.time,
                String::from_utf8_lossy(content).into_owned(),
            ));
        }
        let folder = std::fs::read_dir(file.parent().unwrap_or(Path::new(".")))
            .into_iter()
            .flatten()
            .flatten();
        let others = folder.map(|entry| entry.path()).filter(|path| {
            *path != path_for(file) && path.extension().is_some_and(|end| end == "receipt")
        });
        others
            .filter_map(|path| Self::read(&path))
            .for_each(|other| receipt.replies.learn(&other.replies, urls));
        receipt.replies.prune(now);
        receipt
    }

    /// When the file was downloaded, if its `content` is still what these `urls` would give.
    pub fn current_since(&self, urls: &[String], content: &[u8], now: Time) -> Option<Time> {
        let is_recent = (0.0..RENEWAL_S).contains(&time::seconds_between(self.time, now));
        (is_recent && self.urls == urls && self.sha256 == sha256(content)).then_some(self.time)
    }

    pub fn note_download(&mut self, urls: Vec<String>, time: Time, content: &[u8]) {
        self.urls = urls;
        self.time = time;
        self.sha256 = sha256(content);
    }

    /// Stores it with these `replies`, as private as the `file` itself.
    pub fn store(&mut self, file: &Path, replies: &History) -> Result<()> {
        self.replies = replies.clone();
        Pending::replace_like(
            &path_for(file),
            file,
            format!("{:#}\n", serde_json::json!(self)).as_bytes(),
        )
    }
}
