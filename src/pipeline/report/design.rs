//! The launch orbits and their fuel, in words and charts.

use super::chart::{Chart, Mark, finish};
use super::decision::Decision;
use super::template::Figure;
use crate::Result;
use crate::design::{Response, SamplingBounds, SizedDesign};
use crate::pipeline::summary;
use crate::pipeline::summary::counted;

pub(super) fn passes(count: u32) -> &'static str {
    if count == 1 { "one pass a day" } else { "two passes a day" }
}

fn for_each(designs: &[SizedDesign], sentence: impl Fn(&SizedDesign) -> String) -> String {
    designs.iter().map(sentence).collect::<Vec<_>>().join(" ")
}

pub(super) fn orbits(designs: &[SizedDesign]) -> Option<Decision> {
    let first = &designs.first()?.design;
    let describe = |sized: &SizedDesign| {
        let (design, launch) = (&sized.design, &sized.design.launch);
        let planes: Vec<_> = launch.planes_deg.iter().map(|plane| format!("{plane:.0}°")).collect();
        let hazard = launch.hazard().map(|hazard| format!(" Warning: {hazard}."));
        let hazard = hazard.or(summary::design::keeping_apart(sized)
            .map(|delays| format!(" To keep them apart, {delays}.")));
        format!(
            "For {}: {:.0} km, inclined {:.2}°, in planes {}.{}",
            passes(design.passes),
            design.initial_altitude_km,
            launch.inclination_deg,
            planes.join(", "),
            hazard.unwrap_or_default()
        )
    };
    let proof = |SizedDesign { design, .. }: &SizedDesign| match design.sampling {
        Some(_) => format!(
            "For two passes, sampling puts it within about {:.1}% of the least fuel.",
            100.0 * design.gap.max(5e-4)
        ),
        None => format!(
            "For one pass, proved to need the least fuel on average, under {}.",
            summary::design::revolution_rule(design)
        ),
    };
    Some(Decision {
        question: "Which orbits?",
        answer: format!(
            "{} at {:.0} km",
            counted(first.launch.planes_deg.len(), "satellite"),
            first.initial_altitude_km
        ),
        detail: format!(
            "These are new satellites that burn to reach each fire, not the study's. {}",
            for_each(designs, describe)
        ),
        confidence: for_each(designs, proof),
    })
}

/// The most that any satellite of a design needs in any scenario.
pub(super) fn worst_delta_v_m_s(sized: &SizedDesign) -> f64 {
    sized.design.budgets.iter().map(|budget| budget.worst_delta_v_m_s).fold(0.0, f64::max)
}

pub(super) fn fuel(designs: &[SizedDesign]) -> Option<Decision> {
    let describe = |sized: &SizedDesign| {
        let design = &sized.design;
        let days = counted(design.collect_days as usize, "day");
        let mean = design.expected_delta_v_m_s / design.budgets.len() as f64;
        let worst = worst_delta_v_m_s(sized);
        let kg = sized.propellant_kg.iter().map(|[_, _, worst]| *worst).fold(0.0, f64::max);
        format!(
            "For the new satellites with {} over {days}: {mean:.0} m/s on average and {worst:.0} at \
             worst, or {kg:.0} kg of propellant on a {} kg satellite.",
            passes(design.passes),
            sized.dry_mass_kg
        )
    };
    let unserved = |SizedDesign { design, .. }: &SizedDesign| {
        format!(
            "Fires left unserved with {}: {}.",
            passes(design.passes),
            summary::design::unserved(design)
        )
    };
    let worst = worst_delta_v_m_s(designs.first()?);
    Some(Decision {
        question: "How much fuel?",
        answer: format!("Up to {worst:.0} m/s a satellite for each fire"),
        detail: for_each(designs, describe),
        confidence: format!("{} Drag is left out.", for_each(designs, unserved)),
    })
}

pub(super) fn figures(designs: &[SizedDesign]) -> Result<Vec<Figure>> {
    let mut spread = Chart::new(
        "fuel-by-scenario",
        "The ΔV that covers a given share of the fires, for the satellite that needs most.",
        "ΔV of one satellite (m/s)",
        "Share of scenarios (%)",
    );
    let mut response = Chart::new(
        "fuel-by-response",
        "A faster response costs more. The first overflight follows within a day of the transition.",
        "Transition time (hours)",
        "Mean ΔV of one satellite (m/s)",
    );
    let caption = "The least possible fuel for two passes lies between these two estimates, shown \
                   with their 95% intervals.";
    let mut bounds = Chart::new("sampling-bounds", caption, "", "Cost (minutes of period)");
    bounds.from_zero = false;
    bounds.categories = vec!["lower bound".to_owned(), "upper bound".to_owned()];
    let mut with_unserved = Vec::new();
    for design in designs.iter().map(|sized| &sized.design) {
        let label = format!("{}, {} days", passes(design.passes), design.collect_days);
        let colour = design.passes as usize - 1;
        let most = |k: usize| {
            design.budgets.iter().map(|budget| budget.percentiles_m_s[k]).fold(0.0, f64::max)
        };
        spread.add(&label, colour, Mark::Line, (0..=20).map(|k| (most(k), 5.0 * k as f64)));

        let fleet = design.budgets.len() as f64;
        let point = |row: &Response| (row.transition_hours, row.expected_delta_v_m_s / fleet);
        response.add(&label, colour, Mark::Dotted, design.response.iter().map(point));
        with_unserved
            .extend(design.response.iter().filter(|row| row.unserved_share > 0.0).map(point));

        if let Some(SamplingBounds { lower, upper, .. }) = &design.sampling {
            bounds.add("95% interval", 0, Mark::Line, [(0.0, lower.low), (0.0, lower.high)]);
            bounds.add("mean", 0, Mark::Dots, [(0.0, lower.mean)]);
            bounds.add("", 0, Mark::Line, [(1.0, upper.low), (1.0, upper.high)]);
            bounds.add("", 0, Mark::Dots, [(1.0, upper.mean)]);
        }
    }
    response.add("some fires unserved", 3, Mark::Dots, with_unserved);
    finish([spread, response, bounds])
}
