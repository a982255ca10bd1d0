//! The two facts that every bound rests on: submodularity, and that pooling only raises a value.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::appraise::Appraiser;
use super::pooled::Pooled;
use super::space::with;
use super::{Model, Objective, Question};
use crate::segment::{Candidate, Coefficients, Flow, ScenarioKind, Spacecraft, Timeline};

const STATIONS: usize = 6;

/// Scenarios are jittered copies of one set of windows, so that pools have several members.
fn random_case(random: &mut ChaCha8Rng) -> (Coefficients, Question) {
    let (fleet, uneven) = (random.random_range(1..3), random.random::<bool>());
    let windows = |random: &mut ChaCha8Rng| {
        let mut flows = Vec::new();
        for (satellite, slot) in (0..fleet).flat_map(|k| (0..5).map(move |slot| (k, slot))) {
            let start_s = f64::from(slot) * 2000.0 + random.random_range(0.0..1200.0);
            let (end_s, rate) =
                (start_s + random.random_range(10.0..600.0), random.random_range(0.3..3.0));
            flows.extend(random.random_bool(0.4).then_some(Flow {
                satellite,
                start_s,
                end_s,
                rate: if uneven { rate } else { 1.0 },
            }));
        }
        flows
    };
    let satellites = (0..fleet).map(|k| Spacecraft::new(&k.to_string())).collect();
    let stations = (0..STATIONS).map(|j| Candidate::new(&j.to_string())).collect();
    let mut all = Coefficients::new(Default::default(), satellites, stations);
    let contacts: Vec<_> = (0..STATIONS)
        .flat_map(|j| windows(random).into_iter().map(move |flow| (j, flow)))
        .collect();
    all.phases.push(Timeline::new(10_000.0, &contacts));
    let pattern = windows(random);
    for k in 0..random.random_range(1..8) {
        let jitter =
            |flow: &Flow| Flow { end_s: flow.end_s + random.random_range(0.0..80.0), ..*flow };
        let flows: Vec<Flow> = pattern.iter().map(jitter).collect();
        all.add_scenario(&k.to_string(), ScenarioKind::Fire, random.random_range(0.1..2.0), &flows);
    }
    let mut question = Question::new(STATIONS, random.random_range(100.0..5000.0));
    (question.objective, question.horizon_hours) =
        (Objective::Timely, random.random_range(0.8..6.0));
    (all, question)
}

#[test]
fn the_value_and_its_pooled_bound_are_submodular_and_in_that_order() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for case in 0..400 {
        let (coefficients, question) = random_case(&mut random);
        let model = Model::new(&coefficients).unwrap();
        let appraiser = Appraiser::new(&model, &question, model.probabilities());
        let pooled = Pooled::new(&model, &appraiser.expectation()).unwrap();
        let both = |network: &[usize], tilt: f64| {
            let weights = &appraiser.probabilities;
            let values =
                appraiser.each(network, weights, |op, s, work| op.value_uncontested(s, tilt, work));
            [
                weights.iter().zip(values).map(|((_, p), value)| p * value).sum(),
                pooled.value(network),
            ]
        };
        for bits in 0..1 << STATIONS {
            let base: Vec<usize> = (0..STATIONS).filter(|j| bits >> j & 1 == 1).collect();
            let [exact, bound] = both(&base, question.tilt());
            assert!(exact <= bound + 1e-7, "case {case}: {exact} is above its bound {bound}");
            let closed: Vec<usize> = (0..STATIONS).filter(|j| !base.contains(j)).collect();
            let (Some(&a), Some(&b)) = (closed.first(), closed.get(1 + case % 2)) else { continue };
            for tilt in [0.0, question.tilt()] {
                let [none, one, other, two] =
                    [base.clone(), with(&base, a), with(&base, b), with(&with(&base, a), b)]
                        .map(|n| both(&n, tilt));
                for k in 0..2 {
                    assert!(two[k] >= other[k] - 1e-7, "case {case}: a station lowered value {k}");
                    assert!(
                        two[k] - other[k] <= one[k] - none[k] + 1e-7,
                        "case {case}: a gain of value {k} grew"
                    );
                }
            }
        }
    }
}
