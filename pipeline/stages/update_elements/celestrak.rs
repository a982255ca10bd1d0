//! CelesTrak's queries and replies.
//!
//! It blocks clients that ask too often, and asks that they stop at the first reply that is not a
//! success. So there are no retries and no redirects.

use blastoff::formats::{Source, read_elements};
use blastoff::orbit::ElementSet;
use blastoff::{Error, ErrorKind, Result, limits};
use std::time::Duration;

/// Beyond this many queries, one for a group is the courteous way.
const MOST_QUERIES: f64 = 50.0;

pub(super) fn queries(
    mut numbers: Vec<u64>,
    groups: Vec<String>,
) -> Result<Vec<(&'static str, String)>> {
    numbers.sort_unstable();
    numbers.dedup();
    if let Some(odd) = groups.iter().find(|name| {
        name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
    }) {
        return Err(Error::input(format!("{odd:?} is not the name of a group"))
            .hint("groups are called resource, weather, starlink and the like"));
    } else if let Some(odd) = numbers.iter().find(|number| !(1..1_000_000_000).contains(*number)) {
        return Err(Error::input(format!("{odd} is not a catalogue number of 1 to 9 digits")));
    }
    limits::check(
        "queries",
        (numbers.len() + groups.len()) as f64,
        MOST_QUERIES,
        "ask for a --group instead",
    )?;
    Ok(numbers
        .iter()
        .map(|number| ("CATNR", number.to_string()))
        .chain(groups.into_iter().map(|name| ("GROUP", name)))
        .collect())
}

pub(super) fn failure(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Infeasible, format!("no file was changed: {cause}"))
}

/// The text of one reply, or `None` if the server says that it has nothing newer.
pub(super) fn fetch(url: &str, (key, value): &(&str, String)) -> Result<Option<String>> {
    let config = ureq::Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .max_redirects_will_error(false);
    let config = config
        .timeout_global(Some(Duration::from_secs(120)))
        .user_agent(concat!("blastoff/", env!("CARGO_PKG_VERSION")));
    let mut response = config
        .build()
        .new_agent()
        .get(url)
        .call()
        .map_err(|cause| failure(cause).hint("check the connection and --url"))?;
    let bytes = response
        .body_mut()
        .with_config()
        .limit(limits::FILE_BYTES)
        .read_to_vec()
        .map_err(failure)?;
    let text = String::from_utf8_lossy(&bytes).into_owned();
    let said: String =
        text.split_whitespace().take(40).collect::<Vec<_>>().join(" ").chars().take(200).collect();
    if said.starts_with("No GP data found") || said.starts_with("Invalid query") {
        let hint = "check the number or the group; a decayed satellite has no data, and numbers above 99999 have no TLE, so use a .json file";
        return Err(Error::input(format!("CelesTrak says {said:?}")).hint(hint));
    } else if said.contains("has not updated since your last") {
        return Ok(None);
    }
    let hint = match response.status().as_u16() {
        200 => {
            let sets = read_elements(&Source::new("the reply", bytes), &mut Vec::new())
                .map_err(failure)?;
            let is_asked = |set: &ElementSet| {
                *key == "GROUP" || set.catalogue_number.is_some_and(|own| own.to_string() == *value)
            };
            return if sets.iter().all(is_asked) {
                Ok(Some(text))
            } else {
                Err(failure("the reply is for another satellite"))
            };
        }
        300..400 => "the address has moved: set --url to the new one",
        403 | 429 => "CelesTrak blocks addresses that ask too often: wait two hours",
        _ => "try again later, and not in a loop",
    };
    Err(failure(format!("the server answered {}: {said:?}", response.status())).hint(hint))
}

/// Several replies, each of which has parsed, as one file.
pub(super) fn join(replies: &[String], format: &str) -> String {
    let parts = replies.iter().map(|reply| reply.trim_end());
    match format {
        "JSON" => format!(
            "[{}]\n",
            parts
                .map(|part| part.trim_start().trim_matches(['[', ']']))
                .collect::<Vec<_>>()
                .join(",")
        ),
        "CSV" => parts
            .enumerate()
            .flat_map(|(k, part)| part.lines().skip(usize::from(k > 0)))
            .flat_map(|line| [line, "\n"])
            .collect(),
        _ => parts.flat_map(|part| [part, "\n"]).collect(),
    }
}
