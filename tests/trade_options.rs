//! A trade study under each of its options, against plain enumeration and as a user runs it.

use blastoff::coverage::{AlertSettings, assess};
use blastoff::monitor::Monitor;
use blastoff::orbit::{
    Drag, Dynamics, Lifetime, NodeTime, Orbit, Pattern, Walker, sun_synchronous_inclination_deg,
};
use blastoff::siting::alerts::{self, Failure, Objective};
use blastoff::study::{Cloud, DesignedOrbit, Inputs, Study};
use blastoff::trade::{DesignBatch, Family, Inclination, Prices, Question, SensorOption, Trade};
use proptest::prelude::*;
use serde_json::Value;

use crate::support::{Desk, assert_near, at, number, seeded};
use crate::trade_properties::{any_inputs, any_question};

/// One design, as one more orbit of a study.
struct Member {
    orbit: DesignedOrbit,
    sensor: Option<SensorOption>,
}

impl Member {
    fn satellites(&self) -> usize {
        self.orbit.walker.unwrap().satellites() as usize
    }
}

/// Every design that the `family` allows, straight from the definitions.
fn members(family: &Family, usual_power_mw: Option<f64>) -> Vec<Member> {
    let sensors: Vec<Option<SensorOption>> = if family.sensors.is_empty() {
        vec![None]
    } else {
        family.sensors.iter().copied().map(Some).collect()
    };
    let mut firsts = Vec::new();
    for &altitude_km in &family.altitudes_km {
        for inclination in &family.inclinations {
            let mut orbit = Orbit::circular(altitude_km, 0.0, at("2026-07-10"));
            let (degrees, times): (f64, Vec<Option<NodeTime>>) = match inclination {
                Inclination::Degrees(degrees) => (*degrees, vec![None]),
                _ => (
                    sun_synchronous_inclination_deg(&orbit).unwrap(),
                    family.node_times.iter().copied().map(Some).collect(),
                ),
            };
            (orbit.inclination_deg, orbit.dynamics) = ((1e4 * degrees).round() / 1e4, Dynamics::J2);
            let lifetime =
                Lifetime::of(altitude_km, orbit.inclination_deg, Drag::default()).unwrap();
            let delta_v_m_s =
                family.mission_years * lifetime.upkeep_m_s_per_year + lifetime.disposal_m_s;
            if family.max_delta_v_m_s.is_none_or(|most| delta_v_m_s <= most) {
                firsts.extend(times.into_iter().map(|time| (altitude_km, orbit.clone(), time)));
            }
        }
    }
    let mut members = Vec::new();
    let most = family.max_satellites;
    for (total, planes, phasing) in
        (0..most.pow(3)).map(|k| (k / most / most + 1, k / most % most + 1, k % most))
    {
        let Ok(walker) = Walker::new(total, planes, phasing) else { continue };
        for ((altitude_km, first, node_time), sensor) in
            firsts.iter().flat_map(|first| sensors.iter().map(move |sensor| (first, sensor)))
        {
            let mut orbit = DesignedOrbit::new("new", first.clone());
            let growth =
                (altitude_km / family.sensor_altitude_km.unwrap_or(family.altitudes_km[0])).powi(2);
            orbit.least_power_mw =
                sensor.map(|one| one.least_power_mw).or(usual_power_mw).map(|mw| mw * growth);
            (orbit.walker, orbit.node_time) = (Some(walker), *node_time);
            let is_apart = walker
                .min_separation_km(first, Pattern::Delta)
                .is_none_or(|km| km >= family.min_separation_km);
            if is_apart && planes <= family.max_planes.unwrap_or(most) {
                members.push(Member { orbit, sensor: *sensor });
            }
        }
    }
    members
}

fn with_orbits(inputs: &Inputs, orbits: impl IntoIterator<Item = DesignedOrbit>) -> Option<Study> {
    let mut inputs = inputs.clone();
    inputs.orbits.extend(orbits);
    Study::load(&inputs, &mut Vec::new()).ok()
}

/// The highest share with the question's count of stations, on the sample that `site` chooses on.
fn highest_share(study: &Study, question: &Question) -> f64 {
    let mut for_share = alerts::Question::new(question.count, Objective::AlertShare);
    for_share.terms = question.terms;
    for_share.choose(study, &mut Vec::new()).unwrap().network.objective
}

fn search(inputs: &Inputs, question: &Question) -> Trade {
    let study = Study::load_for_trade(inputs, &mut Vec::new()).unwrap();
    question.search(&study, &[], &mut Vec::new()).unwrap()
}

/// `all` has each design's size and share.
#[track_caller]
fn assert_is_the_smallest(trade: &Trade, all: &[(usize, f64)]) {
    let smallest = all.iter().filter(|one| one.1 >= trade.share).map(|one| one.0).min();
    let rivals = all.iter().filter(|one| smallest.is_none_or(|size| one.0 == size));
    assert_eq!((trade.meets_target, trade.proved), (smallest.is_some(), true));
    assert!(smallest.is_none_or(|size| size == trade.best.assessment.satellites));
    assert_near(trade.best.objective.unwrap(), rivals.map(|one| one.1).fold(0.0, f64::max), 1e-6);
}

/// Its share with each satellite, or each station, left out in turn: the worst.
fn share_after(
    failure: Failure,
    inputs: &Inputs,
    member: Option<&Member>,
    network: &[String],
    terms: &AlertSettings,
) -> f64 {
    let mut inputs = inputs.clone();
    if let Some(DesignedOrbit { orbit, walker, .. }) = member.map(|member| &member.orbit) {
        let each = (0..).zip(walker.unwrap().orbits(orbit, Pattern::Delta));
        inputs.orbits.extend(each.map(|(k, orbit)| DesignedOrbit::new(&format!("new{k}"), orbit)));
    }
    let count = if failure == Failure::Satellite { inputs.orbits.len() } else { network.len() };
    let without = |lost: usize| {
        let (mut inputs, mut network) = (inputs.clone(), network.to_vec());
        if failure == Failure::Satellite {
            drop(inputs.orbits.remove(lost))
        } else {
            drop(network.remove(lost))
        };
        let study = with_orbits(&inputs, []).filter(|_| !network.is_empty());
        study.map_or(0.0, |study| {
            assess(&study, &network, terms, &Monitor::default())
                .unwrap()
                .figures
                .alerted_within_share
        })
    };
    (0..count).map(without).fold(1.0, f64::min)
}

fn networks(study: &Study, count: usize) -> Vec<Vec<String>> {
    let network = |set: usize| {
        (0..4).filter(|k| set >> k & 1 == 1).map(|k| study.stations()[k].id.clone()).collect()
    };
    (1..16_usize).filter(|set| set.count_ones() as usize == count).map(network).collect()
}

fn under_detection() -> impl Strategy<Value = (Inputs, Question)> {
    (any_inputs(), any_question(), 0.0..0.5, 0.5..8.0, 0.05..0.35).prop_map(
        |(mut inputs, mut question, cloud, power_mw, share)| {
            (inputs.cloud, inputs.least_power_mw) = (Some(Cloud::Share(cloud)), Some(power_mw));
            (question.share, question.terms.samples, question.family.max_satellites) =
                (share, Some(6000), 4);
            (inputs, question)
        },
    )
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn under_detection_the_answer_equals_siting_every_safe_design_at_every_height_and_local_time(
        (inputs, mut question) in under_detection(),
        min_separation_km in prop_oneof![Just(10.0), 2000.0..9000.0],
        max_delta_v_m_s in prop::option::of(Just(120.0)),
        sensor_altitude_km in prop::option::of(Just(1000.0)),
    ) {
        let family = &mut question.family;
        (family.altitudes_km, family.inclinations) = (vec![500.0, 1000.0], vec![Inclination::Degrees(50.0), Inclination::SunSynchronous]);
        family.node_times = ["10:00", "16:00"].map(|time| time.parse().unwrap()).into();
        (family.min_separation_km, family.max_delta_v_m_s, family.sensor_altitude_km) = (min_separation_km, max_delta_v_m_s, sensor_altitude_km);
        let members = members(&question.family, inputs.least_power_mw);
        let site = |member: &Member| (member.satellites(), highest_share(&with_orbits(&inputs, [member.orbit.clone()]).unwrap(), &question));
        let mut all: Vec<_> = members.iter().map(site).collect();
        all.extend(with_orbits(&inputs, []).map(|study| (0, highest_share(&study, &question))));

        let trade = search(&inputs, &question);
        assert_is_the_smallest(&trade, &all);
        prop_assert_eq!(trade.designs - trade.ruled_out.too_close - trade.ruled_out.too_costly, all.len());
        let sampling = trade.sampling.as_ref().unwrap();
        let is_near = |one: &&(usize, f64)| one.0 < trade.best.assessment.satellites && one.1 >= question.share - 2.0 * sampling.standard_error;
        let near = all.iter().filter(is_near).map(|one| one.0).min().filter(|_| trade.meets_target);
        prop_assert_eq!(sampling.near_miss.as_ref().map(|system| system.assessment.satellites), near);
    }

    #[test]
    fn each_sensors_answer_and_the_cheapest_of_all_equal_enumeration((inputs, mut question) in under_detection(), premium in 0.0..3.0) {
        question.count = 1;
        question.family.sensors = [0.5, 6.0].map(SensorOption::new).into();
        (question.family.sensors[0].cost, question.prices) = (premium, Some(Prices::new(2.0)));
        let mut of_station = alerts::Question::new(1, Objective::AlertShare);
        of_station.terms = question.terms;
        let members = members(&question.family, None);
        let mut meeting = Vec::new();
        for member in members.iter().map(Some).chain([None]) {
            let Some(study) = with_orbits(&inputs, member.map(|one| one.orbit.clone())) else { continue };
            for station in study.stations() {
                of_station.network = vec![station.id.clone()];
                if of_station.choose(&study, &mut Vec::new()).unwrap().network.objective >= question.share {
                    let of_satellites = member.map_or(0.0, |one| (2.0 + one.sensor.unwrap().cost) * one.satellites() as f64);
                    meeting.push((member.and_then(|one| one.sensor), of_satellites + station.cost.unwrap()));
                }
            }
        }
        let cheapest = |power_mw: Option<f64>| {
            let carries = |sensor: Option<SensorOption>| sensor.zip(power_mw).is_none_or(|(one, mw)| one.least_power_mw == mw);
            meeting.iter().filter(|one| carries(one.0)).map(|one| one.1).reduce(f64::min)
        };
        let trade = search(&inputs, &question);
        prop_assert_eq!(trade.best.cost.filter(|_| trade.meets_target), cheapest(None));
        prop_assert_eq!(trade.by_sensor.len(), 2);
        for answer in &trade.by_sensor {
            prop_assert_eq!(answer.best.as_ref().and_then(|system| system.cost), cheapest(Some(answer.least_power_mw)));
        }
    }

    #[test]
    fn a_target_that_must_survive_a_loss_equals_trying_every_network_with_every_loss(
        inputs in any_inputs(), mut question in any_question(), is_station in any::<bool>(), share in 0.1..0.5,
    ) {
        let failure = if is_station { Failure::Station } else { Failure::Satellite };
        (question.survive, question.share, question.family.max_satellites) = (Some(failure), share, 4);
        question.count = question.count.max(1 + usize::from(is_station));
        let networks = networks(&Study::load_for_trade(&inputs, &mut Vec::new()).unwrap(), question.count);
        let members = members(&question.family, None);
        let best_of = |member: Option<&Member>| {
            let shares = networks.iter().map(|network| share_after(failure, &inputs, member, network, &question.terms));
            (member.map_or(0, Member::satellites), shares.fold(0.0, f64::max))
        };
        let all: Vec<_> = members.iter().map(Some).chain(inputs.orbits.first().map(|_| None)).map(best_of).collect();
        assert_is_the_smallest(&search(&inputs, &question), &all);
    }

    #[test]
    fn the_shares_after_a_loss_are_those_of_leaving_each_out_in_turn((inputs, question) in under_detection(), is_perfect in any::<bool>()) {
        let mut inputs = inputs;
        if is_perfect {
            (inputs.cloud, inputs.least_power_mw) = (None, None);
        }
        let best = search(&inputs, &question).best;
        let is_best = |member: &Member| member.orbit.walker == best.walker && Some(member.orbit.orbit.inclination_deg) == best.inclination_deg;
        let member = members(&question.family, None).into_iter().find(is_best);
        for (failure, share) in [(Failure::Satellite, best.share_with_a_satellite_lost), (Failure::Station, best.share_with_a_station_lost)] {
            assert_near(share.unwrap(), share_after(failure, &inputs, member.as_ref(), &best.assessment.stations, &question.terms), 1e-9);
        }
    }

    #[test]
    fn workers_and_earlier_searches_change_no_answer_under_the_options((inputs, mut question) in under_detection(), survives in any::<bool>()) {
        question.family.sensors = [1.0, 5.0].map(SensorOption::new).into();
        question.family.inclinations[1] = Inclination::SunSynchronous;
        question.survive = survives.then_some(Failure::Satellite);
        let study = Study::load_for_trade(&inputs, &mut Vec::new()).unwrap();
        let helpers = |batch: &DesignBatch| {
            let sent: DesignBatch = serde_json::from_value(serde_json::json!(batch)).unwrap();
            Ok((0..3).flat_map(|part| question.evaluate_batch(&study, &sent, part, 3).unwrap()).collect())
        };
        let shared = question.search_with(&study, &[], Some(&helpers), &mut Vec::new()).unwrap();
        let resumed = question.search(&study, &shared.tried, &mut Vec::new()).unwrap();
        let alone = serde_json::json!(search(&inputs, &question));
        prop_assert_eq!((&serde_json::json!(shared), &serde_json::json!(resumed)), (&alone, &alone));
    }
}

const STUDY: &str = "--region California --grid-km 150 --days 2 --start 2026-07-10 --stations builtin:world --provider AWS";
const REALISTIC: &str = "--cloud 0.2 --least-power-mw 1 --starts afternoon --samples 20000";

fn trade(desk: &Desk, flags: &str) -> Value {
    desk.json(&format!("trade --fresh {STUDY} --within 180 {flags}"))
}

#[test]
fn the_local_time_is_searched_where_the_time_of_day_matters() {
    let desk = Desk::new();
    let plane = "--swath-km 1500 --inclinations sso --max-planes 1 --max-satellites 8 --share 0.2";
    let any_time = trade(&desk, &format!("{plane} {REALISTIC}"));
    assert_eq!(any_time["designs"], 8 * 12);
    // The plane is over California at about 16:00 with its node at 16:00 or at 04:00.
    assert!(
        ["02:00", "04:00", "14:00", "16:00", "18:00"]
            .contains(&any_time["best"]["node_time"].as_str().unwrap())
    );
    desk.expect(
        1,
        &format!("trade --fresh {STUDY} --within 180 {plane} {REALISTIC} --node-times 10:00,08:30"),
    );
    assert_eq!(
        trade(&desk, &format!("{plane} --lighting day --share 0.1").replace("--share 0.2", ""))["designs"],
        8 * 12
    );
    assert_eq!(trade(&desk, &format!("{plane} --cloud 0.1 --samples 800"))["designs"], 8);
}

#[test]
fn the_answers_orbit_carries_its_sensor_to_coverage() {
    let desk = Desk::new();
    let flags = format!(
        "{REALISTIC} --altitudes 800 --sensor-altitude-km 400 --field-of-view-deg 100 --share 0.4 --max-satellites 8 --inclinations sso --node-times 15:00"
    );
    let best = &trade(&desk, &flags)["best"];
    // The edge is 50° from the nadir, and 9.57° from it at the Earth's centre.
    assert_near(number(&best["swath_km"]), 2128.0, 2.0);
    assert_eq!(best["least_power_mw"], 4.0);
    let network: String = best["stations"]
        .as_array()
        .unwrap()
        .iter()
        .map(|id| format!(" --network '{}'", id.as_str().unwrap()))
        .collect();
    let coverage = desk.json(&format!(
        "coverage --within 180 --samples 20000 --orbit {}{network}",
        best["orbit"].as_str().unwrap()
    ));
    assert!(
        coverage.as_object().unwrap().iter().all(|(key, value)| best[key] == *value),
        "{coverage}\n{best}"
    );
    assert_ne!(best["objective"], best["alerted_within_share"]);
}

#[test]
fn a_target_above_the_ceiling_is_named_with_its_limit_and_not_searched_for() {
    let desk = Desk::new();
    for (flags, limit) in
        [("--cloud 0.4", "Cloud is the limit"), ("--least-power-mw 200", "The sensor is the limit")]
    {
        let line = format!(
            "trade --fresh {STUDY} --swath-km 1500 --max-satellites 20 --samples 8000 --format csv {flags}"
        );
        let (text, said) = desk.expect(1, &line);
        assert!(
            said.contains("above the ceiling") && text.contains(limit) && !text.contains("proved"),
            "{text}"
        );
        assert!(desk.rows("out/trade.csv").len() <= 24);
        let stored: Value =
            serde_json::from_str(&desk.expect(1, &format!("{line} --json")).0).unwrap();
        assert_near(
            number(&stored["ceiling_share"]),
            number(&stored["best"]["ceiling_share"]),
            1e-9,
        );
        assert_eq!(
            desk.json("report")["decisions"][0]["answer"],
            "No constellation can meet the target"
        );
    }
}

#[test]
fn a_smaller_design_that_sampling_cannot_rule_out_is_named() {
    let desk = Desk::new();
    let flags = format!("--swath-km 1500 {REALISTIC} --inclinations 50 --max-satellites 10");
    let first = trade(&desk, &format!("{flags} --share 0.5"));
    let just_above = number(&first["best"]["objective"]) + 0.001;
    let second = trade(&desk, &format!("{flags} --share {just_above}"));
    assert_eq!(second["sampling"]["near_miss"]["orbit"], first["best"]["orbit"]);
    let (text, _) =
        desk.expect(0, &format!("trade {STUDY} --within 180 {flags} --share {just_above}"));
    assert!(
        text.contains("Sampling cannot tell it from a smaller design")
            && text.contains("for a sample of")
    );
}

#[test]
fn each_design_has_its_life_and_heights_that_cost_too_much_are_ruled_out() {
    let desk = Desk::new();
    let family = "--swath-km 1500 --inclinations 50 --max-satellites 8 --share 0.7";
    let said =
        |flags: &str| desk.expect(0, &format!("trade {STUDY} --within 180 {family} {flags}")).0;
    assert!(said("--altitudes 400").contains("needs propulsion, or it comes down in"));
    assert!(said("--altitudes 700").contains("needs propulsion, or it stays up"));
    assert!(said("--altitudes 500 --mission-years 1").contains("need no propulsion"));
    let light =
        trade(&desk, &format!("{family} --altitudes 400,600,900 --max-delta-v 100 --format csv"));
    assert!(light["best"]["altitude_km"] == 600.0 && light["ruled_out"]["too_costly"] == 2 * 56);
    for row in desk.rows("out/trade.csv").iter().filter(|row| row["satellites"] != "1") {
        assert!(row["min_separation_km"].parse::<f64>().unwrap() >= 10.0);
        assert_eq!(row["disposal_m_s"].parse(), Ok(number(&light["best"]["disposal_m_s"])));
    }
    let heavy = trade(&desk, &format!("{family} --altitudes 600 --mass 200"));
    assert_near(
        number(&heavy["best"]["lifetime_years"]) / number(&light["best"]["lifetime_years"]),
        2.0,
        1e-9,
    );
    desk.refuses(
        1,
        &format!("trade {family} --altitudes 400,900 --max-delta-v 100 --mass 100"),
        &["cheapest, 900 km"],
    );
}

#[test]
fn the_later_test_covers_another_season_if_the_map_has_one() {
    let desk = Desk::new();
    let flags = "--swath-km 1500 --inclinations 50 --max-satellites 8 --share 0.6 --samples 8000 --cloud map.csv";
    for (header, values, spans) in
        [("DJF,MAM,JJA,SON", "70,40,10,40", 5), ("cloud", "10", 4), ("JJA", "10", 4)]
    {
        desk.write("map.csv", format!("lat,lon,{header}\n30,-120,{values}\n45,-120,{values}\n"));
        let held_out = trade(&desk, flags)["best"]["held_out"].clone();
        assert_eq!(held_out["shares"].as_array().unwrap().len(), spans);
        if spans == 5 {
            assert_eq!(held_out["starts"][4], "2027-01-09T00:00:00Z");
            assert!(number(&held_out["shares"][4]) < 0.6 * number(&held_out["shares"][3]));
        }
    }
}

#[test]
fn sensors_need_no_other_setting_and_their_study_is_not_stale_in_the_report() {
    let desk = Desk::new();
    let flags = "--swath-km 1500 --inclinations 50 --max-satellites 12 --share 0.6 --samples 8000 --sensors 1,10,1000";
    let answer = trade(&desk, &format!("{flags} --satellite-cost 1 --sensor-costs 9,0,0"));
    let sizes: Vec<Option<f64>> =
        (0..3).map(|k| answer["by_sensor"][k]["best"]["satellites"].as_f64()).collect();
    assert!(
        sizes[0] < sizes[1] && sizes[2].is_none() && answer["best"]["least_power_mw"] == 10.0,
        "{sizes:?}"
    );
    desk.json("report");
    let page = desk.read("out/report.html");
    assert!(page.contains("none meets the target") && !page.contains("earlier inputs"));
}

#[test]
fn impossible_options_are_refused_and_idle_ones_are_named() {
    let desk = Desk::with_fires();
    for (flags, parts) in [
        (
            "--sensors 1,3 --sensor-costs 5 --satellite-cost 1",
            &["one of --sensor-costs for each"][..],
        ),
        ("--sensors 1,3 --sensor-costs 5,1", &["--satellite-cost"]),
        ("--sensors 0", &["least power"]),
        ("--field-of-view-deg 140", &["wider than the Earth", "at most 132°"]),
        ("--node-times 25:00", &["HH:MM"]),
        ("--survive station --count 1", &["raise --count"]),
        ("--min-separation -1", &["separation"]),
        ("--mission-years -1", &["mission"]),
    ] {
        desk.refuses(2, &format!("trade --targets fires.csv {flags}"), parts);
    }
    let easy = "trade --fresh --targets fires.csv --days 1 --share 0.01 --max-satellites 2";
    desk.refuses(
        0,
        &format!("{easy} --inclinations 60 --node-times 10:00"),
        &["--node-times without sso"],
    );
    desk.refuses(
        0,
        &format!("{easy} --field-of-view-deg 90 --swath-km 900"),
        &["--swath-km beside"],
    );
    assert!(
        !desk.expect(0, &format!("{easy} --mass 50 --min-separation 99999")).1.contains("no use")
    );
}
