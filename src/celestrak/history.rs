//! The latest reply to each query.

use serde::{Deserialize, Serialize};

use super::reply::Reply;
use crate::time::{DAY_S, Time, seconds_between};

/// CelesTrak renews its data this often.
pub const RENEWAL_S: f64 = 7200.0;
/// An older reply serves if the server says that nothing has changed, which it does not for long.
const KEPT_S: f64 = 2.0 * DAY_S;

/// The replies that have come, refusals too. Store it between downloads.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct History(Vec<Reply>);

impl History {
    /// Keeps the reply, unless a later one to its query is known.
    pub fn add(&mut self, reply: Reply) {
        if self.latest(&reply.url).is_none_or(|known| known.time <= reply.time) {
            self.set(reply);
        }
    }

    /// Keeps the reply in place of any other to its query.
    pub(super) fn set(&mut self, reply: Reply) {
        self.0.retain(|known| !known.url.eq_ignore_ascii_case(&reply.url));
        self.0.push(reply);
    }

    /// Takes in what an `other` history knows of these `urls`.
    pub fn learn(&mut self, other: &Self, urls: &[String]) {
        urls.iter().filter_map(|url| other.latest(url)).for_each(|reply| self.add(reply.clone()));
    }

    pub(super) fn latest(&self, url: &str) -> Option<&Reply> {
        self.0.iter().find(|reply| reply.url.eq_ignore_ascii_case(url))
    }

    /// The reply that stands for this query until it may be sent again.
    pub(super) fn current(&self, url: &str, now: Time) -> Option<&Reply> {
        self.latest(url)
            .filter(|reply| (0.0..RENEWAL_S).contains(&seconds_between(reply.time, now)))
    }

    /// Forgets the replies that can no longer serve.
    pub fn prune(&mut self, now: Time) {
        self.0.retain(|reply| seconds_between(reply.time, now) < KEPT_S);
    }
}
