//! The designs of a family that could be flown, for one study.

use rayon::prelude::*;

use super::design::{Design, Shell};
use super::family::{Family, Inclination};
use super::outcome::RuledOut;
use crate::access::{Constraints, Lighting};
use crate::detection::{Conditions, Sensitivity, Starts};
use crate::orbit::{Lifetime, NodeTime, Satellite, Walker};
use crate::study::Study;
use crate::tables::SiteKind;
use crate::{Error, Result, limits};

/// A sun-synchronous plane's share of fires changes little within so many hours of local time.
const NODE_STEP_HOURS: usize = 2;

/// A shell with what follows from it.
pub(super) struct EquippedShell {
    pub shell: Shell,
    pub limits: Constraints,
    pub sensitivity: Sensitivity,
    pub lifetime: Lifetime,
}

impl EquippedShell {
    /// Unless no fire is too weak for it.
    pub fn least_power_mw(&self) -> Option<f64> {
        Some(self.sensitivity.least_power_mw).filter(|power_mw| *power_mw > 0.0)
    }
}

pub(super) struct Candidates {
    /// With the local times that are searched.
    pub family: Family,
    pub shells: Vec<EquippedShell>,
    /// In the family's order, and so by size.
    pub designs: Vec<Design>,
    pub ruled_out: RuledOut,
}

fn time_of_day_matters(study: &Study) -> bool {
    let keeps_hours = |fires: &Conditions| {
        fires.starts != Starts::Uniform
            || study.has_least_power() && fires.model.night_activity < 1.0
    };
    study.limits(SiteKind::Target).lighting != Lighting::Any
        || study.conditions().is_some_and(keeps_hours)
}

impl Candidates {
    pub fn new(family: &Family, study: &Study, warnings: &mut Vec<String>) -> Result<Self> {
        let sites = (study.targets().len() + study.stations().len()) as f64;
        let pair_days = f64::from(family.max_satellites) * sites * study.span().duration_days();
        let shrink = "lower --max-satellites, raise --grid-km, or shorten the span";
        limits::check("satellites × sites × days", pair_days, limits::PAIR_DAYS, shrink)?;
        if !family.sensors.is_empty() && !study.has_least_power() {
            return Err(Error::input(
                "sensors can be compared only in a study that has a least power",
            )
            .hint("give its inputs one, which then serves the satellites that are flying"));
        }
        let mut family = family.clone();
        if !family.inclinations.contains(&Inclination::SunSynchronous) {
            family.node_times.clear();
        } else if family.node_times.is_empty() && time_of_day_matters(study) {
            family.node_times = NodeTime::every(NODE_STEP_HOURS);
        }
        let shells = equip(&family, study, warnings)?;

        let mut designs = family.designs(shells.len())?;
        let mut ruled_out = RuledOut::default();
        let delta_v_m_s = |one: &EquippedShell| one.lifetime.delta_v_m_s(family.mission_years);
        let is_too_costly = |one: &EquippedShell| {
            family.max_delta_v_m_s.is_some_and(|most| delta_v_m_s(one) > most)
        };
        ruled_out.too_costly =
            designs.extract_if(.., |design| is_too_costly(&shells[design.shell])).count();
        if let Some(cheapest) = shells
            .iter()
            .min_by(|a, b| delta_v_m_s(a).total_cmp(&delta_v_m_s(b)))
            .filter(|_| designs.is_empty())
        {
            let cause = format!(
                "no height can be held for {} years and then left within that ΔV: the cheapest, {} km, takes {:.0} m/s",
                family.mission_years,
                cheapest.shell.altitude_km,
                delta_v_m_s(cheapest).ceil()
            );
            return Err(
                Error::infeasible(cause).hint("raise --max-delta-v, or give other --altitudes")
            );
        }
        let is_apart = |design: &Design| {
            let apart_km = || shells[design.shell].shell.min_separation_km(design.walker?);
            family.min_separation_km == 0.0
                || apart_km().is_none_or(|km| km >= family.min_separation_km)
        };
        let mut apart: Vec<Design> = designs.par_iter().copied().filter(is_apart).collect();
        ruled_out.too_close = designs.len() - apart.len();
        if !study.satellites().is_empty() {
            apart.insert(0, Design::NOTHING);
        }
        Ok(Self { family, shells, designs: apart, ruled_out })
    }

    /// With those that are ruled out.
    pub fn family_size(&self) -> usize {
        self.designs.len() + self.ruled_out.too_close + self.ruled_out.too_costly
    }

    /// A design's pattern and shell, unless it adds nothing.
    pub fn parts(&self, design: &Design) -> Option<(Walker, &EquippedShell)> {
        Some((design.walker?, &self.shells[design.shell]))
    }

    /// As `--orbit` takes it.
    pub fn orbit(&self, design: &Design) -> Option<String> {
        self.parts(design).map(|(walker, equipped)| equipped.shell.orbit(walker))
    }

    pub fn launch(&self, design: &Design, study: &Study) -> Result<Vec<Satellite>> {
        self.shells[design.shell].shell.launch(design.walker, study.span().start())
    }

    /// The least power of the best sensor that a design has, or that is flying.
    pub fn least_power_mw(&self, design: &Design, study: &Study) -> f64 {
        let own = self.parts(design).map(|(_, equipped)| &equipped.sensitivity);
        study
            .sensitivities()
            .iter()
            .chain(own)
            .map(|one| one.least_power_mw)
            .fold(f64::INFINITY, f64::min)
    }
}

fn equip(family: &Family, study: &Study, warnings: &mut Vec<String>) -> Result<Vec<EquippedShell>> {
    let usual = study.usual_sensitivity();
    let mut all: Vec<EquippedShell> = Vec::new();
    for shell in family.shells(usual.least_power_mw)? {
        let Shell { altitude_km, inclination_deg, .. } = shell;
        let is_alike = |other: &&EquippedShell| {
            (other.shell.altitude_km, other.shell.inclination_deg) == (altitude_km, inclination_deg)
        };
        let (limits, lifetime) = match all.iter().find(is_alike) {
            Some(alike) => (alike.limits.clone(), alike.lifetime),
            None => {
                let one = shell.launch(Some(Walker::new(1, 1, 0)?), study.span().start())?;
                let (mut more, lifetime) =
                    (Vec::new(), Lifetime::of(altitude_km, inclination_deg, family.drag)?);
                let limits = study.sensor_of_new(&one, shell.swath_km, &mut more)?;
                more.retain(|warning| !warnings.contains(warning));
                warnings.append(&mut more);
                (limits, lifetime)
            }
        };
        let least_power_mw = shell.least_power_mw.unwrap_or(usual.least_power_mw);
        all.push(EquippedShell {
            shell,
            limits,
            sensitivity: Sensitivity { least_power_mw, ..usual },
            lifetime,
        });
    }
    Ok(all)
}
