//! The `coverage` table: revisit, wait and alert times for each target.

use std::path::Path;

use super::frame::{Column, Columns, Frame};
use super::parquet::{self, BATCH_ROWS, Writer};
use super::pending::Pending;
use crate::Result;
use crate::earth::Geodetic;
use crate::merit::{Breakdown, Figures, Spread, TargetFigures};
use crate::method::Product;

/// The columns of a [`Spread`].
type Names = [&'static str; 4];
const REVISIT: Names =
    ["revisit_mean_min", "revisit_p50_min", "revisit_p95_min", "revisit_max_min"];
const WAIT: Names = ["wait_mean_min", "wait_p50_min", "wait_p95_min", "wait_max_min"];
const ALERT: Names = ["alert_mean_min", "alert_p50_min", "alert_p95_min", "alert_max_min"];

/// The columns of a [`Breakdown`], which a table has only under a model of detection.
type Share = fn(&mut Breakdown) -> &mut f64;
const BREAKDOWN: [(&str, Share); 7] = [
    ("lost_to_look_wait_share", |all| &mut all.lost_to_look_wait_share),
    ("lost_to_station_wait_share", |all| &mut all.lost_to_station_wait_share),
    ("alerted_within_share_if_all_detect", |all| &mut all.alerted_within_share_if_all_detect),
    ("lost_to_cloud_share", |all| &mut all.lost_to_cloud_share),
    ("lost_to_weak_fire_share", |all| &mut all.lost_to_weak_fire_share),
    ("ceiling_share", |all| &mut all.ceiling_share),
    ("standard_error", |all| &mut all.standard_error),
];

/// Prepares a `coverage` table, as a part of this `product`.
pub fn write_coverage(
    path: &Path,
    product: Product,
    input_hash: &str,
    targets: &[TargetFigures],
) -> Result<Pending> {
    let mut table = Writer::create(path, product, input_hash)?;
    let has_breakdown = targets.iter().any(|target| target.figures.breakdown.is_some());
    let columns = |batch| columns(batch, has_breakdown);
    let mut batches = targets.chunks(BATCH_ROWS);
    let last = batches.next_back().unwrap_or_default();
    batches.try_for_each(|batch| table.write(columns(batch)))?;
    table.finish(columns(last))
}

fn columns(targets: &[TargetFigures], has_breakdown: bool) -> Columns {
    let rows = || targets.iter();
    let spread = |[mean, p50, p95, max]: Names, of: fn(&Figures) -> Spread| {
        let spreads = || rows().map(|row| of(&row.figures));
        [
            (mean, Column::real(spreads().map(|spread| spread.mean))),
            (p50, Column::real(spreads().map(|spread| spread.p50))),
            (p95, Column::real(spreads().map(|spread| spread.p95))),
            (max, Column::real(spreads().map(|spread| spread.max))),
        ]
    };
    let mut columns = vec![
        ("target", Column::text(rows().map(|row| &row.target))),
        ("kind", Column::text(rows().map(|row| if row.is_storm { "storm" } else { "fire" }))),
        ("latitude_deg", Column::real(rows().map(|row| row.position.latitude_deg()))),
        ("longitude_deg", Column::real(rows().map(|row| row.position.longitude_deg()))),
        ("weight", Column::real(rows().map(|row| row.weight))),
        ("looks", Column::whole(rows().map(|row| row.figures.looks))),
    ];
    columns.extend(spread(REVISIT, |figures| figures.revisit_min));
    columns.extend(spread(WAIT, |figures| figures.wait_min));
    columns.extend(spread(ALERT, |figures| figures.alert_min));
    columns.extend([
        ("alerted_within_share", Column::real(rows().map(|row| row.figures.alerted_within_share))),
        ("unanswered_share", Column::real(rows().map(|row| row.figures.unanswered_share))),
    ]);
    for (name, share) in BREAKDOWN.into_iter().filter(|_| has_breakdown) {
        let shares = rows().map(|row| row.figures.breakdown.map(|mut all| *share(&mut all)));
        columns.push((name, Column::real(shares)));
    }
    columns
}

/// Reads a `coverage` table.
pub fn read_coverage(path: &Path) -> Result<Vec<TargetFigures>> {
    let frame = parquet::read(path)?;
    let (ids, kinds) = (frame.texts("target")?, frame.texts("kind")?);
    let (latitudes, longitudes) = (frame.reals("latitude_deg")?, frame.reals("longitude_deg")?);
    let (weights, looks) = (frame.reals("weight")?, frame.indices("looks")?);
    let (revisits, waits) = (spreads(&frame, REVISIT)?, spreads(&frame, WAIT)?);
    let (alerts, alerted) = (spreads(&frame, ALERT)?, frame.reals("alerted_within_share")?);
    let unanswered = frame.reals("unanswered_share")?;
    let breakdowns = breakdowns(&frame)?;
    let target = |row: usize| {
        let position = Geodetic::new(latitudes[row], longitudes[row], 0.0);
        Ok(TargetFigures {
            target: ids.get(row).to_owned(),
            position: position.map_err(|error| frame.fault(row, "latitude_deg", error))?,
            is_storm: kinds.get(row) == "storm",
            weight: weights[row],
            figures: Figures {
                looks: looks[row],
                revisit_min: revisits[row],
                wait_min: waits[row],
                alert_min: alerts[row],
                alerted_within_share: alerted[row],
                unanswered_share: unanswered[row],
                breakdown: breakdowns[row],
            },
        })
    };
    (0..frame.rows).map(target).collect()
}

fn spreads(frame: &Frame, names: Names) -> Result<Vec<Spread>> {
    let [mean, p50, p95, max] = names.map(|name| frame.optional_reals(name));
    let (mean, p50, p95, max) = (mean?, p50?, p95?, max?);
    let spread =
        |row: usize| Spread { mean: mean[row], p50: p50[row], p95: p95[row], max: max[row] };
    Ok((0..frame.rows).map(spread).collect())
}

fn breakdowns(frame: &Frame) -> Result<Vec<Option<Breakdown>>> {
    let mut breakdowns = vec![None; frame.rows];
    for (name, share) in BREAKDOWN.into_iter().filter(|(name, _)| frame.has(name)) {
        for (breakdown, value) in breakdowns.iter_mut().zip(frame.optional_reals(name)?) {
            if let Some(value) = value {
                *share(breakdown.get_or_insert_default()) = value;
            }
        }
    }
    Ok(breakdowns)
}
