//! A plan, for people.

use super::Planned;
use crate::console::{Output, Table, counted, fields, figure};
use crate::context::Context;
use blastoff::orbit::Dynamics;
use blastoff::plan::Plan;
use blastoff::time::{self};

/// Burns listed on the terminal; the table has them all.
const SHOWN_BURNS: usize = 24;

impl Planned {
    pub fn summary(&self) -> Table {
        let row = |own: &Plan| {
            let altitudes = format!("{:.0} - {:.0}", own.min_altitude_km, own.max_altitude_km);
            let (burns, overflights) =
                (own.burns.len().to_string(), own.overflights.len().to_string());
            vec![
                own.name.clone(),
                burns,
                figure(own.total_delta_v_m_s, 2),
                time::brief(own.overflights[0].time),
                overflights,
                figure(own.worst_miss_km(), 3),
                altitudes,
            ]
        };
        let header = [
            "satellite",
            "burns",
            "ΔV, m/s",
            "first overflight",
            "overflights",
            "worst miss, km",
            "altitude, km",
        ];
        Table::new("Each satellite, as flown", &header, self.satellites.iter().map(row))
    }

    /// The first `most` burns in order of time.
    pub fn burns(&self, most: usize) -> Table {
        let mut all: Vec<_> = self
            .satellites
            .iter()
            .flat_map(|own| own.burns.iter().map(move |burn| (burn, &own.name)))
            .collect();
        all.sort_by_key(|(burn, _)| burn.time);
        let title = if all.len() > most {
            format!("The first {most} of {} burns", all.len())
        } else {
            "The burns".to_owned()
        };
        let row = |(burn, name): &(&blastoff::plan::Burn, &String)| {
            vec![time::brief(burn.time), (*name).clone(), format!("{:+.4}", burn.delta_v_m_s)]
        };
        Table::new(
            &title,
            &["time", "satellite", "ΔV along the velocity, m/s"],
            all.iter().take(most).map(row),
        )
    }

    pub(super) fn output(&self, context: &Context) -> Output {
        let gravity = if self.dynamics == Dynamics::J2 { "J2" } else { "two-body gravity" };
        let from = match self.launch.as_ref().zip(self.epoch) {
            Some((launch, epoch)) => format!(
                "the designed constellation at {:.3}°, as it stood at {}",
                launch.inclination_deg,
                time::brief(epoch)
            ),
            None => "the study's own satellites".to_owned(),
        };
        let lines = [
            (
                "Fire",
                format!(
                    "{}, {} from {}",
                    self.fire_latitude_deg,
                    self.fire_longitude_deg,
                    time::brief(self.at)
                ),
            ),
            (
                "Plan",
                format!(
                    "{} a day for {}, flown under {gravity}",
                    counted(self.passes as usize, "overflight"),
                    counted(self.collect_days as usize, "day")
                ),
            ),
            ("Starting from", from),
            (
                "Files",
                format!(
                    "burns.parquet, plan-ephemeris.parquet and {} in {}",
                    self.oem_files.join(", "),
                    context.folder.path().display()
                ),
            ),
        ];
        Output::new(
            self,
            format!("{}{}{}", fields(&lines), self.summary(), self.burns(SHOWN_BURNS)),
        )
    }
}
