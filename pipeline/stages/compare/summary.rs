//! The comparison, for people.

use super::{CONSTELLATIONS, Compared, Constellation, RangeRow};
use crate::console::{Table, fields, figure, listed};
use blastoff::time::{self};

impl Constellation {
    pub fn describe(&self) -> String {
        let Some(inclination) = self.inclination_deg else {
            return if self.satellites.len() > 6 {
                format!("{} satellites, no burns", self.satellites.len())
            } else {
                format!("{}, no burns", listed(&self.satellites))
            };
        };
        let fallback = self
            .one_pass_from_day
            .map(|day| format!("; one pass a day from day {day}"))
            .unwrap_or_default();
        format!("two satellites at {inclination:.2}°, {:.1} m/s in all{fallback}", self.delta_v_m_s)
    }
}

impl Compared {
    pub fn rows<'a>(&'a self, constellation: &'a str) -> impl Iterator<Item = &'a RangeRow> {
        self.ranges.iter().filter(move |row| row.constellation == constellation)
    }

    pub fn tables(&self) -> Vec<Table> {
        let row = |own: &RangeRow| {
            let c = &own.coverage;
            let seconds = [
                Some(c.seconds_per_day),
                c.shortest_pass_s,
                c.mean_pass_s,
                c.longest_pass_s,
                Some(c.coverage_time_s),
            ]
            .map(|s| figure(s, 1));
            let hours =
                [c.mean_revisit_s, c.longest_revisit_s, c.time_average_gap_s, c.mean_response_s]
                    .map(|s| figure(s / 3600.0, 1));
            [own.max_range_km.to_string(), c.opportunities.to_string()]
                .into_iter()
                .chain(seconds)
                .chain(hours)
                .collect()
        };
        let header = [
            "km", "passes", "s a day", "shortest", "mean", "longest", "covered", "revisit",
            "longest", "avg gap", "response",
        ];
        let title = |name| {
            format!(
                "{name}: by range limit; passes and time covered in seconds, then revisit, gap and response in hours"
            )
        };
        CONSTELLATIONS
            .iter()
            .map(|name| Table::new(&title(name), &header, self.rows(name).map(row)))
            .collect()
    }

    pub(super) fn text(&self) -> String {
        let span = format!(
            "{}, {} for {} days from {}",
            self.fire_latitude_deg,
            self.fire_longitude_deg,
            self.days,
            time::brief(self.start)
        );
        let each =
            self.constellations.iter().map(|own| (own.constellation.as_str(), own.describe()));
        let lines: Vec<_> = [("Fire", span)].into_iter().chain(each).collect();
        fields(&lines)
            + &self.tables().iter().map(Table::to_string).collect::<String>()
            + &self.end_gaps
            + "\n"
    }
}
