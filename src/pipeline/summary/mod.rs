//! Results for people: the lines that a command prints, and the tables that the report shares.

pub mod alerts;
pub mod compare;
pub mod design;
pub mod hindcast;
pub mod life;
pub mod losses;
pub mod networks;
pub mod plan;
pub mod site;
pub mod system;
mod text;
pub mod trade;
pub mod validate;

pub(crate) use text::{Table, amount, counted, duration, figure, listed, named, percent, written};
