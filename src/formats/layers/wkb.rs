//! A GeoPackage's geometry: a header, and then well-known binary (OGC 12-128r19, 2.1.3, and
//! OGC 06-103r4, 8.2).

use super::layer::Geometry;
use crate::earth::Ring;
use crate::{Error, Result, limits};

const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;
const ARCS: u32 = 8;
/// One line, in pieces.
const COMPOUND_CURVE: u32 = 9;
/// A polygon whose rings are geometries of their own.
const CURVE_POLYGON: u32 = 10;
/// Multipoints, multilines, multipolygons, collections, multicurves and multisurfaces.
const COLLECTIONS: [u32; 6] = [4, 5, 6, 7, 11, 12];

fn damaged() -> Error {
    Error::input("its geometry is damaged").hint("export the layer again")
}

pub(super) fn read(blob: &[u8]) -> Result<Geometry> {
    let [b'G', b'P', _version, flags, _, _, _, _, rest @ ..] = blob else { return Err(damaged()) };
    // Three of the flags' bits say how many numbers the bounding box has.
    let numbers = [0, 4, 6, 6, 8].get(usize::from((flags >> 1) & 7)).ok_or_else(damaged)?;
    let mut reader =
        Reader { rest: rest.get(8 * numbers..).ok_or_else(damaged)?, ..Reader::default() };
    let mut geometry = Geometry::default();
    reader.add_geometry(&mut geometry, 0)?;
    Ok(geometry)
}

/// Each geometry within another states its own byte order and dimensions.
#[derive(Default)]
struct Reader<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
    has_height: bool,
    has_measure: bool,
}

impl Reader<'_> {
    /// The next bytes, least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk::<N>().ok_or_else(damaged)?;
        let mut bytes = *bytes;
        if self.is_big_endian {
            bytes.reverse();
        }
        self.rest = rest;
        Ok(bytes)
    }

    fn count(&mut self) -> Result<u32> {
        self.take().map(u32::from_le_bytes)
    }

    fn point(&mut self) -> Result<((f64, f64), f64)> {
        let (has_height, has_measure) = (self.has_height, self.has_measure);
        let mut next =
            |is_there| if is_there { self.take().map(f64::from_le_bytes) } else { Ok(0.0) };
        let (pair, height) = ((next(true)?, next(true)?), next(has_height)?);
        next(has_measure)?;
        Ok((pair, if height.is_nan() { 0.0 } else { height }))
    }

    fn ring(&mut self) -> Result<Ring> {
        (0..self.count()?).map(|_| Ok(self.point()?.0)).collect()
    }

    fn add_geometry(&mut self, into: &mut Geometry, depth: usize) -> Result<()> {
        limits::check_nesting(depth)?;
        self.is_big_endian = self.take()? == [0];
        // The thousands say whether each point has a height, a measure or both.
        let code = self.count()?;
        (self.has_height, self.has_measure) = (code / 1000 % 2 == 1, code / 1000 >= 2);
        match code % 1000 {
            _ if code >= 4000 => return Err(damaged()),
            // An empty point is written as NaN.
            POINT => into.points.extend(Some(self.point()?).filter(|(pair, _)| !pair.0.is_nan())),
            LINE => into.lines.extend(Some(self.ring()?).filter(|line| !line.is_empty())),
            POLYGON => {
                let rings: Vec<Ring> =
                    (0..self.count()?).map(|_| self.ring()).collect::<Result<_>>()?;
                into.polygons.extend((!rings.is_empty()).then_some(rings));
            }
            kind @ (COMPOUND_CURVE | CURVE_POLYGON) => {
                let mut parts = Geometry::default();
                (0..self.count()?).try_for_each(|_| self.add_geometry(&mut parts, depth + 1))?;
                match kind {
                    _ if parts.lines.is_empty() => {}
                    COMPOUND_CURVE => into.lines.push(parts.lines.concat()),
                    _ => into.polygons.push(parts.lines),
                }
            }
            kind if COLLECTIONS.contains(&kind) => {
                (0..self.count()?).try_for_each(|_| self.add_geometry(into, depth + 1))?;
            }
            kind => {
                let what = if kind == ARCS { "circular arcs" } else { "a kind of geometry" };
                return Err(Error::input(format!("it has {what} that cannot be read"))
                    .hint("convert it, as with: ogr2ogr -nlt CONVERT_TO_LINEAR new.gpkg FILE"));
            }
        }
        Ok(())
    }
}
