//! Satellites with several element sets.

use blastoff::access::{Constraints, Site, scan, windows};
use blastoff::formats::{Source, choose_satellites, read_elements};
use blastoff::orbit::{ElementSet, Satellite};
use blastoff::time::{Span, Time, after, seconds_between};
use proptest::prelude::*;

use crate::commands::ISS;
use crate::shared;
use crate::support::{Desk, assert_near, at, number, seeded};

fn sets(text: &str) -> Vec<ElementSet> {
    read_elements(&Source::new("sets.tle", text), &mut Vec::new()).unwrap()
}

fn alone(set: &ElementSet) -> Satellite {
    Satellite::from_elements("one", set).unwrap()
}

/// Two sets of one satellite, so many hours apart. Halfway, the second is `ahead_deg` along the
/// orbit and `aside_deg` in its node from where the first has it.
fn pair(hours: f64, ahead_deg: f64, aside_deg: f64) -> [ElementSet; 2] {
    let mut first = sets(ISS).remove(0);
    (first.drag, first.eccentricity) = (0.0, 1e-6);
    let mut second = first.clone();
    second.epoch = after(first.epoch, 3600.0 * hours);
    // The node and the argument of latitude at the second epoch, from the first set's state there.
    let state = alone(&first).state(second.epoch).unwrap();
    let ([x, y, z], [u, v, w]) = (state.position_km, state.velocity_km_s);
    let node = (y * w - z * v).atan2(x * w - z * u);
    let latitude =
        (z / first.inclination_deg.to_radians().sin()).atan2(x * node.cos() + y * node.sin());
    second.raan_deg = node.to_degrees() + aside_deg;
    second.mean_anomaly_deg = latitude.to_degrees() - second.perigee_deg + ahead_deg;
    [first, second]
}

fn joined(sets: &[ElementSet]) -> Satellite {
    Satellite::from_history("both", &sets.iter().collect::<Vec<_>>()).unwrap()
}

fn under(satellite: &Satellite, time: Time, swath_km: f64) -> Site {
    let below = satellite.state(time).unwrap().geodetic(time);
    let position = blastoff::earth::Geodetic::new(below.latitude_deg(), below.longitude_deg(), 0.0);
    let mut limits = Constraints::default();
    limits.swath_km = Some(swath_km);
    Site::fixed(position.unwrap(), limits).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A step of 4° is 470 km: a plain switch would skip these passes, or fly them twice.
    #[test]
    fn a_pass_at_a_handover_is_neither_lost_nor_doubled(
        hours in 3.0..30.0,
        ahead_deg in prop_oneof![-4.0..4.0, -0.05..0.05],
        aside_deg in -0.03..0.03,
        swath_km in prop_oneof![60.0..100.0, 100.0..3000.0],
    ) {
        let sets = pair(hours, ahead_deg, aside_deg);
        let (both, handover) = (joined(&sets), after(sets[0].epoch, 1800.0 * hours));
        let span = Span::days(after(handover, -1200.0), 2400.0 / 86_400.0).unwrap();
        // Along the track, from well before the handover to well after it.
        let site = |step: i32| under(&alone(&sets[0]), after(handover, 3.0 * f64::from(step)), swath_km);
        let sites: Vec<Site> = (-90..=90).map(site).collect();
        for (found, scanned) in windows(&both, &sites, span).iter().zip(scan(&both, &sites, span, 0.5)) {
            prop_assert_eq!((found.len(), scanned.len()), (1, 1));
            assert_near(found[0].start_s, scanned[0].0, 1e-3);
            assert_near(found[0].end_s, scanned[0].1, 1e-3);
        }
    }
}

#[test]
fn a_real_history_is_flown_on_its_nearest_set() {
    let text =
        std::fs::read_to_string(shared!("data/detection/terra_aqua_npp_n20_n21_2026-05_07.tle"));
    let mut all = sets(&text.unwrap());
    all.retain(|set| set.catalogue_number == Some(27_424));
    let (span, warnings) = (Span::days(at("2026-07-05"), 18.0).unwrap(), &mut Vec::new());
    let satellite = choose_satellites(&all, span, warnings).unwrap().remove(0);
    assert_eq!(*warnings, Vec::<String>::new());
    let nearest = |time: Time| all.iter().min_by_key(|set| (set.epoch - time).abs()).unwrap();
    for (time, state) in satellite.states(span, 7001.0) {
        let expected = alone(nearest(time)).state(time).unwrap();
        (0..3).for_each(|axis| {
            assert_near(state.position_km[axis], expected.position_km[axis], 1e-5)
        });
    }
    let site = [crate::support::site(70.0, 20.0, 5.0)];
    let found = windows(&satellite, &site, span).remove(0);
    assert_eq!(found.len(), scan(&satellite, &site, span, 5.0)[0].len());
    for window in found.iter().filter(|one| !one.cut_at_start && !one.cut_at_end) {
        let middle = after(span.start(), window.start_s);
        let around = Span::days(after(middle, -600.0), 0.025).unwrap();
        let own = windows(&alone(nearest(middle)), &site, around).remove(0);
        assert_near(own[0].start_s - 600.0, 0.0, 0.5);
    }
}

#[test]
fn the_warning_about_old_elements_looks_at_the_nearest_set() {
    let warnings = |sets: &[ElementSet], days: f64| {
        let (span, mut warnings) = (Span::days(sets[0].epoch, days).unwrap(), Vec::new());
        choose_satellites(sets, span, &mut warnings).unwrap();
        warnings.concat()
    };
    assert_eq!(warnings(&pair(24.0 * 26.0, 0.0, 0.0), 39.0), "");
    assert!(warnings(&pair(24.0 * 26.0, 0.0, 0.0), 41.0).contains(" 15 days"));
    assert!(warnings(&pair(24.0 * 40.0, 0.0, 0.0), 41.0).contains(" 20 days"));
}

#[test]
fn a_repeated_set_counts_once_and_a_rival_or_useless_one_is_named() {
    let [first, _] = pair(1.0, 0.0, 0.0);
    let (mut rival, mut useless) = (first.clone(), first.clone());
    rival.mean_anomaly_deg += 1.0;
    (useless.epoch, useless.revolutions_per_day) = (after(first.epoch, 600.0), 0.0);
    let span = Span::days(first.epoch, 1.0).unwrap();
    for (other, warning) in
        [(&first, ""), (&rival, "different element sets"), (&useless, "left out the set")]
    {
        let warnings = &mut Vec::new();
        let satellites =
            choose_satellites(&[first.clone(), other.clone()], span, warnings).unwrap();
        assert_eq!(satellites[0].state(span.end()), alone(&first).state(span.end()));
        assert!(warnings.concat().contains(warning) && warnings.is_empty() == warning.is_empty());
    }
}

#[test]
fn a_later_set_belies_an_earlier_ones_decay() {
    let mut sets = pair(24.0 * 20.0, 0.0, 0.0);
    sets[0].drag = 0.2;
    let span = Span::days(sets[0].epoch, 21.0).unwrap();
    let fails_s = seconds_between(span.start(), alone(&sets[0]).decay(span.end()).unwrap());
    let warnings = &mut Vec::new();
    let satellite = choose_satellites(&sets, span, warnings).unwrap().remove(0);
    let parts = satellite.present(span);
    assert_eq!(
        (parts.len(), parts[1], satellite.decay(span.end())),
        (2, (864_000.0, span.duration_s()), None)
    );
    assert_near(parts[0].1, fails_s, 0.01);
    assert!(warnings.concat().contains("until a later set takes over"));
}

#[test]
fn every_command_follows_a_history_and_its_tables_validate() {
    let history = shared!("data/detection/terra_aqua_npp_n20_n21_2026-05_07.tle");
    let desk = Desk::with_fires();
    desk.json(&format!(
        "access --elements {history} --targets fires.csv --start 2026-07-05 --days 4"
    ));
    assert_eq!(desk.json("validate")["ok"], true);
    assert!(number(&desk.json("coverage")["looks"]) > 50.0);
    let plan = "plan --fire 44.6,-110.5 --collect-days 1 --satellite TERRA --at";
    assert!(!desk.expect(0, &format!("{plan} 2026-05-25")).1.contains("nearest element set"));
    assert!(desk.expect(0, &format!("{plan} 2026-06-17")).1.contains("nearest element set"));
}
