//! A plan, for people.

use std::path::Path;

use super::text::{Table, counted, fields, figure, named, one_after_another};
use crate::access::Lighting;
use crate::orbit::{Drag, Dynamics};
use crate::plan::{Burn, DENSITY_ERROR, Encounter, FleetPlan, Overflight, Plan};
use crate::time;

/// Burns listed on the terminal; the table has them all.
const SHOWN_BURNS: usize = 24;
/// Overflights listed on the terminal; the JSON has them all.
const SHOWN_OVERFLIGHTS: usize = 16;

/// The forces in words, as in "flown under J2".
pub fn forces(dynamics: Dynamics, drag: Option<Drag>) -> String {
    match (dynamics, drag) {
        (Dynamics::TwoBody, _) => "two-body gravity".to_owned(),
        (Dynamics::J2, _) => "J2".to_owned(),
        (_, None) => "20×20 gravity, drag, the Sun and the Moon".to_owned(),
        (_, Some(Drag { mass_kg, area_m2, coefficient, solar_flux, ap, .. })) => format!(
            "{} ({mass_kg} kg, {area_m2} m², Cd {coefficient}, F10.7 {solar_flux}, Ap {ap})",
            forces(dynamics, None)
        ),
    }
}

/// What the forces leave out, and how to take more in.
pub fn left_out(dynamics: Dynamics) -> String {
    let mend = if dynamics == Dynamics::Full { "" } else { "; --dynamics full takes them in" };
    format!("{}{mend}", dynamics.leaves_out())
}

/// Whose plan it is.
pub fn flying(planned: &FleetPlan) -> String {
    let with_plans = planned.satellites.iter().map(|plan| plan.name.clone());
    let names: Vec<String> =
        with_plans.chain(planned.failed.iter().map(|one| one.name.clone())).collect();
    let Some(launch) = &planned.launch else {
        return format!("the study's own {}", named(&names));
    };
    let planes: Vec<String> = launch
        .planes_deg
        .iter()
        .map(|plane| format!("{}°", (plane * 100.0).round() / 100.0))
        .collect();
    format!(
        "{} at {:.3}°, in planes {}",
        counted(names.len(), "designed satellite"),
        launch.inclination_deg,
        planes.join(", ")
    )
}

/// Under all forces: how far an error in the density would put the plan out, and when to renew it.
pub fn density_sensitivity(planned: &FleetPlan) -> Option<String> {
    let effects = || planned.satellites.iter().filter_map(|plan| plan.drag);
    let miss_km = effects().map(|effect| effect.miss_if_density_off_km).reduce(f64::max)?;
    let advice = match effects().filter_map(|effect| effect.plan_again_before).min() {
        Some(time) => format!(
            "plan again from a fresh orbit before {}, {:.1} days after the start",
            time::brief(time),
            time::seconds_between(planned.at, time) / 86_400.0
        ),
        None => "the plan holds to its end".to_owned(),
    };
    let percent = 100.0 * DENSITY_ERROR;
    Some(format!(
        "with the air {percent}% thinner or denser, the miss reaches {miss_km:.1} km; {advice}"
    ))
}

/// Under all forces: the part of the fuel that makes up for drag.
pub fn drag_delta_v_m_s(planned: &FleetPlan) -> Option<f64> {
    planned.satellites.iter().map(|plan| plan.drag?.drag_delta_v_m_s).sum()
}

fn satellites(planned: &FleetPlan) -> Table {
    let row = |plan: &Plan| {
        vec![
            plan.name.clone(),
            plan.burns.len().to_string(),
            figure(plan.total_delta_v_m_s, 2),
            time::brief(plan.overflights[0].time),
            plan.overflights.len().to_string(),
            figure(plan.worst_miss_km(), 3),
            format!("{:.0} - {:.0}", plan.min_altitude_km, plan.max_altitude_km),
        ]
    };
    let header = [
        "satellite",
        "burns",
        "ΔV, m/s",
        "first overflight",
        "overflights",
        "worst miss, km",
        "altitude, km",
    ];
    Table::new("Each satellite, as flown", &header, planned.satellites.iter().map(row))
}

/// The first `most` burns in order of time.
fn burns(planned: &FleetPlan, most: usize) -> Table {
    let mut all: Vec<(&Burn, &String)> = Vec::new();
    for plan in &planned.satellites {
        all.extend(plan.burns.iter().map(|burn| (burn, &plan.name)));
    }
    all.sort_by_key(|(burn, _)| burn.time);
    let title = if all.len() > most {
        format!("The first {most} of {} burns", all.len())
    } else {
        "The burns".to_owned()
    };
    let rows = all.into_iter().take(most).map(|(burn, name)| {
        vec![time::brief(burn.time), name.clone(), format!("{:+.4}", burn.delta_v_m_s)]
    });
    Table::new(&title, &["time", "satellite", "ΔV along the velocity, m/s"], rows)
}

/// The first `most` overflights in order of time.
fn overflights(planned: &FleetPlan, most: usize) -> Table {
    let mut all: Vec<(&Overflight, &String)> = Vec::new();
    for plan in &planned.satellites {
        all.extend(plan.overflights.iter().map(|pass| (pass, &plan.name)));
    }
    all.sort_by_key(|(pass, _)| pass.time);
    let title = if all.len() > most {
        format!("The first {most} of {} overflights", all.len())
    } else {
        "The overflights".to_owned()
    };
    let mut header = vec!["time", "satellite", "miss, km", "Sun's elevation, °"];
    header.extend(planned.drag.map(|_| "miss if the density is off, km"));
    let rows = all.into_iter().take(most).map(|(pass, name)| {
        let mut row = vec![
            time::brief(pass.time),
            name.clone(),
            figure(pass.miss_km, 3),
            figure(pass.sun_elevation_deg, 1),
        ];
        row.extend(planned.drag.map(|_| figure(pass.miss_if_density_off_km, 1)));
        row
    });
    Table::new(&title, &header, rows)
}

pub fn tables(planned: &FleetPlan, most_overflights: usize, most_burns: usize) -> Vec<Table> {
    let mut tables = vec![
        satellites(planned),
        overflights(planned, most_overflights),
        burns(planned, most_burns),
    ];
    tables.retain(|table| !table.rows.is_empty());
    tables
}

pub fn text(planned: &FleetPlan, oem_files: &[String], folder: &Path) -> String {
    let FleetPlan { fire_latitude_deg, fire_longitude_deg, .. } = planned;
    let at = time::brief(planned.at);
    let mut asked = format!(
        "{} a day for {}",
        counted(planned.passes as usize, "overflight"),
        counted(planned.collect_days as usize, "day")
    );
    match planned.lighting {
        Lighting::Day => asked += ", by day",
        Lighting::Night => asked += ", by night",
        _ => {}
    }
    asked.extend(planned.max_miss_km.map(|km| format!(", within {km} km")));
    let mut from = flying(planned);
    from.extend(planned.epoch.map(|epoch| format!(", as they stood at {}", time::brief(epoch))));
    let target = match &planned.storm {
        Some(name) => (
            "Storm",
            format!("{name}, from {fire_latitude_deg:.1}, {fire_longitude_deg:.1} at {at}"),
        ),
        None => ("Fire", format!("{fire_latitude_deg}, {fire_longitude_deg} from {at}")),
    };
    let mut lines = vec![
        target,
        ("Plan", format!("{asked}, flown under {}", forces(planned.dynamics, planned.drag))),
        ("Leaves out", left_out(planned.dynamics)),
        ("Starting from", from),
    ];
    if let Some(Encounter { satellites: [first, second], time, distance_km, .. }) = &planned.closest
    {
        let when = time::brief(*time);
        lines.push((
            "Least separation",
            format!("{distance_km:.3} km, between {first} and {second} at {when}"),
        ));
    }
    if let Some(hours) = planned.longest_gap_hours().filter(|_| planned.satellites.len() > 1) {
        // Evenly spread satellites would share the day between them.
        let is_bunched =
            planned.passes == 1 && hours > 1.5 * 24.0 / planned.satellites.len() as f64;
        let is_free = planned.heading.is_none() && planned.lighting == Lighting::Any;
        let mend = if is_bunched && planned.launch.is_some() && is_free {
            "; each satellite takes its cheaper heading, unless --heading gives one for all"
        } else {
            ""
        };
        lines.push(("Longest gap", format!("{hours:.1} hours between overflights{mend}")));
    }
    if let Some(delta_v_m_s) = drag_delta_v_m_s(planned) {
        lines.push((
            "Fuel for drag",
            format!("{delta_v_m_s:.2} m/s of the total, for all satellites"),
        ));
    }
    lines.extend(
        density_sensitivity(planned).map(|density_sensitivity| ("How sure", density_sensitivity)),
    );
    let outrun = |plan: &Plan| Some(format!("{}: {}", plan.name, plan.outrun.as_ref()?));
    lines.extend(planned.satellites.iter().filter_map(outrun).map(|text| ("Outrun", text)));
    lines.extend(
        planned.failed.iter().map(|one| ("No plan", format!("{}: {}", one.name, one.cause))),
    );
    let (oems, folder) = (oem_files.join(", "), folder.display());
    lines.push(("Files", format!("burns.parquet, plan-ephemeris.parquet and {oems} in {folder}")));
    let tables = one_after_another(&tables(planned, SHOWN_OVERFLIGHTS, SHOWN_BURNS));
    format!("{}\n\n{}{tables}", answer(planned), fields(&lines))
}

/// The fuel and the wait for the first overflight, in a sentence.
fn answer(planned: &FleetPlan) -> String {
    let but = match planned.failed.len() {
        0 => String::new(),
        failed => format!(", with no plan for {}", counted(failed, "satellite")),
    };
    format!(
        "Burns of {:.0} m/s in all give a first overflight after {:.0} hours{but}.",
        total_delta_v_m_s(planned),
        first_wait_hours(planned)
    )
}

pub fn total_delta_v_m_s(planned: &FleetPlan) -> f64 {
    planned.satellites.iter().map(|plan| plan.total_delta_v_m_s).sum()
}

pub fn first_wait_hours(planned: &FleetPlan) -> f64 {
    let wait_s = |plan: &Plan| time::seconds_between(planned.at, plan.overflights[0].time);
    planned.satellites.iter().map(wait_s).fold(f64::INFINITY, f64::min) / 3600.0
}
