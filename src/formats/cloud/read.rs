//! A map of cloud in any format.

use super::{geotiff, netcdf, table};
use crate::detection::CloudMap;
use crate::formats::signatures::{HDF5, is_netcdf, is_tiff};
use crate::formats::source::Source;
use crate::{Error, Result};

/// The map, and how it was read, in one line.
pub(crate) fn read_cloud_map(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<(CloudMap, String)> {
    let is_raster = |bytes: &[u8]| is_tiff(bytes) || is_netcdf(bytes) || bytes.starts_with(HDF5);
    source.only_file_of(is_raster, |file| {
        let bytes = file.bytes();
        if !is_raster(bytes) {
            return table::read(file, warnings);
        }
        file.named(warnings, |warnings| {
            if is_tiff(bytes) {
                geotiff::read(bytes)?.into_map(warnings)
            } else if is_netcdf(bytes) {
                netcdf::read(bytes)?.into_map(warnings)
            } else {
                Err(Error::input("it is NetCDF-4 or HDF5, and only classic NetCDF is read").hint(
                    "convert it, as with: nccopy -k cdf5 FILE cloud.nc, or with xarray's \
                     to_netcdf(\"cloud.nc\", format=\"NETCDF3_64BIT\")",
                ))
            }
        })
    })
}
