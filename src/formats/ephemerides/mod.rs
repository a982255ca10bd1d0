//! Ephemerides: CCSDS OEM in keyword form and in XML, STK's `.e`, SP3 and Starlink's.

mod join;
mod oem;
mod read;
mod segment;
mod sp3;
mod starlink;
mod stk;
mod stk_segments;
mod write;

pub(crate) use read::Parts;
pub use read::{read_ephemeris, read_oem};
pub use write::{write_oem, write_oem_of_fleet};
