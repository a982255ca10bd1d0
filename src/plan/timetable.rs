//! When the fire comes under the orbit, and the LP of burns for each way of meeting it.
//!
//! Times are minutes, as in the LP, and angles are radians.

use std::f64::consts::{PI, TAU};

use super::mean_orbit::MeanOrbit;
use super::request::Request;
use crate::design::{PeriodRange, Program, Simplex, Timing, USUAL_PENALTY, period_at_altitude};
use crate::earth::{RADIUS_KM, ROTATION_RAD_S, sidereal_angle};
use crate::orbit::{Dynamics, State, period_s, semi_major_axis_km};
use crate::roots::last_true;
use crate::{Error, Result};

/// The miss that the LP may leave. Without this leeway it would make endless minute burns.
const LEEWAY_KM: f64 = 0.05;
/// No burn comes within two minutes of an overflight; the rest is for the model's error.
const QUIET_MIN: f64 = 2.5;
/// The model is of circular orbits. At this, the height already varies by 140 km either way.
const MOST_ECCENTRIC: f64 = 0.02;
/// The first burn comes no sooner, so that the flight has an arc before it.
const EARLIEST_BURN_MIN: f64 = 0.2;
/// Correction moves an overflight by some seconds, which must not take it past the deadline.
const DEADLINE_MARGIN_MIN: f64 = 0.25;
/// J2 holds a low orbit up to 3 J2 R² / 2a, about 10 km, from its mean radius. Half as much again
/// is for the eccentricity that the burns leave.
const J2_HEIGHT_MARGIN_KM: f64 = 15.0;
/// For that eccentricity alone.
const TWO_BODY_HEIGHT_MARGIN_KM: f64 = 1.0;
/// The highest altitude is measured from the ellipsoid, which is 21.4 km lower at the poles.
const FLATTENING_KM: f64 = 22.0;
/// The days of second passes to try first: enough for most latitudes, and a small LP.
const FIRST_TRIAL_DAYS: u32 = 4;

/// One choice of revolution count and day, as an LP. Its times count from the first revolution.
pub(super) struct Timetable {
    pub program: Program,
    pub second_pass_days: u32,
    fuel: f64,
}

/// When the first overflight may come, counted from the fire's start.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub earliest: f64,
    pub latest: f64,
}

pub(super) struct Planner<'a> {
    pub request: &'a Request,
    pub state: State,
    pub orbit: MeanOrbit,
    /// The geocentric latitude of a satellite straight above the fire.
    pub latitude: f64,
    /// From the fire's start to the first revolution's, half an orbit before the fire's latitude.
    pub first_revolution_min: f64,
    repeat: MeanOrbit,
    /// The argument of latitude of the poleward pass.
    first_pass_argument: f64,
    /// The share of a revolution from there to the equatorward pass.
    second_pass_share: f64,
    periods: PeriodRange,
}

fn nodal_period_min(orbit: &MeanOrbit) -> f64 {
    orbit.nodal_period_s() / 60.0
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
            return Err(out_of_reach(fire.latitude_deg().abs(), highest_latitude.to_degrees()));
        }
        // By the law of sines on the sphere: sin latitude = sin i sin u.
        let from_equator = (latitude.abs().sin() / highest_latitude.sin()).asin();
        let first_pass_argument = if latitude < 0.0 { PI + from_equator } else { from_equator };
        let period = nodal_period_min(&orbit);
        let to_go = (first_pass_argument - PI - orbit.argument) / TAU * period;
        Ok(Self {
            request,
            state,
            orbit,
            latitude,
            first_revolution_min: (to_go - EARLIEST_BURN_MIN).rem_euclid(period)
                + EARLIEST_BURN_MIN,
            repeat,
            first_pass_argument,
            second_pass_share: 0.5 - from_equator / PI,
            periods: allowed_periods(&orbit, &repeat, state.eccentricity(), request),
        })
    }

    /// The request's window for the first overflight.
    pub fn window(&self) -> Window {
        Window {
            earliest: 60.0 * self.request.earliest_hours,
            latest: 60.0 * self.request.deadline_hours - DEADLINE_MARGIN_MIN,
        }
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

    /// Every timetable that can be kept with a first overflight in `window`, cheapest first.
    pub fn timetables(&self, second_pass_days: u32, window: Window) -> Result<Vec<Timetable>> {
        let (present, repeat) = (nodal_period_min(&self.orbit), nodal_period_min(&self.repeat));
        let day = repeat * f64::from(self.request.limits.revolutions_per_day);
        // A meeting's time moves with the revolution count, so look a tenth of a day past each end.
        let (from, until) = (window.earliest + 0.4 * day, window.latest + 0.1 * day);
        let first = self.meeting(self.first_pass_argument, window.earliest / repeat, from);
        let meetings = (0..).map(|k| first + f64::from(k) * day);
        let mut found = Vec::new();
        for near in meetings.take_while(|near| *near < until) {
            // The cheapest count lies between those of the two periods, or just beside them.
            let count = |period: f64| (near - self.first_revolution_min) / period;
            let fewest = (count(present.max(repeat)) - 2.0) as usize;
            let most = (count(present.min(repeat)) + 2.0) as usize;
            for revolutions in fewest..=most {
                let program = self.program(revolutions, near, second_pass_days);
                let arrival = self.first_revolution_min + program.timings[0].latest;
                if !(window.earliest..=window.latest).contains(&arrival) {
                    continue;
                }
                let solution = Simplex::default().solve(&program)?;
                if solution.is_served() {
                    found.push(Timetable { program, second_pass_days, fuel: solution.fuel });
                }
            }
        }
        found.sort_by(|a, b| a.fuel.total_cmp(&b.fuel));
        Ok(found)
    }

    /// For how many days, up to `wanted_days`, a second pass can be kept up.
    pub fn most_second_passes(&self, wanted_days: u32) -> Result<u32> {
        let is_feasible = |days| Ok(!self.timetables(days, self.window())?.is_empty());
        last_true(wanted_days, FIRST_TRIAL_DAYS, is_feasible)
    }

    /// The LP with `revolutions` before the first overflight, which comes at the meeting `near`.
    fn program(&self, revolutions: usize, mut near: f64, second_pass_days: u32) -> Program {
        let limits = &self.request.limits;
        let daily = limits.revolutions_per_day as usize;
        let between = limits.revolutions_between_passes();
        let (present, repeat) = (nodal_period_min(&self.orbit), nodal_period_min(&self.repeat));
        let leeway = LEEWAY_KM / (RADIUS_KM * self.latitude.cos() * self.turn_per_minute());
        let count = revolutions + 1 + daily * self.request.collect_days as usize;
        let mut largest_changes = vec![limits.largest_burn_min; count];
        let mut timings = Vec::new();
        let mut meet = |to: usize, extra: f64, near: f64| {
            let flown = self.first_revolution_min / present + to as f64 - 0.5 + extra;
            let time = self.meeting(self.first_pass_argument + TAU * extra, flown, near);
            let aim = time - self.first_revolution_min;
            timings.push(Timing {
                from: 0,
                to,
                extra,
                earliest: aim - leeway,
                latest: aim + leeway,
            });
            time
        };
        for day in 0..=self.request.collect_days {
            let revolution = revolutions + 1 + daily * day as usize;
            let time = meet(revolution, 0.0, near);
            largest_changes[revolution - 1] = 0.0;
            if day < second_pass_days {
                let (second, share) = (revolution + between, self.second_pass_share);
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
        Program {
            initial_period: present,
            periods: self.periods,
            largest_changes,
            timings,
            penalty: USUAL_PENALTY,
        }
    }
}

fn check_orbit(orbit: &MeanOrbit, eccentricity: f64, request: &Request) -> Result<()> {
    if !(0.0..=MOST_ECCENTRIC).contains(&eccentricity) {
        return Err(Error::input(format!("its eccentricity is {eccentricity:.3}"))
            .hint(format!("plans need a near-circular orbit, up to {MOST_ECCENTRIC}")));
    }
    let altitude_km = orbit.radius - RADIUS_KM;
    if !(request.limits.min_altitude_km..=request.limits.max_altitude_km).contains(&altitude_km) {
        let cause = format!("its altitude of {altitude_km:.0} km is outside the limits");
        return Err(Error::infeasible(cause).hint("widen the altitude limits to take it in"));
    }
    Ok(())
}

fn out_of_reach(fire_deg: f64, reach_deg: f64) -> Error {
    let cause = format!("the fire at {fire_deg}° is beyond the orbit's reach of {reach_deg:.2}°");
    // A tenth of a degree to spare, and half of that again for the rounding of the hint.
    let least_deg = (fire_deg + 0.15).min(90.0);
    let hint =
        format!("an inclination from {least_deg:.1}° to {:.1}° reaches it", 180.0 - least_deg);
    Error::infeasible(cause).hint(hint)
}

/// The limits bind the mean period, so they make room for all by which the altitude differs from
/// its mean. The present and the repeat period are always allowed.
fn allowed_periods(
    orbit: &MeanOrbit,
    repeat: &MeanOrbit,
    eccentricity: f64,
    request: &Request,
) -> PeriodRange {
    let limits = &request.limits;
    let one_burn_km =
        semi_major_axis_km(period_s(orbit.radius) + 60.0 * limits.largest_burn_min) - orbit.radius;
    let model_km = match request.dynamics {
        Dynamics::TwoBody => TWO_BODY_HEIGHT_MARGIN_KM,
        Dynamics::J2 | Dynamics::Full => J2_HEIGHT_MARGIN_KM,
    };
    let margin_km = orbit.radius * eccentricity + one_burn_km + model_km;
    let (present, repeat) = (nodal_period_min(orbit), nodal_period_min(repeat));
    let shortest = period_at_altitude(limits.min_altitude_km + margin_km);
    let longest = period_at_altitude(limits.max_altitude_km - margin_km - FLATTENING_KM);
    PeriodRange {
        shortest: shortest.min(present).min(repeat),
        longest: longest.max(present).max(repeat),
    }
}
