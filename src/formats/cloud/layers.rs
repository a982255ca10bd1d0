//! From the numbers that a file holds to shares of the time, month by month.

use super::calendar::Period;
use crate::detection::{CloudMap, Layout, MONTHS};
use crate::words::counted;
use crate::{Error, Result, limits};

/// Packing and regridding leave values this share of the range outside it.
const OVERSHOOT: f32 = 0.005;

pub(super) struct Layers {
    pub layout: Layout,
    /// Each has a number for every node, which is NaN where it is missing.
    pub values: Vec<Vec<f32>>,
    /// By layer, if the file says.
    pub periods: Option<Vec<Period>>,
    /// The file says that they are in percent.
    pub is_percent: bool,
    /// Where they were found, as in `variable "clt" of a NetCDF file`.
    pub origin: String,
}

/// Refuses a raster that would not fit in memory.
pub(super) fn check_size(values: f64) -> Result<()> {
    let shrink = "make it coarser, as with: gdalwarp -tr 0.25 0.25 -r average FILE cloud.tif";
    limits::check("values in a map", values, limits::MAP_VALUES, shrink)
}

impl Layers {
    /// The map, and how it was read, in one line.
    pub fn into_map(mut self, warnings: &mut Vec<String>) -> Result<(CloudMap, String)> {
        let count = self.values.len();
        let is_order_assumed = self.periods.is_none();
        let periods = self.periods.take().or_else(|| Period::in_usual_order(count));
        let periods = periods.ok_or_else(|| {
            Error::input(format!("it has {count} layers, and does not say which month each is for"))
                .hint("give one layer, four seasons from December to February, or twelve months")
        })?;
        let is_percent = self.scale(warnings)?;

        let mut distinct: Vec<Period> = Vec::new();
        for period in &periods {
            distinct.extend((!distinct.contains(period)).then_some(*period));
        }
        let year = match distinct[0] {
            Period::Year => "one value for the whole year".to_owned(),
            Period::Season(_) if is_order_assumed => "4 seasons, taken as from DJF to SON".into(),
            Period::Month(_) if is_order_assumed => "12 months, taken as from January".into(),
            Period::Season(_) => counted(distinct.len(), "season"),
            Period::Month(_) => counted(distinct.len(), "month"),
        };
        let averaged = if count > distinct.len() {
            format!(", averaged from {count} layers")
        } else {
            "".into()
        };
        let summary = format!(
            "cloud at {} from {}, {}; {year}{averaged}",
            counted(self.values[0].len(), "node"),
            self.origin,
            if is_percent { "in percent" } else { "as shares" }
        );
        let layer_of_month: [_; MONTHS] =
            std::array::from_fn(|month| distinct.iter().position(|period| period.holds(month)));
        let layers = if count == distinct.len() {
            self.values
        } else {
            distinct.iter().map(|period| mean_of(&self.values, &periods, *period)).collect()
        };
        Ok((CloudMap { layout: self.layout, layers, layer_of_month }, summary))
    }

    /// Turns the values into shares, and says whether they were in percent.
    fn scale(&mut self, warnings: &mut Vec<String>) -> Result<bool> {
        let is_wild = |value: &f32| (value / 100.0 - 0.5).abs() > 0.5 + OVERSHOOT;
        let all = || self.values.iter().flatten().copied();
        let mut wild = all().filter(is_wild);
        if let Some(first) = wild.next() {
            if let Some(other) = wild.find(|other| *other != first) {
                return Err(Error::input(format!(
                    "it has values such as {first} and {other}, which are neither shares nor percent"
                ))
                .hint("scale it to run from 0 to 1 or to 100, and mark what is missing"));
            }
            warnings.push(format!("{first} is no share of cloud, and is taken to mean missing"));
        }
        let greatest = all().filter(|value| !is_wild(value)).fold(f32::NAN, f32::max);
        if greatest.is_nan() {
            return Err(Error::input("every value in it is missing").hint("check the download"));
        }
        let is_percent = self.is_percent || greatest > 1.0 + OVERSHOOT;
        if is_percent && greatest <= 1.0 {
            warnings.push("it says that it is in percent, but no value is above 1".to_owned());
        }
        let whole = if is_percent { 100.0 } else { 1.0 };
        for value in self.values.iter_mut().flatten() {
            *value = if is_wild(value) { f32::NAN } else { (*value / whole).clamp(0.0, 1.0) };
        }
        Ok(is_percent)
    }
}

/// Over the layers that are for the `wanted` period, as in a record of many years.
fn mean_of(values: &[Vec<f32>], periods: &[Period], wanted: Period) -> Vec<f32> {
    let mut sums = vec![(0.0, 0.0); values[0].len()];
    for (layer, _) in values.iter().zip(periods).filter(|(_, period)| **period == wanted) {
        for ((sum, count), value) in sums.iter_mut().zip(layer).filter(|(_, value)| !value.is_nan())
        {
            *sum += value;
            *count += 1.0;
        }
    }
    sums.into_iter().map(|(sum, count): (f32, f32)| sum / count).collect()
}
