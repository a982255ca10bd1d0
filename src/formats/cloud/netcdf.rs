//! Cloud as classic NetCDF on a grid of latitude and longitude, under the CF conventions.

use netcdf_reader::{NcFile, NcVariable};

use super::calendar::{Period, month_of};
use super::layers::{Layers, check_size};
use crate::detection::{Axis, Layout, MONTHS};
use crate::formats::source::{first_few, guarded};
use crate::{Error, Result};

/// The total cloud cover in CMIP, ERA5, CM SAF, NCEP and CRU, and in plain words.
const NAMES: [&str; 7] = ["clt", "tcc", "cfc", "tcdc", "cld", "cloud", "cloud_fraction"];
/// Where nothing was written, NetCDF leaves 9.97 × 10³⁶.
const LEAST_UNWRITTEN: f64 = 1e30;

fn decoded<T>(read: impl FnOnce() -> netcdf_reader::Result<T>) -> Result<T> {
    guarded("NetCDF file", || read().map_err(|cause| cause.to_string()))
}

fn attribute(variable: &NcVariable, name: &str) -> String {
    let text = variable.attribute(name).and_then(|attribute| attribute.value.as_string());
    text.unwrap_or_default().trim_matches(['\0', ' ']).to_owned()
}

/// With its scale and offset applied, and NaN for what is missing.
fn numbers(file: &NcFile, variable: &NcVariable) -> Result<Vec<f64>> {
    check_size(variable.shape().iter().map(|length| *length as f64).product())?;
    Ok(decoded(|| file.read_variable_unpacked_masked(variable.name()))?.into_iter().collect())
}

/// Which of a `variable`'s dimensions are the latitude and the longitude, with their coordinates.
fn grid_of<'a>(file: &'a NcFile, variable: &NcVariable) -> Option<[(usize, &'a NcVariable); 2]> {
    let find = |units: &str, names: [&str; 2]| {
        variable.dimensions().iter().enumerate().find_map(|(place, dimension)| {
            let coordinate = file.coordinate_variable(&dimension.name).ok()?;
            let its_units = attribute(coordinate, "units").to_lowercase().replace(['s', '_'], "");
            let is_it =
                its_units.starts_with(units) || names.contains(&&*dimension.name.to_lowercase());
            is_it.then_some((place, coordinate))
        })
    };
    let both = [find("degreen", ["lat", "latitude"])?, find("degreee", ["lon", "longitude"])?];
    Some(both).filter(|[north, east]| north.0 != east.0)
}

/// The only map in the file, or else the only one that is called cloud.
fn cloud_variable(file: &NcFile) -> Result<(&NcVariable, [(usize, &NcVariable); 2])> {
    let all = decoded(|| file.variables())?.iter();
    let maps: Vec<_> = all.filter_map(|one| Some((one, grid_of(file, one)?))).collect();
    let tests: [fn(&NcVariable) -> bool; 4] = [
        |one| NAMES.contains(&one.name().to_lowercase().as_str()),
        |one| attribute(one, "standard_name") == "cloud_area_fraction",
        |one| (attribute(one, "long_name") + one.name()).to_lowercase().contains("cloud"),
        |_| true,
    ];
    for test in tests {
        if let [only] = maps.iter().filter(|(one, _)| test(one)).collect::<Vec<_>>()[..] {
            return Ok(*only);
        }
    }
    if maps.is_empty() {
        return Err(Error::input("none of its variables lies on a grid of latitude and longitude")
            .hint("regrid it, as with: cdo -f nc remapbil,r360x180 FILE cloud.nc"));
    }
    let names: Vec<&str> = maps.iter().map(|(one, _)| one.name()).collect();
    Err(Error::input(format!("any of its variables could be the cloud: {}", first_few(&names)))
        .hint("keep one, as with: cdo -f nc selname,NAME FILE cloud.nc"))
}

/// What the coordinate of this `name` says of each layer.
fn periods(file: &NcFile, name: &str) -> Option<Vec<Period>> {
    if let Ok(labels) = decoded(|| file.read_variable_as_strings(name)) {
        return labels.iter().map(|label| Period::named(label)).collect();
    }
    let coordinate = file.coordinate_variable(name).ok()?;
    let [units, calendar] = ["units", "calendar"].map(|name| attribute(coordinate, name));
    let numbered = |number: f64| (1..=MONTHS).position(|month| month as f64 == number);
    let month = |time: f64| match name.eq_ignore_ascii_case("month") && !units.contains("since") {
        true => numbered(time),
        false => month_of(time, &units, &calendar),
    };
    let months: Option<Vec<usize>> =
        numbers(file, coordinate).ok()?.into_iter().map(month).collect();
    Some(Period::of_dates(&months?))
}

pub(super) fn read(bytes: &[u8]) -> Result<Layers> {
    let file = decoded(|| NcFile::from_bytes(bytes))?;
    let (variable, [north, east]) = cloud_variable(&file)?;
    let placed = |error: Error| error.at(format!("variable {:?}", variable.name()));
    let units = attribute(variable, "units").to_lowercase();
    if units.contains("okta") || units.contains("octa") {
        return Err(placed(Error::input("it is in oktas").hint("divide it by 8")));
    }
    let values = numbers(&file, variable)?;
    let axis = |coordinate| Axis::new(numbers(&file, coordinate)?, 0.0).map_err(placed);
    let (latitudes, longitudes) = (axis(north.1)?, axis(east.1)?);
    let shape: Vec<usize> = variable.shape().iter().map(|length| *length as usize).collect();
    let others = (0..shape.len()).filter(|k| ![north.0, east.0].contains(k) && shape[*k] != 1);
    let time = match others.collect::<Vec<_>>()[..] {
        _ if values.is_empty() => return Err(placed(Error::input("it has no values"))),
        [] => None,
        [time] => Some(time),
        [first, second, ..] => {
            let [first, second] = [first, second].map(|k| &variable.dimensions()[k].name);
            let cause = format!("it varies with both {first:?} and {second:?}");
            return Err(placed(
                Error::input(cause).hint("average over one, or pick one value of it"),
            ));
        }
    };
    let stride = |dimension: usize| shape[dimension + 1..].iter().product::<usize>();
    let (row_stride, column_stride) = (stride(north.0), stride(east.0));
    let layer = |number: usize| {
        let first = time.map_or(0, |time| number * stride(time));
        let rows = (0..shape[north.0]).map(|row| first + row * row_stride);
        let nodes = rows.flat_map(|row| (0..shape[east.0]).map(move |k| row + k * column_stride));
        let written =
            |value: f64| if value.abs() < LEAST_UNWRITTEN { value as f32 } else { f32::NAN };
        nodes.map(|node| written(values[node])).collect()
    };
    let count = time.map_or(1, |time| shape[time]);
    let periods = time.and_then(|time| periods(&file, &variable.dimensions()[time].name));
    Ok(Layers {
        layout: Layout::Raster { latitudes, longitudes },
        values: (0..count).map(layer).collect(),
        periods: periods.filter(|periods| periods.len() == count),
        is_percent: units == "%" || units.starts_with("percent"),
        origin: format!("variable {:?} of a NetCDF file", variable.name()),
    })
}
