//! From element sets and a fire file to stations, a comparison and a validation, with the library
//! alone:
//!
//! ```sh
//! cargo run --release --example fire_study -- examples/nominal.tle examples/synthetic_fires.csv
//! ```

use std::process::ExitCode;

use blastoff::compare;
use blastoff::monitor::Monitor;
use blastoff::siting::{Model, Question};
use blastoff::study::{Inputs, Segmentation, Study};
use blastoff::validate::Validation;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [elements, fires] = &arguments[..] else {
        eprintln!("usage: fire_study ELEMENTS FIRES");
        return ExitCode::FAILURE;
    };
    match answer(elements, fires) {
        Ok(lines) => {
            println!("{}", lines.join("\n"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The answers, a line each.
pub fn answer(elements: &str, fires: &str) -> blastoff::Result<Vec<String>> {
    let mut inputs = Inputs::default();
    inputs.elements = vec![elements.into()];
    inputs.targets = vec![fires.into()];
    inputs.stations = vec!["builtin:table-5-1".into()];
    let mut lines = Vec::new(); // Any warnings come first.
    let study = Study::load(&inputs, &mut lines)?;
    let monitor = Monitor::default();

    // Which two stations bring down the most, from a buffer of 500 units?
    let access = study.access(&monitor)?;
    let coefficients = study.coefficients(Segmentation::default(), Some(&access), &monitor)?;
    let best = Model::new(&coefficients)?.solve(&Question::new(2, 500.0))?;
    let stations = best.performance.stations.join(" and ");
    lines.push(format!("{stations}: {:.3} units, of at most {:.3}", best.objective, best.bound));

    // Would a pair that manoeuvres see the first fire for longer than these satellites do?
    let mut request = compare::Request::new(study.targets()[0].position(), study.span());
    request.reference = Some(study.satellites().to_vec());
    request.designer.two_pass.weighted_latitudes = study.fire_latitudes()?;
    request.ranges_km = vec![1000.0];
    for row in request.compare(&monitor)?.ranges {
        let seconds = row.coverage.seconds_per_day;
        lines.push(format!("{}: {seconds:.1} s a day within 1,000 km", row.constellation));
    }

    // Can the windows and the coefficients be trusted?
    let mut validation = Validation::default();
    validation.check_windows(&study, &access, &monitor)?;
    validation.check_coefficients(&study, &access, &coefficients, &monitor)?;
    let verdict = if validation.ok { "passed" } else { "FAILED" };
    lines.push(format!("validation {verdict}, with {} windows matched", validation.matched));
    Ok(lines)
}
