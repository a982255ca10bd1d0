//! The comparison, for people.

use super::plan::{forces, left_out};
use super::text::{Table, fields, figure, named, one_after_another, percent};
use crate::compare::{Comparison, Contender, Control, ControlRow, Fleet, RangeRow};
use crate::pipeline::Output;
use crate::time;

const HEADLINE_RANGE_KM: f64 = 750.0;

/// The range limit whose figures stand for all: that one, or the nearest there is.
pub fn headline_range_km(comparison: &Comparison) -> Option<f64> {
    let ranges = comparison.rows(Contender::OnceDaily).map(|row| row.max_range_km);
    let off = |km: &f64| (km - HEADLINE_RANGE_KM).abs();
    ranges.min_by(|a, b| off(a).total_cmp(&off(b)))
}

/// That range, and the seconds a day within it of the once-daily pair and of the reference.
pub fn headline(comparison: &Comparison) -> Option<[f64; 3]> {
    let km = headline_range_km(comparison)?;
    let seconds = |contender| {
        Some(
            comparison.rows(contender).find(|row| row.max_range_km == km)?.coverage.seconds_per_day,
        )
    };
    Some([km, seconds(Contender::OnceDaily)?, seconds(Contender::Reference)?])
}

pub fn describe(fleet: &Fleet) -> String {
    let Some(inclination) = fleet.inclination_deg else {
        return format!("{}, no burns", named(&fleet.satellites));
    };
    let mut text =
        format!("two satellites at {inclination:.2}°, {:.1} m/s in all", fleet.delta_v_m_s);
    if let Some(day) = fleet.one_pass_from_day {
        text += &format!("; one pass a day from day {day}");
    }
    text.extend(fleet.min_separation_km.map(|km| format!("; never nearer than {km:.1} km")));
    text
}

pub const CONTROL: &str = "the once-daily pair with no burns";

/// The fuel that a contender's coverage costs.
pub fn fuel(fleet: &Fleet) -> String {
    match fleet.inclination_deg {
        Some(_) => format!("{:.0} m/s", fleet.delta_v_m_s),
        None => "no burns".to_owned(),
    }
}

fn control_table(control: &Control) -> Table {
    let cells = |row: &ControlRow| {
        vec![
            row.max_range_km.to_string(),
            row.coverage.opportunities.to_string(),
            figure(row.coverage.seconds_per_day, 1),
            figure(row.mean_seconds_per_day, 1),
            percent(row.unseen_share),
        ]
    };
    let title = format!(
        "control, no burns: by range limit, for this fire and then for fires at {} longitudes between its tracks",
        control.places
    );
    let header = ["km", "passes", "s a day", "mean s a day", "never seen"];
    Table::new(&title, &header, control.ranges.iter().map(cells))
}

fn cells(row: &RangeRow) -> Vec<String> {
    let coverage = &row.coverage;
    let hours = |seconds: f64| figure(seconds / 3600.0, 1);
    vec![
        row.max_range_km.to_string(),
        coverage.opportunities.to_string(),
        figure(coverage.seconds_per_day, 1),
        figure(coverage.shortest_pass_s, 1),
        figure(coverage.mean_pass_s, 1),
        figure(coverage.longest_pass_s, 1),
        figure(coverage.coverage_time_s, 1),
        hours(coverage.mean_revisit_s),
        hours(coverage.longest_revisit_s),
        hours(coverage.time_average_gap_s),
        hours(coverage.mean_response_s),
    ]
}

pub fn tables(comparison: &Comparison) -> Vec<Table> {
    let header = [
        "km", "passes", "s a day", "shortest", "mean", "longest", "covered", "revisit", "longest",
        "avg gap", "response",
    ];
    let table = |fleet: &Fleet| {
        let title = format!(
            "{}, {}: by range limit; passes and time covered in seconds, then revisit, gap and \
             response in hours",
            fleet.constellation,
            fuel(fleet)
        );
        Table::new(&title, &header, comparison.rows(fleet.constellation).map(cells))
    };
    comparison
        .constellations
        .iter()
        .map(table)
        .chain(comparison.control.iter().map(control_table))
        .collect()
}

pub fn output(comparison: &Comparison) -> Output {
    let Comparison { fire_latitude_deg, fire_longitude_deg, days, .. } = comparison;
    let start = time::brief(comparison.start);
    let fire = format!("{fire_latitude_deg}, {fire_longitude_deg} for {days} days from {start}");
    let answer = headline(comparison).map(|[km, ours_s, theirs_s]| {
        format!(
            "A pair that steers once a day is within {km} km of the fire for {ours_s:.0} s a day, \
             against the reference's {theirs_s:.0} s.\n\n"
        )
    });
    let mut text = answer.unwrap_or_default() + &fields(&[("Fire", fire)]);
    for fleet in &comparison.constellations {
        text += &fields(&[(&fleet.constellation.to_string(), describe(fleet))]);
    }
    let mut lines =
        Vec::from_iter(comparison.control.iter().map(|_| ("control", CONTROL.to_owned())));
    lines.extend(
        comparison.max_delta_v_m_s.map(|most| ("Fuel limit", format!("{most} m/s a satellite"))),
    );
    lines.push(("Flown under", forces(comparison.dynamics, comparison.drag)));
    lines.push(("Leaves out", left_out(comparison.dynamics)));
    text += &(fields(&lines) + &one_after_another(&tables(comparison)));
    let mut output = Output::new(comparison, text + &comparison.end_gaps);
    output.json["leaves_out"] = comparison.dynamics.leaves_out().into();
    output
}
