//! How near a pattern's own satellites come.

use blastoff::orbit::{Orbit, Pattern, Satellite, Walker};
use blastoff::time::Span;
use proptest::prelude::*;

use crate::support::{Desk, ROOT, assert_near, at, seeded};

#[test]
fn the_reference_separations_are_met() {
    let first = Orbit::circular(600.0, 70.0, at("2026-07-10"));
    for (walker, expected_km) in [
        ("24/8/0", 1826.7),
        ("24/8/1", 0.0),
        ("24/8/2", 2011.2),
        ("24/8/6", 658.2),
        ("36/12/5", 0.0),
    ] {
        let walker: Walker = walker.parse().unwrap();
        assert_near(walker.min_separation_km(&first, Pattern::Delta).unwrap(), expected_km, 0.06);
    }
    assert_eq!(Walker::new(1, 1, 0).unwrap().min_separation_km(&first, Pattern::Delta), None);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_separation_is_that_of_a_scan_of_every_pair(
        (planes, each, phasing) in (1..6_u32, 1..4_u32, 0..6_u32),
        inclination_deg in prop_oneof![5 => 0.0..180.0, 1 => Just(90.0), 1 => Just(0.0)],
        eccentricity in prop_oneof![Just(0.0), 0.001..0.05],
        perigee_deg in 0.0..360.0,
        is_star in any::<bool>(),
    ) {
        prop_assume!(planes * each > 1);
        let walker = Walker::new(planes * each, planes, phasing % planes).unwrap();
        let pattern = if is_star { Pattern::Star } else { Pattern::Delta };
        let mut first = Orbit::circular(900.0, inclination_deg, at("2026-07-10"));
        (first.eccentricity, first.perigee_deg) = (eccentricity, perigee_deg);
        let span = Span::days(first.epoch, 0.072).unwrap();
        let flight = |orbit: &Orbit| -> Vec<[f64; 3]> {
            Satellite::from_orbit("one", orbit).unwrap().states(span, 0.5).map(|(_, state)| state.position_km).collect()
        };
        let flights: Vec<_> = walker.orbits(&first, pattern).iter().map(flight).collect();
        let mut least_km = f64::INFINITY;
        for (number, one) in flights.iter().enumerate() {
            for (a, b) in flights[..number].iter().flat_map(|other| one.iter().zip(other)) {
                least_km = least_km.min((0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt());
            }
        }
        // Between two steps of the scan, a pair can close by 3.8 km.
        let found_km = walker.min_separation_km(&first, pattern).unwrap();
        prop_assert!(found_km < least_km + 0.1 && found_km.hypot(3.8) > least_km - 0.1, "{found_km} {least_km}");
    }
}

#[test]
fn a_colliding_pattern_gets_one_warning_with_the_nearest_safe_phasing() {
    let desk = Desk::with_fires();
    let study = "--targets fires.csv --days 0.2";
    let pattern =
        |walker: &str| format!("--orbit walker={walker},altitude_km=600,inclination_deg=70");
    for command in [
        "propagate",
        "access",
        "coverage",
        "site --objective alert",
        "trade --max-satellites 1 --share 0.1",
        "compare",
    ] {
        let (_, said) = desk.expect(0, &format!("{command} {study} {}", pattern("24/8/1")));
        assert_eq!(said.matches("would collide").count(), 1, "{command}: {said}");
        assert!(said.contains("walker=24/8/2, which keeps them 2011 km apart"), "{said}");
    }
    assert!(
        !desk.expect(0, &format!("access {study} {}", pattern("24/8/2"))).1.contains("collide")
    );
    desk.refuses(
        0,
        &format!("propagate --days 0.001 {}", pattern("5000/1/0")),
        &["no phasing near it is safe"],
    );
}

#[test]
fn none_of_our_own_examples_collides() {
    let desk = Desk::new();
    let (_, said) =
        desk.expect(0, &format!("propagate --config {ROOT}/config/wildfire.toml --days 0.01"));
    assert!(!said.contains("collide"), "{said}");
    for page in ["README.md", "docs/tutorial.md", "docs/python.md", "src/pipeline/help.txt"] {
        let text = std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap();
        for rest in text
            .split("walker=")
            .skip(1)
            .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        {
            let orbit = rest.split([' ', '"', '\n']).next().unwrap();
            let (_, said) =
                desk.expect(0, &format!("propagate --fresh --days 0.01 --orbit walker={orbit}"));
            assert!(!said.contains("collide"), "{page}: {said}");
        }
    }
}
