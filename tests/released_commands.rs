//! The commands, flags, settings and JSON keys of release ff2e74b keep working.

use serde_json::Value;

use crate::stored::released_folder;
use crate::support::{Desk, ROOT};

/// The first word of each line of a list in `tests/data`, and the others.
fn listed(name: &str) -> Vec<(String, Vec<String>)> {
    let text = std::fs::read_to_string(format!("{ROOT}/tests/data/{name}")).unwrap();
    let line = |line: &str| {
        let mut words = line.split(' ').map(str::to_owned);
        (words.next().unwrap(), words.collect())
    };
    text.lines().filter(|line| !line.starts_with('#')).map(line).collect()
}

#[test]
fn every_released_flag_is_still_taken() {
    let (desk, commands) = (Desk::new(), listed("released-flags.txt"));
    let ((_, common), commands) = commands.split_first().unwrap();
    assert_eq!(commands.len(), 15);
    for (command, own) in commands {
        for flag in own.iter().chain(common) {
            // The second flag ends the parsing, so nothing runs.
            let (_, message) = desk.expect(2, &format!("{command} {flag}=1 --no-such-flag"));
            assert!(!message.contains(&format!("unexpected argument '{flag}")), "{message}");
            assert!(!message.contains("unrecognized subcommand"), "{message}");
        }
    }
    desk.refuses(2, "site --never-was=1 --no-such-flag", &["unexpected argument '--never-was"]);
}

#[test]
fn every_released_setting_is_still_taken() {
    let desk = Desk::new();
    let refusal = |section: &str, key: &str| {
        // No setting takes this value, so a key that exists is refused for its type.
        desk.write("try.toml", format!("{section}\n{key} = [[true]]\n"));
        desk.expect(2, "access --config try.toml").1
    };
    for (section, keys) in listed("released-settings.txt") {
        for key in keys {
            assert!(!refusal(&section, &key).contains("no key"), "{section} {key}");
        }
    }
    assert!(refusal("[site]", "never_was").contains("no key"));
}

/// The paths of the keys that `then` has and `now` lacks. Of a list, the first item stands for all.
fn lost_keys(then: &Value, now: &Value, path: &str) -> Vec<String> {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            let lost = |(key, then): (&String, _)| match now.get(key) {
                Some(now) => lost_keys(then, now, &format!("{path}.{key}")),
                None => vec![format!("{path}.{key}")],
            };
            then.iter().flat_map(lost).collect()
        }
        (Value::Array(then), Value::Array(now)) => {
            then.first().zip(now.first()).map(|(a, b)| lost_keys(a, b, path)).unwrap_or_default()
        }
        (Value::Object(_) | Value::Array(_), _) => vec![path.to_owned()],
        _ => Vec::new(),
    }
}

#[test]
fn every_released_json_key_is_still_given() {
    let desk = released_folder("format-2-run");
    desk.json("run --config out/study.toml --out new");
    desk.json("site --config out/study.toml --out new --objective alert --curve");
    let names = std::fs::read_dir(desk.path("out")).unwrap().flatten();
    let names = names.map(|entry| entry.file_name().into_string().unwrap());
    let results: Vec<String> = names.filter(|name| name.ends_with(".json")).collect();
    assert_eq!(results.len(), 9);
    for name in results {
        let [then, now] = ["out", "new"].map(|folder| {
            serde_json::from_slice(&desk.bytes(&format!("{folder}/{name}"))).unwrap()
        });
        assert_eq!(lost_keys(&then, &now, &name), Vec::<String>::new());
    }
}
