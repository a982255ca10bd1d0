//! Sending one query, and what its reply means.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use ureq::tls::{RootCerts, TlsConfig};

use crate::formats::{Source, read_elements};
use crate::orbit::ElementSet;
use crate::time::Time;
use crate::{Error, Result, limits};

/// Enough for the largest group on a slow line.
const TIMEOUT: Duration = Duration::from_secs(120);

/// What the server said to one query.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reply {
    /// The query.
    pub url: String,
    /// When it was sent.
    pub time: Time,
    /// HTTP's.
    pub status: u16,
    /// The text.
    pub body: String,
}

pub(super) fn failure(cause: impl std::fmt::Display) -> Error {
    Error::infeasible(format!("no file was changed: {cause}"))
}

fn agent() -> ureq::Agent {
    ureq::Agent::config_builder()
        .http_status_as_error(false)
        .max_redirects(0)
        .max_redirects_will_error(false)
        .timeout_global(Some(TIMEOUT))
        // A company's proxy is trusted only by the system's own certificates.
        .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
        .user_agent(concat!("blastoff/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent()
}

impl Reply {
    /// A success that came at `time`.
    pub fn new(url: &str, time: Time, body: String) -> Self {
        Self { url: url.to_owned(), time, status: 200, body }
    }

    /// It is an error only if no whole reply comes.
    pub(super) fn fetch(url: &str, now: Time) -> Result<Self> {
        let mut response = agent()
            .get(url)
            .call()
            .map_err(|cause| failure(cause).hint("check the connection and --url"))?;
        let bytes = response
            .body_mut()
            .with_config()
            .limit(limits::FILE_BYTES)
            .read_to_vec()
            .map_err(failure)?;
        Ok(Self {
            status: response.status().as_u16(),
            ..Self::new(url, now, String::from_utf8_lossy(&bytes).into_owned())
        })
    }

    /// Enough of it to quote in a message.
    fn opening(&self) -> String {
        let words: Vec<&str> = self.body.split_whitespace().take(40).collect();
        words.join(" ").chars().take(200).collect()
    }

    /// Whether the server will not send again what it has sent.
    pub(super) fn says_nothing_is_new(&self) -> bool {
        self.opening().contains("has not updated since your last")
    }

    /// Its element sets, which must be of this `number` if one was asked for.
    pub(super) fn sets(&self, number: Option<u64>) -> Result<Vec<ElementSet>> {
        let opening = self.opening();
        if opening.starts_with("No GP data found") || opening.starts_with("Invalid query") {
            return Err(Error::input(format!("CelesTrak says {opening:?}")).hint(
                "check the number or the group; a decayed satellite has no data, and numbers above \
                 99999 have no TLE, so use a .json file",
            ));
        }
        if self.says_nothing_is_new() {
            return Err(failure("CelesTrak has nothing newer than an earlier download, and will not send that again")
                .hint("use the file that it went to, or wait two hours"));
        }
        if self.status != 200 {
            let hint = match self.status {
                300..400 => "the address has moved: set --url to the new one",
                403 | 429 => "CelesTrak blocks addresses that ask too often: wait two hours",
                _ => "try again in two hours",
            };
            return Err(
                failure(format!("the server answered {}: {opening:?}", self.status)).hint(hint)
            );
        }
        let sets = read_elements(&Source::new("the reply", self.body.clone()), &mut Vec::new())
            .map_err(failure)?;
        if number.is_some() && sets.iter().any(|set| set.catalogue_number != number) {
            return Err(failure("the reply is for another satellite"));
        }
        Ok(sets)
    }
}
