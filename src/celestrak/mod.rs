//! Downloading current element sets from CelesTrak. Nothing else in the library uses the network.
//!
//! CelesTrak blocks clients that ask too often, and asks that they stop at the first reply that is
//! not a success. So there are no retries and no redirects, and a [`History`] answers any query
//! that was sent within [`RENEWAL_S`].

mod history;
mod reply;
mod request;

pub use history::{History, RENEWAL_S};
pub use reply::Reply;
pub use request::{Download, Format, Request};
