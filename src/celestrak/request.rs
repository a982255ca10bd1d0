//! What to download, and the replies as one file.

use std::collections::HashSet;
use std::time::Duration;

use super::history::{History, RENEWAL_S};
use super::reply::{Reply, failure};
use crate::formats::{Source, read_elements};
use crate::monitor::Monitor;
use crate::orbit::ElementSet;
use crate::time::{Time, after, brief};
use crate::{Error, Result, limits};

/// The most that the five columns of a TLE hold.
const LARGEST_TLE_NUMBER: u64 = 99_999;
const ADDRESS: &str = "https://celestrak.org/NORAD/elements/gp.php";
/// Beyond this many queries, one for a group is the courteous way.
const MOST_QUERIES: f64 = 50.0;
/// Between queries, so that they do not come as a burst.
const PAUSE: Duration = Duration::from_millis(300);

/// The format of a download.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Three lines for each set. It cannot hold catalogue numbers above 99999.
    Tle,
    /// OMM as JSON.
    Json,
    /// OMM as CSV.
    Csv,
    /// OMM in keyword form.
    Kvn,
}

/// What to download. Start from [`Request::new`] and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// NORAD catalogue numbers.
    pub numbers: Vec<u64>,
    /// Groups, such as `resource` or `weather`.
    pub groups: Vec<String>,
    /// The format.
    pub format: Format,
    /// Where the queries go.
    pub address: String,
}

/// The replies, as one file that has been read without fault.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Download {
    /// The file's text.
    pub content: String,
    /// What it holds.
    pub sets: Vec<ElementSet>,
    /// When the oldest of the replies came.
    pub time: Time,
    /// How many queries were sent. The history answered the rest.
    pub sent: usize,
}

struct Query {
    url: String,
    /// Of the one satellite that was asked for.
    number: Option<u64>,
}

impl Query {
    /// If the server says that nothing has changed, its earlier reply stands for the new one.
    fn send(&self, history: &History, now: Time) -> Result<Reply> {
        let reply = Reply::fetch(&self.url, now)?;
        let earlier = history
            .latest(&self.url)
            .filter(|earlier| reply.says_nothing_is_new() && earlier.sets(self.number).is_ok());
        Ok(earlier.map_or(reply, |earlier| Reply { time: now, ..earlier.clone() }))
    }
}

impl Request {
    /// To CelesTrak, for nothing yet.
    pub fn new(format: Format) -> Self {
        Self { numbers: Vec::new(), groups: Vec::new(), format, address: ADDRESS.to_owned() }
    }

    /// The address of each query that it would send.
    pub fn urls(&self) -> Result<Vec<String>> {
        Ok(self.queries()?.into_iter().map(|query| query.url).collect())
    }

    /// What the format cannot hold of what is asked for.
    pub fn warning(&self) -> Option<String> {
        let large = self.numbers.iter().find(|number| **number > LARGEST_TLE_NUMBER);
        let loss = match large {
            _ if self.format != Format::Tle => return None,
            Some(number) => format!("such as {number}"),
            None if self.groups.is_empty() => return None,
            None => "so a group comes without its newest satellites".to_owned(),
        };
        Some(format!(
            "a TLE file cannot hold six-digit catalogue numbers, {loss}; name a .json file with --output"
        ))
    }

    /// Sends each query that the `history` cannot answer at this time. After each reply it calls
    /// `store`, so that nothing is lost if a later one fails.
    ///
    /// It is `None` if the server has nothing newer, and the sets that are `held` already are of
    /// every satellite that is asked for.
    pub fn download(
        &self,
        history: &mut History,
        held: &[ElementSet],
        now: Time,
        monitor: &Monitor,
        mut store: impl FnMut(&History) -> Result<()>,
    ) -> Result<Option<Download>> {
        let queries = self.queries()?;
        let mut task = monitor.progress.begin("download", queries.len());
        let (mut replies, mut sent) = (Vec::new(), 0);
        for query in &queries {
            let mut place = query.url.clone();
            let reply = match history.current(&query.url, now) {
                Some(reply) => {
                    place += &format!(
                        ", as it answered before (it is not asked again until {})",
                        brief(after(reply.time, RENEWAL_S))
                    );
                    reply.clone()
                }
                None => {
                    std::thread::sleep(if sent > 0 { PAUSE } else { Duration::ZERO });
                    monitor.check()?;
                    let reply = query.send(history, now).map_err(|error| error.at(&place))?;
                    sent += 1;
                    history.set(reply.clone());
                    store(history)?;
                    reply
                }
            };
            if reply.says_nothing_is_new() && replies.is_empty() && self.is_all_in(held) {
                return Ok(None);
            }
            let sets = reply.sets(query.number).map_err(|error| error.at(place))?;
            replies.push((query, reply, sets));
            task.advance(1);
        }
        let in_groups =
            replies.iter().filter(|(query, ..)| query.number.is_none()).flat_map(|(.., sets)| sets);
        let in_groups: HashSet<u64> = in_groups.filter_map(|set| set.catalogue_number).collect();
        let time = replies.iter().map(|(_, reply, _)| reply.time).min().unwrap_or(now);
        replies
            .retain(|(query, ..)| query.number.is_none_or(|number| !in_groups.contains(&number)));
        let content = join(
            &replies.into_iter().map(|(_, reply, _)| reply.body).collect::<Vec<_>>(),
            self.format,
        );
        let sets = read_elements(&Source::new("the download", content.clone()), &mut Vec::new())
            .map_err(failure)?;
        Ok(Some(Download { content, sets, time, sent }))
    }

    /// Nothing shows what a group holds, so no file can be known to have all of one.
    fn is_all_in(&self, held: &[ElementSet]) -> bool {
        let is_held = |number: &u64| held.iter().any(|set| set.catalogue_number == Some(*number));
        self.groups.is_empty() && self.numbers.iter().all(is_held)
    }

    fn queries(&self) -> Result<Vec<Query>> {
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
        };
        if let Some(odd) = self.groups.iter().find(|name| !is_name(name)) {
            return Err(Error::input(format!("{odd:?} is not the name of a group"))
                .hint("groups are called resource, weather, starlink and the like"));
        }
        let mut numbers = self.numbers.clone();
        numbers.sort_unstable();
        numbers.dedup();
        if let Some(odd) = numbers.iter().find(|number| !(1..1_000_000_000).contains(*number)) {
            return Err(Error::input(format!("{odd} is not a catalogue number of 1 to 9 digits")));
        }
        let mut seen = HashSet::new();
        let groups: Vec<&String> =
            self.groups.iter().filter(|name| seen.insert(name.to_lowercase())).collect();
        let count = numbers.len() + groups.len();
        if count == 0 {
            return Err(
                Error::input("nothing is asked for").hint("give a catalogue number or a group")
            );
        }
        limits::check("queries", count as f64, MOST_QUERIES, "ask for a --group instead")?;
        let format = match self.format {
            Format::Tle => "TLE",
            Format::Json => "JSON",
            Format::Csv => "CSV",
            Format::Kvn => "KVN",
        };
        let query = |term: String, number| Query {
            url: format!("{}?{term}&FORMAT={format}", self.address),
            number,
        };
        let by_number =
            numbers.iter().map(|number| query(format!("CATNR={number}"), Some(*number)));
        let by_group = groups.iter().map(|name| query(format!("GROUP={name}"), None));
        Ok(by_number.chain(by_group).collect())
    }
}

/// Several replies, each of which has parsed, as one file.
fn join(replies: &[String], format: Format) -> String {
    let parts = replies.iter().map(|reply| reply.trim_end());
    match format {
        Format::Json => {
            let items: Vec<&str> =
                parts.map(|part| part.trim_start().trim_matches(['[', ']'])).collect();
            format!("[{}]\n", items.join(","))
        }
        // Only the first reply's header is kept.
        Format::Csv => parts
            .enumerate()
            .flat_map(|(index, part)| part.lines().skip(usize::from(index > 0)))
            .flat_map(|line| [line, "\n"])
            .collect(),
        Format::Tle | Format::Kvn => parts.flat_map(|part| [part, "\n"]).collect(),
    }
}
