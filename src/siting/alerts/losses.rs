//! Each client's loss with each station alone, or with each satellite alone.

use super::question::Objective;
use crate::coverage::{
    AlertSettings, Detector, InView, Look, Simulation, Stretch, TargetLooks, Timetable, backwards,
    exposure_s,
};
use crate::detection::Conditions;

/// What a client has a loss for. Each holds what it needs by satellite.
pub(super) enum Columns {
    Stations(Vec<Timetable>),
    /// With one network.
    Satellites(Vec<InView>),
}

pub(super) struct Losses<'a> {
    pub simulation: &'a Simulation<'a>,
    pub columns: Columns,
    /// With one more than there are stations or satellites, the last loss is that with none.
    pub width: usize,
    pub objective: Objective,
    pub terms: &'a AlertSettings,
}

impl Losses<'_> {
    /// Gives `take` each client of a target of this `probability`: its losses by column, and the
    /// weight to multiply them by.
    pub fn of_clients(&self, seen: &TargetLooks, probability: f64, take: impl FnMut(&[f64], f64)) {
        match self.simulation.conditions {
            None => self.of_stretches(seen, probability, take),
            Some(conditions) => self.of_drawn_fires(conditions, seen, probability, take),
        }
    }

    /// Lowers each column's entry in `alerts_s` to when it delivers a `look`, wherever that could
    /// matter. It gives a time at which the relay does so whatever the column.
    #[inline]
    fn deliver(&self, look: Look, alerts_s: &mut [f64]) -> f64 {
        let terms = self.terms;
        let relayed_s = terms.relayed_s(look.time_s, self.simulation.followed.duration_s());
        let latest_s = match self.objective {
            Objective::Alert => relayed_s,
            Objective::AlertShare => relayed_s.min(look.time_s + terms.within_s()),
        };
        let ready_s = terms.ready_s(look.time_s);
        match &self.columns {
            Columns::Stations(timetables) => {
                timetables[look.satellite].hasten(alerts_s, ready_s, latest_s);
                relayed_s
            }
            Columns::Satellites(in_view) => {
                let delivered_s = in_view[look.satellite].first_from(ready_s).min(relayed_s);
                alerts_s[look.satellite] = alerts_s[look.satellite].min(delivered_s);
                f64::INFINITY
            }
        }
    }

    fn of_stretches(
        &self,
        seen: &TargetLooks,
        probability: f64,
        mut take: impl FnMut(&[f64], f64),
    ) {
        let simulation = self.simulation;
        let end_s = simulation.followed.duration_s();
        let exposure_s = exposure_s(simulation.target(seen.target), simulation.span);
        let weight = probability / exposure_s / simulation.phases as f64;
        let mut losses = vec![0.0; self.width];
        for looks in &seen.by_phase {
            let mut alerts_s = vec![f64::INFINITY; self.width];
            for stretch in backwards(looks, exposure_s) {
                let relayed_s =
                    stretch.look.map_or(f64::INFINITY, |look| self.deliver(look, &mut alerts_s));
                if stretch.starts.duration_s() > 0.0 {
                    for (loss, alert_s) in losses.iter_mut().zip(&alerts_s) {
                        *loss = self.loss(&stretch, alert_s.min(relayed_s), end_s);
                    }
                    take(&losses, weight);
                }
            }
        }
    }

    #[inline(always)]
    fn loss(&self, stretch: &Stretch, alert_s: f64, end_s: f64) -> f64 {
        match self.objective {
            Objective::Alert => stretch.total_delay(alert_s.min(end_s)) / 60.0,
            Objective::AlertShare => stretch.late_s(alert_s, self.terms.within_s()),
        }
    }

    fn of_drawn_fires(
        &self,
        conditions: &Conditions,
        seen: &TargetLooks,
        probability: f64,
        mut take: impl FnMut(&[f64], f64),
    ) {
        let simulation = self.simulation;
        let end_s = simulation.followed.duration_s();
        let mut losses = vec![0.0; self.width];
        for (phase, looks) in seen.by_phase.iter().enumerate() {
            let mut detector = Detector::new(simulation, conditions, seen.target, looks);
            // When each look reaches each station, once a fire has needed to know.
            let mut deliveries_s: Vec<Option<Vec<f64>>> = vec![None; looks.len()];
            // A satellite's first detection reaches every station before its later ones.
            let mut last_detected = vec![usize::MAX; simulation.numbered()];
            let fires = simulation.fires(conditions, seen.target, probability, phase);
            for (fire_number, fire) in fires.iter().enumerate() {
                let deadline_s = fire.start_s + self.terms.within_s();
                let mut last_useful_s =
                    if self.objective == Objective::Alert { end_s } else { deadline_s };
                let (mut weather, alerts_s) = (fire.sky.follow(), &mut losses);
                alerts_s.fill(f64::INFINITY);
                for (number, look) in detector.looks_at(fire) {
                    if look.time_s > last_useful_s {
                        break;
                    } else if last_detected[look.satellite] == fire_number
                        || !weather.is_clear_at(look.time_s - fire.start_s)
                    {
                        continue;
                    }
                    match detector.is_strong_enough(fire, number) {
                        None => break,
                        Some(false) => continue,
                        Some(true) => last_detected[look.satellite] = fire_number,
                    }
                    let delivered_s =
                        deliveries_s[number].get_or_insert_with(|| self.deliveries_s(look));
                    last_useful_s = last_useful_s.min(lower_to(alerts_s, delivered_s));
                }
                for time_s in &mut losses {
                    *time_s = match self.objective {
                        Objective::Alert => (time_s.min(end_s) - fire.start_s) / 60.0,
                        Objective::AlertShare => f64::from(*time_s > deadline_s),
                    };
                }
                take(&losses, probability / (fires.len() * simulation.phases) as f64);
            }
        }
    }

    /// When a `look` reaches the ground in each column.
    fn deliveries_s(&self, look: Look) -> Vec<f64> {
        let mut times_s = vec![f64::INFINITY; self.width];
        let relayed_s = self.deliver(look, &mut times_s);
        times_s.iter_mut().for_each(|time_s| *time_s = time_s.min(relayed_s));
        times_s
    }
}

/// Lowers each of the `times_s` to its counterpart in `others_s`, and gives the latest of them.
#[inline]
fn lower_to(times_s: &mut [f64], others_s: &[f64]) -> f64 {
    // Plain comparisons, unlike `f64::min`, compile to vector instructions.
    for (time_s, other_s) in times_s.iter_mut().zip(others_s) {
        *time_s = if *other_s < *time_s { *other_s } else { *time_s };
    }
    // Times are not negative, so their bits compare as they do.
    f64::from_bits(times_s.iter().map(|time_s| time_s.to_bits()).max().unwrap_or_default())
}
