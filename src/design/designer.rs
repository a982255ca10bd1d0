//! From a constellation in outline to its design, with one pass a day or two.

use super::launches::{LaunchKey, Launches, Passes};
use super::mission::{Launch, Limits, Mission};
use super::once::one_pass;
use super::options::{OnePass, TwoPass};
use super::outcome::Design;
use super::separation::is_head_on;
use super::twice::two_pass;
use crate::monitor::Stop;
use crate::{Error, ErrorKind, Result};

/// A constellation in outline. The default is a pair with one pass a day.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constellation {
    /// Each satellite's plane. Without it there are `size` planes, evenly spread. Without a
    /// `spread_deg` too, planes that would meet head-on are turned by up to 10°.
    pub planes_deg: Option<Vec<f64>>,
    /// The number of evenly spread planes.
    pub size: u16,
    /// The angle that they share out: by default 360°, or 180° for two passes.
    pub spread_deg: Option<f64>,
    /// Overflights a day, 1 or 2.
    pub passes: u32,
    /// Days of collection: by default the dissertation's 30, or its 2 for two passes.
    pub collect_days: Option<u32>,
    /// Fixes the inclination.
    pub inclination_deg: Option<f64>,
}

impl Default for Constellation {
    fn default() -> Self {
        Self::pair(1)
    }
}

impl Constellation {
    /// Two evenly spread satellites with so many passes a day.
    pub fn pair(passes: u32) -> Self {
        Self {
            planes_deg: None,
            size: 2,
            spread_deg: None,
            passes,
            collect_days: None,
            inclination_deg: None,
        }
    }

    /// Refuses a number of passes that has no model.
    pub fn check(&self) -> Result<()> {
        match self.passes {
            1 | 2 => Ok(()),
            other => Err(Error::input(format!("there can be 1 or 2 passes a day, not {other}"))),
        }
    }

    /// The days of collection, with the default filled in.
    pub fn days(&self) -> u32 {
        self.collect_days.unwrap_or(if self.passes == 2 { 2 } else { 30 })
    }

    /// Whether the planes are left to the designer.
    pub(crate) fn planes_are_free(&self) -> bool {
        self.planes_deg.is_none() && self.spread_deg.is_none()
    }

    /// Each plane's angle east of the first, at this inclination.
    fn planes_from_first_deg(&self, inclination_deg: f64) -> Vec<f64> {
        /// Planes this far from opposite cross only at two points, where a delay keeps them apart.
        const TURN_DEG: f64 = 10.0;
        if let Some(planes) = &self.planes_deg {
            return planes.iter().map(|plane| (plane - planes[0]).rem_euclid(360.0)).collect();
        }
        // With two passes, a plane meets the fire on both of its sides.
        let spread_deg = self.spread_deg.unwrap_or(360.0 / f64::from(self.passes));
        let size = f64::from(self.size);
        let has_opposites =
            self.planes_are_free() && self.passes == 1 && self.size.is_multiple_of(2);
        let meet = has_opposites && is_head_on(inclination_deg, 180.0);
        let turn_deg = if meet { TURN_DEG.min(0.5 * spread_deg / size) } else { 0.0 };
        let plane = |k: u16| {
            spread_deg * f64::from(k) / size - if k >= self.size / 2 { turn_deg } else { 0.0 }
        };
        (0..self.size).map(plane).collect()
    }
}

/// The terms and methods under which constellations are designed. The default is the
/// dissertation's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Designer {
    /// What each satellite may do.
    pub limits: Limits,
    /// As in [`Mission`].
    pub plane_freedom_deg: f64,
    /// As in [`Mission`].
    pub transition_min: f64,
    /// As in [`Mission`].
    pub revolution_bias: f64,
    /// As in [`Mission`].
    pub penalty: f64,
    /// As in [`Mission`].
    pub response_hours: Vec<f64>,
    /// How to solve for one pass a day.
    pub one_pass: OnePass,
    /// How to solve for two.
    pub two_pass: TwoPass,
    /// As in [`Mission`].
    pub stop: Stop,
    /// The launches that it has found. Another designer's may be put here, whatever its settings.
    pub launches: Launches,
}

impl Default for Designer {
    fn default() -> Self {
        let usual = Mission::new(Vec::new());
        Self {
            limits: usual.limits,
            plane_freedom_deg: usual.plane_freedom_deg,
            transition_min: usual.transition_min,
            revolution_bias: usual.revolution_bias,
            penalty: usual.penalty,
            response_hours: usual.response_hours,
            one_pass: OnePass::default(),
            two_pass: TwoPass::default(),
            stop: Stop::default(),
            launches: Launches::default(),
        }
    }
}

impl Designer {
    /// n, m and n′ for a two-pass design in about a second, which is enough to choose a launch.
    pub const QUICK_SAMPLES: [u32; 3] = [512, 8, 8192];

    /// As the default, with [`Designer::QUICK_SAMPLES`].
    pub fn quick() -> Self {
        let mut designer = Self::default();
        designer.two_pass.set_samples(Self::QUICK_SAMPLES);
        designer
    }

    /// The launch of least expected fuel, with its budgets and its bound.
    pub fn design(&self, constellation: &Constellation) -> Result<Design> {
        self.solve(&self.brief(constellation)?)
    }

    fn solve(&self, brief: &LaunchKey) -> Result<Design> {
        let design = match &brief.passes {
            Passes::One(options) => one_pass(&brief.mission, options)?,
            Passes::Two(options) => two_pass(&brief.mission, options)?,
        };
        self.launches.keep(brief, &design.launch);
        Ok(design)
    }

    fn brief(&self, constellation: &Constellation) -> Result<LaunchKey> {
        constellation.check()?;
        let fixed = constellation.inclination_deg;
        let of_one_pass = fixed.unwrap_or(self.one_pass.inclination_deg);
        let mission = Mission {
            planes_deg: constellation.planes_from_first_deg(of_one_pass),
            plane_freedom_deg: self.plane_freedom_deg,
            collect_days: constellation.days(),
            transition_min: self.transition_min,
            revolution_bias: self.revolution_bias,
            penalty: self.penalty,
            limits: self.limits.clone(),
            response_hours: self.response_hours.clone(),
            stop: self.stop.clone(),
        };
        let passes = if constellation.passes == 1 {
            Passes::One(OnePass { inclination_deg: of_one_pass, ..self.one_pass.clone() })
        } else {
            let inclination_deg = fixed.or(self.two_pass.inclination_deg);
            Passes::Two(TwoPass { inclination_deg, ..self.two_pass.clone() })
        };
        Ok(LaunchKey { mission, passes })
    }

    /// The launch alone, without the tables that only describe it.
    pub fn launch(&self, constellation: &Constellation) -> Result<Launch> {
        let brief = self.brief(constellation)?.plain();
        match self.launches.find(&brief) {
            Some(launch) => Ok(launch),
            None => Ok(self.solve(&brief)?.launch),
        }
    }

    /// The launch that a burn plan starts from. Unless it is fixed, its inclination is that of the
    /// two-pass pair, so that either kind of plan can be flown.
    pub fn launch_for_plan(&self, constellation: &Constellation) -> Result<Launch> {
        let inclination_deg = match constellation.inclination_deg {
            Some(fixed) => fixed,
            None => self.launch(&Constellation::pair(2))?.inclination_deg,
        };
        // The launch barely depends on the days, and the band of inclinations exists only for few.
        let outline = Constellation {
            inclination_deg: Some(inclination_deg),
            collect_days: None,
            ..constellation.clone()
        };
        match self.launch(&outline) {
            // A fixed inclination may suit one fire though no two-pass design exists for it. The
            // delays and the period are then those of one pass.
            Err(error) if outline.passes == 2 && error.kind() == ErrorKind::Infeasible => {
                let planes_deg = Some(outline.planes_from_first_deg(inclination_deg));
                self.launch(&Constellation { passes: 1, planes_deg, ..outline })
            }
            launch => launch,
        }
    }
}
