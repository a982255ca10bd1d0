//! Maps of cloud: tables of positions, GeoTIFF and classic NetCDF.

mod calendar;
mod geotiff;
mod layers;
mod netcdf;
mod read;
mod table;

pub(crate) use read::read_cloud_map;
