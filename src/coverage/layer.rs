//! Each target's figures as GeoJSON (RFC 7946), for a GIS.

use serde_json::{Value, json};

use crate::earth::Grid;
use crate::merit::{Figures, Spread, TargetFigures};

/// One feature for each of the `places` and of the `cells`: a point, or the outline of its cell of
/// the `grid`. The properties are flat, since a GIS shades only by plain columns.
pub fn geojson(places: &[TargetFigures], cells: &[TargetFigures], grid: Option<&Grid>) -> String {
    let at = |one: &TargetFigures| [one.position.longitude_deg(), one.position.latitude_deg()];
    let point = |one| feature(one, json!({"type": "Point", "coordinates": at(one)}));
    let cell = |one| {
        let [longitude_deg, latitude_deg] = at(one);
        let Some(grid) = grid else { return point(one) };
        let [west, south, east, north] =
            grid.bounds_deg(grid.cell(latitude_deg, longitude_deg)).map(rounded);
        let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
        feature(one, json!({"type": "Polygon", "coordinates": [ring]}))
    };
    let features: Vec<String> = places.iter().map(point).chain(cells.iter().map(cell)).collect();
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}

/// To about 10 cm, as the format advises.
fn rounded(value: f64) -> f64 {
    (1e6 * value).round() / 1e6
}

fn feature(target: &TargetFigures, geometry: Value) -> String {
    let Figures { looks, revisit_min, wait_min, alert_min, breakdown, .. } = target.figures;
    let mut properties = json!({
        "target": target.target,
        "is_storm": target.is_storm,
        "weight": target.weight,
        "looks": looks,
        "alerted_within_share": rounded(target.figures.alerted_within_share),
        "unanswered_share": rounded(target.figures.unanswered_share),
    });
    for (time, spread) in [("revisit", revisit_min), ("wait", wait_min), ("alert", alert_min)] {
        let Spread { mean, p50, p95, max } = spread;
        for (figure, minutes) in [("mean", mean), ("p50", p50), ("p95", p95), ("max", max)] {
            properties[format!("{time}_{figure}_min")] = json!(minutes.map(rounded));
        }
    }
    if let Value::Object(losses) = json!(breakdown) {
        for (name, share) in losses {
            properties[name] = json!(share.as_f64().map(rounded));
        }
    }
    json!({"type": "Feature", "geometry": geometry, "properties": properties}).to_string()
}
