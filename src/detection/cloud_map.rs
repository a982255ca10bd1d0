//! A map of the share of the time that the sky is cloudy.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::earth::{Geodetic, MEAN_RADIUS_KM, longitude_near};
use crate::{Error, Result};

pub(crate) const MONTHS: usize = 12;
/// The share of the time under cloud in each month, from January.
pub(crate) type MonthlyCloud = [f32; MONTHS];

/// Even a table with one row serves the targets this near to it.
const LEAST_REACH_KM: f64 = 25.0;
/// A little over the half diagonal of a square, in sides.
const REACH_IN_SPACINGS: f64 = 0.75;

/// The middles of a raster's rows or columns, in degrees, rising or falling.
#[derive(Debug)]
pub(crate) struct Axis {
    middles_deg: Vec<f64>,
    /// Of a cell at the first end, and at the last.
    widths_deg: [f64; 2],
}

/// Where a map's nodes are.
#[derive(Debug)]
pub(crate) enum Layout {
    /// Row by row.
    Raster { latitudes: Axis, longitudes: Axis },
    /// Anywhere.
    Scattered {
        /// Their normals, each with its node's number.
        nodes: RTree<GeomWithData<[f64; 3], usize>>,
        /// Half the diagonal of a cell, if they lie on a grid.
        reach_km: f64,
    },
}

#[derive(Debug)]
pub(crate) struct CloudMap {
    pub layout: Layout,
    /// Each has a share for every node, which is NaN where it is missing.
    pub layers: Vec<Vec<f32>>,
    /// By month.
    pub layer_of_month: [Option<usize>; MONTHS],
}

impl Axis {
    /// With one node alone, its cell is `width_deg` wide.
    pub fn new(middles_deg: Vec<f64>, width_deg: f64) -> Result<Self> {
        let steps = || middles_deg.windows(2).map(|pair| pair[1] - pair[0]);
        let is_ordered = steps().all(|step| step > 0.0) || steps().all(|step| step < 0.0);
        if !is_ordered || middles_deg.is_empty() || !middles_deg.iter().all(|x| x.abs() <= 720.0) {
            return Err(Error::input("its latitudes and longitudes are not degrees in order")
                .hint("regrid it, as with: gdalwarp -t_srs EPSG:4326 FILE cloud.tif"));
        }
        let widths_deg =
            [steps().next(), steps().next_back()].map(|step| step.unwrap_or(width_deg).abs());
        Ok(Self { middles_deg, widths_deg })
    }

    pub fn len(&self) -> usize {
        self.middles_deg.len()
    }

    fn ends_deg(&self) -> [f64; 2] {
        [self.middles_deg[0], self.middles_deg[self.len() - 1]]
    }

    /// The cell that holds an angle.
    fn cell(&self, angle_deg: f64) -> Option<usize> {
        /// Coordinates in single precision are off by up to so much.
        const ROUNDING_DEG: f64 = 1e-4;
        let [first, last] = self.ends_deg();
        let sign = if last < first { -1.0 } else { 1.0 };
        let beyond = [sign * (first - angle_deg), sign * (angle_deg - last)];
        if beyond.iter().zip(self.widths_deg).any(|(by, width)| *by > 0.5 * width + ROUNDING_DEG) {
            return None;
        }
        let next = self.middles_deg.partition_point(|middle| sign * middle < sign * angle_deg);
        let distance = |cell: &usize| (self.middles_deg[*cell] - angle_deg).abs();
        (next.saturating_sub(1)..self.len().min(next + 1))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

/// The median step between the different `angles_deg`.
fn usual_step_deg(angles_deg: impl Iterator<Item = f64>) -> f64 {
    let mut angles_deg: Vec<f64> = angles_deg.collect();
    angles_deg.sort_unstable_by(f64::total_cmp);
    angles_deg.dedup();
    let mut steps: Vec<f64> = angles_deg.windows(2).map(|pair| pair[1] - pair[0]).collect();
    steps.sort_unstable_by(f64::total_cmp);
    steps.get(steps.len().saturating_sub(1) / 2).copied().unwrap_or_default()
}

impl Layout {
    pub fn scattered(positions: &[Geodetic]) -> Self {
        let north_deg = usual_step_deg(positions.iter().map(|at| at.latitude_deg()));
        let east_deg = usual_step_deg(positions.iter().map(|at| at.longitude_deg()));
        let node = |(number, at): (usize, &Geodetic)| GeomWithData::new(at.up().into(), number);
        Self::Scattered {
            nodes: RTree::bulk_load(positions.iter().enumerate().map(node).collect()),
            // A little more, since a target may stand just at a cell's corner.
            reach_km: 0.505 * north_deg.hypot(east_deg).to_radians() * MEAN_RADIUS_KM,
        }
    }

    fn nearest(&self, position: Geodetic) -> Result<usize> {
        match self {
            Self::Raster { latitudes, longitudes } => {
                let ([west, east], [south, north]) = (longitudes.ends_deg(), latitudes.ends_deg());
                let longitude_deg = longitude_near(position.longitude_deg(), 0.5 * (west + east));
                let cell =
                    latitudes.cell(position.latitude_deg()).zip(longitudes.cell(longitude_deg));
                cell.map(|(row, column)| row * longitudes.len() + column).ok_or_else(|| {
                    Error::input(format!(
                        "it is outside the map, whose nodes run from latitude {south:.2} to \
                         {north:.2} and longitude {west:.2} to {east:.2}"
                    ))
                })
            }
            Self::Scattered { nodes, reach_km } => {
                let by_distance = |from: [f64; 3]| {
                    let all = nodes.nearest_neighbor_iter_with_distance_2(from);
                    all.map(|(node, squared)| (node, squared.sqrt() * MEAN_RADIUS_KM))
                };
                let nearest = by_distance(position.up().into()).next();
                let (node, distance_km) =
                    nearest.ok_or_else(|| Error::input("the map is empty"))?;
                let spacing_km = || {
                    let mut distances_km = by_distance(*node.geom()).map(|(_, km)| km);
                    distances_km.find(|km| *km > 1e-3).unwrap_or_default()
                };
                if distance_km > reach_km.max(LEAST_REACH_KM)
                    && distance_km > REACH_IN_SPACINGS * spacing_km()
                {
                    let cause = format!("it is outside the map, {distance_km:.0} km from any row");
                    return Err(Error::input(cause));
                }
                Ok(node.data)
            }
        }
    }
}

impl CloudMap {
    /// The shares at the node nearest `position`. A month that is missing there is NaN.
    pub fn at(&self, position: Geodetic) -> Result<MonthlyCloud> {
        let node = self.layout.nearest(position)?;
        Ok(self
            .layer_of_month
            .map(|layer| layer.map_or(f32::NAN, |layer| self.layers[layer][node])))
    }
}
