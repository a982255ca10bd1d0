//! A study in words.

use super::load::Study;
use super::regions::GriddedRegion;
use crate::time::{self};
use crate::words::counted;

impl Study {
    /// Its targets in words, as in "395 synthetic fires and 129 storms".
    pub fn describe_targets(&self) -> String {
        self.describe_kinds(true)
    }

    pub(crate) fn describe_kinds(&self, with_storms: bool) -> String {
        let storms = self.targets().iter().filter(|place| place.is_storm()).count();
        let grid_points = self.region().map_or(0, |region| region.points);
        let kinds = [
            (self.synthetic_targets(), "synthetic fire"),
            (self.targets().len() - self.synthetic_targets() - storms - grid_points, "fire"),
            (if with_storms { storms } else { 0 }, "storm"),
        ];
        let present = kinds.iter().filter(|(count, _)| *count > 0);
        let grid = self.region().into_iter().map(|GriddedRegion { name, grid, points, .. }| {
            format!("{} on a {} km grid of {name}", counted(*points, "point"), grid.spacing_km())
        });
        let all = present.map(|(count, noun)| counted(*count, noun)).chain(grid);
        all.collect::<Vec<_>>().join(" and ")
    }

    /// The whole study in one line.
    pub fn describe(&self) -> String {
        let satellites = self.describe_satellites().map(|words| words + ", ");
        satellites.unwrap_or_default() + &self.describe_ground()
    }

    /// Its satellites in words, if it has any.
    pub fn describe_satellites(&self) -> Option<String> {
        match self.satellites() {
            [] => None,
            [one] => Some(format!("satellite {}", one.name())),
            all => Some(counted(all.len(), "satellite")),
        }
    }

    /// The whole study without its satellites.
    pub fn describe_ground(&self) -> String {
        let stations = match self.stations().len() {
            0 => String::new(),
            count => format!("{}, ", counted(count, "station")),
        };
        format!("{}, {stations}{}", self.describe_targets(), self.describe_span())
    }

    /// Its span in words, as in "7 days from 2016-07-01 00:00Z".
    pub fn describe_span(&self) -> String {
        let days = (self.span().duration_days() * 1e4).round() / 1e4;
        let unit = if days == 1.0 { "day" } else { "days" };
        format!("{days} {unit} from {}", time::brief(self.span().start()))
    }
}
