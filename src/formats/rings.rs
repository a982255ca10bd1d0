//! Which side of a ring is its inside, and whether it crosses itself.

use rstar::RTree;
use rstar::primitives::Line;

use crate::earth::{Ring, longitude_near};

/// Files often stop just short of the date line, as at ±179.999°.
const WHOLE_TURN_DEG: f64 = 359.9;

/// The way round that a format's outlines run. Their holes run the other way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    /// GeoJSON (RFC 7946, 3.1.6), KML, GeoRSS and GeoPackage.
    Anticlockwise,
    /// Esri's formats.
    Clockwise,
}

impl Sense {
    pub fn reversed(self) -> Self {
        if self == Self::Clockwise { Self::Anticlockwise } else { Self::Clockwise }
    }

    /// Positive if the `ring` runs in this sense, in the plane of its own numbers.
    fn signed_area(self, ring: &Ring) -> f64 {
        let anticlockwise: f64 = edges(ring).map(|(a, b)| 0.5 * (a.0 - b.0) * (a.1 + b.1)).sum();
        if self == Self::Anticlockwise { anticlockwise } else { -anticlockwise }
    }
}

/// The side that was taken of a ring that could mean either.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    /// Its long edges go as they are written, and not across the date line.
    LongWay,
    /// They cross the date line.
    ShortWay,
    /// It circles the Earth's axis, and holds the north pole.
    NorthCap,
    /// The same in the south.
    SouthCap,
}

type Pair = (f64, f64);

fn edges(ring: &Ring) -> impl Iterator<Item = (Pair, Pair)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// The `ring` with corners added, so that each edge is meant the short way round, and the side that
/// was taken if there was a choice. Its first corner is not repeated.
pub(super) fn settled(ring: &Ring, sense: Sense) -> (Ring, Option<Side>) {
    let ring = with_whole_turns_split(ring);
    let span_deg = |(from, to): (Pair, Pair)| (to.0 - from.0).abs();
    let is_long = |edge: &(Pair, Pair)| span_deg(*edge) > 180.0;
    let ordinary_deg = edges(&ring).filter(|edge| !is_long(edge)).map(span_deg).fold(0.0, f64::max);
    // An outline that merely steps over the date line does so in steps like its others.
    let stands_out = |edge: (Pair, Pair)| {
        span_deg(edge) < WHOLE_TURN_DEG && 360.0 - span_deg(edge) > 1.25 * ordinary_deg
    };
    let is_wide = edges(&ring).filter(is_long).any(stands_out);
    if is_wide && sense.signed_area(&ring) > 0.0 && !crosses_itself(&ring) {
        let corners = |edge: (Pair, Pair)| quarters(edge).take(if is_long(&edge) { 4 } else { 1 });
        return (edges(&ring).flat_map(corners).collect(), Some(Side::LongWay));
    }
    let step_deg = |(from, to): (Pair, Pair)| longitude_near(to.0 - from.0, 0.0);
    let turned_deg: f64 = edges(&ring).map(step_deg).sum();
    let side = if turned_deg.abs() > 180.0 {
        let along: f64 = edges(&ring).map(|edge| step_deg(edge) * (edge.0.1 + edge.1.1)).sum();
        Some(if along / turned_deg < 0.0 { Side::SouthCap } else { Side::NorthCap })
    } else {
        let has_choice = edges(&ring).filter(is_long).any(|edge| span_deg(edge) < WHOLE_TURN_DEG);
        has_choice.then_some(Side::ShortWay)
    };
    (ring, side)
}

/// An edge's start, and the three points that quarter it.
fn quarters((from, to): (Pair, Pair)) -> impl Iterator<Item = Pair> {
    let part =
        move |share: f64| (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
    [0.0, 0.25, 0.5, 0.75].into_iter().map(part)
}

/// An edge from −180° to 180° has no length where a ring merely crosses the date line. But where
/// the ring runs along the date line first, as a band round the Earth does, it is a whole turn.
fn with_whole_turns_split(ring: &Ring) -> Ring {
    let corner = |k: usize| ring[k % ring.len()];
    let corners = |k: usize| {
        let (from, to) = (corner(k), corner(k + 1));
        let follows_date_line = corner(k - 1).0 == from.0 || corner(k + 2).0 == to.0;
        let is_whole_turn = (to.0 - from.0).abs() >= WHOLE_TURN_DEG && follows_date_line;
        quarters((from, to)).take(if is_whole_turn { 4 } else { 1 })
    };
    (ring.len()..2 * ring.len()).flat_map(corners).collect()
}

/// Whether two edges cross when each goes the short way round.
pub(super) fn crosses_itself_on_earth(ring: &Ring) -> bool {
    let mut path: Ring = ring.iter().chain(ring.first()).copied().collect();
    for k in 1..path.len() {
        path[k].0 = longitude_near(path[k].0, path[k - 1].0);
    }
    any_cross(path.windows(2).map(|ends| (ends[0], ends[1])))
}

fn crosses_itself(ring: &Ring) -> bool {
    any_cross(edges(ring))
}

/// Two edges cross if each has the other's ends on opposite sides. Touching does not count.
fn any_cross(edges: impl Iterator<Item = (Pair, Pair)>) -> bool {
    /// In square degrees. Less is the rounding of points on one line.
    const FLAT: f64 = 1e-12;
    let finite = edges.filter(|(a, b)| [a.0, a.1, b.0, b.1].iter().all(|x| x.abs() < 1e9));
    let tree = RTree::bulk_load(finite.map(|(a, b)| Line::new([a.0, a.1], [b.0, b.1])).collect());
    let parts = |edge: &Line<[f64; 2]>, other: &Line<[f64; 2]>| {
        let (from, to) = (edge.from, edge.to);
        let [a, b] = [other.from, other.to].map(|end| {
            (to[0] - from[0]) * (end[1] - from[1]) - (to[1] - from[1]) * (end[0] - from[0])
        });
        a.min(b) < -FLAT && a.max(b) > FLAT
    };
    tree.intersection_candidates_with_other_tree(&tree).any(|(a, b)| parts(a, b) && parts(b, a))
}
