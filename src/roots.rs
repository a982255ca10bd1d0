//! Searches along one variable: bisection, Newton's and the secant method, and golden section.
//!
//! The methods are those of Press et al., *Numerical Recipes*, 3rd edition, sections 9.1 to 9.4
//! and 10.2.

use std::convert::Infallible;

/// Two points between which a test changes its answer. Either may be the larger.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bracket {
    /// The test holds here.
    pub holds: f64,
    /// It fails here.
    pub fails: f64,
}

impl Bracket {
    /// Halves the bracket until its ends are within `precision` of each other.
    pub fn bisect(self, precision: f64, mut test: impl FnMut(f64) -> bool) -> Self {
        let Ok(narrowed) = self.try_bisect(precision, |x| Ok::<_, Infallible>(test(x)));
        narrowed
    }

    /// As [`Bracket::bisect`], for a test that can fail.
    pub fn try_bisect<E>(
        mut self,
        precision: f64,
        mut test: impl FnMut(f64) -> Result<bool, E>,
    ) -> Result<Self, E> {
        while (self.holds - self.fails).abs() > precision {
            let middle = 0.5 * (self.holds + self.fails);
            if test(middle)? {
                self.holds = middle;
            } else {
                self.fails = middle;
            }
        }
        Ok(self)
    }
}

/// The greatest count up to `most` that passes `test`, or 0. Every count below one that passes
/// must pass too.
///
/// The trials double upwards from `first_trial` before they bisect, since a test of a large count
/// may cost far more than one of a small count.
pub(crate) fn last_true<E>(
    most: u32,
    first_trial: u32,
    mut test: impl FnMut(u32) -> Result<bool, E>,
) -> Result<u32, E> {
    let mut passed = 0;
    let mut failed = most + 1;
    let mut trial = first_trial.min(most);
    while failed - passed > 1 {
        if test(trial)? {
            passed = trial;
        } else {
            failed = trial;
        }
        let has_failed = failed <= most;
        trial = if has_failed { passed.midpoint(failed) } else { (2 * passed).min(most) };
    }
    Ok(passed)
}

/// A function's value at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub x: f64,
    pub value: f64,
}

/// A function's value and slope at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tangent {
    pub x: f64,
    pub value: f64,
    pub slope: f64,
}

/// Where the line through two samples crosses zero.
#[inline(always)]
pub(crate) fn secant(older: Sample, newer: Sample) -> f64 {
    newer.x - newer.value * (newer.x - older.x) / (newer.value - older.value)
}

/// The one root between `left` and `right`, by Newton's method kept inside them by bisection.
///
/// `curvature` bounds the size of the second derivative, and so the error left after a step.
#[inline(always)]
pub(crate) fn newton_between(
    mut left: Tangent,
    mut right: Tangent,
    curvature: f64,
    precision: f64,
    tangent_at: impl Fn(f64) -> Tangent,
) -> f64 {
    let mut x = parabola_root(left, right);
    while right.x - left.x > precision {
        if !(x > left.x && x < right.x) {
            x = 0.5 * (left.x + right.x);
        }
        let here = tangent_at(x);
        if (here.value >= 0.0) == (left.value >= 0.0) {
            left = here;
        } else {
            right = here;
        }
        let step = here.value / here.slope;
        x -= step;
        if curvature * step * step < precision * here.slope.abs() {
            break;
        }
    }
    x.clamp(left.x, right.x)
}

/// The root of the parabola that has both values, and the slope of the steeper end.
#[inline(always)]
fn parabola_root(a: Tangent, b: Tangent) -> f64 {
    let (near, far) = if a.slope.abs() > b.slope.abs() { (a, b) } else { (b, a) };
    let length = far.x - near.x;
    let quadratic = ((far.value - near.value) / length - near.slope) / length;
    let radical = (near.slope * near.slope - 4.0 * quadratic * near.value).sqrt();
    near.x - 2.0 * near.value / (near.slope + radical.copysign(near.slope))
}

/// The root of a rising, convex function, from a `start` at or above it. On such a function
/// Newton's method cannot overshoot.
#[inline(always)]
pub(crate) fn newton_from_above(
    start: f64,
    precision: f64,
    tangent_at: impl Fn(f64) -> Tangent,
) -> f64 {
    /// Even at a triple root a step leaves only 2/3 of the error, and (2/3)¹⁰⁰ is below rounding.
    const MOST_STEPS: usize = 100;
    let mut x = start;
    for _ in 0..MOST_STEPS {
        let here = tangent_at(x);
        let step = here.value / here.slope;
        x -= step;
        if step < precision {
            break;
        }
    }
    x
}

/// Where a convex function is least between `low` and `high`, to within this relative `gap` of its
/// value. It goes downhill from `start` in strides that double from `stride`. Each trial is then
/// where the tangents on either side cross (Kelley 1960), which suits a function of straight pieces.
pub(crate) fn least_of_convex<E>(
    (low, high): (f64, f64),
    start: f64,
    mut stride: f64,
    gap: f64,
    mut tangent_at: impl FnMut(f64) -> Result<Tangent, E>,
) -> Result<f64, E> {
    /// Far more than the pieces of any of our functions.
    const MOST_TRIALS: usize = 200;
    let mut left = tangent_at(start)?;
    let mut right = left;
    while left.slope > 0.0 && left.x > low {
        (right, left) = (left, tangent_at((left.x - stride).max(low))?);
        stride *= 2.0;
    }
    while right.slope < 0.0 && right.x < high {
        (left, right) = (right, tangent_at((right.x + stride).min(high))?);
        stride *= 2.0;
    }
    let lower =
        |left: Tangent, right: Tangent| if left.value <= right.value { left } else { right };
    for _ in 0..MOST_TRIALS {
        if left.slope >= 0.0 || right.slope <= 0.0 {
            break;
        }
        let rise = right.value - left.value - right.slope * (right.x - left.x);
        let x = left.x + rise / (left.slope - right.slope);
        let (best, bound) = (lower(left, right).value, left.value + left.slope * (x - left.x));
        if best - bound <= gap * best.abs().max(1e-3) || !(left.x < x && x < right.x) {
            break;
        }
        let here = tangent_at(x)?;
        if here.slope > 0.0 { right = here } else { left = here }
    }
    Ok(lower(left, right).x)
}

/// The least value that golden-section search finds between `low` and `high`.
pub(crate) fn golden_section<E>(
    mut low: f64,
    mut high: f64,
    precision: f64,
    mut function: impl FnMut(f64) -> Result<f64, E>,
) -> Result<Sample, E> {
    /// (3 − √5) / 2, which keeps the proportions the same from one step to the next.
    const GOLDEN_SHARE: f64 = 0.381_966_011_250_105;
    let mut sample = |x: f64| Ok(Sample { x, value: function(x)? });
    let mut best = sample(low + GOLDEN_SHARE * (high - low))?;
    while high - low > precision {
        let farther_end = if high - best.x > best.x - low { high } else { low };
        let mut worse = sample(best.x + GOLDEN_SHARE * (farther_end - best.x))?;
        if worse.value < best.value {
            std::mem::swap(&mut best, &mut worse);
        }
        if worse.x > best.x {
            high = worse.x;
        } else {
            low = worse.x;
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_finds_the_square_root_of_two() {
        let tangent_at = |x: f64| Tangent { x, value: x * x - 2.0, slope: 2.0 * x };
        let distance = |x: f64| Ok::<_, Infallible>((x * x - 2.0).abs());
        let found = [
            Bracket { holds: 0.0, fails: 3.0 }.bisect(1e-9, |x| x * x < 2.0).holds,
            Bracket { holds: 3.0, fails: 0.0 }.bisect(1e-9, |x| x * x > 2.0).holds,
            newton_between(tangent_at(0.5), tangent_at(3.0), 2.0, 1e-9, tangent_at),
            newton_from_above(3.0, 1e-9, tangent_at),
            golden_section(0.0, 3.0, 1e-9, distance).unwrap().x,
        ];
        assert!(found.iter().all(|root| (root - 2_f64.sqrt()).abs() < 1e-9), "{found:?}");
    }

    #[test]
    fn the_last_count_that_passes_equals_a_scan() {
        for most in 0..40 {
            for limit in 0..45 {
                let found = last_true(most, 4, |count| Ok::<_, Infallible>(count <= limit));
                assert_eq!(found, Ok(limit.min(most)));
            }
        }
    }
}
