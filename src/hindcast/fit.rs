//! The least power that best explains a record.
//!
//! A fire is detected within an hour, or later within two days, or not at all. The fit makes the
//! record's three counts most likely, as a multinomial sample with the model's three shares.

use super::outcome::{Detected, Fit};
use super::simulation::Margins;

/// The powers that are tried, as powers of ten in MW: 1 kW to 100 GW.
const DECADES: std::ops::Range<i32> = -3..5;
/// Half of χ²'s 95th percentile with one degree of freedom (Wilks's theorem).
const INTERVAL_DROP: f64 = 1.92;

/// `margins` are over 1 MW, for each of the fires that were `real`ly detected so.
pub(super) fn fit(margins: &[&Margins], real: Detected) -> Fit {
    let sorted = [0, 1].map(|horizon| {
        let mut all: Vec<f32> =
            margins.iter().flat_map(|fire| &fire.0).map(|one| one[horizon]).collect();
        all.sort_unstable_by(f32::total_cmp);
        all
    });
    let draws = sorted[0].len() as f64;
    let model = |power_mw: f64| {
        let share = |all: &[f32]| {
            1.0 - all.partition_point(|one| f64::from(*one) < power_mw) as f64 / draws
        };
        Detected { within_1h: share(&sorted[0]), within_48h: share(&sorted[1]) }
    };
    let three =
        |one: Detected| [one.within_1h, one.within_48h - one.within_1h, 1.0 - one.within_48h];
    let log_likelihood = |power_mw: f64| -> f64 {
        // What no draw did is rare, not impossible.
        let each = three(real).into_iter().zip(three(model(power_mw)));
        each.map(|(real, model)| margins.len() as f64 * real * (model + 0.5 / draws).ln()).sum()
    };
    // Two figures are more than any record can tell, and they print exactly.
    let of_decade = |decade: i32| (10..100).map(move |digits| format!("{digits}e{}", decade - 1));
    let powers_mw: Vec<f64> = DECADES.flat_map(of_decade).flat_map(|text| text.parse()).collect();
    let likelihoods: Vec<f64> =
        powers_mw.iter().map(|power_mw| log_likelihood(*power_mw)).collect();
    let all = 0..powers_mw.len();
    let best =
        all.clone().max_by(|a, b| likelihoods[*a].total_cmp(&likelihoods[*b])).unwrap_or_default();
    let is_likely = |k: &usize| likelihoods[*k] >= likelihoods[best] - INTERVAL_DROP;
    Fit {
        least_power_mw: powers_mw[best],
        low_mw: all.clone().find(is_likely).filter(|k| *k > 0).map(|k| powers_mw[k]),
        high_mw: all.clone().rfind(is_likely).filter(|k| k + 1 < all.end).map(|k| powers_mw[k]),
        model: model(powers_mw[best]),
    }
}
