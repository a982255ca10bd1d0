//! The example fires, each as a list of events in words.

use serde_json::{Value, json};

use super::compact::{position, short};
use crate::pipeline::summary::{counted, duration};
use crate::playback::{ExampleFire, ExampleLook, Outcome, Playback};

/// A geostationary satellite may miss a fire all day.
const MOST_LOOKS: usize = 12;

pub(super) fn examples(playback: &Playback) -> Value {
    let example = |fire: &ExampleFire| json!({"name": short(&fire.target), "at": position(fire.position), "events": events(playback, fire)});
    playback.fires.iter().map(example).collect()
}

fn events(playback: &Playback, fire: &ExampleFire) -> Vec<Value> {
    let name = |look: &ExampleLook| short(playback.satellites[look.satellite].name());
    let event = |time_s: f64, kind: &str, satellite: Option<usize>, what: String| {
        let text = format!("After {}: {what}", duration((time_s - fire.start_s) / 60.0));
        json!({"time_s": time_s.ceil(), "kind": kind, "satellite": satellite, "text": text})
    };
    let text = format!("A fire starts at {}.", short(&fire.target));
    let mut events = vec![
        json!({"time_s": fire.start_s.floor(), "kind": "start", "satellite": null, "text": text}),
    ];
    let first_detection = fire.looks.iter().find(|look| look.outcome == Outcome::Detected);
    let mut unlisted = 0;
    for (number, look) in fire.looks.iter().enumerate() {
        let matters =
            Some(look) == first_detection || fire.alert.is_some_and(|alert| alert.look == *look);
        if number >= MOST_LOOKS && !matters {
            unlisted += 1;
            continue;
        }
        let (kind, what) = match look.outcome {
            Outcome::Cloud => ("missed", format!("cloud hides it from {}.", name(look))),
            Outcome::TooWeak => ("missed", format!("it is too weak for {}.", name(look))),
            _ => ("detected", format!("{} detects it.", name(look))),
        };
        events.push(event(look.time_s, kind, Some(look.satellite), what));
    }
    let (time_s, kind, mut what) = match fire.alert {
        Some(alert) => {
            let station = alert.station.map(|station| short(&playback.stations[station].id));
            let through = station.unwrap_or_else(|| "the relay".to_owned());
            (
                alert.time_s,
                "alert",
                format!("the alert from {} lands through {through}.", name(&alert.look)),
            )
        }
        None => {
            (playback.span.duration_s(), "none", "the time played ends, with no alert.".to_owned())
        }
    };
    what.extend(
        (unlisted > 0).then(|| format!(" The list leaves out {}.", counted(unlisted, "look"))),
    );
    events.push(event(time_s, kind, None, what));
    events
}
