//! The chosen network as GeoJSON, which `--stations` reads back.

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::json;

use crate::stages::site::Sited;
use crate::study::Study;

pub(super) fn geojson(study: &Study, sited: &Sited) -> String {
    let chosen = study
        .stations
        .iter()
        .filter(|station| sited.answer.performance.stations.contains(&station.id));
    let feature = |station: &blastoff::formats::Place| {
        let at = station.position();
        let mut feature = Feature::from(Geometry::new_point([
            at.longitude_deg(),
            at.latitude_deg(),
            at.height_m(),
        ]));
        let properties = json!({
            "name": station.id,
            "provider": station.provider,
            "cost": station.cost,
            "min_elevation_deg": station.min_elevation_deg.unwrap_or(study.station_limits.min_elevation_deg),
        });
        feature.properties = properties.as_object().cloned();
        feature
    };
    format!("{:#}\n", json!(chosen.map(feature).collect::<FeatureCollection>()))
}
