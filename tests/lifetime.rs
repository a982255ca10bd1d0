//! How long an orbit lasts, and what it costs to hold and leave.

use blastoff::earth::RADIUS_KM;
use blastoff::orbit::{Drag, Dynamics, Lifetime, Orbit, Satellite};
use blastoff::time::{after, seconds_between};

use crate::support::{assert_near, at};

fn polar(altitude_km: f64, solar_flux: f64) -> Lifetime {
    let mut drag = Drag::default();
    drag.solar_flux = solar_flux;
    Lifetime::of(altitude_km, 90.0, drag).unwrap()
}

#[test]
fn the_reference_lifetimes_and_upkeep_are_met() {
    for (altitude_km, years, upkeep) in [
        (400.0, [1.61, 0.42, 0.22], 74.6),
        (500.0, [13.3, 2.27, 0.98], 15.4),
        (600.0, [80.0, 10.2, 3.8], 3.7),
        (700.0, [330.0, 40.0, 12.9], 1.0),
    ] {
        for (flux, years) in [70.0, 150.0, 220.0].into_iter().zip(years) {
            assert_near(polar(altitude_km, flux).lifetime_years.unwrap(), years, 0.05 * years);
        }
        let usual = polar(altitude_km, 150.0);
        assert_near(usual.upkeep_m_s_per_year, upkeep, 0.05 * upkeep);
        assert_eq!(usual.quiet_sun_lifetime_years, polar(altitude_km, 70.0).lifetime_years);
        assert_eq!(usual.active_sun_lifetime_years, polar(altitude_km, 220.0).lifetime_years);
    }
}

#[test]
fn disposal_comes_down_to_the_orbit_that_lasts_five_years() {
    assert!(polar(547.0, 150.0).disposal_m_s == 0.0 && polar(555.0, 150.0).disposal_m_s > 0.0);
    // Between near circles, the two burns add up to the difference of their speeds.
    let speed_m_s = |altitude_km: f64| 1e3 * (398_600.441_5 / (RADIUS_KM + altitude_km)).sqrt();
    assert_near(polar(700.0, 150.0).disposal_m_s, speed_m_s(551.0) - speed_m_s(700.0), 2.0);
    let high = polar(8000.0, 150.0);
    assert!(high.lifetime_years.is_none() && high.upkeep_m_s_per_year == 0.0);
    assert_near(high.disposal_m_s, 2240.0, 10.0);
}

#[test]
fn a_low_orbit_comes_down_when_its_flight_under_all_forces_does() {
    let mut orbit = Orbit::circular(260.0, 0.0, at("2026-02-10"));
    orbit.dynamics = Dynamics::Full;
    let satellite = Satellite::from_orbit("low", &orbit).unwrap();
    let flown_s = seconds_between(orbit.epoch, satellite.decay(after(orbit.epoch, 3e6)).unwrap());
    // On the equator J2 holds this orbit 10 km below its osculating height, and the air turns with it.
    let years = Lifetime::of(250.0, 0.0, Drag::default()).unwrap().lifetime_years.unwrap();
    assert_near(years * 365.25 * 86_400.0 / flown_s, 1.0, 0.2);
}
