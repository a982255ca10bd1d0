//! The countries' outlines for the moving map: fine near the targets, and coarse elsewhere.

use geo::{BoundingRect, LineString, Simplify};

use super::outline::rim;
use super::view::Extent;
use crate::earth::longitude_near;
use crate::study::atlas;

const COARSE_DEG: f64 = 0.2;
/// Near the targets an outline is true to this share of the view, about a pixel.
const FINE_SHARE: f64 = 1e-3;

/// Each ring, as longitudes and latitudes by turns.
pub(super) fn rings(Extent { centre, across_deg, up_deg }: Extent) -> Vec<Vec<f64>> {
    let countries = atlas::countries();
    let outer = countries.rings().filter(|(_, is_hole)| !is_hole);
    let thinned = outer.filter_map(|(ring, _)| {
        let line = LineString::from(rim(ring));
        let bounds = line.bounding_rect()?;
        let east_deg = longitude_near(bounds.center().x, centre.0) - centre.0;
        let is_near = east_deg.abs() < across_deg + bounds.width() / 2.0
            && (bounds.center().y - centre.1).abs() < up_deg + bounds.height() / 2.0;
        let tolerance_deg =
            if is_near { COARSE_DEG.min(FINE_SHARE * across_deg) } else { COARSE_DEG };
        let line = line.simplify(tolerance_deg);
        let numbers = line.coords().flat_map(|at| [at.x, at.y]);
        (line.0.len() > 4)
            .then(|| numbers.map(|degrees| (100.0 * degrees).round() / 100.0).collect())
    });
    thinned.collect()
}
