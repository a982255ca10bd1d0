//! Stored tables: Parquet with UTC timestamps, a format version and the hash of their inputs.
//!
//! Every file is written beside its final name and renamed, so no reader sees half of one.

mod access;
mod arrow;
mod coefficients;
mod contacts;
mod coverage;
mod csv_export;
mod ephemeris;
mod formula;
mod frame;
mod hindcast;
mod parquet;
mod pending;
mod plans;
mod trade;

pub use access::{AccessRow, AccessTable, AccessWriter, SiteKind};
pub use coefficients::{COEFFICIENT_TABLES, read_coefficients, write_coefficients};
pub use contacts::{Contact, read_contacts, write_contacts};
pub use coverage::{read_coverage, write_coverage};
pub(crate) use csv_export::export_access_csv;
pub use csv_export::export_csv;
pub use ephemeris::{EphemerisWriter, read_ephemerides};
pub use hindcast::{HindcastRow, write_hindcast};
pub use parquet::{FIRST_FORMAT_VERSION, FORMAT_VERSION, Stamp};
pub use pending::Pending;
pub use plans::{Activity, read_schedule, write_burns, write_flights, write_schedule};
pub use trade::{TradeNetwork, TradeRow, read_trade, write_trade};
