//! Our flights as CCSDS orbit ephemeris messages.

use std::io::{self, Write};

use crate::earth::j2000_to_teme;
use crate::orbit::{Ephemeris, State};
use crate::time::{self, Time};

/// Writes an OEM in EME2000 and UTC, with a segment for each arc so that no reader
/// interpolates across a burn. It is of version 1.0, since GMAT reads no other.
pub fn write_oem(
    out: &mut impl Write,
    name: &str,
    ephemeris: &Ephemeris,
    created: Time,
) -> io::Result<()> {
    write_oem_of_fleet(out, [(name, ephemeris)], created)
}

/// The same for several satellites, one after another. The standard has one object to a message,
/// so some other programs will refuse it.
pub fn write_oem_of_fleet<'a>(
    out: &mut impl Write,
    flights: impl IntoIterator<Item = (&'a str, &'a Ephemeris)>,
    created: Time,
) -> io::Result<()> {
    writeln!(
        out,
        "CCSDS_OEM_VERS = 1.0\nCREATION_DATE = {}\nORIGINATOR = BLASTOFF",
        stamp(created)
    )?;
    flights.into_iter().try_for_each(|(name, ephemeris)| write_segments(out, name, ephemeris))
}

fn stamp(time: Time) -> String {
    time::format(time).replace('Z', "")
}

fn write_segments(out: &mut impl Write, name: &str, ephemeris: &Ephemeris) -> io::Result<()> {
    // A line break in a name would start a keyword of its own.
    let name = name.replace(|c: char| !(' '..='~').contains(&c), "_");
    for arc in ephemeris.arcs() {
        writeln!(
            out,
            "\nMETA_START\nOBJECT_NAME = {name}\nOBJECT_ID = {name}\nCENTER_NAME = EARTH"
        )?;
        writeln!(out, "REF_FRAME = EME2000\nTIME_SYSTEM = UTC")?;
        writeln!(
            out,
            "START_TIME = {}\nSTOP_TIME = {}",
            stamp(arc[0].0),
            stamp(arc[arc.len() - 1].0)
        )?;
        writeln!(
            out,
            "INTERPOLATION = LAGRANGE\nINTERPOLATION_DEGREE = {}\nMETA_STOP\n",
            (arc.len() - 1).min(7)
        )?;
        for (time, state) in arc {
            let rotation = j2000_to_teme(time, 0.0).inverse();
            let State { position_km: [x, y, z], velocity_km_s: [u, v, w] } =
                state.map(|vector| rotation * vector);
            writeln!(out, "{} {x:.7} {y:.7} {z:.7} {u:.10} {v:.10} {w:.10}", stamp(time))?;
        }
    }
    Ok(())
}
