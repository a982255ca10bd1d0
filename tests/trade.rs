//! `trade`, as a command.

use serde_json::Value;

use crate::support::{Desk, assert_near, number};

const STUDY: &str = "--region California --grid-km 150 --swath-km 2000 --days 2 --stations builtin:world --provider AWS";
const TRADE: &str =
    "trade --within 120 --share 0.9 --count 1 --inclinations 50,sso --max-satellites 14";

fn network(system: &Value) -> String {
    let stations = system["stations"].as_array().unwrap().iter();
    stations.map(|id| format!(" --network '{}'", id.as_str().unwrap())).collect()
}

#[test]
fn the_answer_gives_the_same_figures_in_coverage_site_and_the_report() {
    let desk = Desk::new();
    let trade = desk.json(&format!("{TRADE} {STUDY} --format csv"));
    let (best, orbit) = (&trade["best"], trade["best"]["orbit"].as_str().unwrap());
    assert!(trade["meets_target"] == true && trade["proved"] == true && trade["flying"] == 0);
    let rows = desk.rows("out/trade.csv");
    assert_eq!(rows.iter().find(|row| row["orbit"] == orbit).unwrap()["outcome"], "meets");
    let smaller = rows
        .iter()
        .filter(|row| row["satellites"].parse::<f64>().unwrap() < number(&best["satellites"]));
    assert!(
        smaller.clone().count() > 10
            && smaller.into_iter().all(|row| row["outcome"] == "falls short")
    );

    let alone = desk.json("report")["decisions"].clone();
    let page = desk.read("out/report.html");
    assert!(
        page.contains("Which constellation?")
            && page.contains("trade-frontier")
            && page.contains("alert-map")
    );
    assert!(!page.contains("polar-600") && page.contains("assumed to detect"));
    assert_eq!(desk.json(&format!("report --orbit {orbit}"))["decisions"], alone);

    let coverage = desk.json(&format!("coverage --orbit {orbit} --within 120 {}", network(best)));
    assert!(
        coverage.as_object().unwrap().iter().all(|(key, value)| best[key] == *value),
        "{coverage}"
    );
    let site = desk.json("site --objective alert-share --within 120 --count 1");
    assert_eq!(
        (&site["objective"], &site["stations"]),
        (&best["alerted_within_share"], &best["stations"])
    );

    // The folder now remembers that orbit, and it is still no satellite that flies.
    let (again, notes) = desk.expect(0, &format!("{TRADE} --json"));
    assert!(
        serde_json::from_str::<Value>(&again).unwrap() == trade
            && notes.contains("do not count as flying")
    );
}

#[test]
fn the_held_out_shares_are_those_of_the_same_satellites_at_later_starts() {
    let desk = Desk::new();
    let best = &desk.json(&format!("{TRADE} {STUDY} --start 2026-07-10"))["best"];
    let held_out = &best["held_out"];
    assert_eq!(held_out["starts"][3], "2026-07-18T00:00:00Z");
    let orbit = format!("{},epoch=2026-07-10", best["orbit"].as_str().unwrap());
    let later = desk.json(&format!(
        "coverage --orbit {orbit} --start 2026-07-18 --within 120 {}",
        network(best)
    ));
    assert_near(number(&held_out["shares"][3]), number(&later["alerted_within_share"]), 1e-9);
    assert!(desk.expect(0, &format!("{TRADE} --start 2026-07-10")).0.contains("later start times"));
}

#[test]
fn satellites_that_are_given_are_added_to() {
    let desk = Desk::new();
    let best = &desk.json(&format!("{TRADE} {STUDY}"))["best"];
    let orbit = best["orbit"].as_str().unwrap();
    let nothing = desk.json(&format!("{TRADE} --orbit {orbit}"));
    assert!(nothing["best"]["satellites"] == 0 && nothing["best"]["orbit"].is_null());
    assert_eq!(nothing["flying"], best["satellites"]);
    assert_eq!(desk.json("report")["decisions"][0]["answer"], "No new satellite");

    desk.write("iss.tle", crate::commands::ISS);
    let added = &desk.json(&format!("{TRADE} --elements iss.tle"))["best"];
    let both = format!("--elements iss.tle --orbit {}", added["orbit"].as_str().unwrap());
    let coverage = desk.json(&format!("coverage {both} --within 120 {}", network(added)));
    assert_eq!(
        (&coverage["looks"], &coverage["alert_min"]),
        (&added["looks"], &added["alert_min"])
    );
}

#[test]
fn neither_the_answer_nor_the_table_depends_on_the_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let desk = Desk::new();
        (
            desk.json(&format!("{TRADE} {STUDY} --threads {threads} --format csv")),
            desk.read("out/trade.csv"),
        )
    });
    assert_eq!(one, three);
}

#[test]
fn a_stopped_search_says_what_is_left_and_a_rerun_goes_on() {
    let (desk, line) = (Desk::new(), format!("{TRADE} {STUDY}"));
    let stopped = desk.json(&format!("{line} --time-limit 0"));
    assert!(stopped["stopped_early"] == true && stopped["proved"] == false);
    assert!(
        number(&stopped["unsearched"]["designs"]) > 10.0 && stopped["best"]["orbit"].is_string()
    );
    let (text, notes) = desk.expect(0, &format!("{line} --time-limit 0"));
    assert!(
        text.contains("Not searched")
            && !text.contains("proved")
            && notes.contains("going on from"),
        "{text}"
    );
    assert_eq!(desk.json(&line), Desk::new().json(&line));
    // Other terms make what is known of the designs void.
    assert!(!desk.expect(0, &format!("{line} --processing-min 5")).1.contains("going on from"));
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_keeps_the_best_so_far() {
    let desk = Desk::new();
    let line =
        "trade --region land --grid-km 800 --swath-km 500 --days 2 --max-satellites 300 --json";
    let trade: Value =
        serde_json::from_slice(&crate::operators::interrupted(&desk, line).stdout).unwrap();
    assert!(trade["stopped_early"] == true && desk.path("out/trade.parquet").exists());
}

#[test]
fn when_nothing_meets_the_target_the_limit_to_ease_is_named() {
    let desk = Desk::new();
    let line = "trade --swath-km 3000 --days 1 --max-satellites 6 --within 200 --share 0.97 --inclinations 50";
    for (flags, limit) in [
        ("--region Finland --grid-km 200", "--inclinations"),
        ("--region Brazil --grid-km 500 --max-planes 1", "--max-planes"),
    ] {
        let (text, _) = desk.expect(1, &format!("{line} {flags}"));
        assert!(text.contains("NOT met") && text.contains(limit), "{text}");
    }
    let easy = "trade --swath-km 5000 --days 1 --max-satellites 12 --within 45 --share 0.8 --inclinations 0 --count 1";
    desk.write("ring.csv", "name,lat,lon\na,0.1,0.1\nb,0.1,120\nc,0.1,-120\n");
    desk.write("one.csv", "name,lat,lon\na,0.1,0.1\n");
    for (stations, limit) in [("ring.csv", "Raise --count"), ("one.csv", "--relay-min")] {
        let (text, _) = desk.expect(1, &format!("{easy} --targets ring.csv --stations {stations}"));
        assert!(text.contains(limit), "{text}");
    }
    assert_eq!(
        desk.json("report")["decisions"][0]["answer"],
        "None of those searched meets the target"
    );
}

#[test]
fn run_includes_a_trade_only_when_the_study_asks() {
    let desk = Desk::with_fires();
    let quick = "[inputs]\ntargets = ['fires.csv']\ndays = 1\n[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n[constellation]\ncollect_days = 2\n";
    desk.write("quick.toml", quick);
    assert!(desk.json("run --config quick.toml").get("trade").is_none());
    let trade = "[coverage]\nwithin_min = 200\n[trade]\nshare = 0.8\ninclinations_deg = [65, 'sso']\nmax_satellites = 6\n";
    desk.write("quick.toml", format!("{quick}{trade}"));
    let run = desk.json("run --config quick.toml");
    assert!(run["trade"]["flying"] == 0 && run["trade"] == desk.json("trade --config quick.toml"));
    let page = desk.read("out/report.html");
    assert!(page.contains("Which constellation?") && !page.contains("earlier inputs"));
}

#[test]
fn impossible_questions_are_refused_with_their_mend() {
    let desk = Desk::with_fires();
    for (flags, parts) in [
        ("--share 95", &["give 0.95"][..]),
        ("--inclinations polar", &["sso"]),
        ("--altitudes 7000", &["sun-synchronous"]),
        ("--altitudes 50", &["not an altitude"]),
        ("--altitudes 300,900 --swath-km 5000", &["wider than the horizon from 300 km"]),
        ("--max-satellites 0", &["no design"]),
        ("--max-satellites 5000", &["too many designs"]),
        ("--count 0", &["chooses no station"]),
        ("--plane-cost 3", &["--satellite-cost"]),
        ("--require Eglinn", &["nearest is \"Eglin\""]),
        ("--satellite AURA", &["no satellite"]),
    ] {
        desk.refuses(2, &format!("trade --targets fires.csv {flags}"), parts);
    }
    // The built-in satellite plays no part, so its horizon is no limit.
    desk.expect(
        1,
        "trade --altitudes 2000 --swath-km 7000 --max-satellites 1 --days 1 --targets fires.csv",
    );
}
