//! A playback as CZML, the format that Cesium animates.

use serde_json::{Value, json};

use super::record::Playback;
use super::tracks::{GroundTrack, Subpoint};
use crate::earth::Geodetic;
use crate::time::{self, after};

/// Cesium lays an ellipse out on a plane, which is no longer the footprint at this size.
const WIDEST_FOOTPRINT_KM: f64 = 4000.0;
const GREEN: [u8; 4] = [0, 158, 115, 255];
const BLUE: [u8; 4] = [86, 180, 233, 255];
const ORANGE: [u8; 4] = [213, 94, 0, 255];

fn coordinates(at: Geodetic) -> [f64; 3] {
    let degrees = |angle: f64| (1e5 * angle).round() / 1e5;
    [degrees(at.longitude_deg()), degrees(at.latitude_deg()), at.height_m().round()]
}

fn solid(rgba: [u8; 4]) -> Value {
    json!({"solidColor": {"color": {"rgba": rgba}}})
}

/// Names go only where Cesium shows text. It would read a `description` as HTML.
fn marker(id: String, name: &str, rgba: [u8; 4], position: Value) -> Value {
    json!({
        "id": id,
        "name": name,
        "position": position,
        "point": {"pixelSize": 7, "color": {"rgba": rgba}},
    })
}

impl Playback {
    /// The satellites with their footprints, the stations, the contacts, and the example fires from
    /// their starts on.
    pub fn czml(&self) -> String {
        let whole = self.interval(0.0, self.span.duration_s());
        let start = time::format(self.span.start());
        let clock = json!({"interval": whole, "currentTime": start, "multiplier": 120});
        let mut packets =
            vec![json!({"id": "document", "name": "Blastoff", "version": "1.0", "clock": clock})];
        let fixed = |at: Geodetic| json!({"cartographicDegrees": coordinates(at)});
        for (number, station) in self.stations.iter().enumerate() {
            let position = fixed(station.position());
            let mut packet = marker(format!("station/{number}"), &station.id, BLUE, position);
            packet["label"] = json!({"text": station.id, "font": "13px sans-serif", "pixelOffset": {"cartesian2": [0, 16]}});
            packets.push(packet);
        }
        for (number, fire) in self.fires.iter().enumerate() {
            let name = format!("Example fire at {}", fire.target);
            let mut packet = marker(format!("fire/{number}"), &name, ORANGE, fixed(fire.position));
            packet["availability"] = self.interval(fire.start_s, self.span.duration_s()).into();
            packets.push(packet);
        }
        for (number, track) in self.tracks.iter().enumerate() {
            packets.extend(self.satellite(number, track));
            packets.extend(self.links(number, track));
        }
        let lines: Vec<String> = packets.iter().map(Value::to_string).collect();
        format!("[\n{}\n]\n", lines.join(",\n"))
    }

    fn interval(&self, start_s: f64, end_s: f64) -> String {
        [start_s, end_s].map(|time_s| time::format(after(self.span.start(), time_s))).join("/")
    }

    /// Nothing for one that never exists.
    fn satellite(&self, number: usize, track: &GroundTrack) -> Option<Value> {
        let time_s = |step: usize| (step as f64 * self.step_s).min(self.span.duration_s());
        let present = |(step, point): (usize, &Option<Subpoint>)| Some((step, (*point)?));
        let points: Vec<_> = track.points.iter().enumerate().filter_map(present).collect();
        let widest_km = points.iter().map(|(_, point)| point.reach_km).reduce(f64::max)?;
        let epoch = time::format(self.span.start());
        // Each unbroken stretch is interpolated by itself.
        let stretch = |points: &[(usize, Subpoint)]| {
            let sample = |(step, point): &(usize, Subpoint)| {
                std::iter::once(time_s(*step)).chain(coordinates(point.position))
            };
            json!({
                "interval": self.interval(time_s(points[0].0), time_s(points[points.len() - 1].0)),
                "epoch": epoch,
                "interpolationAlgorithm": "LAGRANGE",
                "interpolationDegree": 7,
                "cartographicDegrees": points.iter().flat_map(sample).collect::<Vec<_>>(),
            })
        };
        let stretches: Vec<Value> = points.chunk_by(|a, b| a.0 + 1 == b.0).map(stretch).collect();
        let availability: Value = stretches.iter().map(|one| one["interval"].clone()).collect();
        let name = self.satellites[number].name();
        let mut packet = marker(format!("satellite/{number}"), name, GREEN, stretches.into());
        packet["availability"] = availability;
        packet["path"] = json!({"leadTime": 0, "trailTime": 1200, "material": solid(GREEN)});
        if widest_km > 0.0 && widest_km <= WIDEST_FOOTPRINT_KM {
            let sample = |(step, point): &(usize, Subpoint)| {
                [time_s(*step), (1000.0 * point.reach_km).round().max(1.0)]
            };
            let radii_m: Vec<f64> = points.iter().flat_map(sample).collect();
            packet["ellipse"] = json!({
                "semiMajorAxis": {"epoch": epoch, "number": radii_m},
                "semiMinorAxis": {"reference": format!("satellite/{number}#ellipse.semiMajorAxis")},
                "height": 0,
                "material": solid([GREEN[0], GREEN[1], GREEN[2], 60]),
            });
        }
        Some(packet)
    }

    /// A line to each station, for the times of their contacts.
    fn links(&self, number: usize, track: &GroundTrack) -> Vec<Value> {
        let mut contacts = track.contacts.clone();
        contacts.sort_by_key(|contact| contact.station);
        let by_station = contacts.chunk_by(|a, b| a.station == b.station);
        by_station
            .map(|same| {
                let station = same[0].station;
                let times = same.iter().map(|one| self.interval(one.start_s, one.end_s));
                let ends =
                    [format!("satellite/{number}#position"), format!("station/{station}#position")];
                json!({
                    "id": format!("contact/{number}/{station}"),
                    "name": format!("{} to {}", self.satellites[number].name(), self.stations[station].id),
                    "availability": times.collect::<Vec<_>>(),
                    "polyline": {"positions": {"references": ends}, "arcType": "NONE", "material": solid(BLUE)},
                })
            })
            .collect()
    }
}
