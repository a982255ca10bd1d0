//! Ephemerides: CCSDS OEM in keyword form and in XML, STK's `.e`, and SP3.

mod oem;
mod read;
mod segment;
mod sp3;
mod stk;
mod write;

pub use read::{read_ephemeris, read_oem};
pub use write::{write_oem, write_oem_of_fleet};
