//! The highest elevation and the least range within a window.

use super::margin::Look;
use super::search::Stretch;

/// Has the sign of the elevation's rate, and is nearly straight through a pass.
fn climbing(look: &Look) -> f64 {
    (look.height_rate * look.range - look.height * look.range_rate) * look.range
}

/// Positive while the range falls, and as straight.
fn closing(look: &Look) -> f64 {
    -look.range_rate * look.range
}

/// The greatest elevation in degrees and the least range in km, over every peak of the run.
pub(super) fn extremes(stretches: &[Stretch]) -> (f64, f64) {
    let (mut sine, mut range) = (-1.0_f64, f64::INFINITY);
    let mut note = |look: Look| {
        sine = sine.max(look.height / look.range);
        range = range.min(look.range);
        Trend { t: look.t, rising: [closing(&look), climbing(&look)] }
    };
    for run in stretches.chunk_by(Stretch::flows_into) {
        let mut a = note(run[0].scene.look(run[0].start));
        for Stretch { scene, end, .. } in run {
            let b = note(scene.look(*end));
            // The two summits are seconds apart, so the second search starts where the first ends.
            let mut latest = (a, b);
            // Elevation has a corner at the zenith, and needs the finer time.
            for (which, precision_s) in [(0, 2e-2), (1, 1e-3)] {
                if !(a.rising[which] > 0.0 && b.rising[which] < 0.0) {
                    continue;
                }
                for round in 0..20 {
                    let t = secant(latest, which).clamp(a.t, b.t);
                    if t.is_nan() || (round > 0 && (t - latest.1.t).abs() < precision_s) {
                        break;
                    }
                    latest = (latest.1, note(scene.look(t)));
                }
            }
            a = b;
        }
    }
    (sine.min(1.0).asin().to_degrees(), range)
}

#[derive(Clone, Copy)]
struct Trend {
    t: f64,
    rising: [f64; 2],
}

/// Where the line through two values of one trend falls to zero.
fn secant((older, newer): (Trend, Trend), which: usize) -> f64 {
    newer.t
        - newer.rising[which] * (newer.t - older.t) / (newer.rising[which] - older.rising[which])
}
