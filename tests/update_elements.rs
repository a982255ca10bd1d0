//! Downloads, against a server on the loopback address only.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use crate::commands::ISS;
use crate::formats::elements::omm_forms;
use crate::support::Desk;

const UNCHANGED: &str = "GP data has not updated since your last successful\ndownload of GROUP=x at 2026-03-27 08:11:36 UTC.";

/// Gives each reply in turn, and notes what was asked.
struct Server {
    url: String,
    asked: Arc<Mutex<Vec<String>>>,
}

impl Server {
    fn new(replies: Vec<(u16, String)>) -> Self {
        let (listener, asked) =
            (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(Mutex::new(Vec::new())));
        let (url, log) =
            (format!("http://{}/gp.php", listener.local_addr().unwrap()), asked.clone());
        let moved = url.clone();
        std::thread::spawn(move || {
            for ((status, body), stream) in replies.into_iter().zip(listener.incoming().flatten()) {
                let lines: Vec<String> = BufReader::new(&stream)
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty())
                    .collect();
                log.lock().unwrap().push(lines[0].split(' ').nth(1).unwrap().to_owned());
                let head = format!(
                    "HTTP/1.1 {status} X\r\nLocation: {moved}\r\nContent-Length: {}\r\nConnection: close",
                    body.len()
                );
                write!(&stream, "{head}\r\n\r\n{body}").unwrap();
            }
        });
        Self { url, asked }
    }

    fn update(&self, desk: &Desk, status: i32, flags: &str) -> String {
        let (stdout, stderr) =
            desk.expect(status, &format!("update-elements --url {} {flags}", self.url));
        stdout + &stderr
    }

    fn asked(&self) -> Vec<String> {
        self.asked.lock().unwrap().clone()
    }
}

#[test]
fn numbers_and_groups_become_one_usable_file_and_are_not_asked_for_twice() {
    let [json, csv, _, kvn] = omm_forms();
    for (extension, reply) in [("json", json), ("csv", csv), ("kvn", kvn), ("tle", ISS.to_owned())]
    {
        let (desk, server) = (
            Desk::with_fires(),
            Server::new(vec![
                (200, reply.clone()),
                (200, reply.replace("25544", "25545")),
                (200, reply),
            ]),
        );
        let flags = format!("--catalogue 25544 --group stations --output new.{extension}");
        assert!(server.update(&desk, 0, &flags).contains("2 element sets"));
        assert!(server.update(&desk, 0, &flags).contains("two hours"));
        let format = extension.to_uppercase();
        assert_eq!(
            server.asked(),
            [
                format!("/gp.php?CATNR=25544&FORMAT={format}"),
                format!("/gp.php?GROUP=stations&FORMAT={format}")
            ]
        );
        assert_eq!(
            desk.json(&format!("access --elements new.{extension} --targets fires.csv --days 1"))["satellites"],
            2
        );
    }
}

#[test]
fn a_file_is_refreshed_in_place_and_what_it_alone_held_is_kept() {
    let (desk, newer) = (Desk::new(), ISS.replace("08264", "08270"));
    desk.write("mine.tle", ISS);
    let server = Server::new(vec![(200, newer.clone()), (200, ISS.replace("25544", "20580"))]);
    server.update(&desk, 0, "--elements mine.tle");
    assert_eq!(
        (desk.read("mine.tle"), desk.path("mine.tle.kept-1").exists()),
        (newer.clone(), false)
    );
    server.update(&desk, 0, "--elements mine.tle --catalogue 20580");
    assert_eq!(desk.read("mine.tle.kept-1"), newer);
}

#[test]
fn a_bad_reply_stops_the_download_and_leaves_the_old_file() {
    let cases = [
        (200, "No GP data found", 2, "No GP data found"),
        (404, "No GP data found", 2, "No GP data found"),
        (200, "Invalid query: \"GROUP=x\"", 2, "Invalid query"),
        (403, UNCHANGED, 1, "nothing newer"),
        (403, "Forbidden", 1, "two hours"),
        (301, "", 1, "moved"),
        (500, "oops", 1, "500"),
        (200, "<html><p>Sign in</html>", 1, "no file was changed"),
        (200, &ISS[..100], 1, "cut off"),
        (200, "", 1, "empty"),
        (200, &ISS.replace("25544", "11111"), 1, "another satellite"),
    ];
    for (code, body, status, part) in cases {
        let (desk, server) = (Desk::new(), Server::new(vec![(code, body.to_owned()); 3]));
        desk.write("mine.tle", ISS);
        let said = server.update(&desk, status, "--elements mine.tle --catalogue 25544,28376");
        assert!(said.contains(part), "{said}");
        let again = server.update(&desk, status, "--elements mine.tle --catalogue 25544,28376");
        assert!(again.contains(part) && again.contains("not asked again until"), "{again}");
        assert_eq!((desk.read("mine.tle").as_str(), server.asked().len()), (ISS, 1));
    }
    let server = Server::new(Vec::new());
    for flags in [
        "--satellite AURA",
        "--group a&b",
        "--catalogue 0",
        &format!("--catalogue {}", (1..60).map(|k| k.to_string()).collect::<Vec<_>>().join(",")),
    ] {
        server.update(&Desk::new(), 2, flags);
    }
}

#[test]
fn with_no_query_it_downloads_the_studys_satellites_or_eo_1_and_aura() {
    let replies =
        ["26619", "28376", "25544"].map(|number| (200, omm_forms()[0].replace("25544", number)));
    let (server, bare, studied) = (Server::new(replies.into()), Desk::new(), Desk::with_fires());
    assert!(server.update(&bare, 0, "").contains("2 element sets"));
    studied.write("mine.tle", ISS);
    studied.json("access --elements mine.tle --targets fires.csv --days 1");
    server.update(&studied, 0, "");
    assert_eq!(server.asked()[2], "/gp.php?CATNR=25544&FORMAT=JSON");
    assert!(studied.read("mine.tle") == ISS && studied.path("out/elements.json").exists());
}

fn set_of(number: &str) -> (u16, String) {
    (200, omm_forms()[0].replace("25544", number))
}

#[test]
fn each_query_is_sent_once_whatever_it_is_asked_with() {
    let desk = Desk::new();
    let server = Server::new(vec![
        set_of("44713"),
        (200, "Invalid query".to_owned()),
        set_of("77"),
        set_of("5"),
    ]);
    server.update(&desk, 2, "--group starlink --group starlnik --output a.json");
    assert!(server.update(&desk, 0, "--group starlink --output a.json").contains("1 element set"));
    let said = server.update(&desk, 0, "--catalogue 77 --group STARLINK --output a.json");
    assert!(said.contains("2 element sets") && said.contains("1 of 2 queries"), "{said}");
    assert!(server.update(&desk, 0, "--catalogue 5,77 --output b.json").contains("2 element sets"));
    let terms: Vec<String> =
        server.asked().iter().map(|url| url[8..url.find('&').unwrap()].to_owned()).collect();
    assert_eq!(terms, ["GROUP=starlink", "GROUP=starlnik", "CATNR=77", "CATNR=5"]);
}

#[test]
fn nothing_newer_is_a_success_only_if_all_that_was_asked_for_is_at_hand() {
    let (desk, unchanged) = (Desk::new(), (403, UNCHANGED.to_owned()));
    let server = Server::new(vec![
        set_of("44713"),
        set_of("77"),
        unchanged.clone(),
        unchanged.clone(),
        unchanged,
    ]);
    server.update(&desk, 0, "--group starlink --output a.json");
    let mut receipt: serde_json::Value =
        serde_json::from_slice(&desk.bytes("a.json.receipt")).unwrap();
    let earlier = serde_json::json!(chrono::Utc::now() - chrono::TimeDelta::hours(3));
    receipt["time"] = earlier.clone();
    receipt["replies"][0]["time"] = earlier;
    desk.write("a.json.receipt", receipt.to_string());
    assert!(
        server
            .update(&desk, 0, "--catalogue 77 --group starlink --output a.json")
            .contains("2 element sets")
    );
    server.update(&desk, 1, "--group weather --output a.json");
    assert!(server.update(&desk, 0, "--catalogue 44713 --output a.json").contains("nothing newer"));
    assert_eq!(server.asked().len(), 5);
}

#[test]
fn a_receipt_with_no_replies_still_spares_its_query() {
    let (desk, server) = (Desk::new(), Server::new(vec![set_of("77")]));
    let content = set_of("44713").1;
    let url = format!("{}?GROUP=starlink&FORMAT=JSON", server.url);
    let hash = blastoff::study::sha256(content.as_bytes());
    desk.write("a.json", content);
    desk.write("a.json.receipt", serde_json::json!({"format_version": 1, "urls": [url], "time": chrono::Utc::now(), "sha256": hash}).to_string());
    assert!(
        server
            .update(&desk, 0, "--catalogue 77 --group starlink --output a.json")
            .contains("2 element sets")
    );
}

#[cfg(unix)]
#[test]
fn a_link_and_a_files_mode_are_kept_and_a_tle_files_limit_is_said() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (desk, newer) = (Desk::new(), ISS.replace("08264", "08270"));
    desk.write("real.tle", ISS);
    std::fs::set_permissions(desk.path("real.tle"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.tle", desk.path("link.tle")).unwrap();
    let server = Server::new(vec![(200, newer.clone()), (404, "No GP data found".to_owned())]);
    assert!(server.update(&desk, 0, "--group stations --output link.tle").contains("six-digit"));
    assert!(desk.path("link.tle").is_symlink() && desk.read("real.tle") == newer);
    assert_eq!(desk.path("real.tle").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(
        server.update(&desk, 2, "--catalogue 100123 --output link.tle").contains("such as 100123")
    );
}
