//! What a binary file is, by its first bytes.

use crate::Error;

pub(super) const ZIP: &[u8] = b"PK";
pub(super) const GZIP: &[u8] = b"\x1f\x8b";
/// The file code 9994, big-endian.
pub(super) const SHAPES: &[u8] = b"\0\0\x27\x0a";
pub(super) const DATABASE: &[u8] = b"SQLite format 3";
/// A compound file: an .xls workbook, or any Office document with a password.
pub(super) const OLD_OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";
pub(super) const HDF5: &[u8] = b"\x89HDF";

const UNPACK: &str = "unpack it, or pack it again as zip or gzip";
pub(super) const TO_GEOJSON: &str =
    "convert it, as with: ogr2ogr -t_srs EPSG:4326 new.geojson FILE";
const AS_TABLE: &str = "export the places or the states in it as text, such as CSV";

/// Where the signature stands, the signature, the format, and what to do with such a file.
const UNREAD: [(usize, &[u8], &str, &str); 18] = [
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", UNPACK),
    (0, b"Rar!\x1a", "a RAR archive", UNPACK),
    (4, b"1AY&SY", "packed with bzip2", UNPACK),
    (0, b"\xfd7zXZ", "packed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "packed with Zstandard", UNPACK),
    (0, b"\x1f\x9d", "packed with Unix compress", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
    (0, b"fgb\x03", "a FlatGeobuf layer", TO_GEOJSON),
    (0, b"PAR1", "a Parquet table", "save it as CSV; an ephemeris in Parquet must not be packed"),
    (0, HDF5, "an HDF5 or NetCDF file", AS_TABLE),
    (0, b"\x0e\x03\x13\x01", "an HDF4 file", AS_TABLE),
    (0, b"CDF\x01", "a NetCDF file", AS_TABLE),
    (0, b"CDF\x02", "a NetCDF file", AS_TABLE),
    (0, b"DAF/SPK", "a SPICE kernel", "export the orbit as a CCSDS OEM"),
    (0, b"%PDF", "a PDF document", "look for the same data as CSV"),
    (0, b"II*\0", "a TIFF image", "trace its areas as polygons, as with gdal_polygonize"),
    (0, b"\x89PNG", "a PNG image", "look for the same data as CSV"),
    (0, b"\xff\xd8\xff", "a JPEG image", "look for the same data as CSV"),
];

/// The refusal of a format that no reader takes.
pub(super) fn unread(bytes: &[u8]) -> Option<Error> {
    let has =
        |at: usize, signature| bytes.get(at..).is_some_and(|rest| rest.starts_with(signature));
    let (_, _, what, hint) = UNREAD.iter().find(|(at, signature, ..)| has(*at, signature))?;
    Some(Error::input(format!("it is {what}, which cannot be read")).hint(hint))
}

/// In either byte order, and as BigTIFF.
pub(super) fn is_tiff(bytes: &[u8]) -> bool {
    [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|signature| bytes.starts_with(*signature))
}

/// In one of the three classic formats.
pub(super) fn is_netcdf(bytes: &[u8]) -> bool {
    matches!(bytes, [b'C', b'D', b'F', 1 | 2 | 5, ..])
}

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    // A file's header, or the end of an empty archive.
    bytes
        .strip_prefix(ZIP)
        .is_some_and(|rest| rest.starts_with(&[3, 4]) || rest.starts_with(&[5, 6]))
}
