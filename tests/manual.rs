//! The manual's commands run, and its lists are complete.

use std::path::Path;
use std::process::Command;

use crate::support::{Desk, ROOT};

const BINARY: &str = env!("CARGO_BIN_EXE_blastoff");

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

/// Runs a page's `sh` blocks in one shell. `make` is the real one, told that the build is done;
/// `make test` is this very run, so it is only rehearsed.
fn run_blocks(desk: &Desk, name: &str) -> String {
    let blocks: String = page(name)
        .split("```sh\n")
        .skip(1)
        .map(|block| block.split("```").next().unwrap())
        .collect();
    let make = r#"make() { command make -s -C "$ROOT" -o build -o prerequisites BLASTOFF="$BINARY" OUT="$PWD/out" $([ $1 = test ] && echo --dry-run) "$@"; }"#;
    let script = format!("set -e\nblastoff() {{ \"$BINARY\" \"$@\"; }}\n{make}\n{blocks}");
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", &script])
        .current_dir(desk.path(""))
        .env("ROOT", ROOT)
        .env("BINARY", BINARY)
        .env_remove("MAKEFLAGS")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_readmes_commands_run() {
    let desk = Desk::new();
    let said = run_blocks(&desk, "README.md");
    for part in [
        "synthetic fires",
        "Which ground stations?",
        "How much fuel?",
        "out/report.html",
        "cargo test",
        "satellites in",
    ] {
        assert!(said.contains(part), "{part} is not in {said}");
    }
    assert!(said.starts_with("Launch") && !said.contains("Table 5.8"), "{said}");
    let report = desk.read("out/report.html");
    assert!(report.contains("Table 5.8"));
    assert_eq!(
        report.matches("<svg").count(),
        std::fs::read_dir(desk.path("out/figures")).unwrap().count()
    );
    assert!(
        report.matches("<svg").count() >= 12
            && report.contains("passed every check")
            && report.contains("nominal")
    );
}

#[test]
fn the_tutorials_commands_run() {
    let desk = Desk::new();
    let said = run_blocks(&desk, "docs/tutorial.md");
    assert!(
        said.contains("over 3 fires") && said.contains("On other phases") && said.contains(" GB "),
        "{said}"
    );
    assert!(
        desk.read("out/report.html").contains("8 overflights")
            && desk.path("my-study/out/site.json").exists()
    );
}

#[test]
fn the_sweeps_tables_follow_the_answers_when_they_are_asked_for() {
    let desk = Desk::with_fires();
    desk.write("quick.toml", "[inputs]\ntargets = ['fires.csv']\ndays = 2\n[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n[constellation]\ncollect_days = 2\n");
    let (answers, _) = desk.expect(0, "run --config quick.toml");
    let (with_tables, _) = desk.expect(0, "run --config quick.toml --sweep-tables");
    assert!(with_tables.strip_prefix(&answers).unwrap().contains("Table 5.8"));
}

#[test]
fn every_link_in_the_manual_leads_to_a_page_and_a_heading() {
    let mut pages = vec![Path::new(ROOT).join("README.md")];
    for folder in ["docs", "docs/models"] {
        let files = std::fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
        pages.extend(files.map(|file| file.unwrap().path()));
    }
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        words.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for page in pages.iter().filter(|page| page.extension().is_some_and(|end| end == "md")) {
        let text = std::fs::read_to_string(page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(path.exists(), "{link} in {page:?}");
            if !wanted.is_empty() {
                let other = std::fs::read_to_string(path).unwrap();
                let mut headings = other.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|heading| anchor(heading) == wanted), "{link} in {page:?}");
            }
        }
    }
}

/// As `blastoff --help` lists them.
fn commands() -> Vec<String> {
    let (help, _) = Desk::new().expect(0, "--help");
    let listed = help.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    listed.filter(|name| *name != "blastoff").map(str::to_owned).collect()
}

#[test]
fn every_command_has_a_short_help_with_two_examples_that_run() {
    assert_eq!(commands().len(), 17);
    for command in commands() {
        let (help, _) = Desk::new().expect(0, &format!("{command} -h"));
        assert!(help.lines().count() <= 24, "{help}");
        assert!(page("docs/commands.md").contains(&format!("| `{command}")));
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  blastoff ")).collect();
        assert!(examples.len() == 2 && examples.iter().all(|one| one.starts_with(&command)));
        for example in examples {
            let desk = Desk::new();
            // These take long, or need the network or real records, and run in other tests.
            if ["run", "report", "update-elements", "hindcast"].contains(&&command[..])
                || example.contains("--against")
            {
                assert!(desk.expect(0, &format!("{example} -h")).0 == help);
            } else {
                let (said, warned) = desk.expect(0, example);
                assert!(!warned.contains("makes no use"), "{example}: {warned}");
                assert!(said.matches("\nNext: ").count() <= 1);
                let first = said.lines().next().unwrap();
                let is_sentence = first.ends_with('.') && !first.contains("   ");
                assert!(
                    is_sentence || ["init", "completions", "system"].contains(&&command[..]),
                    "{first}"
                );
            }
        }
    }
}

#[test]
fn the_long_help_has_only_the_flags_that_a_command_uses() {
    let desk = Desk::new();
    let help = |command: &str| desk.expect(0, &format!("{command} --help")).0;
    let has = |command: &str, flag: &str| help(command).contains(&format!("      {flag} "));
    assert!(has("coverage", "--cloud") && !has("coverage", "--antennas"));
    assert!(has("propagate", "--orbit") && !has("propagate", "--targets"));
    assert!(has("design", "--size") && !has("design", "--stations") && !has("init", "--days"));
    assert!(help("site").contains("\nMoney:\n") && help("site").contains("\nSatellites:\n"));
    let (_, warned) = desk.expect(0, "coverage --days 0.2 --antennas 2");
    assert!(warned.contains("makes no use of --antennas"), "{warned}");
}

#[test]
fn a_command_names_only_the_inputs_that_it_uses() {
    let desk = Desk::new();
    let (_, said) = desk.expect(0, "propagate --days 0.1");
    assert!(said.contains("polar-600") && !said.contains("fires") && !said.contains("stations"));
    assert!(!desk.expect(0, "design --grid-step 90").1.contains("study"));
}

#[test]
fn the_reference_is_current_and_has_every_flag() {
    let desk = Desk::new();
    let reference = page("docs/reference.md");
    assert!(desk.expect(0, "reference").0 == reference, "run `make reference`");
    assert!(desk.expect(0, "reference python").0 == page("python/blastoff/_settings.py"));
    for command in commands() {
        let (help, _) = desk.expect(0, &format!("{command} --help"));
        for flag in help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next())
        {
            let is_listed =
                [' ', '`'].iter().any(|end| reference.contains(&format!("`--{flag}{end}")));
            assert!(is_listed, "{command} --{flag}");
        }
    }
}

#[test]
fn new_elements_remake_only_what_depends_on_them() {
    let desk = Desk::with_fires();
    desk.write("quick.toml", "[inputs]\ntargets = ['fires.csv']\ndays = 2\n[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n[constellation]\ncollect_days = 2\n");
    desk.write("new $(touch x).tle", crate::commands::ISS);
    let make = |variables: &[(&str, &str)]| {
        let mut command = Command::new("make");
        command
            .args(["-s", "-C", ROOT, "-o", "build", "run", &format!("BLASTOFF={BINARY}")])
            .env_remove("MAKEFLAGS");
        let output = command
            .args(
                variables
                    .iter()
                    .map(|(name, file)| format!("{name}={}", desk.path(file).display())),
            )
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        [
            "access.parquet",
            "ephemeris.parquet",
            "site.json",
            "compare.json",
            "design-one-pass.json",
            "design-two-pass.json",
            "plan.json",
        ]
        .map(|name| desk.modified(&format!("out/{name}")))
    };
    let before = make(&[("OUT", "out"), ("CONFIG", "quick.toml")]);
    let after =
        make(&[("OUT", "out"), ("CONFIG", "quick.toml"), ("ELEMENTS", "new $(touch x).tle")]);
    assert_eq!(
        std::array::from_fn(|k| before[k] != after[k]),
        [true, true, true, true, false, false, false]
    );
}
