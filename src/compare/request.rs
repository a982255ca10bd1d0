//! Designing, flying and measuring the contenders.

use super::control::Control;
use super::outcome::{Comparison, Contender, Fleet, RangeRow};
use super::reference::nominal_reference;
use crate::design::{Constellation, Designer, USUAL_SEPARATION_KM};
use crate::earth::Geodetic;
use crate::merit::against_range;
use crate::monitor::Monitor;
use crate::orbit::{Drag, Dynamics, Satellite};
use crate::plan::{self, FleetPlan, Heading};
use crate::time::{Span, after};
use crate::{Error, ErrorKind, Result};

/// The length of the dissertation's comparison.
pub const USUAL_DAYS: f64 = 31.0;
/// From the fire's start to the span's: the design's transition. The first overflights come in
/// the day that follows.
const TRANSITION_HOURS: f64 = 48.0;
/// Each designed pair, and its passes a day.
const PAIRS: [(Contender, u32); 2] = [(Contender::OnceDaily, 1), (Contender::TwiceDaily, 2)];
/// About 30 kg of hydrazine on a satellite of 200 kg.
pub(crate) const FLYABLE_M_S: f64 = 300.0;
const END_GAPS: &str = "The time before the first pass and after the last counts as a gap, cut at \
                        the ends of the span.";

/// What to compare. Start from [`Request::new`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// Where the fire is.
    pub fire: Geodetic,
    /// The days of collection. The fire starts 48 hours earlier.
    pub span: Span,
    /// The satellites flying today; with `None`, a nominal EO-1 and Aura.
    pub reference: Option<Vec<Satellite>>,
    /// The forces that the two pairs fly under.
    pub dynamics: Dynamics,
    /// It acts only under [`Dynamics::Full`].
    pub drag: Drag,
    /// The once-daily pair's planes, if they are not left to the designer.
    pub planes_deg: Option<Vec<f64>>,
    /// The most that each satellite may spend. The twice-daily pair keeps its second pass for as
    /// many days as that allows.
    pub max_delta_v_m_s: Option<f64>,
    /// How far apart each pair's satellites are kept.
    pub min_separation_km: f64,
    /// Fail, rather than warn, where they cannot be.
    pub separation_is_required: bool,
    /// How they are designed, and the limits that they fly within.
    pub designer: Designer,
    /// The range limits at which passes are counted.
    pub ranges_km: Vec<f64>,
}

impl Request {
    /// Against the nominal EO-1 and Aura, under J2 and with 300 m/s for each satellite, at the
    /// dissertation's range limits: 600 to 1,250 km in steps of 50.
    pub fn new(fire: Geodetic, span: Span) -> Self {
        Self {
            fire,
            span,
            reference: None,
            dynamics: Dynamics::J2,
            drag: Drag::default(),
            planes_deg: None,
            max_delta_v_m_s: Some(FLYABLE_M_S),
            min_separation_km: USUAL_SEPARATION_KM,
            separation_is_required: false,
            designer: Designer::quick(),
            ranges_km: (600..=1250).step_by(50).map(f64::from).collect(),
        }
    }

    /// Designs the two pairs, plans and flies their burns, and measures all contenders.
    pub fn compare(&self, monitor: &Monitor) -> Result<Comparison> {
        self.plan_request(1).check()?;
        if self.planes_deg.as_ref().is_some_and(|planes| planes.len() != 2) {
            return Err(Error::input("a pair has two planes").hint("give them as in 0,170"));
        }
        let mut comparison = Comparison {
            fire_latitude_deg: self.fire.latitude_deg(),
            fire_longitude_deg: self.fire.longitude_deg(),
            start: self.span.start(),
            days: self.span.duration_days(),
            dynamics: self.dynamics,
            drag: (self.dynamics == Dynamics::Full).then_some(self.drag),
            reference_is_nominal: self.reference.is_none(),
            end_gaps: END_GAPS.to_owned(),
            constellations: Vec::new(),
            ranges: Vec::new(),
            control: None,
            min_separation_km: None,
            max_delta_v_m_s: self.max_delta_v_m_s,
            warnings: Vec::new(),
        };
        let mut task = monitor.progress.begin("compare", PAIRS.len() + 1);
        for (constellation, passes) in PAIRS {
            monitor.check()?;
            let request = self.plan_request(passes);
            let (planned, satellites) =
                self.fly_pair(constellation, &request).map_err(|error| {
                    match self.enough_m_s(&error) {
                        Some(most) => error
                            .hint(format!("a limit of {most} m/s works (--max-delta-v {most})")),
                        None => error,
                    }
                })?;
            if constellation == Contender::OnceDaily {
                comparison.control =
                    Some(Control::new(&planned, &request, self.span, &self.ranges_km)?);
            }
            comparison.min_separation_km = comparison
                .min_separation_km
                .into_iter()
                .chain(planned.min_separation_km)
                .reduce(f64::min);
            comparison.warnings.extend_from_slice(&planned.warnings);
            self.measure(&mut comparison, describe(constellation, &planned), &satellites)?;
            task.advance(1);
        }
        let (fleet, satellites) = self.reference()?;
        self.measure(&mut comparison, fleet, &satellites)?;
        Ok(comparison)
    }

    fn measure(
        &self,
        comparison: &mut Comparison,
        fleet: Fleet,
        satellites: &[Satellite],
    ) -> Result<()> {
        let covered = against_range(satellites, self.fire, self.span, &self.ranges_km)?;
        for (&max_range_km, coverage) in self.ranges_km.iter().zip(covered) {
            comparison.ranges.push(RangeRow {
                constellation: fleet.constellation,
                max_range_km,
                coverage,
            });
        }
        comparison.constellations.push(fleet);
        Ok(())
    }

    fn plan_request(&self, passes: u32) -> plan::Request {
        let fire_start = after(self.span.start(), -3600.0 * TRANSITION_HOURS);
        plan::Request {
            passes,
            collect_days: self.span.duration_days().ceil() as u32,
            earliest_hours: TRANSITION_HOURS,
            deadline_hours: TRANSITION_HOURS + 24.0,
            second_pass_optional: true,
            // One direction for both satellites spreads their passes through the day, as designed.
            heading: Some(if self.fire.latitude_deg() < 0.0 {
                Heading::Southbound
            } else {
                Heading::Northbound
            }),
            max_delta_v_m_s: self.max_delta_v_m_s,
            min_separation_km: self.min_separation_km,
            separation_is_required: self.separation_is_required,
            dynamics: self.dynamics,
            drag: self.drag,
            limits: self.designer.limits.clone(),
            stop: self.designer.stop.clone(),
            ..plan::Request::new(self.fire, fire_start)
        }
    }

    fn fly_pair(
        &self,
        constellation: Contender,
        request: &plan::Request,
    ) -> Result<(FleetPlan, Vec<Satellite>)> {
        let outline = match constellation {
            Contender::OnceDaily => {
                Constellation { planes_deg: self.planes_deg.clone(), ..Constellation::pair(1) }
            }
            _ => Constellation::pair(2),
        };
        let launch = self.designer.launch(&outline)?.kept_apart(
            self.min_separation_km,
            outline.planes_are_free(),
            &request.limits,
        );
        let starts = plan::launched(&constellation.to_string(), &launch, request.at, request);
        let (mut planned, flights) = FleetPlan::of_all(&starts, request)?;
        planned.launch = Some(launch);
        let flown = planned.satellites.iter().zip(flights);
        let satellites =
            flown.map(|(plan, flight)| Satellite::from_flight(&plan.name, flight)).collect();
        Ok((planned, satellites))
    }

    /// A limit on the fuel with which both pairs fly, if the present one is what caused an `error`.
    fn enough_m_s(&self, error: &Error) -> Option<f64> {
        let limit = self.max_delta_v_m_s.filter(|_| error.kind() == ErrorKind::Infeasible)?;
        let one_pass = plan::Request { max_delta_v_m_s: None, ..self.plan_request(1) };
        let mut most = 0.0_f64;
        for (constellation, _) in PAIRS {
            let (planned, _) = self.fly_pair(constellation, &one_pass).ok()?;
            most = planned
                .satellites
                .iter()
                .fold(most, |most, plan| most.max(plan.total_delta_v_m_s.ceil()));
        }
        let eased =
            |passes| plan::Request { max_delta_v_m_s: Some(most), ..self.plan_request(passes) };
        let works = || {
            PAIRS.iter().all(|(constellation, passes)| {
                self.fly_pair(*constellation, &eased(*passes)).is_ok()
            })
        };
        (most > limit && works()).then_some(most)
    }

    fn reference(&self) -> Result<(Fleet, Vec<Satellite>)> {
        let satellites = match &self.reference {
            Some(given) => given.clone(),
            None => nominal_reference(self.span)?,
        };
        let fleet = Fleet {
            constellation: Contender::Reference,
            satellites: satellites.iter().map(|satellite| satellite.name().to_owned()).collect(),
            inclination_deg: None,
            delta_v_m_s: 0.0,
            one_pass_from_day: None,
            min_separation_km: None,
        };
        Ok((fleet, satellites))
    }
}

fn describe(constellation: Contender, planned: &FleetPlan) -> Fleet {
    let plans = &planned.satellites;
    let second_pass_days = plans.iter().map(|plan| plan.second_pass_days).min();
    let cut_short =
        second_pass_days.filter(|days| planned.passes == 2 && *days < planned.collect_days);
    Fleet {
        constellation,
        satellites: plans.iter().map(|plan| plan.name.clone()).collect(),
        inclination_deg: planned.launch.as_ref().map(|launch| launch.inclination_deg),
        delta_v_m_s: plans.iter().map(|plan| plan.total_delta_v_m_s).sum(),
        one_pass_from_day: cut_short.map(|days| days + 1),
        min_separation_km: planned.min_separation_km,
    }
}
