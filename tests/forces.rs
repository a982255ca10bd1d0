//! Flight under all forces.

use blastoff::earth::Geodetic;
use blastoff::orbit::{Dynamics, Orbit, Satellite};
use blastoff::plan::{Request, plan};
use blastoff::time::after;

use crate::propagation::Vector;
use crate::support::{Desk, assert_near, at, number};

/// Each is a start, a height, an inclination, F10.7, Ap, an area, and Orekit 13.1's TEME position a
/// week later, by benches/orekit_peer.py. The node is at 40°, and the mass 100 kg.
const OREKIT: [(&str, [f64; 5], [f64; 3]); 5] = [
    ("2016-07-01", [550.0, 88.0, 150.0, 15.0, 0.0], [-5299.7687, -4088.5275, 1746.2107]),
    ("2016-07-01", [550.0, 88.0, 150.0, 15.0, 1.0], [-5316.2877, -4105.6606, 1652.7557]),
    ("2024-01-10", [450.0, 97.0, 250.0, 50.0, 1.0], [1873.9325, 3033.1389, -5818.8788]),
    ("2019-10-01", [550.0, 52.0, 70.0, 4.0, 1.0], [-5348.0637, -3144.8883, -3062.5175]),
    ("2022-03-20", [700.0, 98.0, 250.0, 30.0, 1.0], [3865.1329, 3068.3612, 5070.9823]),
];

#[test]
fn a_week_under_all_forces_ends_within_a_kilometre_of_orekit() {
    for (start, [altitude_km, inclination_deg, flux, ap, area_m2], expected_km) in OREKIT {
        let mut orbit = Orbit::circular(altitude_km, inclination_deg, at(start));
        orbit.raan_deg = 40.0;
        orbit.dynamics = Dynamics::Full;
        orbit.drag.solar_flux = flux;
        orbit.drag.ap = ap;
        orbit.drag.area_m2 = area_m2;
        let satellite = Satellite::from_orbit("one", &orbit).unwrap();
        let end = satellite.state(after(at(start), 7.0 * 86_400.0)).unwrap();
        assert_near((Vector::from(end.position_km) - Vector::from(expected_km)).norm(), 0.0, 1.0);
    }
}

#[test]
fn more_drag_costs_more_fuel_and_calls_for_a_new_plan_sooner() {
    let start = at("2024-01-10");
    let state = Satellite::from_orbit("one", &Orbit::circular(520.0, 97.0, start))
        .unwrap()
        .state(start)
        .unwrap();
    let mut request = Request::new(Geodetic::new(-33.9, 151.2, 0.0).unwrap(), start);
    request.dynamics = Dynamics::Full;
    request.collect_days = 4;
    request.deadline_hours = 48.0;
    request.drag.solar_flux = 250.0;
    let [none, some, more] = [0.0, 1.0, 4.0].map(|area_m2| {
        request.drag.area_m2 = area_m2;
        plan("one", state, &request).unwrap().0
    });
    assert!([&none, &some, &more].iter().all(|plan| plan.worst_miss_km() < 0.2));
    let [airless, light, heavy] = [&none, &some, &more].map(|plan| plan.drag.unwrap());
    assert_eq!((airless.drag_delta_v_m_s, airless.plan_again_before), (Some(0.0), None));
    let for_drag = heavy.drag_delta_v_m_s.unwrap();
    assert!(
        for_drag > 1.0 && for_drag > 2.0 * light.drag_delta_v_m_s.unwrap(),
        "{heavy:?} {light:?}"
    );
    assert_near(for_drag, more.total_delta_v_m_s - none.total_delta_v_m_s, 0.05);
    // The error in the drag, and so the miss, is in proportion to the area.
    assert_near(heavy.miss_if_density_off_km / light.miss_if_density_off_km, 4.0, 0.4);
    assert!(heavy.plan_again_before.unwrap() < light.plan_again_before.unwrap());
}

#[test]
fn each_output_says_what_its_forces_leave_out() {
    let desk = Desk::new();
    let line = "plan --size 1 --inclination 88 --collect-days 1 --fire 20,30";
    assert!(desk.expect(0, line).0.contains("drag, gravity beyond J2, the Sun and the Moon"));
    let full = format!("{line} --dynamics full");
    let text = desk.expect(0, &full).0;
    assert!(text.contains("Fuel for drag") && text.contains("30% thinner or denser"), "{text}");
    // A stored plan is not reused for another satellite.
    let doubt_km = |mass: u32| {
        number(
            &desk.json(&format!("{full} --mass {mass}"))["satellites"][0]["miss_if_density_off_km"],
        )
    };
    assert!(doubt_km(10) > 3.0 * doubt_km(100));
    assert!(desk.expect(0, "report").0.contains("100 kg, 1 m²"));
    desk.refuses(2, &format!("{full} --mass 0"), &["mass"]);
    desk.refuses(2, &format!("{full} --solar-flux 5000"), &["5000"]);
}

#[test]
fn an_orbit_that_drag_brings_down_is_named() {
    let low = "propagate --orbit altitude_km=180,inclination_deg=50,dynamics=full --days 5";
    Desk::new().refuses(0, low, &["comes down at 2016-07-01"]);
}
