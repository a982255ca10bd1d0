//! What the model expects of each real fire.
//!
//! Each is drawn many times, with its own start and size, and with other rise times and skies. A
//! draw's *margin* is the most that its power exceeds what a look needs, as a ratio. It is detected
//! if that is 1 or more, and the same draws then answer for every other least power.

use rayon::prelude::*;

use super::outcome::HORIZONS_S;
use crate::Result;
use crate::coverage::{AlertSettings, Detector, Simulation};
use crate::detection::{Conditions, Fire, StartTimes};
use crate::monitor::Monitor;
use crate::study::Study;
use crate::time::{DAY_S, Span, Time, after, seconds_between};

/// No low pass is cut by the edge of a search that reaches so much further.
const MARGIN_S: f64 = 1800.0;
/// Fires that are discovered within so long of each other share one search.
const BATCH_S: i64 = 86_400;

/// One fire's draws, each with its margin within each of the [`HORIZONS_S`].
#[derive(Clone, Default)]
pub(super) struct Margins(pub Vec<[f32; 2]>);

impl Margins {
    /// Its chance of detection within each horizon, if a margin of `least` is needed.
    pub fn chances(&self, least: f64) -> [f64; 2] {
        let count =
            |k: usize| self.0.iter().filter(|margins| f64::from(margins[k]) >= least).count();
        [0, 1].map(|horizon| count(horizon) as f64 / self.0.len() as f64)
    }
}

#[derive(Clone, Default)]
pub(super) struct Expected {
    /// Over each satellite's own least power.
    pub as_given: Margins,
    /// Over 1 MW for all of them. It is empty unless there is to be a fit.
    pub over_one_mw: Margins,
}

/// For each of the study's fires, which were `discovered` at these times.
pub(super) fn simulate(
    study: &Study,
    conditions: &Conditions,
    discovered: &[Time],
    wants_fit: bool,
    monitor: &Monitor,
) -> Result<Vec<Expected>> {
    let mut order: Vec<usize> = (0..discovered.len()).collect();
    order.sort_by_key(|fire| discovered[*fire]);
    let day = |fire: &usize| discovered[*fire].timestamp().div_euclid(BATCH_S);
    let batches: Vec<&[usize]> = order.chunk_by(|a, b| day(a) == day(b)).collect();
    let delay_s = 60.0 * conditions.model.discovery_delay_min;
    let of_batch = |fires: &&[usize]| -> Result<Vec<Expected>> {
        let (first, last) = (discovered[fires[0]], discovered[fires[fires.len() - 1]]);
        let start = after(first, -delay_s - MARGIN_S);
        let span =
            Span::days(start, (seconds_between(start, last) + HORIZONS_S[1] + MARGIN_S) / DAY_S)?;
        let simulation = Simulation::over(
            study,
            span,
            &AlertSettings { follow_hours: 0.0, ..AlertSettings::default() },
        )?;
        let each = simulation.sample.in_each_replicate(1.0 / discovered.len() as f64, 1);
        let of_fire = |(target, passes): (&usize, Vec<_>)| {
            let discovered_s = seconds_between(start, discovered[*target]);
            let (starts, seed) =
                (StartTimes::At(discovered_s - delay_s), simulation.sample.seed_of(*target, 0));
            let draws = conditions.draw(*target, span, &starts, each, seed);
            let seen = simulation.seen(*target, &passes);
            let mut detector = Detector::new(&simulation, conditions, *target, &seen.by_phase[0]);
            let mut over = |least_power_mw: &[f64]| {
                let of_draw = |fire| margins(fire, &mut detector, discovered_s, least_power_mw);
                Margins(draws.iter().map(of_draw).collect())
            };
            let own: Vec<f64> =
                study.sensitivities().iter().map(|one| one.least_power_mw).collect();
            let as_given = over(&own);
            let over_one_mw =
                if wants_fit { over(&vec![1.0; own.len()]) } else { Margins::default() };
            Expected { as_given, over_one_mw }
        };
        Ok(fires.par_iter().zip(simulation.passes(fires)?).map(of_fire).collect())
    };
    let mut all = vec![Expected::default(); discovered.len()];
    let mut task = monitor.progress.begin("fires", discovered.len());
    for some in batches.chunks(4 * rayon::current_num_threads()) {
        monitor.check()?;
        let found: Vec<Vec<Expected>> = some.par_iter().map(of_batch).collect::<Result<_>>()?;
        for (fires, found) in some.iter().zip(found) {
            fires.iter().zip(found).for_each(|(fire, expected)| all[*fire] = expected);
            task.advance(fires.len());
        }
    }
    Ok(all)
}

/// `least_power_mw` is by satellite.
fn margins(
    fire: &Fire,
    detector: &mut Detector,
    discovered_s: f64,
    least_power_mw: &[f64],
) -> [f32; 2] {
    let best_mw = least_power_mw.iter().copied().fold(f64::INFINITY, f64::min);
    let (mut weather, mut margins) = (fire.sky.follow(), [0.0_f64; 2]);
    for (number, look) in detector.looks_at(fire) {
        let age_s = look.time_s - fire.start_s;
        if look.time_s > discovered_s + HORIZONS_S[1] {
            break;
        } else if !weather.is_clear_at(age_s) {
            continue;
        }
        let power_mw = fire.power_mw(age_s);
        if fire.is_past_peak(age_s) && power_mw <= margins[1] * best_mw {
            break;
        }
        margins[1] = margins[1].max(match least_power_mw[look.satellite] {
            0.0 => f64::INFINITY,
            least_mw => power_mw / (least_mw * detector.handicap(number)),
        });
        if look.time_s <= discovered_s + HORIZONS_S[0] {
            margins[0] = margins[1];
        }
    }
    margins.map(|margin| margin as f32)
}
