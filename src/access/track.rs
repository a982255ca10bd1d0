//! A satellite's Earth-fixed path as polynomials, fitted once and shared by all sites.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::LazyLock;

use nalgebra::SMatrix;
use wide::f64x4;

use crate::earth::Vector;
use crate::orbit::Satellite;
use crate::time::{Interval, Span, Time};

/// Fits a fifth of a low orbit to a millimetre.
const DEGREE: usize = 10;
pub(super) const NODES: usize = DEGREE + 1;
const _: () = assert!(DEGREE == 10, "`Piece::at` is written out for this degree");
/// A fifth of a low orbit, which a polynomial of this degree fits without being halved.
const LONGEST_PIECE_S: f64 = 1200.0;
/// Where the propagator itself jumps, halving stops here.
const SHORTEST_PIECE_S: f64 = 0.01;
/// A fraction of a pass, so that the screen discards most of the time around it.
const LONGEST_STEP_S: f64 = 150.0;
/// A piece is halved until its last Chebyshev coefficient is below this share of the radius:
/// 7 mm in low orbit. The coefficients fall tenfold and more, so the error is below 1 mm.
const TOLERANCE: f64 = 1e-9;

/// The Chebyshev–Lobatto nodes, and the map from values there to powers of x.
static FIT: LazyLock<([f64; NODES], SMatrix<f64, NODES, NODES>)> = LazyLock::new(|| {
    let nodes = std::array::from_fn(|k| -(PI * k as f64 / DEGREE as f64).cos());
    let powers = SMatrix::<f64, NODES, NODES>::from_fn(|row, power| nodes[row].powi(power as i32));
    (nodes, powers.try_inverse().expect("distinct nodes").transpose())
});

/// A ball that holds the satellite over some time.
#[derive(Clone, Copy)]
pub(super) struct Ball {
    pub centre: [f32; 3],
    pub radius: f32,
}

impl Ball {
    fn new(centre: Vector, radius: f64) -> Self {
        // The slack covers single-precision rounding in the screen.
        let radius = radius + 2e-3 * centre.norm();
        Self { centre: centre.cast::<f32>().into(), radius: radius as f32 }
    }
}

pub(super) struct Piece {
    middle: f64,
    per_second: f64,
    powers: [f64x4; NODES],
}

/// The ball around one piece, and which steps are its own.
pub(super) struct Cover {
    pub ball: Ball,
    pub steps: Range<usize>,
}

/// Part of a piece, short enough for its bounds to be tight.
pub(super) struct Step {
    pub start: f64,
    pub end: f64,
    pub piece: usize,
    pub top_speed: f64,
    pub top_acceleration: f64,
    /// At the middle.
    pub acceleration: Vector,
    /// How far the acceleration can stray from that.
    pub acceleration_spread: f64,
    pub least_radius: f64,
    /// Whether the radius never changes.
    pub is_circular: bool,
}

pub(super) struct Track {
    pub origin: Time,
    /// When the satellite exists, in seconds from the origin.
    pub present: Vec<Interval>,
    pub pieces: Vec<Piece>,
    pub steps: Vec<Step>,
    /// By piece.
    pub covers: Vec<Cover>,
    /// By step.
    pub balls: Vec<Ball>,
}

fn vector(lanes: f64x4) -> Vector {
    let [x, y, z, _] = lanes.to_array();
    Vector::new(x, y, z)
}

impl Piece {
    /// The polynomial with these `powers` of the seconds from its `middle`.
    pub fn in_seconds(middle: f64, powers: [f64x4; NODES]) -> Self {
        Self { middle, per_second: 1.0, powers }
    }

    /// Position and velocity.
    #[inline(always)]
    pub fn at(&self, t: f64) -> (Vector, Vector) {
        let x = f64x4::splat((t - self.middle) * self.per_second);
        let (square, p) = (x * x, &self.powers);
        // The even and the odd powers run as two short chains, which the processor overlaps.
        let (mut even, mut even_slope) = (p[10] * square + p[8], p[10]);
        let (mut odd, mut odd_slope) = (p[9], f64x4::ZERO);
        for k in [6, 4, 2, 0] {
            (even_slope, odd_slope) = (even_slope * square + even, odd_slope * square + odd);
            (even, odd) = (even * square + p[k], odd * square + p[k + 1]);
        }
        let slope = odd + (even_slope + odd_slope * x) * (x + x);
        (vector(even + odd * x), vector(slope * self.per_second))
    }

    fn acceleration(&self, t: f64) -> Vector {
        let x = (t - self.middle) * self.per_second;
        let term = |k: usize| self.powers[k] * (k * (k - 1)) as f64;
        vector((2..NODES).rev().fold(f64x4::ZERO, |sum, k| sum * x + term(k)))
            * self.per_second.powi(2)
    }

    fn top_jerk(&self) -> f64 {
        let term = |k: usize| vector(self.powers[k]).norm() * (k * (k - 1) * (k - 2)) as f64;
        (3..NODES).map(term).sum::<f64>() * self.per_second.powi(3)
    }
}

impl Track {
    pub fn new(satellite: &Satellite, span: Span) -> Self {
        let origin = span.start();
        let present = satellite.presence(origin, span.duration_s());
        let count = (span.duration_s() / LONGEST_STEP_S) as usize + 1;
        let mut track = Self {
            origin,
            present: present.clone(),
            pieces: Vec::with_capacity(count / 8 + 1),
            steps: Vec::with_capacity(count),
            covers: Vec::with_capacity(count / 8 + 1),
            balls: Vec::with_capacity(count),
        };
        let joints = satellite.joints(origin);
        for Interval { start_s: mut from, end_s: to } in present {
            while from < to {
                let joint = joints.get(joints.partition_point(|joint| *joint <= from + 1e-6));
                let end = joint.map_or(to, |joint| joint.min(to)).min(from + LONGEST_PIECE_S);
                let end = if to - end < 1e-6 { to } else { end };
                track.fit(satellite, from, end);
                from = end;
            }
        }
        track
    }

    fn fit(&mut self, satellite: &Satellite, start: f64, end: f64) {
        let (nodes, to_powers) = &*FIT;
        let (middle, half) = (0.5 * (start + end), 0.5 * (end - start));
        let mut values = SMatrix::<f64, 3, NODES>::zeros();
        let whole = nodes.iter().enumerate().try_for_each(|(k, x)| {
            values.set_column(k, &satellite.fixed_position(self.origin, middle + half * x)?);
            Some(())
        });
        // Fitting the offsets from the centre keeps rounding out of the high powers.
        let centre: Vector = values.column(DEGREE / 2).into();
        values.column_iter_mut().for_each(|mut column| column -= centre);
        let mut powers = values * to_powers;
        // The leading coefficient of Chebyshev's polynomial of degree n is 2ⁿ⁻¹.
        let last_chebyshev = powers.column(DEGREE).norm() / f64::from(1 << (DEGREE - 1));
        let good = whole.is_some() && last_chebyshev < TOLERANCE * centre.norm();
        if !good && end - start > SHORTEST_PIECE_S {
            self.fit(satellite, start, middle);
            self.fit(satellite, middle, end);
        } else if whole.is_some() {
            powers.set_column(0, &centre);
            let lanes =
                |k| f64x4::from_array([powers[(0, k)], powers[(1, k)], powers[(2, k)], 0.0]);
            self.push(start, end, std::array::from_fn(lanes));
        }
    }

    fn push(&mut self, start: f64, end: f64, powers: [f64x4; NODES]) {
        let count = ((end - start) / LONGEST_STEP_S).ceil() as usize;
        let reach = powers[1..].iter().map(|power| vector(*power).norm()).sum();
        let piece = Piece { middle: 0.5 * (start + end), per_second: 2.0 / (end - start), powers };
        self.covers.push(Cover {
            ball: Ball::new(vector(powers[0]), reach),
            steps: self.steps.len()..self.steps.len() + count,
        });
        let (jerk, half) = (piece.top_jerk(), 0.5 * (end - start) / count as f64);
        let edge = |k: usize| if k == count { end } else { start + 2.0 * half * k as f64 };
        for k in 0..count {
            let (position, velocity) = piece.at(edge(k) + half);
            let acceleration = piece.acceleration(edge(k) + half);
            let acceleration_spread = jerk * half;
            let top_acceleration = acceleration.norm() + acceleration_spread;
            // By Taylor's theorem, the furthest that the path strays from its tangent.
            let bend = 0.5 * top_acceleration * half * half;
            let radius = position.norm();
            self.balls.push(Ball::new(position, velocity.norm() * half + bend));
            self.steps.push(Step {
                start: edge(k),
                end: edge(k + 1),
                piece: self.pieces.len(),
                top_speed: velocity.norm() + top_acceleration * half,
                top_acceleration,
                acceleration,
                acceleration_spread,
                least_radius: radius - (position.dot(&velocity) / radius).abs() * half - bend,
                is_circular: false,
            });
        }
        self.pieces.push(piece);
    }
}
