//! The times of one target: exact sums if every look detects, and else those of drawn fires.

use super::contacts::InView;
use super::detector::Detector;
use super::distribution::Times;
use super::looks::{Look, Simulation, TargetLooks};
use super::settings::AlertSettings;
use super::stretches::{backwards, exposure_s};
use crate::detection::{Conditions, Fire, REPLICATES};
use crate::merit::{Breakdown, Figures};

/// The times of one target, over all phases.
pub(super) struct Tally {
    pub target: usize,
    pub figures: Figures,
    /// By phase; infinite where there is none.
    pub first_looks_s: Vec<f64>,
    pub revisits: Times,
    pub waits: Times,
    pub alerts: Times,
    /// That of all its fires in the waits and the alerts: their number, or the seconds over which
    /// they start.
    pub weight: f64,
}

/// What becomes of one drawn fire. Its times are infinite if they never come.
struct Outcome {
    detected_s: f64,
    alert_s: f64,
    /// Whether it is in time if every look detects and a station is always in view; then with the
    /// real stations; and then with cloud too.
    is_seen_in_time: bool,
    is_in_time_if_all_detect: bool,
    is_in_time_if_all_strong: bool,
}

/// Tallies the targets of a simulation, with one network.
pub(super) struct TargetEvaluator<'a> {
    pub simulation: &'a Simulation<'a>,
    /// By satellite.
    pub in_view: &'a [InView],
    pub terms: &'a AlertSettings,
    /// By target.
    pub probabilities: &'a [f64],
}

impl TargetEvaluator<'_> {
    pub fn tally(&self, seen: &TargetLooks) -> Tally {
        let count = seen.by_phase.iter().map(Vec::len).sum::<usize>() + 2;
        let first_s = |looks: &Vec<Look>| looks.first().map_or(f64::INFINITY, |look| look.time_s);
        let mut tally = Tally {
            first_looks_s: seen.by_phase.iter().map(first_s).collect(),
            target: seen.target,
            figures: Figures::default(),
            revisits: Times::with_capacity(count),
            waits: Times::with_capacity(count),
            alerts: Times::with_capacity(2 * count),
            weight: 0.0,
        };
        for looks in &seen.by_phase {
            let span_s = self.simulation.span.duration_s();
            let inside = &looks[..looks.partition_point(|look| look.time_s < span_s)];
            tally.figures.looks += inside.len();
            inside
                .windows(2)
                .for_each(|pair| tally.revisits.add_value(pair[1].time_s - pair[0].time_s));
        }
        match self.simulation.conditions {
            None => self.add_every_start(seen, &mut tally),
            Some(conditions) => self.add_drawn_fires(conditions, seen, &mut tally),
        }
        tally.figures.revisit_min = tally.revisits.spread();
        tally.figures.wait_min = tally.waits.spread();
        tally.figures.alert_min = tally.alerts.spread();
        tally
    }

    /// When a look reaches the ground.
    #[inline]
    fn delivered_s(&self, look: Look) -> f64 {
        let by_station_s = self.in_view[look.satellite].first_from(self.terms.ready_s(look.time_s));
        by_station_s.min(self.terms.relayed_s(look.time_s, self.simulation.followed.duration_s()))
    }

    fn add_every_start(&self, seen: &TargetLooks, tally: &mut Tally) {
        let Self { simulation, terms, .. } = self;
        let end_s = simulation.followed.duration_s();
        let exposure_s = exposure_s(simulation.target(seen.target), simulation.span);
        let (mut late_s, mut unseen_s, mut unanswered_s) = (0.0, 0.0, 0.0);
        for looks in &seen.by_phase {
            let mut alert_s = f64::INFINITY;
            for stretch in backwards(looks, exposure_s) {
                let mut soonest_s = f64::INFINITY;
                if let Some(look) = stretch.look {
                    alert_s = alert_s.min(self.delivered_s(look));
                    soonest_s = terms.soonest_s(look.time_s, end_s);
                }
                let starts = stretch.starts;
                if starts.duration_s() <= 0.0 {
                    continue;
                }
                let look_s = stretch.look.map_or(end_s, |look| look.time_s);
                tally.waits.add_range(look_s - starts.end_s, look_s - starts.start_s);
                let reported_s = alert_s.min(end_s);
                tally.alerts.add_range(reported_s - starts.end_s, reported_s - starts.start_s);
                late_s += stretch.late_s(alert_s, terms.within_s());
                unseen_s += stretch.late_s(soonest_s, terms.within_s());
                unanswered_s += if alert_s.is_infinite() { starts.duration_s() } else { 0.0 };
            }
        }
        tally.weight = exposure_s * simulation.phases as f64;
        let figures = &mut tally.figures;
        figures.alerted_within_share = (1.0 - late_s / tally.weight).max(0.0);
        figures.unanswered_share = (unanswered_s / tally.weight).min(1.0);
        figures.breakdown = Some(Breakdown {
            lost_to_look_wait_share: (unseen_s / tally.weight).min(1.0),
            lost_to_station_wait_share: ((late_s - unseen_s) / tally.weight).clamp(0.0, 1.0),
            alerted_within_share_if_all_detect: figures.alerted_within_share,
            ceiling_share: 1.0,
            ..Breakdown::default()
        });
    }

    fn add_drawn_fires(&self, conditions: &Conditions, seen: &TargetLooks, tally: &mut Tally) {
        let Self { simulation, terms, .. } = self;
        let end_s = simulation.followed.duration_s();
        let mut in_time = [0.0; REPLICATES];
        let [mut seen_in_time, mut if_all_detect, mut if_all_strong] = [0.0; 3];
        let [mut detectable, mut unanswered] = [0.0; 2];
        for (phase, looks) in seen.by_phase.iter().enumerate() {
            let delivered_s: Vec<f64> = looks.iter().map(|look| self.delivered_s(*look)).collect();
            let mut detector = Detector::new(simulation, conditions, seen.target, looks);
            let fires =
                simulation.fires(conditions, seen.target, self.probabilities[seen.target], phase);
            for (number, fire) in fires.iter().enumerate() {
                let outcome = self.follow(fire, &mut detector, &delivered_s);
                tally.waits.add_or_cut_off(outcome.detected_s - fire.start_s, end_s - fire.start_s);
                tally.alerts.add_or_cut_off(outcome.alert_s - fire.start_s, end_s - fire.start_s);
                let deadline_s = fire.start_s + terms.within_s();
                in_time[number % REPLICATES] += f64::from(outcome.alert_s <= deadline_s);
                seen_in_time += f64::from(outcome.is_seen_in_time);
                if_all_detect += f64::from(outcome.is_in_time_if_all_detect);
                if_all_strong += f64::from(outcome.is_in_time_if_all_strong);
                unanswered += f64::from(outcome.alert_s.is_infinite());
                detectable += f64::from(
                    outcome.detected_s <= deadline_s
                        || detector.is_detectable(fire, terms.within_s()),
                );
            }
            tally.weight += fires.len() as f64;
        }
        let (fires, alerted) = (tally.weight, in_time.iter().sum::<f64>());
        let replicates = REPLICATES as f64;
        let scatter: f64 = in_time.iter().map(|count| (count - alerted / replicates).powi(2)).sum();
        tally.figures.alerted_within_share = alerted / fires;
        tally.figures.unanswered_share = unanswered / fires;
        tally.figures.breakdown = Some(Breakdown {
            lost_to_look_wait_share: (fires - seen_in_time) / fires,
            lost_to_station_wait_share: (seen_in_time - if_all_detect) / fires,
            alerted_within_share_if_all_detect: if_all_detect / fires,
            lost_to_cloud_share: (if_all_detect - if_all_strong) / fires,
            lost_to_weak_fire_share: (if_all_strong - alerted) / fires,
            ceiling_share: detectable / fires,
            standard_error: (scatter * replicates / (replicates - 1.0)).sqrt() / fires,
        });
    }

    /// `delivered_s` says when each look reaches the ground.
    #[inline]
    fn follow(&self, fire: &Fire, detector: &mut Detector, delivered_s: &[f64]) -> Outcome {
        let deadline_s = fire.start_s + self.terms.within_s();
        let soonest_s =
            |look: Look| self.terms.soonest_s(look.time_s, self.simulation.followed.duration_s());
        let mut outcome = Outcome {
            detected_s: f64::INFINITY,
            alert_s: f64::INFINITY,
            is_seen_in_time: false,
            is_in_time_if_all_detect: false,
            is_in_time_if_all_strong: false,
        };
        let mut weather = fire.sky.follow();
        for (number, look) in detector.looks_at(fire) {
            if look.time_s >= outcome.alert_s {
                break;
            }
            let is_in_time = delivered_s[number] <= deadline_s;
            outcome.is_seen_in_time |= look.time_s <= deadline_s && soonest_s(look) <= deadline_s;
            outcome.is_in_time_if_all_detect |= is_in_time;
            if !weather.is_clear_at(look.time_s - fire.start_s) {
                continue;
            }
            outcome.is_in_time_if_all_strong |= is_in_time;
            match detector.is_strong_enough(fire, number) {
                Some(true) => {
                    outcome.detected_s = outcome.detected_s.min(look.time_s);
                    outcome.alert_s = outcome.alert_s.min(delivered_s[number]);
                }
                None if look.time_s > deadline_s => break,
                _ => {}
            }
        }
        outcome
    }
}
