//! Revisit, wait and alert times against a simulation, and chosen networks against enumeration.

use blastoff::access::{Lighting, Window, windows};
use blastoff::coverage::{AlertSettings, Assessment, Spread, assess};
use blastoff::formats::{Place, Source};
use blastoff::monitor::Monitor;
use blastoff::orbit::{Dynamics, Orbit, Pattern, Walker};
use blastoff::siting::alerts::{Objective, Question};
use blastoff::study::{DesignedOrbit, Inputs, Study};
use blastoff::tables::SiteKind;
use blastoff::time::Span;
use proptest::prelude::*;

use crate::support::{assert_near, at, seeded};

const STATIONS: usize = 6;

/// Circles of every height and tilt, which are searched by sectors, and ellipses, which are not.
fn any_orbit() -> impl Strategy<Value = DesignedOrbit> {
    let altitude = prop_oneof![6 => 500.0..1500.0, 1 => 3000.0..12_000.0, 1 => Just(35_786.0)];
    let inclination = prop_oneof![6 => 20.0..160.0, 1 => Just(0.0), 1 => Just(90.0)];
    let shape =
        (altitude, inclination, prop_oneof![3 => Just(0.0), 1 => 0.001..0.02], any::<bool>());
    let pattern = (1..4_u32, 1..3_u32, 0..3_u32, any::<bool>());
    let swath = prop::option::weighted(0.6, 300.0..4000.0);
    (shape, [0.0..360.0, 0.0..360.0], pattern, swath).prop_map(|(shape, angles, pattern, swath)| {
        let ((altitude, inclination, eccentricity, has_j2), (planes, each, phasing, is_star)) =
            (shape, pattern);
        let mut orbit = Orbit::circular(altitude, inclination, at("2026-07-03T05:00Z"));
        (orbit.eccentricity, orbit.raan_deg, orbit.perigee_deg) =
            (eccentricity, angles[0], angles[1]);
        orbit.dynamics = if has_j2 { Dynamics::J2 } else { Dynamics::TwoBody };
        let mut designed = DesignedOrbit::new("", orbit);
        designed.walker = Some(Walker::new(planes * each, planes, phasing % planes).unwrap());
        designed.pattern = if is_star { Pattern::Star } else { Pattern::Delta };
        designed.swath_km = swath;
        designed
    })
}

fn any_place() -> impl Strategy<Value = (f64, f64)> {
    (prop_oneof![12 => -75.0..75.0, 1 => Just(90.0), 1 => Just(0.0)], -180.0..180.0)
}

/// Half a day of one or two patterns over three fires and a storm.
pub fn any_inputs() -> impl Strategy<Value = Inputs> {
    let fires = prop::collection::vec((any_place(), 0.1..5.0), 3);
    let storm = (-40.0..40.0, -150.0..150.0, 3..23);
    let stations = prop::collection::vec((any_place(), 0.0..25.0, 1..4), STATIONS);
    let limits = (0..6, prop_oneof![Just(0.0), 60.0..400.0]);
    (prop::collection::vec(any_orbit(), 1..3), fires, storm, stations, limits).prop_map(
        |(mut orbits, fires, (north, east, hours), stations, (light, min_contact_s))| {
            (0..).zip(&mut orbits).for_each(|(k, orbit)| orbit.name = format!("shell{k}"));
            let fire = |(k, ((north, east), weight))| format!("f{k},{north},{east},{weight}\n");
            let fires: String = fires.into_iter().enumerate().map(fire).collect();
            let storm = format!(
                "track_id,time,lat,lon\ns,2020-01-01 00:00,{north},{east}\ns,2020-01-01 {hours}:00,{},{}\n",
                north + 3.0,
                east - 7.0
            );
            let station = |(k, ((north, east), mask, cost))| format!("g{k},{north},{east},{mask},{cost}\n");
            let stations: String = stations.into_iter().enumerate().map(station).collect();
            let mut inputs = Inputs::default();
            inputs.orbits = orbits;
            inputs.targets = vec![
                Source::new("fires.csv", format!("id,latitude_deg,longitude_deg,weight\n{fires}")).into(),
                Source::new("storm.csv", storm).into(),
            ];
            let header = "id,latitude_deg,longitude_deg,min_elevation_deg,cost";
            inputs.stations = vec![Source::new("stations.csv", format!("{header}\n{stations}")).into()];
            inputs.target_limits.lighting = *[Lighting::Day, Lighting::Night].get(light as usize).unwrap_or(&Lighting::Any);
            (inputs.start, inputs.days, inputs.min_contact_s) = (Some(at("2026-07-10")), 0.5, min_contact_s);
            inputs
        },
    )
}

pub fn any_terms() -> impl Strategy<Value = AlertSettings> {
    let processing = prop_oneof![Just(0.0), 0.0..20.0];
    let follow = prop_oneof![1 => Just(0.0), 3 => 0.0..12.0];
    (10.0..300.0, processing, prop::option::weighted(0.25, 20.0..200.0), follow).prop_map(|given| {
        let mut terms = AlertSettings::default();
        (terms.within_min, terms.processing_min, terms.relay_min, terms.follow_hours) = given;
        terms
    })
}

pub fn load(inputs: &Inputs) -> Study {
    Study::load(inputs, &mut Vec::new()).unwrap()
}

pub fn with(study: &Study, network: &[String], terms: &AlertSettings) -> Assessment {
    assess(study, network, terms, &Monitor::default()).unwrap()
}

/// Each look at a target, when it reaches the ground, and its satellite's number, from the definitions and the windows of
/// `access`, which fits a track to every satellite.
pub fn looks(
    study: &Study,
    target: &Place,
    terms: &AlertSettings,
    followed: Span,
) -> Vec<(f64, f64, usize)> {
    let stations =
        study.stations().iter().map(|one| one.site(study.limits(SiteKind::Station)).unwrap());
    let stations: Vec<_> = stations.collect();
    let mut looks = Vec::new();
    for (number, satellite) in study.satellites().iter().enumerate() {
        let mut contacts: Vec<Window> = windows(satellite, &stations, followed).concat();
        contacts.retain(|contact| contact.duration_s() >= study.rates().min_contact_s);
        let site = target.site(study.sensor(number)).unwrap();
        for window in windows(satellite, &[site], followed).remove(0) {
            let parts = (window.duration_s() / 600.0).floor().max(1.0);
            for part in 0..parts as u32 {
                let look = window.start_s + window.duration_s() * (f64::from(part) + 0.5) / parts;
                let ready = look + 60.0 * terms.processing_min;
                let by_station = contacts
                    .iter()
                    .filter(|one| one.end_s >= ready)
                    .map(|one| one.start_s.max(ready));
                let all = by_station.chain(terms.relay_min.map(|minutes| look + 60.0 * minutes));
                let in_time = all.filter(|time| *time <= followed.duration_s());
                looks.push((look, in_time.fold(f64::INFINITY, f64::min), number));
            }
        }
    }
    looks.sort_by(|a, b| a.0.total_cmp(&b.0));
    looks
}

/// Times in seconds, each with its weight.
type Sample = Vec<(f64, f64)>;

/// The sample's times are `step_s` apart, and `slack` of its weight may lie on the wrong side of a
/// look.
#[track_caller]
fn assert_describes(spread: Spread, sample: &Sample, step_s: f64, slack: f64) {
    let total: f64 = sample.iter().map(|one| one.1).sum();
    let Some(mean) = spread.mean else { return assert!(sample.is_empty()) };
    let longest = sample.iter().map(|one| one.0).fold(0.0, f64::max);
    assert_near(60.0 * mean, sample.iter().map(|one| one.0 * one.1).sum::<f64>() / total, step_s);
    assert_near(60.0 * spread.max.unwrap(), longest, step_s);
    for (share, minutes) in [(0.5, spread.p50), (0.95, spread.p95)] {
        let up_to = |limit: f64| {
            sample.iter().filter(|one| one.0 <= limit).map(|one| one.1).sum::<f64>() / total
        };
        let seconds = 60.0 * minutes.unwrap();
        assert!(
            up_to(seconds - step_s) < share + slack && up_to(seconds + step_s) >= share - slack
        );
    }
}

fn check_against_ignitions(study: &Study, terms: &AlertSettings) {
    const STEP_S: f64 = 2.0;
    let exact = with(study, &[], terms);
    let span_s = study.span().duration_s();
    let followed = Span::days(study.span().start(), 0.5 + terms.follow_hours / 24.0).unwrap();
    let end_s = followed.duration_s();
    let total_weight: f64 = study.targets().iter().map(|target| target.weight).sum();
    let (mut all, mut in_time, mut unanswered) = (<[Sample; 3]>::default(), 0.0, 0.0);
    for (number, target) in study.targets().iter().enumerate() {
        let looks = looks(study, &study.targets()[number], terms, followed);
        let inside: Vec<f64> =
            looks.iter().map(|look| look.0).filter(|time| *time < span_s).collect();
        let revisits: Sample = inside.windows(2).map(|pair| (pair[1] - pair[0], 1.0)).collect();
        let ignitions = target.track().last().map_or(span_s, |fix| fix.time_s.min(span_s)) / STEP_S;
        let weight = target.weight / total_weight / ignitions;
        let (mut waits, mut alerts) = (Sample::new(), Sample::new());
        for start in (0..ignitions as u32).map(|k| STEP_S * (f64::from(k) + 0.5)) {
            let later = &looks[looks.partition_point(|look| look.0 < start)..];
            let reported = later.iter().map(|look| look.1).fold(f64::INFINITY, f64::min);
            waits.push((later.first().map_or(end_s, |look| look.0) - start, weight));
            alerts.push((reported.min(end_s) - start, weight));
            in_time += weight * f64::from(reported - start <= 60.0 * terms.within_min);
            unanswered += weight * f64::from(reported.is_infinite());
        }
        let own = exact.by_target[number].figures;
        assert_eq!(own.looks, inside.len());
        assert_describes(own.revisit_min, &revisits, 1e-3, 1e-9);
        assert_describes(own.wait_min, &waits, 4.0 * STEP_S, 1e-4);
        assert_describes(own.alert_min, &alerts, 4.0 * STEP_S, 1e-4);
        all.iter_mut().zip([revisits, waits, alerts]).for_each(|(pooled, own)| pooled.extend(own));
    }
    assert_describes(exact.figures.revisit_min, &all[0], 1e-3, 1e-9);
    assert_describes(exact.figures.wait_min, &all[1], 4.0 * STEP_S, 1e-4);
    assert_describes(exact.figures.alert_min, &all[2], 4.0 * STEP_S, 1e-4);
    assert_near(exact.figures.alerted_within_share, in_time, 5e-4);
    assert_near(exact.figures.unanswered_share, unanswered, 2e-4);
}

/// What the search minimises.
fn loss(assessment: &Assessment, objective: Objective) -> f64 {
    match objective {
        Objective::Alert => assessment.figures.alert_min.mean.unwrap(),
        _ => -assessment.figures.alerted_within_share,
    }
}

fn check_against_enumeration(study: &Study, question: &Question) {
    let stations = study.stations();
    let members = |set: usize| (0..STATIONS).filter(move |k| set >> k & 1 == 1);
    let ids = |set: usize| members(set).map(|k| stations[k].id.clone()).collect::<Vec<_>>();
    let losses: Vec<f64> = (0..1 << STATIONS)
        .map(|set| {
            if set == 0 {
                f64::INFINITY
            } else {
                loss(&with(study, &ids(set), &question.terms), question.objective)
            }
        })
        .collect();
    let allowed = |count: usize, budget: Option<f64>| {
        let is_allowed = |set: &usize| {
            let (ids, cost) =
                (ids(*set), members(*set).map(|k| stations[k].cost.unwrap()).sum::<f64>());
            ids.len() <= count
                && budget.is_none_or(|budget| cost <= budget)
                && question.required.iter().all(|id| ids.contains(id))
                && !question.forbidden.iter().any(|id| ids.contains(id))
        };
        (1..1 << STATIONS).filter(is_allowed).collect::<Vec<usize>>()
    };
    let least = |sets: &[usize]| sets.iter().map(|set| losses[*set]).fold(f64::INFINITY, f64::min);
    let sets = allowed(question.count, question.budget);
    let Ok(chosen) = question.choose(study, &mut Vec::new()) else {
        return assert!(sets.is_empty());
    };
    let best = least(&sets);
    assert_near(chosen.network.objective, best.abs(), 1e-6 * best.abs().max(1.0));
    assert_eq!((chosen.network.gap, chosen.network.bound), (0.0, chosen.network.objective));

    // The networks of the best value in which every station that was not required is of use.
    let is_best = |set: usize| losses[set] <= best + 1e-11 * best.abs().max(1.0);
    let is_needed = |set: usize, k: usize| {
        question.required.contains(&stations[k].id) || !is_best(set & !(1 << k))
    };
    let tied =
        sets.iter().filter(|set| is_best(**set) && members(**set).all(|k| is_needed(**set, k)));
    let tied: Vec<Vec<String>> = tied.map(|set| ids(*set)).collect();
    assert!(
        chosen
            .network
            .ties
            .iter()
            .chain([&chosen.assessment.stations])
            .all(|one| tied.contains(one)),
        "{tied:?} {chosen:?}"
    );
    assert_eq!(chosen.network.ties.len(), (tied.len() - 1).min(5), "{tied:?} {chosen:?}");
    assert!(!chosen.curve.is_empty());
    for point in &chosen.curve {
        let best = least(&allowed(point.count.unwrap_or(question.count), point.budget));
        assert_near(point.network.objective, best.abs(), 1e-6 * best.abs().max(1.0));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_exact_figures_equal_a_simulation_of_ignitions(inputs in any_inputs(), terms in any_terms()) {
        check_against_ignitions(&load(&inputs), &terms);
    }

    #[test]
    fn a_further_satellite_or_station_never_delays_an_alert(mut inputs in any_inputs(), mut more in any_orbit(), terms in any_terms()) {
        let network = ["g0", "g1", "g2"].map(str::to_owned);
        let study = load(&inputs);
        let (before, with_station) = (with(&study, &network[..2], &terms), with(&study, &network, &terms));
        more.name = "more".to_owned();
        inputs.orbits.push(more);
        for after in [with_station, with(&load(&inputs), &network[..2], &terms)] {
            let each = |of: &Assessment| of.by_target.iter().map(|one| one.figures).chain([of.figures]).collect::<Vec<_>>();
            for (before, after) in each(&before).into_iter().zip(each(&after)) {
                let times = |spread: Spread| [spread.mean, spread.p50, spread.p95, spread.max].map(Option::unwrap);
                prop_assert!(times(before.alert_min).iter().zip(times(after.alert_min)).all(|(a, b)| b <= a + 1e-6));
                prop_assert!(after.alerted_within_share >= before.alerted_within_share - 1e-9);
                prop_assert!(after.unanswered_share <= before.unanswered_share + 1e-9);
            }
        }
    }

    #[test]
    fn the_chosen_network_and_its_ties_and_curve_equal_enumeration(
        inputs in any_inputs(), terms in any_terms(), for_share in any::<bool>(), count in 1..5_usize,
        budget in prop::option::weighted(0.4, 1.0..7.0), requires in prop::bool::weighted(0.3), forbids in prop::bool::weighted(0.3),
    ) {
        let mut question = Question::new(count, if for_share { Objective::AlertShare } else { Objective::Alert });
        (question.terms, question.budget, question.curve) = (terms, budget, true);
        question.required.extend(requires.then(|| "g4".to_owned()));
        question.forbidden.extend(forbids.then(|| "g1".to_owned()));
        check_against_enumeration(&load(&inputs), &question);
    }

    #[test]
    fn phases_pool_the_turned_orbits_and_hold_out_those_between(mut inputs in any_inputs(), terms in any_terms()) {
        let mut question = Question::new(2, Objective::Alert);
        (question.terms, question.phases) = (terms, Some(2));
        let chosen = question.choose(&load(&inputs), &mut Vec::new()).unwrap();
        let means = [0.0, 90.0, 90.0, 90.0].map(|turn_deg| {
            inputs.orbits.iter_mut().for_each(|one| one.orbit.raan_deg += turn_deg);
            loss(&with(&load(&inputs), &chosen.assessment.stations, &terms), Objective::Alert)
        });
        assert_near(chosen.network.objective, 0.5 * (means[0] + means[2]), 1e-5);
        assert_near(chosen.held_out.unwrap().alert_min.mean.unwrap(), 0.5 * (means[1] + means[3]), 1e-5);
    }

    #[test]
    fn a_search_that_is_stopped_or_loose_has_a_true_bound(inputs in any_inputs(), terms in any_terms(), for_share in any::<bool>(), stops in any::<bool>()) {
        let (study, sign) = (load(&inputs), if for_share { -1.0 } else { 1.0 });
        let mut question = Question::new(2, if for_share { Objective::AlertShare } else { Objective::Alert });
        question.terms = terms;
        let best = sign * question.choose(&study, &mut Vec::new()).unwrap().network.objective;
        if stops { question.stop.request(); } else { question.gap = 0.05; }
        let rough = question.choose(&study, &mut Vec::new()).unwrap().network;
        prop_assert!(sign * rough.bound <= best + 1e-6 && best <= sign * rough.objective + 1e-6);
        prop_assert_eq!(rough.stopped_early, stops && rough.gap > 0.0);
        prop_assert!(stops || rough.gap <= 0.05 + 1e-6);
    }
}
