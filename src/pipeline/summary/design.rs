//! A design, for people.

use super::text::{Table, counted, fields, figure, one_after_another};
use crate::design::{Budget, Design, PassRow, Response, SamplingBounds, SizedDesign};
use crate::pipeline::Output;
use crate::stochastic::Estimate;

/// With more decimals where a share that is not 0 would print as 0.
fn percent(share: f64) -> String {
    format!("{:.*}%", if share > 0.0 && share < 1e-3 { 4 } else { 1 }, 100.0 * share)
}

/// How sure the cost is.
fn proof(design: &Design) -> String {
    let Some(SamplingBounds { lower, upper, .. }) = &design.sampling else {
        return format!("proved bound {:.5} min", design.bound);
    };
    let interval =
        |Estimate { mean, low, high, .. }: &Estimate| format!("{mean:.3} ({low:.3} to {high:.3})");
    let gap = 100.0 * design.gap;
    format!("lower bound {}, upper {} at 95%, gap {gap:.2}%", interval(lower), interval(upper))
}

/// The delays to launch with, if the cheapest are not safe.
pub fn keeping_apart(sized: &SizedDesign) -> Option<String> {
    let delays: Vec<_> =
        sized.safe_delays_min.as_ref()?.iter().map(|delay| figure(*delay, 2)).collect();
    Some(format!(
        "launch with delays of {} min; the cheapest ones bring satellites together where their planes cross",
        delays.join(", ")
    ))
}

/// The rule that every bound assumes.
pub fn revolution_rule(design: &Design) -> String {
    let count = match design.revolution_bias.unwrap_or_default() {
        0.0 => "the nearest whole number of revolutions".to_owned(),
        bias => format!("the nearest whole number of revolutions, less a bias of {bias}"),
    };
    format!("the rule that each transition takes {count}")
}

pub fn unserved(design: &Design) -> String {
    let over =
        |days: u32, share| format!("{} over {}", percent(share), counted(days as usize, "day"));
    let mut parts = vec![over(design.collect_days, design.unserved_share)];
    let longer = design.endurance.iter().filter(|other| other.collect_days != design.collect_days);
    parts.extend(longer.map(|other| over(other.collect_days, other.unserved_share)));
    parts.join(", ")
}

fn budget_table(sized: &SizedDesign) -> Table {
    let launch = &sized.design.launch;
    let row = |(satellite, budget): (usize, &Budget)| {
        let figures = [
            launch.planes_deg[satellite],
            launch.delays_min[satellite],
            budget.mean_delta_v_m_s,
            budget.p95_delta_v_m_s,
            budget.worst_delta_v_m_s,
        ];
        figures
            .iter()
            .chain(&sized.propellant_kg[satellite])
            .map(|value| figure(*value, 1))
            .collect()
    };
    let title = format!(
        "Each satellite's ΔV, and propellant at {} kg dry and {} s",
        sized.dry_mass_kg, sized.specific_impulse_s
    );
    let header = [
        "plane, °",
        "delay, min",
        "mean, m/s",
        "95th, m/s",
        "worst, m/s",
        "mean, kg",
        "95th, kg",
        "worst, kg",
    ];
    Table::new(&title, &header, sized.design.budgets.iter().enumerate().map(row))
}

pub fn tables(sized: &SizedDesign) -> Vec<Table> {
    let response = |row: &Response| {
        vec![
            row.transition_hours.to_string(),
            figure(row.expected_cost_min, 3),
            figure(row.expected_delta_v_m_s, 1),
            percent(row.unserved_share),
        ]
    };
    let periods = |row: &PassRow| {
        [row.inclination_deg]
            .iter()
            .chain(&row.mean_period_min)
            .map(|value| figure(*value, 3))
            .collect()
    };
    let mut tables = vec![
        budget_table(sized),
        Table::new(
            "Fuel against response time, for all satellites",
            &["transition, h", "cost, min", "ΔV, m/s", "unserved"],
            sized.design.response.iter().map(response),
        ),
        Table::new(
            "Mean period in minutes, by whole revolutions between the passes",
            &["inclination, °", "1", "2", "3", "4", "5", "6", "7", "8"],
            sized.pass_table.iter().map(periods),
        ),
    ];
    tables.retain(|table| !table.rows.is_empty());
    tables
}

pub fn output(sized: &SizedDesign) -> Output {
    let (design, launch) = (&sized.design, &sized.design.launch);
    let satellites = counted(launch.planes_deg.len(), "satellite");
    let overflights = counted(design.passes as usize, "overflight");
    let orbit = format!(
        "{:.1} km ({:.3} min) at {:.3}°; the repeat orbit is at {:.1} km",
        design.initial_altitude_km,
        launch.initial_period_min,
        launch.inclination_deg,
        design.repeat_altitude_km
    );
    let fuel = format!(
        "{:.5} min of period, {:.1} m/s, for all satellites",
        design.expected_cost_min, design.expected_delta_v_m_s
    );
    let mut lines = vec![
        ("Design", format!("{satellites}, {overflights} a day each")),
        ("Launch orbit", orbit),
        ("Expected fuel", fuel),
        ("How sure", proof(design)),
        ("It holds for", revolution_rule(design)),
        ("Unserved", unserved(design)),
    ];
    if design.passes == 2 {
        let band = match design.inclination_band_deg {
            Some((low, high)) => format!("{low:.3}° to {high:.3}° serve"),
            None => "none serves".to_owned(),
        };
        let latitudes = if sized.uses_target_latitudes {
            "the latitude of every fire"
        } else {
            "every latitude"
        };
        lines.push(("Inclinations", format!("{band} {latitudes}")));
    }
    if design.unserved_share > 0.0 {
        let penalty = design.expected_penalty_min;
        lines.push((
            "Penalty",
            format!("{penalty:.3} min, which is in the bound but not in the fuel"),
        ));
    }
    lines.extend(keeping_apart(sized).map(|delays| ("To keep apart", delays)));
    lines.extend(design.advice.iter().map(|advice| ("To serve more", advice.clone())));
    if let Some(information) = &design.information {
        let (evpi, known) = (information.evpi_min, information.wait_and_see_min);
        lines.push(("EVPI", format!("{evpi:.3} min (wait and see: {known:.3})")));
        let (vss, left) = (information.vss_min, percent(information.mean_value_unserved_share));
        lines.push((
            "VSS",
            format!("{vss:.3} min (the mean scenario's launch leaves {left} unserved)"),
        ));
    }
    let answer = format!(
        "Launch {satellites} to {:.0} km. Reaching a fire takes {:.0} m/s in all, on average.",
        design.initial_altitude_km, design.expected_delta_v_m_s
    );
    Output::new(
        sized,
        format!("{answer}\n\n{}{}", fields(&lines), one_after_another(&tables(sized))),
    )
}
