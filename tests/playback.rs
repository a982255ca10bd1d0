//! The playback and the area seen, against the windows and a scan.

use blastoff::access::{holds, windows};
use blastoff::coverage::{AlertSettings, assess};
use blastoff::monitor::Monitor;
use blastoff::orbit::Orbit;
use blastoff::playback::{Outcome, Playback};
use blastoff::study::{DesignedOrbit, Input, Inputs, Study};
use blastoff::tables::SiteKind;
use blastoff::time::after;

use crate::support::assert_near;

fn study(change: impl Fn(&mut Inputs)) -> Study {
    let mut inputs = Inputs::default();
    let mut fleet =
        DesignedOrbit::new("fleet", Orbit::circular(600.0, 70.0, inputs.fallback_start));
    fleet.walker = Some("6/3/1".parse().unwrap());
    inputs.orbits = vec![fleet];
    inputs.swath_km = Some(1500.0);
    inputs.regions = vec![Input::from("builtin:Australia")];
    inputs.grid_km = Some(200.0);
    inputs.stations = vec![Input::from("builtin:world")];
    inputs.providers = vec!["SSC".to_owned()];
    inputs.days = 2.0;
    change(&mut inputs);
    Study::load(&inputs, &mut Vec::new()).unwrap()
}

#[test]
fn an_example_alert_comes_when_a_scan_first_finds_a_station_after_a_look() {
    let study = study(|_| {});
    let mut terms = AlertSettings::default();
    terms.processing_min = 3.0;
    let playback = Playback::of_study(&study, &[], &terms).unwrap();
    let site =
        |station: &blastoff::formats::Place| station.site(study.limits(SiteKind::Station)).unwrap();
    let stations: Vec<_> = study.stations().iter().map(site).collect();
    assert_eq!(playback.fires.len(), study.targets().len());
    for (fire, target) in playback.fires.iter().zip(study.targets()).step_by(9) {
        let (mut soonest_s, alert) = (f64::INFINITY, fire.alert.unwrap());
        let mut looks = 0;
        for (number, satellite) in study.satellites().iter().enumerate() {
            let site = target.site(study.sensor(number)).unwrap();
            for window in windows(satellite, &[site], playback.span).concat() {
                let look_s = 0.5 * (window.start_s + window.end_s);
                if look_s < fire.start_s || look_s > alert.time_s {
                    continue;
                }
                looks += 1;
                let is_in_view = |time_s: &f64| {
                    stations
                        .iter()
                        .any(|site| holds(satellite, site, playback.span.start(), *time_s))
                };
                let mut times_s = (0..).map(|step| look_s + 180.0 + 5.0 * f64::from(step));
                soonest_s = soonest_s.min(times_s.find(is_in_view).unwrap());
            }
        }
        assert_near(alert.time_s, soonest_s, 5.0);
        assert_eq!(fire.looks.len(), looks);
    }
}

#[test]
fn tracks_follow_their_satellites_and_reach_half_a_swath() {
    let study = study(|inputs| inputs.days = 0.3001);
    let playback = Playback::of_study(&study, &[], &AlertSettings::default()).unwrap();
    for (track, satellite) in playback.tracks.iter().zip(study.satellites()) {
        for (step, point) in track.points.iter().enumerate() {
            let time_s = (step as f64 * playback.step_s).min(playback.span.duration_s());
            let time = after(playback.span.start(), time_s);
            let (point, truth) = (point.unwrap(), satellite.state(time).unwrap().geodetic(time));
            assert_near(point.position.latitude_deg(), truth.latitude_deg(), 1e-6);
            assert_near(point.reach_km, 750.0, 1e-6);
        }
    }
}

#[test]
fn example_fires_meet_cloud_as_often_as_the_sky_has_it() {
    let study = study(|inputs| {
        inputs.cloud = Some(blastoff::study::Cloud::Share(0.4));
        inputs.least_power_mw = Some(30.0);
    });
    let playback = Playback::of_study(&study, &[], &AlertSettings::default()).unwrap();
    let first: Vec<Outcome> = playback.fires.iter().map(|fire| fire.looks[0].outcome).collect();
    let share =
        |outcome| first.iter().filter(|one| **one == outcome).count() as f64 / first.len() as f64;
    // Three standard errors of about 190 draws.
    assert_near(share(Outcome::Cloud), 0.4, 0.11);
    assert!(share(Outcome::TooWeak) > 0.1 && share(Outcome::Detected) > 0.1);
    let alerts = playback.fires.iter().filter_map(|fire| fire.alert);
    assert!(alerts.into_iter().all(|alert| alert.look.outcome == Outcome::Detected));
}

#[test]
fn the_area_seen_counts_the_cells_whose_first_look_has_come() {
    for days in [0.2, 2.0] {
        let study = study(|inputs| inputs.days = days);
        let followed = blastoff::time::Span::days(study.span().start(), days + 1.0).unwrap();
        let first_s = |target: &blastoff::formats::Place| {
            let site = [target.site(study.sensor(0)).unwrap()];
            let all =
                study.satellites().iter().flat_map(|one| windows(one, &site, followed).concat());
            all.map(|window| 0.5 * (window.start_s + window.end_s)).fold(f64::INFINITY, f64::min)
        };
        let firsts_s: Vec<f64> = study.targets().iter().map(first_s).collect();
        let curve =
            assess(&study, &[], &AlertSettings::default(), &Monitor::default()).unwrap().area_seen;
        assert!(curve.len() > 10 && curve.is_sorted_by(|a, b| a.minutes < b.minutes));
        assert_near(curve[curve.len() - 1].minutes, 1440.0 * days, 1e-6);
        for point in curve {
            let seen = firsts_s.iter().filter(|first_s| **first_s <= 60.0 * point.minutes + 1e-3);
            assert_near(point.share, seen.count() as f64 / firsts_s.len() as f64, 1e-9);
        }
    }
}
