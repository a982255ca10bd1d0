use blastoff::access::{Constraints, Fix, Horizon, Lighting, Site, Window, holds, scan, windows};
use blastoff::earth::{Geodetic, RADIUS_KM};
use blastoff::orbit::{Dynamics, Orbit, Satellite};
use blastoff::time::{Span, after};
use proptest::prelude::*;

use crate::support::{assert_near, at, from_tle, seeded, site};

fn day() -> Span {
    Span::days(at("2006-06-25"), 1.0).unwrap()
}

/// Low, medium, geostationary and very eccentric orbits, and a Molniya under SGP4.
fn any_satellite() -> impl Strategy<Value = Satellite> {
    let shape = prop_oneof![
        3 => (160.0..1500.0, 0.0..0.02),
        1 => (2000.0..25_000.0, 0.0..0.3),
        1 => (35_700.0..35_800.0, 0.0..0.01),
        2 => (200.0..1500.0, 0.5..0.95),
    ];
    let designed = (shape, [0.0..180.0, 0.0..360.0, 0.0..360.0, 0.0..360.0], any::<bool>())
        .prop_map(|((perigee, e), angles, j2)| {
            let mut orbit = Orbit::circular(0.0, angles[0], day().start());
            (orbit.semi_major_axis_km, orbit.eccentricity) = ((RADIUS_KM + perigee) / (1.0 - e), e);
            (orbit.raan_deg, orbit.perigee_deg, orbit.true_anomaly_deg) =
                (angles[1], angles[2], angles[3]);
            orbit.dynamics = if j2 { Dynamics::J2 } else { Dynamics::TwoBody };
            Satellite::from_orbit("any", &orbit).unwrap()
        });
    let case = include_str!("data/vallado.txt")
        .split("\n\n")
        .find(|case| case.starts_with("1 08195"))
        .unwrap();
    let molniya = from_tle(&case.lines().take(2).collect::<Vec<_>>().join("\n"));
    prop_oneof![8 => designed, 1 => Just(molniya)]
}

fn any_constraints() -> impl Strategy<Value = Constraints> {
    let skyline = prop::collection::vec(0.0..50.0, 1..7);
    let rare = |range: std::ops::Range<f64>| prop::option::weighted(0.25, range);
    let sensor = (rare(600.0..30_000.0), rare(5.0..60.0), rare(50.0..6000.0));
    (-5.0..65.0, sensor, 0..8, prop::option::weighted(0.2, skyline)).prop_map(
        |(mask, (range, nadir, swath), light, skyline)| {
            let mut limits = Constraints::above(if skyline.is_some() { 0.0 } else { mask });
            (limits.max_range_km, limits.max_off_nadir_deg) = (range, nadir);
            limits.swath_km = swath;
            limits.lighting =
                *[Lighting::Day, Lighting::Night].get(light as usize).unwrap_or(&Lighting::Any);
            let points = |heights: Vec<f64>| {
                heights
                    .iter()
                    .zip(0..)
                    .map(|(height, k)| (10.0 + 55.0 * f64::from(k), *height))
                    .collect::<Vec<_>>()
            };
            limits.horizon = skyline.map(|heights| Horizon::new(&points(heights)).unwrap());
            limits
        },
    )
}

/// Fixed sites, and storms fast enough to matter.
fn any_site() -> impl Strategy<Value = Site> {
    let moves = prop::option::weighted(0.3, prop::collection::vec((-6.0..6.0, -15.0..15.0), 1..6));
    (-89.0..89.0, -180.0..180.0, moves, any_constraints()).prop_map(
        |(mut north, mut east, moves, limits): (f64, f64, _, _)| {
            let mut step = |(up, along): (f64, f64)| {
                (north, east) = ((north + up).clamp(-89.0, 89.0), east + along);
                Geodetic::new(north, east, 0.0).unwrap()
            };
            let start = step((0.0, 0.0));
            let Some(moves) = moves else { return Site::fixed(start, limits).unwrap() };
            let positions = std::iter::once(start).chain(moves.into_iter().map(step));
            let fixes: Vec<Fix> = positions
                .zip(0..)
                .map(|(position, k)| Fix { time_s: 20_011.0 * f64::from(k), position })
                .collect();
            Site::moving(&fixes, limits).unwrap()
        },
    )
}

fn edges(windows: &[Window], offset: f64) -> impl Iterator<Item = (f64, f64)> {
    windows.iter().map(move |window| (window.start_s + offset, window.end_s + offset))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn windows_equal_a_brute_force_scan(satellite in any_satellite(), sites in prop::collection::vec(any_site(), 26)) {
        let (ours, scanned) = (windows(&satellite, &sites, day()), scan(&satellite, &sites, day(), 1.0));
        for ((site, ours), scanned) in sites.iter().zip(ours).zip(scanned) {
            // What is shorter than the scan's step is checked on the propagator itself.
            let mut all: Vec<f64> = edges(&ours, 0.0).flat_map(|(start, end)| [start, end]).collect();
            for (k, pair) in all.windows(2).enumerate() {
                prop_assert_eq!(holds(&satellite, site, day().start(), 0.5 * (pair[0] + pair[1])), k % 2 == 0);
            }
            for edge in scanned.iter().flat_map(|(start, end)| [start, end]) {
                let found = all.iter().position(|other| (other - edge).abs() < 2e-3);
                prop_assert!(found.is_some(), "no edge at {edge} in {all:?}");
                all.remove(found.unwrap());
            }
            prop_assert!(all.chunks(2).all(|pair| pair.len() == 2 && pair[1] - pair[0] < 1.0), "extra edges {all:?}");
        }
    }

    #[test]
    fn windows_do_not_depend_on_where_the_span_is_split(
        satellite in any_satellite(), north in -89.0..89.0, east in -180.0..180.0, limits in any_constraints(), share in 0.01..0.99,
    ) {
        let sites = [Site::fixed(Geodetic::new(north, east, 0.0).unwrap(), limits).unwrap(), site(north, east, 0.0)];
        let first = Span::days(day().start(), share).unwrap();
        let second = Span::days(first.end(), 1.0 - first.duration_days()).unwrap();
        let [whole, early, late] = [day(), first, second].map(|span| windows(&satellite, &sites, span));
        for ((whole, early), late) in whole.iter().zip(early).zip(late) {
            let mut joined: Vec<_> = edges(&early, 0.0).chain(edges(&late, first.duration_s())).collect();
            if early.last().is_some_and(|window| window.cut_at_end) {
                prop_assert!(late[0].cut_at_start);
                joined[early.len() - 1].1 = joined.remove(early.len()).1;
            }
            prop_assert_eq!(joined.len(), whole.len());
            prop_assert!(edges(whole, 0.0).zip(joined).all(|(a, b)| (a.0 - b.0).abs().max((a.1 - b.1).abs()) < 1e-3));
        }
    }

    #[test]
    fn a_higher_mask_gives_a_subset(
        satellite in any_satellite(), north in -89.0..89.0, east in -180.0..180.0, mask in -5.0..50.0, more in 0.001..30.0,
    ) {
        let found = windows(&satellite, &[site(north, east, mask), site(north, east, mask + more)], day());
        for high in &found[1] {
            prop_assert!(found[0].iter().any(|low| low.start_s <= high.start_s && high.end_s <= low.end_s));
        }
        for low in &found[0] {
            let holds_one = found[1].iter().any(|high| low.start_s <= high.start_s && high.end_s <= low.end_s);
            prop_assert_eq!(holds_one, low.max_elevation_deg > mask + more);
        }
    }

    /// Setting a limit a hair inside a window's own extreme makes the shortest windows there are.
    #[test]
    fn a_grazing_pass_is_found_and_its_peaks_are_true(satellite in any_satellite(), north in -80.0..80.0, east in -180.0..180.0) {
        for pass in windows(&satellite, &[site(north, east, 0.0)], day()).remove(0) {
            let within = |elevation: f64, range: Option<f64>| {
                let mut limits = Constraints::above(elevation);
                limits.max_range_km = range;
                let sites = [Site::fixed(Geodetic::new(north, east, 0.0).unwrap(), limits).unwrap()];
                let found = windows(&satellite, &sites, day()).remove(0);
                let window = found.into_iter().find(|window| pass.start_s <= window.start_s && window.end_s <= pass.end_s);
                window.map(|window| {
                    let inside = |t| holds(&satellite, &sites[0], day().start(), t);
                    inside(0.5 * (window.start_s + window.end_s)) && (window.cut_at_start || !inside(window.start_s - 2e-3)) && (window.cut_at_end || !inside(window.end_s + 2e-3))
                })
            };
            prop_assert_eq!(within((pass.max_elevation_deg - 1e-4).max(0.0), None), Some(true));
            prop_assert_eq!(within((pass.max_elevation_deg + 1e-4).min(90.0), None), None);
            prop_assert_eq!(within(0.0, Some(pass.min_range_km + 1e-3)), Some(true));
            prop_assert_eq!(within(0.0, Some(pass.min_range_km - 1e-3)), None);
        }
    }
}

#[test]
fn a_storm_follows_the_great_circle_and_ends_at_its_last_fix() {
    let satellite =
        Satellite::from_orbit("still", &Orbit::circular(35_786.033, 0.0, day().start())).unwrap();
    let below = satellite.state(day().start()).unwrap().geodetic(day().start()).longitude_deg();
    let fix = |time_s, east: f64| Fix {
        time_s,
        position: Geodetic::new(0.0, below + east, 0.0).unwrap(),
    };
    let storm =
        Site::moving(&[fix(0.0, -100.0), fix(50_000.0, 0.0)], Constraints::above(0.0)).unwrap();
    let found = windows(&satellite, &[storm], day()).remove(0);
    // The satellite rises when the storm is acos(6378.137 / 42164.17) = 81.2995° from below it.
    assert_near(found[0].start_s, (100.0 - 81.2995) * 500.0, 0.5);
    assert_eq!((found.len(), found[0].end_s, found[0].cut_at_end), (1, 50_000.0, true));
}

#[test]
fn day_lasts_from_sunrise_to_sunset() {
    let span = Span::days(at("2024-03-20"), 1.0).unwrap();
    let satellite =
        Satellite::from_orbit("any", &Orbit::circular(600.0, 50.0, span.start())).unwrap();
    let mut limits = Constraints::above(-90.0);
    limits.lighting = Lighting::Day;
    let found = windows(
        &satellite,
        &[Site::fixed(Geodetic::new(0.0, 0.0, 0.0).unwrap(), limits).unwrap()],
        span,
    )
    .remove(0);
    // At the equinox the equation of time puts noon at 12:07.
    let noon = after(span.start(), 0.5 * (found[0].start_s + found[0].end_s));
    assert_near(blastoff::time::seconds_between(at("2024-03-20 12:07:18"), noon), 0.0, 10.0);
    assert_near(found[0].duration_s(), 43_200.0, 20.0);
}

#[test]
fn a_skyline_is_measured_clockwise_from_north() {
    let satellite =
        Satellite::from_orbit("still", &Orbit::circular(35_786.033, 0.0, day().start())).unwrap();
    let below = satellite.state(day().start()).unwrap().geodetic(day().start()).longitude_deg();
    let mut limits = Constraints::above(0.0);
    limits.horizon = Some(Horizon::new(&[(45.0, 0.0), (90.0, 80.0), (135.0, 0.0)]).unwrap());
    let sites = [-40.0, 40.0].map(|east| {
        Site::fixed(Geodetic::new(0.0, below + east, 0.0).unwrap(), limits.clone()).unwrap()
    });
    // The mountain in the east hides it only from the site to its west.
    assert_eq!(windows(&satellite, &sites, day()).iter().map(Vec::len).collect::<Vec<_>>(), [0, 1]);
}
