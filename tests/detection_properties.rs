//! Alerts under detection against a plain simulation, and chosen networks against enumeration.

use blastoff::coverage::AlertSettings;
use blastoff::detection::Starts;
use blastoff::earth::Geodetic;
use blastoff::formats::Place;
use blastoff::siting::alerts::{Objective, Question};
use blastoff::study::{Cloud, Inputs, Study};
use blastoff::time::{Span, after};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::alert_properties::{self, any_inputs, any_terms, load, with};
use crate::support::{assert_near, seeded};

const START_WEIGHTS: [f64; 24] = [
    2., 4., 3., 2., 4., 8., 11., 17., 29., 38., 64., 82., 94., 105., 88., 82., 71., 43., 27., 29.,
    17., 14., 6., 6.,
];

pub fn any_detection(inputs: impl Strategy<Value = Inputs>) -> impl Strategy<Value = Inputs> {
    let cloud = prop_oneof![1 => Just(0.0), 4 => 0.1..0.9];
    let hours = prop_oneof![1 => Just(0.0), 4 => 0.2..12.0];
    let cap = prop::option::of(1.5..6.0);
    (inputs, cloud, hours, 0.5..30.0, 5.0..500.0, any::<bool>(), cap).prop_map(
        |(mut inputs, cloud, hours, power, hectares, is_afternoon, cap)| {
            (inputs.cloud, inputs.cloud_hours) = (Some(Cloud::Share(cloud)), hours);
            (inputs.least_power_mw, inputs.fire_hectares) = (Some(power), Some(hectares));
            inputs.starts = if is_afternoon { Starts::Afternoon } else { Starts::Uniform };
            inputs.detection_model.max_pixel_growth = cap;
            inputs
        },
    )
}

struct Look {
    time_s: f64,
    delivered_s: f64,
    growth: f64,
}

/// The Earth-fixed position in km, and the normal.
fn in_space(at: Geodetic) -> ([f64; 3], [f64; 3]) {
    let (north, east) = (at.latitude_deg().to_radians(), at.longitude_deg().to_radians());
    let up = [north.cos() * east.cos(), north.cos() * east.sin(), north.sin()];
    let normal_km = 6378.137 / (1.0 - 0.006_694_38 * up[2] * up[2]).sqrt();
    let lengths = [normal_km, normal_km, normal_km * (1.0 - 0.006_694_38)];
    ([0, 1, 2].map(|axis| (lengths[axis] + at.height_m() / 1e3) * up[axis]), up)
}

fn looks(study: &Study, target: &Place, terms: &AlertSettings, followed: Span) -> Vec<Look> {
    let (fire, up) = in_space(target.position());
    let with_growth = |(time_s, delivered_s, number): (f64, f64, usize)| {
        let time = after(followed.start(), time_s);
        let above = study.satellites()[number].state(time).unwrap().geodetic(time);
        let offset = [0, 1, 2].map(|axis| in_space(above).0[axis] - fire[axis]);
        let range_km = offset.iter().map(|x| x * x).sum::<f64>().sqrt();
        let cos_zenith = (0..3).map(|axis| offset[axis] * up[axis]).sum::<f64>() / range_km;
        let growth = (1e3 * range_km / above.height_m()).powi(2) / cos_zenith.max(0.0);
        Look { time_s, delivered_s, growth }
    };
    alert_properties::looks(study, target, terms, followed).into_iter().map(with_growth).collect()
}

/// One fire, straight from the definitions. The sky is drawn look by look, and the ceiling is found
/// by looking every minute. It gives whether the fire is in time if all looks detect, with cloud, and
/// with both causes; whether it is unanswered; and whether it is under the ceiling.
fn simulate(
    inputs: &Inputs,
    terms: &AlertSettings,
    target: &Place,
    looks: &[Look],
    random: &mut ChaCha8Rng,
) -> [bool; 5] {
    // The span starts at midnight in UTC.
    let hour =
        |time_s: f64| (time_s / 3600.0 + target.position().longitude_deg() / 15.0).rem_euclid(24.0);
    let is_storm = target.is_storm();
    let exposure_s =
        target.track().last().map_or(f64::INFINITY, |fix| fix.time_s).min(86_400.0 * inputs.days);
    let start_s = loop {
        let start_s = random.random_range(0.0..exposure_s);
        let is_even = is_storm || inputs.starts == Starts::Uniform;
        if is_even || random.random_range(0.0..105.0) < START_WEIGHTS[hour(start_s) as usize] {
            break start_s;
        }
    };
    let z = (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt()
        * (std::f64::consts::TAU * random.random::<f64>()).cos();
    let hectares = inputs.fire_hectares.unwrap();
    let rise_s = 4.0 * 3600.0 * (hectares / 100.0).powf(0.2) * (1.2 * z).exp();
    let is_strong = |time_s: f64, growth: f64| {
        let (x, off_peak) =
            ((time_s - start_s) / rise_s, (hour(time_s) - 2.5).rem_euclid(24.0) - 12.0);
        let activity = 0.1 + 0.9 * (-(off_peak / 3.0).powi(2) / 2.0).exp();
        let power_mw = 5e4 * hectares / (1.5 * rise_s) * if x < 1.0 { x } else { (1.0 - x).exp() };
        let cap = inputs.detection_model.max_pixel_growth.unwrap_or(f64::INFINITY);
        is_storm || power_mw * activity >= inputs.least_power_mw.unwrap() * growth.min(cap)
    };
    let Some(Cloud::Share(cloud)) = inputs.cloud else { unreachable!() };
    let mut sky = (f64::NEG_INFINITY, false);
    let mut is_clear = |time_s: f64| {
        if random.random::<f64>()
            >= (-(time_s - sky.0) / (3600.0 * inputs.cloud_hours)).exp().max(0.0)
        {
            sky.1 = is_storm || random.random::<f64>() >= cloud;
        }
        sky.0 = time_s;
        sky.1
    };
    let deadline_s = start_s + 60.0 * terms.within_min;
    let mut alerts_s = [f64::INFINITY; 3];
    for look in looks.iter().filter(|look| look.time_s >= start_s) {
        let is_clear = is_clear(look.time_s);
        let detects = [true, is_clear, is_clear && is_strong(look.time_s, look.growth)];
        for (alert_s, _) in alerts_s.iter_mut().zip(detects).filter(|(_, detects)| *detects) {
            *alert_s = alert_s.min(look.delivered_s);
        }
    }
    // A time long after the looks begins another sky, as good as the first.
    let minutes = (0..terms.within_min as u32).map(f64::from).chain([terms.within_min]);
    let mut times_s = minutes.map(|minute| start_s + 60.0 * minute);
    let is_detectable = times_s.any(|time_s| is_clear(time_s + 1e9) && is_strong(time_s, 1.0));
    let [all, clear, real] = alerts_s.map(|alert_s| alert_s <= deadline_s);
    [all, clear, real, alerts_s[2].is_infinite(), is_detectable]
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn shares_under_detection_are_those_of_a_plain_simulation(inputs in any_detection(any_inputs()), mut terms in any_terms()) {
        const FIRES: u32 = 10_000;
        terms.samples = Some(80_000);
        let study = load(&inputs);
        let followed = Span::days(study.span().start(), inputs.days + terms.follow_hours / 24.0).unwrap();
        let assessment = with(&study, &[], &terms);
        let random = &mut ChaCha8Rng::seed_from_u64(1);
        for (target, ours) in study.targets().iter().zip(&assessment.by_target) {
            let looks = looks(&study, target, &terms, followed);
            let mut counts = [0.0; 5];
            for _ in 0..FIRES {
                let outcome = simulate(&inputs, &terms, target, &looks, random);
                counts.iter_mut().zip(outcome).for_each(|(count, is)| *count += f64::from(is));
            }
            let (figures, breakdown) = (ours.figures, ours.figures.breakdown.unwrap());
            let if_all_detect = breakdown.alerted_within_share_if_all_detect;
            let shares = [if_all_detect, if_all_detect - breakdown.lost_to_cloud_share, figures.alerted_within_share, figures.unanswered_share, breakdown.ceiling_share];
            for (share, count) in shares.into_iter().zip(counts) {
                // Four standard errors of the simulation at their largest.
                assert_near(share, count / f64::from(FIRES), 0.02);
            }
        }
        let (share, all) = (assessment.figures.alerted_within_share, assessment.figures.breakdown.unwrap());
        let lost = all.lost_to_look_wait_share + all.lost_to_station_wait_share + all.lost_to_cloud_share + all.lost_to_weak_fire_share;
        assert_near(share + lost, 1.0, 1e-9);
        prop_assert!(share <= all.ceiling_share);
    }

    #[test]
    fn stations_for_detected_fires_are_the_best_of_all_on_their_sample(
        inputs in any_detection(any_inputs()),
        mut terms in any_terms(),
        is_share in any::<bool>(),
        phases in prop::option::of(1..3_u32),
    ) {
        terms.samples = Some(4000);
        let study = load(&inputs);
        let mut question = Question::new(2, if is_share { Objective::AlertShare } else { Objective::Alert });
        (question.terms, question.phases) = (terms, phases);
        let chosen = question.choose(&study, &mut Vec::new()).unwrap();
        let mut values = Vec::new();
        for (k, first) in study.stations().iter().enumerate() {
            for second in &study.stations()[..k] {
                question.network = vec![first.id.clone(), second.id.clone()];
                values.push(question.choose(&study, &mut Vec::new()).unwrap().network.objective);
            }
        }
        let best = values.into_iter().reduce(if is_share { f64::max } else { f64::min }).unwrap();
        assert_near(chosen.network.objective, best, 1e-6 * best.max(1.0));
        prop_assert_eq!((chosen.network.gap, chosen.network.bound), (0.0, chosen.network.objective));
        if phases.is_none() {
            prop_assert_eq!(&chosen.assessment, &with(&study, &chosen.assessment.stations, &terms));
        }
    }
}
