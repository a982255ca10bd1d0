//! The highest elevation and the least range within a window.

use super::margin::{Look, Scene};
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
    let mut note = |look: &Look| {
        sine = sine.max(look.height / look.range);
        range = range.min(look.range);
    };
    for run in stretches.chunk_by(Stretch::flows_into) {
        let mut a = run[0].scene.look(run[0].start);
        note(&a);
        for stretch in run {
            let b = stretch.scene.look(stretch.end);
            note(&b);
            summit(&stretch.scene, &a, &b, climbing, &mut note);
            summit(&stretch.scene, &a, &b, closing, &mut note);
            a = b;
        }
    }
    (sine.min(1.0).asin().to_degrees(), range)
}

/// Where `rising` falls through zero between two looks, notes the looks of a secant search.
#[inline(always)]
fn summit(
    scene: &Scene,
    a: &Look,
    b: &Look,
    rising: impl Fn(&Look) -> f64,
    note: &mut impl FnMut(&Look),
) {
    let (mut older, mut newer) = ((a.t, rising(a)), (b.t, rising(b)));
    if !(older.1 > 0.0 && newer.1 < 0.0) {
        return;
    }
    for round in 0..20 {
        let t = (newer.0 - newer.1 * (newer.0 - older.0) / (newer.1 - older.1)).clamp(a.t, b.t);
        if t.is_nan() || (round > 0 && (t - newer.0).abs() < 1e-3) {
            return;
        }
        let look = scene.look(t);
        note(&look);
        (older, newer) = (newer, (t, rising(&look)));
    }
}
