//! Example fires: when each starts, which looks detect it, and when its alert lands.

use super::tracks::Contact;
use crate::Result;
use crate::coverage::{AlertSettings, Detector, Look, Simulation};
use crate::earth::Geodetic;
use crate::formats::Place;
use crate::study::Study;
use crate::time::{DAY_S, Span};

/// Satellites × example fires, which bounds the looks in memory.
const MOST_PAIRS: usize = 200_000;
const MOST_FIRES: usize = 400;
/// Fires start in the first day, so at any hour, and within this share of the playback, so that
/// most are reported before it ends.
const STARTING_SHARE: f64 = 0.85;
/// Its multiples spread evenly over the unit interval, however many are taken.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// What a look makes of a fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It sees it.
    Detected,
    /// Cloud hides it.
    Cloud,
    /// The sky is clear, but the fire is too weak for the sensor.
    TooWeak,
}

/// One look at an example fire.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExampleLook {
    /// Seconds from the playback's start.
    pub time_s: f64,
    /// Its place among the playback's satellites.
    pub satellite: usize,
    /// What it makes of the fire.
    pub outcome: Outcome,
}

/// The first news of a fire on the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alert {
    /// Seconds from the playback's start.
    pub time_s: f64,
    /// The look that it comes from.
    pub look: ExampleLook,
    /// Its place among the playback's stations; `None` for the relay.
    pub station: Option<usize>,
}

/// One fire that could happen. It is an example, and no average.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExampleFire {
    /// Its target's id.
    pub target: String,
    /// Where it is.
    pub position: Geodetic,
    /// Seconds from the playback's start.
    pub start_s: f64,
    /// From its start to its alert, in order.
    pub looks: Vec<ExampleLook>,
    /// `None` if the playback ends first.
    pub alert: Option<Alert>,
}

impl ExampleFire {
    /// With no alert yet. The `looks` are in order, and `outcome` is given each one's number.
    pub(super) fn new(
        target: &Place,
        start_s: f64,
        looks: &[Look],
        mut outcome: impl FnMut(usize) -> Outcome,
    ) -> Self {
        let first = looks.partition_point(|look| look.time_s < start_s);
        let look = |number: usize| {
            let Look { time_s, satellite } = looks[number];
            ExampleLook { time_s, satellite, outcome: outcome(number) }
        };
        Self {
            target: target.id.clone(),
            position: target.position(),
            start_s,
            looks: (first..looks.len()).map(look).collect(),
            alert: None,
        }
    }

    /// Brings the alert forward, if one of the satellites from number `first` on delivers it sooner
    /// through its `contacts`. The relay counts until `end_s`.
    pub(super) fn deliver(
        &mut self,
        first: usize,
        contacts: &[Vec<Contact>],
        terms: &AlertSettings,
        end_s: f64,
    ) {
        for &look in self.looks.iter().filter(|look| look.outcome == Outcome::Detected) {
            let own = look.satellite.checked_sub(first).and_then(|number| contacts.get(number));
            let Some(own) = own else { continue };
            let ready_s = terms.ready_s(look.time_s);
            let next = own.iter().find(|contact| contact.end_s >= ready_s);
            let by_station = next.map(|next| (next.start_s.max(ready_s), Some(next.station)));
            let by_relay = (terms.relayed_s(look.time_s, end_s), None);
            for (time_s, station) in by_station.into_iter().chain([by_relay]) {
                if time_s < self.alert.map_or(f64::INFINITY, |alert| alert.time_s) {
                    self.alert = Some(Alert { time_s, look, station });
                }
            }
        }
    }

    pub(super) fn drop_looks_after_alert(&mut self) {
        let alert_s = self.alert.map_or(f64::INFINITY, |alert| alert.time_s);
        self.looks.retain(|look| look.time_s <= alert_s);
    }
}

/// One fire at each of the study's fixed targets, or at an even spread of them. Under a model of
/// detection its start, its power and its sky are drawn from that.
pub(super) fn draw(study: &Study, span: Span, terms: &AlertSettings) -> Result<Vec<ExampleFire>> {
    let simulation = Simulation::over(study, span, &AlertSettings { follow_hours: 0.0, ..*terms })?;
    let all = study.targets();
    let fixed: Vec<usize> = (0..all.len()).filter(|target| !all[*target].is_storm()).collect();
    let most = (MOST_PAIRS / study.satellites().len().max(1)).clamp(1, MOST_FIRES);
    let stride = fixed.len().div_ceil(most).max(1);
    let targets: Vec<usize> = fixed.into_iter().step_by(stride).collect();
    let starting_s = DAY_S.min(STARTING_SHARE * span.duration_s());
    let mut fires = Vec::new();
    for ((number, &target), passes) in (1..).zip(&targets).zip(simulation.passes(&targets)?) {
        let looks = &simulation.seen(target, &passes).by_phase[0];
        let Some(conditions) = simulation.conditions else {
            let start_s = starting_s * (f64::from(number) * GOLDEN_RATIO).fract();
            fires.push(ExampleFire::new(&all[target], start_s, looks, |_| Outcome::Detected));
            continue;
        };
        let starts = conditions.start_times(target, span.start(), starting_s);
        let fire =
            &conditions.draw(target, span, &starts, 1, simulation.sample.seed_of(target, 0))[0];
        let mut detector = Detector::new(&simulation, conditions, target, looks);
        let mut weather = fire.sky.follow();
        fires.push(ExampleFire::new(&all[target], fire.start_s, looks, |look| {
            if !weather.is_clear_at(looks[look].time_s - fire.start_s) {
                Outcome::Cloud
            } else if detector.is_strong_enough(fire, look) == Some(true) {
                Outcome::Detected
            } else {
                Outcome::TooWeak
            }
        }));
    }
    Ok(fires)
}
