//! When the fire comes under the orbit, and the LP of burns for each way of meeting it.

use std::f64::consts::{PI, TAU};

use super::mean_orbit::MeanOrbit;
use super::request::Request;
use crate::design::{Program, Simplex, Timing, period_at_altitude};
use crate::earth::{RADIUS_KM, ROTATION_RAD_S, sidereal_angle};
use crate::orbit::{Dynamics, State, period_s, semi_major_axis_km};
use crate::{Error, Result};

/// The miss that the LP may leave. Without this room it would make endless minute burns.
const ROOM_KM: f64 = 0.05;
/// No burn comes within two minutes of an overflight; the rest is for the model's error.
const QUIET_MIN: f64 = 2.5;
const MOST_ECCENTRIC: f64 = 0.02;

/// One choice of revolution count and day, as an LP. Its times count from the first revolution.
pub(super) struct Timetable {
    pub program: Program,
    pub second_pass_days: u32,
    fuel: f64,
}

pub(super) struct Planner<'a> {
    pub request: &'a Request,
    pub state: State,
    pub orbit: MeanOrbit,
    /// The geocentric latitude, in radians, of a satellite straight above the fire.
    pub latitude: f64,
    /// Minutes from the fire's start to the first revolution's.
    pub lead: f64,
    repeat: MeanOrbit,
    /// The argument of latitude of the poleward pass, and the share of a revolution to the other.
    passes: (f64, f64),
    periods: (f64, f64),
}

impl<'a> Planner<'a> {
    pub fn new(state: State, request: &'a Request) -> Result<Self> {
        let (orbit, eccentricity) = MeanOrbit::of(state, request.dynamics);
        let (limits, altitude) = (&request.limits, orbit.radius - RADIUS_KM);
        if !(0.0..=MOST_ECCENTRIC).contains(&eccentricity) {
            return Err(Error::input(format!("its eccentricity is {eccentricity:.3}"))
                .hint(format!("plans need a near-circular orbit, up to {MOST_ECCENTRIC}")));
        } else if !(limits.min_altitude_km..=limits.max_altitude_km).contains(&altitude) {
            return Err(Error::infeasible(format!(
                "its altitude of {altitude:.0} km is outside the limits"
            ))
            .hint("widen the altitude limits to take it in"));
        }
        let repeat = orbit.repeating(limits);
        let overhead = request.fire.fixed()
            + request.fire.up() * (repeat.radius - request.fire.fixed().norm());
        let latitude = (overhead.z / overhead.norm()).asin();
        let reach = orbit.inclination.min(PI - orbit.inclination);
        if latitude.abs() >= reach {
            let (fire, reach) = (request.fire.latitude_deg().abs(), reach.to_degrees());
            return Err(Error::infeasible(format!(
                "the fire at {fire}° is beyond the orbit's reach of {reach:.2}°"
            ))
            .hint(format!(
                "an inclination from {:.1}° to {:.1}° reaches it",
                (fire + 0.15).min(90.0),
                (179.85 - fire).max(90.0)
            )));
        }
        let climb = (latitude.abs().sin() / reach.sin()).asin();
        let first = if latitude < 0.0 { PI + climb } else { climb };
        let period = orbit.nodal_period() / 60.0;
        let lead = ((first - PI - orbit.argument) / TAU * period - 0.2).rem_euclid(period) + 0.2;
        // The limits bind the mean period, so they make room for all by which the altitude differs.
        let burn_km = semi_major_axis_km(period_s(orbit.radius) + 60.0 * limits.largest_burn_min)
            - orbit.radius;
        let pad = orbit.radius * eccentricity
            + burn_km
            + if request.dynamics == Dynamics::J2 { 15.0 } else { 1.0 };
        let needed = [period, repeat.nodal_period() / 60.0];
        let shortest =
            needed.iter().fold(period_at_altitude(limits.min_altitude_km + pad), |a, b| a.min(*b));
        let longest = needed
            .iter()
            .fold(period_at_altitude(limits.max_altitude_km - pad - 22.0), |a, b| a.max(*b));
        Ok(Self {
            request,
            state,
            orbit,
            latitude,
            lead,
            repeat,
            passes: (first, 0.5 - climb / PI),
            periods: (shortest, longest),
        })
    }

    /// The minutes after the fire's start within which the first overflight must come.
    pub fn window(&self) -> (f64, f64) {
        (60.0 * self.request.earliest_hours, 60.0 * self.request.deadline_hours - 0.25)
    }

    /// The radians that the Earth gains on the plane for each minute of delay by burns.
    ///
    /// A longer period also slows the node, by 7/3 as much.
    pub fn turn_per_minute(&self) -> f64 {
        60.0 * (ROTATION_RAD_S + 4.0 / 3.0 * self.repeat.node_rate())
    }

    /// The time nearest `near` at which the fire is under `argument`, after so many revolutions.
    fn meeting(&self, argument: f64, revolutions: f64, near: f64) -> f64 {
        let along_equator = (self.orbit.inclination.cos() * argument.sin()).atan2(argument.cos());
        let fire =
            sidereal_angle(self.request.at, 0.0) + self.request.fire.longitude_deg().to_radians();
        let slowing =
            7.0 / 3.0 * self.repeat.node_rate() * self.repeat.nodal_period() * revolutions;
        let (time, day) = (
            (self.orbit.node + along_equator - fire + slowing) / self.turn_per_minute(),
            TAU / self.turn_per_minute(),
        );
        time + day * ((near - time) / day).round()
    }

    /// Every timetable that can be kept with a first overflight in `window`, cheapest first.
    pub fn timetables(&self, second_pass_days: u32, window: (f64, f64)) -> Result<Vec<Timetable>> {
        let (own, repeat) = (self.orbit.nodal_period() / 60.0, self.repeat.nodal_period() / 60.0);
        let day = repeat * f64::from(self.request.limits.revolutions_per_day);
        let first = self.meeting(self.passes.0, window.0 / repeat, window.0 + 0.4 * day);
        let mut found = Vec::new();
        for near in (0..)
            .map(|k| first + f64::from(k) * day)
            .take_while(|near| *near < window.1 + 0.1 * day)
        {
            let count = |period: f64| (near - self.lead) / period;
            for revolutions in
                (count(own.max(repeat)) - 2.0) as usize..=(count(own.min(repeat)) + 2.0) as usize
            {
                let program = self.program(revolutions, near, second_pass_days);
                if (window.0..=window.1).contains(&(self.lead + program.timings[0].latest)) {
                    let solution = Simplex::default().solve(&program)?;
                    found.extend(solution.is_served().then_some(Timetable {
                        program,
                        second_pass_days,
                        fuel: solution.fuel,
                    }));
                }
            }
        }
        found.sort_by(|a, b| a.fuel.total_cmp(&b.fuel));
        Ok(found)
    }

    /// For how many days, up to `wanted`, a second pass can be kept up.
    pub fn most_second_passes(&self, wanted: u32) -> Result<u32> {
        // Doubling from below avoids the large LPs of many days that cannot be kept anyway.
        let (mut kept, mut lost, mut trial) = (0, wanted + 1, wanted.min(4));
        while lost - kept > 1 {
            *(if self.timetables(trial, self.window())?.is_empty() {
                &mut lost
            } else {
                &mut kept
            }) = trial;
            trial = if lost > wanted { (2 * kept).min(wanted) } else { kept.midpoint(lost) };
        }
        Ok(kept)
    }

    fn program(&self, revolutions: usize, mut near: f64, second_pass_days: u32) -> Program {
        let (limits, (poleward, arc)) = (&self.request.limits, self.passes);
        let (daily, between) =
            (limits.revolutions_per_day as usize, limits.revolutions_between_passes());
        let (own, repeat) = (self.orbit.nodal_period() / 60.0, self.repeat.nodal_period() / 60.0);
        let room = ROOM_KM / (RADIUS_KM * self.latitude.cos() * self.turn_per_minute());
        let mut largest = vec![
            limits.largest_burn_min;
            revolutions + 1 + daily * self.request.collect_days as usize
        ];
        let mut timings = Vec::new();
        let mut meet = |to: usize, extra: f64, near: f64| {
            let time = self.meeting(
                poleward + TAU * extra,
                self.lead / own + to as f64 - 0.5 + extra,
                near,
            );
            timings.push(Timing {
                from: 0,
                to,
                extra,
                earliest: time - self.lead - room,
                latest: time - self.lead + room,
            });
            time
        };
        for day in 0..=self.request.collect_days {
            let revolution = revolutions + 1 + daily * day as usize;
            let time = meet(revolution, 0.0, near);
            largest[revolution - 1] = 0.0;
            if day < second_pass_days {
                meet(revolution + between, arc, time + (between as f64 + arc) * repeat);
                for (index, share) in
                    [(revolution + between - 1, arc), (revolution + between, 0.5 - arc)]
                {
                    largest[index] *= f64::from(share * repeat > QUIET_MIN);
                }
            }
            near = time + repeat * daily as f64;
        }
        Program { initial_period: own, periods: self.periods, largest, timings, penalty: 1000.0 }
    }
}
