//! Downloads, against a server on the loopback address only.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use crate::commands::ISS;
use crate::formats::elements::omm_forms;
use crate::support::Desk;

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
    let unchanged = "GP data has not updated since your last successful\ndownload of GROUP=x at 2026-03-27 08:11:36 UTC.";
    let cases = [
        (200, "No GP data found", 2, "No GP data found"),
        (404, "No GP data found", 2, "No GP data found"),
        (200, "Invalid query: \"GROUP=x\"", 2, "Invalid query"),
        (403, unchanged, 0, "nothing newer"),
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
