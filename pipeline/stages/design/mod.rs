//! `design`: launch orbits and fuel budgets.

mod summary;

use blastoff::design::{
    Design, OnePass, TwoPass, one_pass, pass_geometry, propellant_kg, two_pass,
};
use blastoff::earth::Geodetic;
use blastoff::siting::Method;
use blastoff::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::console::Output;
use crate::context::Context;
use crate::hash;
use crate::settings::{ConstellationSettings, DesignSettings};

/// n, m and n′ for `run`, `plan` and `compare`, unless the study sets its own.
const QUICK_SAMPLES: [u32; 3] = [512, 8, 8192];

#[derive(Serialize, Deserialize)]
pub struct Designed {
    #[serde(flatten)]
    pub design: Design,
    pub dry_mass_kg: f64,
    pub specific_impulse_s: f64,
    /// By satellite: for the mean, the 95th-percentile and the worst ΔV.
    pub propellant_kg: Vec<[f64; 3]>,
    pub uses_target_latitudes: bool,
    pub pass_table: Vec<PassRow>,
}

#[derive(Serialize, Deserialize)]
pub struct PassRow {
    pub inclination_deg: f64,
    /// With 1 to 8 whole revolutions between the passes.
    pub mean_period_min: Vec<f64>,
}

/// For the inclinations from 70° to 90° that reach the latitude.
fn pass_table(latitude_deg: f64) -> impl Iterator<Item = PassRow> {
    (0..=8).map(|k| 70.0 + 2.5 * f64::from(k)).filter_map(move |inclination_deg| {
        let geometry = pass_geometry(latitude_deg, inclination_deg)?;
        Some(PassRow {
            inclination_deg,
            mean_period_min: (1..=8).map(|z| geometry.mean_period_min(z)).collect(),
        })
    })
}

pub fn command(context: &Context) -> Result<Output> {
    refresh(context, &context.settings.constellation, &context.settings.design)
        .map(|designed| designed.output())
}

/// The design with `passes` as `run` makes it: smaller samples, and every extra.
pub fn in_run(context: &Context, passes: u32) -> Result<Output> {
    let mut constellation = context.settings.constellation.clone();
    if constellation.passes()? != passes {
        constellation = ConstellationSettings {
            passes: Some(passes),
            size: constellation.size,
            ..Default::default()
        };
    }
    let mut settings = quick(&context.settings.design);
    settings.evpi = settings.evpi.or(Some(true)).filter(|_| passes == 1);
    settings.response_hours.get_or_insert_with(|| vec![24.0, 36.0, 48.0, 72.0, 96.0]);
    refresh(context, &constellation, &settings).map(|designed| designed.output())
}

fn quick(settings: &DesignSettings) -> DesignSettings {
    DesignSettings {
        samples: settings.samples.clone().or(Some(QUICK_SAMPLES.into())),
        ..settings.clone()
    }
}

/// The design that a plan starts from. It is not stored, and leaves the stored ones alone.
pub fn for_flight(context: &Context, constellation: &ConstellationSettings) -> Result<Design> {
    let settings =
        DesignSettings { evpi: None, response_hours: None, ..quick(&context.settings.design) };
    solve(context, constellation, &settings, false)
}

/// What of the study a design for a plan depends on.
pub fn flight_inputs(context: &Context) -> impl Serialize {
    let settings = &context.settings;
    (
        &settings.limits,
        &settings.design,
        settings.design.draws_from_targets().then_some(&context.study.targets_hash),
    )
}

pub fn name(passes: u32) -> &'static str {
    if passes == 1 { "design-one-pass" } else { "design-two-pass" }
}

fn refresh(
    context: &Context,
    constellation: &ConstellationSettings,
    settings: &DesignSettings,
) -> Result<Designed> {
    let (dry_mass_kg, specific_impulse_s) =
        (settings.dry_mass_kg.unwrap_or(200.0), settings.specific_impulse_s.unwrap_or(220.0));
    if dry_mass_kg <= 0.0 || specific_impulse_s < 10.0 {
        return Err(Error::input(
            "the dry mass must be above 0 kg, and the specific impulse at least 10 s",
        ));
    }
    settings.pass_table_deg.map(|latitude| Geodetic::new(latitude, 180.0, 0.0)).transpose()?;
    let passes = constellation.passes()?;
    let uses_target_latitudes = passes == 2 && settings.draws_from_targets();
    let basis = if uses_target_latitudes { &context.study.targets_hash[..] } else { "" };
    let hash = hash::of("design", &(constellation, &context.settings.limits, settings, basis));
    context.result(name(passes), (&hash, basis), || {
        let design = solve(context, constellation, settings, true)?;
        let figures = design
            .budgets
            .iter()
            .map(|own| [own.mean_delta_v_m_s, own.p95_delta_v_m_s, own.worst_delta_v_m_s]);
        let propellant_kg = figures
            .map(|three| three.map(|own| propellant_kg(own, dry_mass_kg, specific_impulse_s)))
            .collect();
        let pass_table = settings.pass_table_deg.into_iter().flat_map(pass_table).collect();
        Ok(Designed {
            design,
            dry_mass_kg,
            specific_impulse_s,
            propellant_kg,
            uses_target_latitudes,
            pass_table,
        })
    })
}

fn solve(
    context: &Context,
    constellation: &ConstellationSettings,
    settings: &DesignSettings,
    with_endurance: bool,
) -> Result<Design> {
    let mission = constellation.mission(&context.settings.limits, settings)?;
    let (extensive, information) =
        (settings.method == Some(Method::Extensive), settings.evpi == Some(true));
    if constellation.passes()? == 1 {
        let mut options = OnePass::default();
        options.grid_step_deg = settings.grid_step_deg.unwrap_or(options.grid_step_deg);
        options.inclination_deg = constellation.inclination_deg.unwrap_or(options.inclination_deg);
        (options.extensive, options.information, options.without) =
            (extensive, information, settings.without.clone().unwrap_or_default());
        return one_pass(&mission, &options);
    }
    if with_endurance && (extensive || information || settings.without.is_some()) {
        crate::console::warn(
            "the extensive form, EVPI and --without are for one pass a day, and are left out here",
        );
    }
    let mut options = TwoPass::default();
    (options.inclination_deg, options.sampling) =
        (constellation.inclination_deg, settings.sampling.unwrap_or_default());
    options.seed = settings.seed.unwrap_or(options.seed);
    options.endurance_days.retain(|_| with_endurance);
    match settings.samples.as_deref() {
        None => {}
        Some(&[n, m, last]) => {
            [options.sample_size, options.replications, options.evaluation_size] =
                [n, m, last].map(|size| size as usize)
        }
        Some(_) => {
            return Err(Error::input("the samples must be three numbers")
                .hint("for example 4096,32,131072"));
        }
    }
    if settings.draws_from_targets() {
        // A storm's latitude changes, and the model has one latitude for all its days.
        let fires = context.study.targets.iter().filter(|place| place.track().is_empty());
        options.weighted_latitudes =
            fires.map(|place| (place.position().geocentric_latitude_deg(), place.weight)).collect();
        if options.weighted_latitudes.is_empty() {
            return Err(Error::input("there are no fires to draw latitudes from")
                .hint("give --latitudes LOW,HIGH"));
        }
    } else if let Some(text) = &settings.latitudes {
        let range = text
            .split_once(',')
            .and_then(|(low, high)| low.trim().parse().ok().zip(high.trim().parse().ok()));
        options.latitude_range_deg = range.ok_or_else(|| {
            Error::input(format!("{text:?} is neither LOW,HIGH nor targets")).at("the latitudes")
        })?;
    }
    two_pass(&mission, &options)
}
