//! The page as a file. python/tests/test_page.py drives it in a browser.

use serde_json::Value;

use crate::support::{Desk, assert_near, number};

const HOSTILE: &str = "<script>alert(1)</script>\"'&\u{1}";

/// A report of siting alone, with hostile names for a station, a fire and the satellite.
fn hostile_desk() -> Desk {
    let (desk, quoted) = (Desk::new(), HOSTILE.replace('"', "\"\""));
    desk.write("fires.csv", format!("name,lat,lon\n\"{quoted} fire\",-17,179.9\nwest,-18,-179\n"));
    desk.write("stations.csv", format!("name,lat,lon\n\"{quoted}\",-77.8,166.7\nspare,21,-158\n"));
    desk.write(
        "sat.tle",
        crate::commands::ISS.replace("ISS (ZARYA)", HOSTILE).replace(" 51.6416", " 97.6416"),
    );
    desk.json("site --targets fires.csv --stations stations.csv --elements sat.tle --days 2 --objective timely --curve");
    desk.json("report");
    desk
}

/// The map's data and the code.
fn has_only_our_scripts(page: &str) -> bool {
    page.matches("<script").count() == 2 && page.matches("</script").count() == 2
}

fn map_data(page: &str) -> Value {
    let data = page.split("id=\"map-data\">").nth(1).unwrap().split("</script>").next().unwrap();
    serde_json::from_str(data).unwrap()
}

#[test]
fn names_stay_text_in_the_page_and_in_every_figure() {
    let desk = hostile_desk();
    let page = desk.read("out/report.html");
    assert!(has_only_our_scripts(&page) && page.contains("&lt;script&gt;"));
    assert!(map_data(&page)["stations"][0]["name"].as_str().unwrap().starts_with("<script>"));
    assert!(
        !page.contains("src=") && !page.contains("href=") && !page.contains("@import"),
        "it needs no other file"
    );
    assert!(
        page.contains("Ground stations") && !page.contains("The burn plan"),
        "it shows the stages that have run"
    );
    let mut named = 0;
    for entry in std::fs::read_dir(desk.path("out/figures")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let svg = roxmltree::Document::parse(&text).unwrap();
        assert!(svg.descendants().all(|node| node.tag_name().name() != "script"));
        named += usize::from(
            svg.descendants().any(|node| node.text().is_some_and(|text| text.contains("<script>"))),
        );
    }
    assert_eq!(named, 2);
    let chosen = desk.json("site --objective timely")["stations"].clone();
    assert_eq!(
        desk.json("site --stations out/network.geojson --objective timely")["stations"],
        chosen
    );
}

/// The corners of the first path in the map that has this fill or stroke.
fn corners(map: &str, attribute: (&str, &str)) -> Vec<Vec<(f64, f64)>> {
    let svg = roxmltree::Document::parse(map).unwrap();
    let is_wanted = |node: &roxmltree::Node| node.attribute(attribute.0) == Some(attribute.1);
    let data = svg.descendants().find(is_wanted).unwrap().attribute("d").unwrap();
    let points = |part: &str| {
        part.split(' ')
            .map(|word| word.parse().unwrap())
            .collect::<Vec<f64>>()
            .chunks(2)
            .map(|pair| (pair[0], pair[1]))
            .collect()
    };
    data.split('M').skip(1).map(points).collect()
}

#[test]
fn the_map_is_whole_across_the_date_line_and_over_the_pole() {
    let map = hostile_desk().read("out/figures/map.svg");
    let steps = corners(&map, ("stroke", "#009e73")).into_iter().flat_map(|line| {
        line.windows(2).map(|pair| (pair[0].0 - pair[1].0).abs()).collect::<Vec<_>>()
    });
    assert!(steps.fold(0.0, f64::max) < 60.0, "no ground track streaks across the map");
    // The station's footprint takes in the south pole, so it is a band along the whole lower edge.
    let cap = corners(&map, ("fill-opacity", ".12")).concat();
    let rim = corners(&map, ("stroke-width", "1.3")).concat();
    assert!(rim.iter().all(|point| point.1 < 478.0), "no seam runs to the pole");
    let lowest = cap.iter().map(|point| point.1).fold(0.0, f64::max);
    let along_edge = || cap.iter().filter(|point| point.1 == lowest).map(|point| point.0);
    assert!(lowest == 478.0 && along_edge().any(|x| x <= 52.0) && along_edge().any(|x| x >= 992.0));
}

#[test]
fn thousands_of_targets_make_a_small_page_and_old_results_are_marked() {
    let desk = Desk::with_fires();
    desk.write("earth.csv", "name,lat,lon,radius_km\neast,0,90,10000\nwest,0,-90,10000\n");
    desk.json("site --targets fires.csv --days 0.2");
    desk.json("access --risk-areas earth.csv --draws 60000 --targets builtin:hurricanes");
    let before = desk.modified("out/download.parquet");
    desk.json("report");
    let page = desk.read("out/report.html");
    assert!(
        page.len() < 5_000_000
            && page.contains("60000 synthetic fires")
            && page.contains("made from earlier inputs")
    );
    assert_eq!(desk.modified("out/download.parquet"), before);
}

#[test]
fn a_network_that_was_given_is_not_called_the_best() {
    let desk = Desk::with_fires();
    assert!(
        !desk.expect(0, "site --targets fires.csv --days 1 --network Eglin").0.contains("optimal")
    );
    desk.json("report");
    assert!(desk.read("out/report.html").contains("Given, not chosen"));
}

#[test]
fn the_shaded_maps_keep_names_as_text_and_the_page_states_its_assumption() {
    let desk = hostile_desk();
    desk.json("site --objective alert --count 1 --forbid spare --region Fiji --swath-km 2000");
    desk.json("site --objective alert --count 2 --region Antarctica --grid-km 300 --curve");
    desk.json("report");
    let page = desk.read("out/report.html");
    assert!(has_only_our_scripts(&page) && !page.contains("href="));
    for part in ["How soon is a fire reported?", "assumed to detect", "best for the mean alert"] {
        assert!(page.contains(part), "{part}");
    }
    for name in ["alert-map", "wait-map", "alert-distribution", "revisit-latitude", "alert-curve"] {
        roxmltree::Document::parse(&desk.read(&format!("out/figures/{name}.svg"))).unwrap();
    }
    assert!(desk.read("out/figures/alert-map.svg").contains("&lt;script&gt;"));
    assert!(desk.read("out/network.geojson").contains("script"));
}

#[test]
fn the_headline_is_no_promise_where_fires_go_unreported() {
    let desk = Desk::new();
    let headline = |flags: &str| {
        desk.json(&format!("coverage --swath-km 3000 --days 2 --stations builtin:world {flags}"));
        desk.json("report")["decisions"][0]["answer"].as_str().unwrap().to_owned()
    };
    assert!(headline("--region Chile").starts_with("95% of fires are reported within"));
    let equatorial = "--orbit altitude_km=600,inclination_deg=10";
    assert!(headline(&format!("{equatorial} --region Chile")).ends_with("are not reported"));
    assert_eq!(headline("--region Finland"), "No fire is reported in the time studied");
}

/// The text of each design's card, and its command.
fn designs(page: &str) -> Vec<(&str, &str)> {
    let cards = page.split("<article class=\"design").skip(1);
    let split = |card| {
        let (text, command) = str::split_once(card, "<code>blastoff ").unwrap();
        (text, command.split("</code>").next().unwrap())
    };
    cards.map(split).collect()
}

fn run_command(desk: &Desk, command: &str) -> Value {
    desk.json(&command.replace("&#x2f;", "/"))
}

#[test]
fn each_design_of_a_trade_is_reproduced_by_its_command() {
    for flying in ["", "--orbit altitude_km=700,inclination_deg=60"] {
        let desk = Desk::new();
        let trade = desk.json(&format!(
            "trade --out . --region Portugal --grid-km 100 --days 1 --swath-km 2000 --within 200 \
             --processing-min 2 --share 0.5 --cloud 0.2 --samples 4000 --max-satellites 6 {flying}"
        ));
        desk.json("report --out .");
        let page = desk.read("report.html");
        let all = designs(&page);
        assert!(all.len() > 3);
        for (card, command) in all {
            let again = run_command(&desk, command);
            let share = format!("{:.1}", 100.0 * number(&again["alerted_within_share"]));
            assert!(card.contains(&share[..share.len() - 2]), "{share} is not in {card}");
            let mut systems = trade["frontier"].as_array().unwrap().iter().chain([&trade["best"]]);
            let is_it = |system: &Value| {
                (number(&system["alerted_within_share"]) - number(&again["alerted_within_share"]))
                    .abs()
                    < 1e-9
            };
            assert!(systems.any(is_it), "{command}");
        }
    }
}

#[test]
fn each_response_of_a_system_is_reproduced_by_its_command() {
    let desk = Desk::with_fires();
    let system = desk.json(
        "system --out . --targets fires.csv --days 4 --scenarios 4 --seed 5 --buffer 300 --passes 1 \
         --max-miss 50,200",
    );
    desk.json("report --out .");
    let page = desk.read("report.html");
    let all = designs(&page);
    assert_eq!(all.len(), 3);
    for (_, command) in all {
        for again in run_command(&desk, command)["responses"].as_array().unwrap() {
            let mut before = system["responses"].as_array().unwrap().iter();
            let before = before.find(|one| one["max_miss_km"] == again["max_miss_km"]).unwrap();
            for key in ["expected_download", "expected_delta_v_m_s"] {
                assert_near(number(&again[key]), number(&before[key]), 1e-6);
            }
        }
    }
    let events = &map_data(&page)["examples"][0]["events"];
    assert_eq!(events.as_array().unwrap().last().unwrap()["kind"], "alert");
}

#[test]
fn a_hundred_satellites_over_all_land_make_a_page_under_five_megabytes() {
    let desk = Desk::new();
    desk.json(
        "coverage --region land --grid-km 98 --stations builtin:world --swath-km 1500 --days 1 \
         --follow-hours 0 --orbit walker=100/10/1,altitude_km=600,inclination_deg=70",
    );
    desk.json("report");
    let page = desk.read("out/report.html");
    let count = |key: &str| map_data(&page)[key].as_array().unwrap().len();
    assert!(count("cells") > 15_000 && count("satellites") == 100);
    assert!(page.len() < 5_000_000, "{}", page.len());
    assert!((1..=5).contains(&page.matches("class=\"comparison\"").count()));
}
