//! A part of the Earth's surface, bounded by lines that are straight in longitude and latitude.

/// Longitudes and latitudes in degrees.
pub type Ring = Vec<(f64, f64)>;

/// `longitude_deg` moved by whole turns to within half a turn of `near_deg`.
pub fn longitude_near(longitude_deg: f64, near_deg: f64) -> f64 {
    let turns = (longitude_deg - near_deg) / 360.0;
    // Exactly half a turn stays as it is: a file that gives that means the side that it names.
    longitude_deg - 360.0 * (turns.abs() - 0.5).ceil().copysign(turns)
}

/// Polygons, which may overlap, cross the date line or hold a pole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    /// Each one's outer ring and then its holes.
    polygons: Vec<Vec<Ring>>,
}

impl Region {
    /// The whole Earth.
    pub fn globe() -> Self {
        let ring = vec![(-180.0, -90.0), (180.0, -90.0), (180.0, 90.0), (-180.0, 90.0)];
        Self { polygons: vec![vec![ring]] }
    }

    /// Adds a polygon: its largest ring, less the others. Each edge goes the short way round, and
    /// a ring that circles the Earth's axis holds the nearer pole.
    pub fn add_polygon(&mut self, rings: Vec<Ring>) {
        let mut rings: Vec<Ring> =
            rings.into_iter().filter(|ring| ring.len() >= 3).map(flattened).collect();
        rings.sort_by(|a, b| plane_area(b).total_cmp(&plane_area(a)));
        self.polygons.extend((!rings.is_empty()).then_some(rings));
    }

    /// Adds all of `other`.
    pub fn extend(&mut self, other: Self) {
        self.polygons.extend(other.polygons);
    }

    /// Whether it has no polygon.
    pub fn is_empty(&self) -> bool {
        self.polygons.is_empty()
    }

    /// Each ring, and whether it is a hole. Longitudes run on past ±180° without a jump, and a
    /// ring that holds a pole is closed along that pole's latitude.
    pub fn rings(&self) -> impl Iterator<Item = (&Ring, bool)> {
        self.polygons
            .iter()
            .flat_map(|rings| rings.iter().enumerate().map(|(k, ring)| (ring, k > 0)))
    }
}

/// Each side of a ring, the one that closes it included.
pub(super) fn edges(ring: &Ring) -> impl Iterator<Item = (&(f64, f64), &(f64, f64))> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// The ring as a polygon in the plane of longitude and latitude.
fn flattened(mut ring: Ring) -> Ring {
    ring.push(ring[0]);
    for k in 1..ring.len() {
        ring[k].0 = longitude_near(ring[k].0, ring[k - 1].0);
    }
    let (first, last) = (ring[0].0, ring[ring.len() - 1].0);
    if (last - first).abs() > 180.0 {
        let along = ring.windows(2).map(|side| (side[1].0 - side[0].0) * (side[0].1 + side[1].1));
        let mean_latitude = along.sum::<f64>() / (2.0 * (last - first));
        let pole = 90_f64.copysign(mean_latitude);
        ring.extend([(last, pole), (first, pole)]);
    }
    ring
}

/// In square degrees, by the shoelace formula.
fn plane_area(ring: &Ring) -> f64 {
    0.5 * edges(ring).map(|(a, b)| (b.0 - a.0) * (a.1 + b.1)).sum::<f64>().abs()
}
