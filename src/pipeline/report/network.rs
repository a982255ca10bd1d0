//! The chosen network as GeoJSON, which `--stations` reads back.

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::json;

use crate::formats::Place;
use crate::study::Study;

pub(super) fn geojson(study: &Study, ids: &[String]) -> String {
    let chosen = study.stations().iter().filter(|station| ids.contains(&station.id));
    let feature = |station: &Place| {
        let at = station.position();
        let mut feature = Feature::from(Geometry::new_point([
            at.longitude_deg(),
            at.latitude_deg(),
            at.height_m(),
        ]));
        let mut properties = json!({
            "name": station.id,
            "provider": station.provider,
            "cost": station.cost,
            "min_elevation_deg": study.mask_deg(station),
        });
        if let Some(antennas) = station.antennas {
            properties["antennas"] = json!(antennas);
        }
        feature.properties = properties.as_object().cloned();
        feature
    };
    format!("{:#}\n", json!(chosen.map(feature).collect::<FeatureCollection>()))
}
