use blastoff::siting::{Model, Question};
use blastoff::tables::read_coefficients;
use serde_json::json;

use crate::shared;
use crate::support::{Desk, assert_near, number};

#[test]
fn the_reference_study_gives_the_reference_networks() {
    let desk = Desk::new();
    let answer = desk.json(&format!(
        "site --targets '{}' --count 2 --buffer 500",
        shared!("data/fires/nps_395.csv")
    ));
    assert_eq!(
        (&answer["stations"], number(&answer["gap"])),
        (&json!(["Poker Flat", "Arecibo"]), 0.0)
    );
    assert_near(number(&answer["expected_download"]), 4598.013, 0.01);
    assert_near(number(&answer["expected_collectable"]), 4610.916, 0.01);
    assert_near(number(&answer["mean_age_min"]), 37.6, 0.05);
    assert_eq!(desk.json("access")["windows"], 6637 + 1024);

    let coefficients = read_coefficients(&desk.path("out")).unwrap();
    let model = Model::new(&coefficients).unwrap();
    let alone = [
        (500.0, 4518.532, "Poker Flat"),
        (600.0, 4545.710, "Arecibo"),
        (1000.0, 4597.035, "Arecibo"),
    ];
    for (buffer, download, station) in alone {
        for count in 1..=4 {
            let answer = model.solve(&Question::new(count, buffer)).unwrap();
            assert_near(answer.objective, if count == 1 { download } else { 4598.013 }, 0.01);
            assert_eq!(
                answer.performance.stations,
                if count == 1 { vec![station] } else { vec!["Poker Flat", "Arecibo"] }
            );
            assert_eq!((answer.gap, answer.ties.is_empty()), (0.0, count < 3));
        }
        let noaa = desk.json(&format!("site --stations builtin:noaa --count 3 --buffer {buffer}"));
        assert_near(number(&noaa["expected_download"]), 4575.824, 0.01);
    }
}

#[test]
fn the_first_fires_give_the_optima_of_their_extensive_forms() {
    let text = std::fs::read_to_string(shared!("data/fires/nps_395.csv")).unwrap();
    for (fires, optimum) in [(5, 4865.080), (20, 5152.135)] {
        let desk = Desk::new();
        desk.write("few.csv", text.lines().take(fires + 1).collect::<Vec<_>>().join("\n"));
        assert_near(number(&desk.json("site --targets few.csv")["objective"]), optimum, 0.01);
    }
}

#[test]
fn the_timely_pair_is_poker_flat_and_eldorado() {
    let answer = Desk::new().json(&format!(
        "site --targets '{}' --count 2 --buffer 500 --objective timely",
        shared!("data/fires/nps_395.csv")
    ));
    assert_eq!(
        (&answer["stations"], number(&answer["gap"])),
        (&json!(["Poker Flat", "Eldorado"]), 0.0)
    );
    assert_near(number(&answer["objective"]), 4333.291, 0.01);
    assert_near(number(&answer["expected_download"]), 4589.7, 0.05);
    assert_near(number(&answer["mean_age_min"]), 20.1, 0.05);
}
