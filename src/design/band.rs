//! The inclinations at which a second daily pass can be kept up at every latitude.

use super::geometry::pass_geometry;
use super::mission::Mission;
use super::program::Program;
use super::simplex::Simplex;
use crate::Result;

/// Enough revolutions for the burns to reach any period before the first overflight.
const FREE_TRANSITION: usize = 60;
const PRECISION_DEG: f64 = 1e-5;

/// Narrows `(yes, no)` to where `test` changes, and gives the last `yes`.
fn bisect((mut yes, mut no): (f64, f64), mut test: impl FnMut(f64) -> Result<bool>) -> Result<f64> {
    while (yes - no).abs() > PRECISION_DEG {
        let middle = 0.5 * (yes + no);
        *(if test(middle)? { &mut yes } else { &mut no }) = middle;
    }
    Ok(yes)
}

/// Golden-section search for the least value of `f` in a bracket.
pub(super) fn golden(
    (mut low, mut high): (f64, f64),
    precision: f64,
    mut f: impl FnMut(f64) -> Result<f64>,
) -> Result<(f64, f64)> {
    const SHARE: f64 = 0.381_966_011_250_105;
    let first = low + SHARE * (high - low);
    let mut best = (first, f(first)?);
    while high - low > precision {
        let goes_up = high - best.0 > best.0 - low;
        let x = best.0 + SHARE * (if goes_up { high } else { low } - best.0);
        let mut other = (x, f(x)?);
        if other.1 < best.1 {
            std::mem::swap(&mut best, &mut other);
        }
        *(if other.0 > best.0 { &mut high } else { &mut low }) = other.0;
    }
    Ok(best)
}

/// The least and greatest inclination at which one of the latitudes needs no burns at all.
pub(super) fn natural_inclinations(mission: &Mission, latitudes: &[f64]) -> Result<(f64, f64)> {
    let (between, repeat) =
        (mission.limits.revolutions_between_passes() as u32, mission.limits.repeat_period_min());
    let mut range = (180.0_f64, 0.0_f64);
    for &latitude in latitudes {
        let is_early = |i| {
            Ok(pass_geometry(latitude, i).is_none_or(|own| own.mean_period_min(between) < repeat))
        };
        let natural = bisect((latitude.max(1.0), 180.0 - latitude.max(1.0)), is_early)?;
        range = (range.0.min(natural), range.1.max(natural));
    }
    Ok(range)
}

/// The band that serves all of the sorted `latitudes`, given time enough for the transition.
pub(super) fn band(mission: &Mission, latitudes: &[f64]) -> Result<Option<(f64, f64)>> {
    let (mut program, mut simplex) =
        (Program::new(mission, FREE_TRANSITION, true), Simplex::default());
    (program.timings[0].earliest, program.timings[0].latest) = (-1e6, 1e6);
    let mut worst_slack = |inclination: f64| {
        let mut worst = 0.0_f64;
        for &latitude in latitudes {
            let Some(geometry) = pass_geometry(latitude, inclination) else {
                return Ok(1e6 + (inclination - 90.0).abs());
            };
            program.set_second_pass(geometry);
            worst = worst.max(simplex.solve(&program)?.slack);
        }
        Ok(worst)
    };
    let (inside, slack) =
        golden(natural_inclinations(mission, latitudes)?, 1e-3, &mut worst_slack)?;
    if slack > 0.0 {
        return Ok(None);
    }
    let mut edge = |way: f64| {
        let mut serves = |inclination: f64| {
            Ok((0.0..=180.0).contains(&inclination) && worst_slack(inclination)? == 0.0)
        };
        let mut reach = 0.25;
        while serves(inside + way * reach)? {
            reach *= 2.0;
        }
        bisect((inside, inside + way * reach), serves)
    };
    Ok(Some((edge(-1.0)?, edge(1.0)?)))
}
