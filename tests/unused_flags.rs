//! No flag is ignored without a word.

use crate::support::Desk;

/// Each input flag that any study can take, with a value that is not its default.
const INPUTS: [&str; 14] = [
    "--orbit altitude_km=560,inclination_deg=80",
    "--mass 50",
    "--targets one.csv",
    "--draws 5",
    "--cluster-km 20000",
    "--stations builtin:noaa",
    "--start 2020-01-01",
    "--swath-km 300",
    "--target-elevation 50",
    "--station-elevation 30",
    "--off-nadir 20",
    "--lighting night",
    "--min-contact 900",
    "--download-rate 3",
];

#[test]
fn an_input_changes_what_a_command_gives_or_is_named_in_a_warning() {
    let desk = Desk::with_fires();
    desk.write("one.csv", "name,lat,lon\nOne,30,40\n");
    desk.write(
        "quick.toml",
        "[inputs]\ntargets = ['fires.csv']\ndays = 1\n[constellation]\ncollect_days = 1\n\
         [design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n[compare]\nranges_km = [900]\n",
    );
    let commands = [
        ("propagate", Some("ephemeris")),
        ("access", Some("access")),
        ("coverage", None),
        ("design", None),
        ("plan", None),
        ("compare", None),
    ];
    for (command, table) in commands {
        let run = |flag: &str| {
            let csv = if table.is_some() { "--format csv" } else { "" };
            let line = format!("{command} --config quick.toml --fresh --json {csv} {flag}");
            let output = desk.command(&line).output().unwrap();
            let rows = table.map(|name| desk.bytes(&format!("out/{name}.csv")));
            ((output.stdout, rows), String::from_utf8(output.stderr).unwrap())
        };
        let (usual, _) = run("");
        for flag in INPUTS {
            let (answer, message) = run(flag);
            let is_named =
                message.contains(&format!("no use of {}", flag.split(' ').next().unwrap()));
            assert_eq!(answer == usual, is_named, "{command} {flag}\n{message}");
        }
    }
}

#[test]
fn a_flag_that_needs_another_says_so() {
    let desk = Desk::with_fires();
    let own = "--orbit altitude_km=560,inclination_deg=80 --collect-days 1";
    for (line, warning) in [
        ("init copy --days 3", "`init` makes no use of --days"),
        ("design --grid-step 90 --seed 3", "--seed with one pass a day"),
        ("design --passes 2 --samples 27,2,54 --grid-step 90", "--grid-step with two passes a day"),
        ("design --grid-step 90 --format csv", "writes no table"),
        (&format!("plan {own} --epoch 2016-01-01"), "--epoch for your own satellites"),
        (&format!("plan {own} --size 1"), "--orbit for a designed constellation"),
        ("site --targets fires.csv --days 1 --horizon-hours 3", "without --objective timely"),
        ("site --risk-tail 0.5", "without --risk-weight"),
        ("site --form cumulative", "without --method extensive"),
    ] {
        desk.refuses(0, line, &[warning]);
    }
}
