//! The LP of burns for each way of meeting the fire.
//!
//! Times are minutes, as in the LP, and angles are radians.

use std::f64::consts::{PI, TAU};

use super::decay::Decay;
use super::mean_orbit::MeanOrbit;
use super::meetings::{Leg, Meeting, Plane, revolutions_between};
use super::reach::{allowed_periods, check_orbit};
use super::request::{Heading, Request};
use crate::design::{PeriodRange, Program, Simplex, Timing, USUAL_PENALTY, delta_v_m_s};
use crate::orbit::State;
use crate::roots::last_true;
use crate::time::{Time, after, seconds_between};
use crate::{Error, Result};

/// No burn comes within two minutes of an overflight; the rest is for the model's error.
const QUIET_MIN: f64 = 2.5;
/// The first burn comes no sooner, so that the flight has an arc before it.
const EARLIEST_BURN_MIN: f64 = 0.2;
/// Correction moves an overflight by some seconds, which must not take it past the deadline.
const DEADLINE_MARGIN_MIN: f64 = 0.25;
/// An overflight that no burn can steer is flown if the model has it this near to its leeway. An
/// eccentric orbit is up to 40 s from where the model puts it.
const MODEL_ERROR_MIN: f64 = 1.0;
/// The days of second passes to try first: enough for most latitudes, and a small LP.
const FIRST_TRIAL_DAYS: u32 = 4;

/// One way of meeting the fire.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Choice {
    /// Of each day's first overflight.
    pub leg: Leg,
    /// The revolutions before that of the first overflight, the one under way included.
    pub revolutions: usize,
    /// About when the fire first comes under the orbit.
    pub near: f64,
    pub second_pass_days: u32,
    /// Revolutions after the one under way in which no burn is made either.
    pub idle_revolutions: usize,
    /// No overflight comes later.
    pub end: f64,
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
    /// On how many days there is a second pass.
    pub second_passes: u32,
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

/// An overflight that a timetable asks for.
struct PlannedOverflight {
    /// From 1.
    revolution: usize,
    meeting: Meeting,
    is_second_pass: bool,
}

pub(super) struct Planner<'a> {
    pub request: &'a Request,
    pub state: State,
    pub plane: Plane<'a>,
    pub window: Window,
    /// No overflight comes later.
    pub end: f64,
    /// The arguments of latitude at the latitude where the target starts, poleward and equatorward.
    arguments: [f64; 2],
    periods: PeriodRange,
    decay: Decay,
}

impl<'a> Planner<'a> {
    pub fn new(state: State, request: &'a Request) -> Result<Self> {
        let orbit = MeanOrbit::of(state, request.dynamics);
        check_orbit(&orbit, state.eccentricity(), request)?;
        let repeat = orbit.repeating(&request.limits);
        let place = request.target(request.at);
        let plane = Plane { request, orbit, repeat, is_north: place.latitude_deg() >= 0.0 };
        let [Some(poleward), Some(equatorward)] =
            [Leg::Poleward, Leg::Equatorward].map(|leg| plane.argument(place, leg))
        else {
            return Err(Error::infeasible(match request.track {
                Some(_) => format!("on day 1 {}", out_of_reach(&plane, request.at)),
                None => format!(
                    "the fire at {}° is beyond the orbit's reach of {:.2}°",
                    place.latitude_deg().abs(),
                    plane.reach().to_degrees()
                ),
            }));
        };
        let minutes = |time: Time| seconds_between(request.at, time) / 60.0;
        let first_fix = request.track.as_ref().map_or(0.0, |track| minutes(track.start()));
        let planner = Self {
            request,
            state,
            plane,
            window: Window {
                earliest: (60.0 * request.earliest_hours).max(EARLIEST_BURN_MIN).max(first_fix),
                latest: 60.0 * request.deadline_hours - DEADLINE_MARGIN_MIN,
            },
            end: f64::INFINITY,
            arguments: [poleward, equatorward],
            periods: allowed_periods(&orbit, &repeat, state.eccentricity(), request),
            decay: Decay::new(&orbit, &repeat, request),
        };
        Ok(planner.ending(request.end().map_or(f64::INFINITY, minutes)))
    }

    /// The same, with no overflight after `end`.
    pub fn ending(mut self, end: f64) -> Self {
        self.end = self.end.min(end);
        self.window.latest = self.window.latest.min(end - DEADLINE_MARGIN_MIN);
        self
    }

    /// The argument of latitude at which the satellite is at the latitude where the target starts.
    fn argument(&self, leg: Leg) -> f64 {
        self.arguments[usize::from(leg == Leg::Equatorward)]
    }

    /// When the revolution began in which it is already too late for a pair of burns.
    fn start_min(&self, leg: Leg) -> f64 {
        let period = self.plane.orbit.nodal_period_min();
        let to_go = (self.argument(leg) - PI - self.plane.orbit.argument) / TAU * period;
        (to_go - EARLIEST_BURN_MIN).rem_euclid(period) + EARLIEST_BURN_MIN - period
    }

    /// The present period, and that of the repeat orbit.
    fn present_and_repeat(&self) -> (f64, f64) {
        (self.plane.orbit.nodal_period_min(), self.plane.repeat.nodal_period_min())
    }

    /// Every timetable that can be kept, the cheapest first.
    pub fn timetables(&self, second_pass_days: u32) -> Result<Vec<Timetable>> {
        Ok(self.timetables_within(second_pass_days, f64::INFINITY)?.0)
    }

    /// Those that might cost within `margin_m_s` of the cheapest, the cheapest first, and the least
    /// that any other could cost. Most are ruled out with no LP.
    pub fn timetables_within(
        &self,
        second_pass_days: u32,
        margin_m_s: f64,
    ) -> Result<(Vec<Timetable>, f64)> {
        let unsolved =
            self.choices(second_pass_days).into_iter().filter_map(|one| self.unsolved(one));
        let mut unsolved: Vec<(usize, Timetable)> = unsolved.enumerate().collect();
        unsolved.sort_by(|a, b| a.1.delta_v_m_s.total_cmp(&b.1.delta_v_m_s));
        let (mut found, mut cheapest_m_s, mut others_m_s) =
            (Vec::new(), f64::INFINITY, f64::INFINITY);
        for (order, timetable) in unsolved {
            if timetable.delta_v_m_s > cheapest_m_s + margin_m_s {
                others_m_s = timetable.delta_v_m_s;
                break;
            }
            if let Some(solved) = self.solve(timetable)? {
                cheapest_m_s = cheapest_m_s.min(solved.delta_v_m_s);
                found.push((order, solved));
            }
        }
        // Of two that cost the same, the one that meets the fire sooner comes first.
        found.sort_by(|a, b| a.1.delta_v_m_s.total_cmp(&b.1.delta_v_m_s).then(a.0.cmp(&b.0)));
        Ok((found.into_iter().map(|(_, timetable)| timetable).collect(), others_m_s))
    }

    /// Every way of meeting the fire that is worth a look.
    fn choices(&self, second_pass_days: u32) -> Vec<Choice> {
        let (present, repeat) = self.present_and_repeat();
        let day = repeat * f64::from(self.request.limits.revolutions_per_day);
        // A meeting's time moves with the revolution count, so look a tenth of a day past each end.
        let (from, until) = (self.window.earliest + 0.4 * day, self.window.latest + 0.1 * day);
        // The LP of two passes goes from the poleward one to the equatorward one.
        let legs = match self.request.heading {
            _ if second_pass_days > 0 => &[Leg::Poleward][..],
            Some(heading) if (heading == Heading::Northbound) == self.plane.is_north => {
                &[Leg::Poleward]
            }
            Some(_) => &[Leg::Equatorward],
            None => &[Leg::Poleward, Leg::Equatorward],
        };
        let mut found = Vec::new();
        for &leg in legs {
            let time_near = |near: f64| {
                let meeting = self.plane.meeting(leg, |_| self.window.earliest / repeat, near);
                meeting.map_or(near, |meeting| meeting.time)
            };
            let next = |time: &f64| match self.request.track {
                Some(_) => Some(time_near(time + day).max(time + 0.5 * day)),
                None => Some(time + day),
            };
            let meetings = std::iter::successors(Some(time_near(from)), next);
            for near in meetings.take_while(|near| *near < until) {
                // The cheapest count lies between those of the two periods, or just beside them.
                let count = |period: f64| (near - self.start_min(leg)) / period;
                let fewest = (count(present.max(repeat)) - 2.0) as usize;
                let most = (count(present.min(repeat)) + 2.0) as usize;
                for revolutions in fewest..=most {
                    let (idle_revolutions, end) = (0, self.end);
                    let choice =
                        Choice { leg, revolutions, near, second_pass_days, idle_revolutions, end };
                    found.push(choice);
                }
            }
        }
        found
    }

    /// For how many days, up to `wanted_days`, a second pass can be kept up.
    pub fn most_second_passes(&self, wanted_days: u32) -> Result<u32> {
        let is_feasible = |days| Ok(!self.timetables(days)?.is_empty());
        last_true(wanted_days, FIRST_TRIAL_DAYS, is_feasible)
    }

    /// The timetable of a choice, if the model can keep it within the request's limits.
    pub fn timetable(&self, choice: Choice) -> Result<Option<Timetable>> {
        self.unsolved(choice).map_or(Ok(None), |timetable| self.solve(timetable))
    }

    /// Gives an unsolved timetable its ΔV, unless it cannot be kept.
    fn solve(&self, timetable: Timetable) -> Result<Option<Timetable>> {
        self.request.stop.check()?;
        let most_m_s = self.request.max_delta_v_m_s.unwrap_or(f64::INFINITY);
        if least_flown_m_s(timetable.delta_v_m_s) > most_m_s {
            return Ok(None);
        }
        let (mut simplex, program) = (Simplex::default(), &timetable.program);
        let is_served = simplex.solve(program)?.is_served();
        let delta_v_m_s =
            delta_v_m_s(program.initial_period, simplex.period_changes().iter().copied());
        let is_affordable = least_flown_m_s(delta_v_m_s) <= most_m_s;
        Ok((is_served && is_affordable).then_some(Timetable { delta_v_m_s, ..timetable }))
    }

    /// The timetable of a choice whose times are allowed, with a lower bound for its ΔV.
    fn unsolved(&self, choice: Choice) -> Option<Timetable> {
        let start_min = self.start_min(choice.leg);
        let appointments = self.appointments(choice)?;
        let mut program = self.program(choice, &appointments);
        let times_min: Vec<f64> = appointments.iter().map(|one| one.meeting.time).collect();
        let second_passes = appointments.iter().filter(|one| one.is_second_pass).count() as u32;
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
                return None;
            }
            (first.earliest, first.latest) = (coasting, coasting);
        }
        let origin = start_min + lags_min[0];
        let is_lit = |time_min: &f64| self.request.is_lit(after(self.request.at, 60.0 * time_min));
        if !self.window.confine(first, origin) || !times_min.iter().all(is_lit) {
            return None;
        }
        let soonest_min = origin + first.earliest;
        let delta_v_m_s = program.least_delta_v_m_s();
        Some(Timetable {
            choice,
            program,
            start_min,
            lags_min,
            soonest_min,
            second_passes,
            delta_v_m_s,
        })
    }

    /// The overflights of a choice, in order, unless one of them is out of reach.
    fn appointments(&self, choice: Choice) -> Option<Vec<PlannedOverflight>> {
        let limits = &self.request.limits;
        let (daily, between) =
            (limits.revolutions_per_day as usize, limits.revolutions_between_passes());
        let (present, repeat) = self.present_and_repeat();
        let (start_min, from) = (self.start_min(choice.leg), self.argument(choice.leg));
        // `Ok(None)` past the end, and an error where the target is out of reach.
        let meet = |revolution: usize, leg: Leg, near: f64| {
            let flown = |to: f64| start_min / present + revolution as f64 - 0.5 + (to - from) / TAU;
            match self.plane.meeting(leg, flown, near) {
                Ok(meeting) => Ok(Some(meeting).filter(|one| one.time + one.leeway < choice.end)),
                Err(time) if time > choice.end => Ok(None),
                Err(_) => Err(()),
            }
        };
        let first_passes = |counts: &[usize]| {
            let (mut revolution, mut near) = (choice.revolutions + 1, choice.near);
            let mut all = Vec::new();
            for day in 0..=self.request.collect_days as usize {
                let Some(meeting) = meet(revolution, choice.leg, near).ok()? else { break };
                all.push(PlannedOverflight { revolution, meeting, is_second_pass: false });
                revolution += counts.get(day).unwrap_or(&daily);
                near = meeting.time + repeat * daily as f64;
            }
            Some(all).filter(|all| !all.is_empty())
        };
        let mut firsts = first_passes(&[])?;
        if self.request.track.is_some() && choice.second_pass_days == 0 {
            let meetings: Vec<Meeting> = firsts.iter().map(|one| one.meeting).collect();
            let turns = choice.revolutions as f64 + 0.5 + (meetings[0].argument - from) / TAU;
            let first_period = (meetings[0].time - start_min) / turns;
            firsts =
                first_passes(&revolutions_between(&meetings, first_period, daily, self.periods))?;
        }
        let to_second = (between as f64 + (self.arguments[1] - from) / TAU) * repeat;
        let mut all = Vec::new();
        for (day, first) in (0..).zip(firsts) {
            let (revolution, near) = (first.revolution + between, first.meeting.time + to_second);
            all.push(first);
            if day < choice.second_pass_days {
                let second = meet(revolution, Leg::Equatorward, near).ok()?;
                all.extend(second.map(|meeting| PlannedOverflight {
                    revolution,
                    meeting,
                    is_second_pass: true,
                }));
            }
        }
        Some(all)
    }

    /// The LP of a choice without drag.
    fn program(&self, choice: Choice, appointments: &[PlannedOverflight]) -> Program {
        let (present, repeat) = self.present_and_repeat();
        let start_min = self.start_min(choice.leg);
        let count = appointments[appointments.len() - 1].revolution;
        let mut largest_changes = vec![self.request.limits.largest_burn_min; count];
        largest_changes[..count.min(1 + choice.idle_revolutions)].fill(0.0);
        let mut timings = Vec::new();
        for &PlannedOverflight { revolution, meeting, is_second_pass } in appointments {
            let extra = (meeting.argument - self.argument(choice.leg)) / TAU;
            let (aim, leeway) = (meeting.time - start_min, meeting.leeway);
            let (earliest, latest) = (aim - leeway, aim + leeway);
            timings.push(Timing { from: 0, to: revolution, extra, earliest, latest });
            // The burns just before and just after an overflight, if they would crowd it.
            if !is_second_pass || extra * repeat <= QUIET_MIN {
                largest_changes[revolution - 1] = 0.0;
            }
            if (0.5 - extra) * repeat <= QUIET_MIN && revolution < count {
                largest_changes[revolution] = 0.0;
            }
        }
        let (initial_period, periods) = (present, self.periods);
        Program { initial_period, periods, largest_changes, timings, penalty: USUAL_PENALTY }
    }
}

/// That a storm is too far from the equator at `time`, in words.
pub(super) fn out_of_reach(plane: &Plane, time: Time) -> String {
    format!(
        "the storm is at a latitude of {:.1}°, beyond the orbit's reach of {:.1}°",
        plane.request.target(time).latitude_deg().abs(),
        plane.reach().to_degrees()
    )
}

/// The least that a timetable is likely to cost once flown, if the LP says `modelled_m_s`. The
/// flights' corrections change the cost by a metre or two a second, and mostly raise it.
pub(super) fn least_flown_m_s(modelled_m_s: f64) -> f64 {
    0.97 * modelled_m_s - 2.0
}
