//! When the fire comes under the orbit, and the LP of burns for each way of meeting it.
//!
//! Times are minutes, as in the LP, and angles are radians.

use std::f64::consts::{PI, TAU};

use super::decay::Decay;
use super::mean_orbit::MeanOrbit;
use super::reach::{allowed_periods, check_orbit};
use super::request::{Heading, Request};
use crate::design::{PeriodRange, Program, Simplex, Timing, USUAL_PENALTY, delta_v_m_s};
use crate::earth::{RADIUS_KM, ROTATION_RAD_S, sidereal_angle};
use crate::orbit::State;
use crate::roots::last_true;
use crate::time::after;
use crate::{Error, Result};

/// No burn comes within two minutes of an overflight; the rest is for the model's error.
const QUIET_MIN: f64 = 2.5;
/// The first burn comes no sooner, so that the flight has an arc before it.
const EARLIEST_BURN_MIN: f64 = 0.2;
/// Correction moves an overflight by some seconds, which must not take it past the deadline.
const DEADLINE_MARGIN_MIN: f64 = 0.25;
/// Where the track runs east and west, a delay hardly changes the miss, and its leeway has no limit.
pub(super) const LONGEST_LEEWAY_MIN: f64 = 60.0;
/// An overflight that no burn can steer is flown if the model has it this near to its leeway. An
/// eccentric orbit is up to 40 s from where the model puts it.
const MODEL_ERROR_MIN: f64 = 1.0;
/// The days of second passes to try first: enough for most latitudes, and a small LP.
const FIRST_TRIAL_DAYS: u32 = 4;

/// The part of its orbit that the satellite is on at each day's first overflight.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leg {
    Poleward,
    Equatorward,
}

/// One way of meeting the fire.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Choice {
    pub leg: Leg,
    /// The revolutions before that of the first overflight, the one under way included.
    pub revolutions: usize,
    /// About when the fire first comes under the orbit.
    pub near: f64,
    pub second_pass_days: u32,
    /// Revolutions after the one under way in which no burn is made either.
    pub idle_revolutions: usize,
}

/// A choice as an LP. Its times count from the start of the revolution that is under way.
#[derive(Clone)]
pub(super) struct Timetable {
    pub choice: Choice,
    pub program: Program,
    /// When that revolution began, half an orbit before the fire's latitude.
    pub start_min: f64,
    /// By overflight: how much later than the LP says drag is expected to make it.
    pub lags_min: Vec<f64>,
    /// The earliest time of its first overflight, from the fire's start.
    pub soonest_min: f64,
    /// By the LP, before any flight has corrected it.
    pub delta_v_m_s: f64,
}

impl Choice {
    /// Whether any burn can come before the first overflight.
    pub fn can_steer_first(&self) -> bool {
        self.revolutions > 1 + self.idle_revolutions
    }
}

/// When the first overflight may come, counted from the fire's start.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub earliest: f64,
    pub latest: f64,
}

impl Window {
    /// Keeps a `timing` inside it, if any of it is. The timing's 0 is at `origin`.
    pub fn confine(&self, timing: &mut Timing, origin: f64) -> bool {
        let earliest = timing.earliest.max(self.earliest - origin);
        let latest = timing.latest.min(self.latest - origin);
        if earliest <= latest {
            (timing.earliest, timing.latest) = (earliest, latest);
        }
        earliest <= latest
    }
}

pub(super) struct Planner<'a> {
    pub request: &'a Request,
    pub state: State,
    pub orbit: MeanOrbit,
    /// The geocentric latitude of a satellite straight above the fire.
    pub latitude: f64,
    pub window: Window,
    repeat: MeanOrbit,
    /// The angle along the orbit from the equator to that latitude.
    from_equator: f64,
    periods: PeriodRange,
    decay: Decay,
}

impl<'a> Planner<'a> {
    pub fn new(state: State, request: &'a Request) -> Result<Self> {
        let orbit = MeanOrbit::of(state, request.dynamics);
        check_orbit(&orbit, state.eccentricity(), request)?;
        let repeat = orbit.repeating(&request.limits);
        let fire = request.fire;
        let overhead = fire.fixed() + fire.up() * (repeat.radius - fire.fixed().norm());
        let latitude = (overhead.z / overhead.norm()).asin();
        let highest_latitude = orbit.inclination.min(PI - orbit.inclination);
        if latitude.abs() >= highest_latitude {
            return Err(Error::infeasible(format!(
                "the fire at {}° is beyond the orbit's reach of {:.2}°",
                fire.latitude_deg().abs(),
                highest_latitude.to_degrees()
            )));
        }
        Ok(Self {
            request,
            state,
            orbit,
            latitude,
            window: Window {
                earliest: (60.0 * request.earliest_hours).max(EARLIEST_BURN_MIN),
                latest: 60.0 * request.deadline_hours - DEADLINE_MARGIN_MIN,
            },
            repeat,
            // By the law of sines on the sphere: sin latitude = sin i sin u.
            from_equator: (latitude.abs().sin() / highest_latitude.sin()).asin(),
            periods: allowed_periods(&orbit, &repeat, state.eccentricity(), request),
            decay: Decay::new(&orbit, &repeat, request),
        })
    }

    /// The argument of latitude at which the satellite is over the fire's latitude.
    fn argument(&self, leg: Leg) -> f64 {
        let in_north = match leg {
            Leg::Poleward => self.from_equator,
            Leg::Equatorward => PI - self.from_equator,
        };
        if self.latitude < 0.0 { PI + in_north } else { in_north }
    }

    /// When the revolution began in which it is already too late for a pair of burns.
    fn start_min(&self, leg: Leg) -> f64 {
        let period = self.orbit.nodal_period_min();
        let to_go = (self.argument(leg) - PI - self.orbit.argument) / TAU * period;
        (to_go - EARLIEST_BURN_MIN).rem_euclid(period) + EARLIEST_BURN_MIN - period
    }

    /// How early or late an overflight may be. The Earth carries the fire east, of which only the
    /// part across the track is a miss; by Clairaut, the track's azimuth has a sine of
    /// cos i / cos latitude.
    fn leeway_min(&self) -> f64 {
        let across = (self.latitude.cos().powi(2) - self.orbit.inclination.cos().powi(2)).sqrt();
        (self.request.leeway_km() / (RADIUS_KM * across * self.turn_per_minute()))
            .min(LONGEST_LEEWAY_MIN)
    }

    /// The angle that the Earth gains on the plane for each minute of delay by burns.
    ///
    /// The node's rate goes as a^(−7/2), and so as the period to the power −7/3. A delay therefore
    /// loses 7/3 of the node's motion in that time, and the Earth gains ω − Ω′ + (7/3) Ω′.
    pub fn turn_per_minute(&self) -> f64 {
        60.0 * (ROTATION_RAD_S + 4.0 / 3.0 * self.repeat.node_rate_rad_s())
    }

    /// The time nearest `near` at which the fire is under `argument`, after so many revolutions.
    fn meeting(&self, argument: f64, revolutions: f64, near: f64) -> f64 {
        let along_equator = (self.orbit.inclination.cos() * argument.sin()).atan2(argument.cos());
        let fire_right_ascension =
            sidereal_angle(self.request.at, 0.0) + self.request.fire.longitude_deg().to_radians();
        // `turn_per_minute` takes the node's slowing off all time, but the revolutions at the
        // repeat period are no delay.
        let not_slowed =
            7.0 / 3.0 * self.repeat.node_rate_rad_s() * self.repeat.nodal_period_s() * revolutions;
        let angle = self.orbit.node + along_equator - fire_right_ascension + not_slowed;
        let time = angle / self.turn_per_minute();
        let day = TAU / self.turn_per_minute();
        time + day * ((near - time) / day).round()
    }

    /// Every timetable that can be kept, the cheapest first.
    pub fn timetables(&self, second_pass_days: u32) -> Result<Vec<Timetable>> {
        let (present, repeat) = (self.orbit.nodal_period_min(), self.repeat.nodal_period_min());
        let day = repeat * f64::from(self.request.limits.revolutions_per_day);
        // A meeting's time moves with the revolution count, so look a tenth of a day past each end.
        let (from, until) = (self.window.earliest + 0.4 * day, self.window.latest + 0.1 * day);
        // The LP of two passes goes from the poleward one to the equatorward one.
        let is_north = self.latitude >= 0.0;
        let legs = match self.request.heading {
            _ if second_pass_days > 0 => &[Leg::Poleward][..],
            Some(heading) if (heading == Heading::Northbound) == is_north => &[Leg::Poleward],
            Some(_) => &[Leg::Equatorward],
            None => &[Leg::Poleward, Leg::Equatorward],
        };
        let mut found = Vec::new();
        for &leg in legs {
            let first = self.meeting(self.argument(leg), self.window.earliest / repeat, from);
            let meetings = (0..).map(|k| first + f64::from(k) * day);
            for near in meetings.take_while(|near| *near < until) {
                // The cheapest count lies between those of the two periods, or just beside them.
                let count = |period: f64| (near - self.start_min(leg)) / period;
                let fewest = (count(present.max(repeat)) - 2.0) as usize;
                let most = (count(present.min(repeat)) + 2.0) as usize;
                for revolutions in fewest..=most {
                    let choice =
                        Choice { leg, revolutions, near, second_pass_days, idle_revolutions: 0 };
                    found.extend(self.timetable(choice)?);
                }
            }
        }
        found.sort_by(|a, b| a.delta_v_m_s.total_cmp(&b.delta_v_m_s));
        Ok(found)
    }

    /// For how many days, up to `wanted_days`, a second pass can be kept up.
    pub fn most_second_passes(&self, wanted_days: u32) -> Result<u32> {
        let is_feasible = |days| Ok(!self.timetables(days)?.is_empty());
        last_true(wanted_days, FIRST_TRIAL_DAYS, is_feasible)
    }

    /// The timetable of a choice, if the model can keep it within the request's limits.
    pub fn timetable(&self, choice: Choice) -> Result<Option<Timetable>> {
        self.request.stop.check()?;
        let start_min = self.start_min(choice.leg);
        let (mut program, times_min) = self.program(choice);
        let lags_min: Vec<f64> =
            times_min.iter().map(|time| self.decay.lag_min(times_min[0], *time)).collect();
        for (timing, lag_min) in program.timings.iter_mut().zip(&lags_min) {
            timing.earliest -= lag_min;
            timing.latest -= lag_min;
        }
        let first = &mut program.timings[0];
        if !choice.can_steer_first() {
            let coasting = first.revolutions() * program.initial_period;
            if !(first.earliest - MODEL_ERROR_MIN..=first.latest + MODEL_ERROR_MIN)
                .contains(&coasting)
            {
                return Ok(None);
            }
            (first.earliest, first.latest) = (coasting, coasting);
        }
        let origin = start_min + lags_min[0];
        let is_lit = |time_min: &f64| self.request.is_lit(after(self.request.at, 60.0 * time_min));
        if !self.window.confine(first, origin) || !times_min.iter().all(is_lit) {
            return Ok(None);
        }
        let soonest_min = origin + first.earliest;
        let mut simplex = Simplex::default();
        let is_served = simplex.solve(&program)?.is_served();
        let delta_v_m_s =
            delta_v_m_s(program.initial_period, simplex.period_changes().iter().copied());
        let is_affordable =
            self.request.max_delta_v_m_s.is_none_or(|most| least_flown_m_s(delta_v_m_s) <= most);
        let timetable =
            Timetable { choice, program, start_min, lags_min, soonest_min, delta_v_m_s };
        Ok((is_served && is_affordable).then_some(timetable))
    }

    /// The LP of a choice without drag, and the time of each overflight from the fire's start.
    fn program(&self, choice: Choice) -> (Program, Vec<f64>) {
        let Choice { leg, revolutions, mut near, second_pass_days, idle_revolutions } = choice;
        let limits = &self.request.limits;
        let daily = limits.revolutions_per_day as usize;
        let between = limits.revolutions_between_passes();
        let (present, repeat) = (self.orbit.nodal_period_min(), self.repeat.nodal_period_min());
        let (start_min, leeway) = (self.start_min(leg), self.leeway_min());
        let count = revolutions + 1 + daily * self.request.collect_days as usize;
        let mut largest_changes = vec![limits.largest_burn_min; count];
        largest_changes[..count.min(1 + idle_revolutions)].fill(0.0);
        let (mut timings, mut times) = (Vec::new(), Vec::new());
        let mut meet = |to: usize, extra: f64, near: f64| {
            let flown = start_min / present + to as f64 - 0.5 + extra;
            let time = self.meeting(self.argument(leg) + TAU * extra, flown, near);
            let aim = time - start_min;
            timings.push(Timing {
                from: 0,
                to,
                extra,
                earliest: aim - leeway,
                latest: aim + leeway,
            });
            times.push(time);
            time
        };
        // The share of a revolution from the poleward pass to the equatorward one.
        let share = 0.5 - self.from_equator / PI;
        for day in 0..=self.request.collect_days {
            let revolution = revolutions + 1 + daily * day as usize;
            let time = meet(revolution, 0.0, near);
            largest_changes[revolution - 1] = 0.0;
            if day < second_pass_days {
                let second = revolution + between;
                meet(second, share, time + (between as f64 + share) * repeat);
                // The burns just before and just after the second pass, if they would crowd it.
                for (index, distance) in [(second - 1, share), (second, 0.5 - share)] {
                    if distance * repeat <= QUIET_MIN {
                        largest_changes[index] = 0.0;
                    }
                }
            }
            near = time + repeat * daily as f64;
        }
        let (initial_period, periods) = (present, self.periods);
        (
            Program { initial_period, periods, largest_changes, timings, penalty: USUAL_PENALTY },
            times,
        )
    }
}

/// The least that a timetable is likely to cost once flown, if the LP says `modelled_m_s`. The
/// flights' corrections change the cost by a metre or two a second, and mostly raise it.
pub(super) fn least_flown_m_s(modelled_m_s: f64) -> f64 {
    0.97 * modelled_m_s - 2.0
}
