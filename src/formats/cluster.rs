//! Joining a satellite's detections into fires.

use std::collections::HashMap;

use super::place::Place;
use crate::Result;
use crate::earth::Geodetic;
use crate::error::within;

/// Joins fixed places that are linked by gaps of at most `distance_km`. Storms are left alone.
///
/// Each fire lies at the mean of its detections, and has the first one's id, weight, size and
/// cloud. It was discovered with the earliest.
pub fn cluster(places: Vec<Place>, distance_km: f64) -> Result<Vec<Place>> {
    within("a clustering distance in km", distance_km, 1e-3, 5000.0)?;
    let points: Vec<_> = places.iter().map(|place| place.position().fixed()).collect();
    let cell_of =
        |index: usize| [0, 1, 2].map(|axis| (points[index][axis] / distance_km).floor() as i64);
    let mut waiting = HashMap::<[i64; 3], Vec<usize>>::new();
    for index in (0..places.len()).filter(|index| places[*index].track.is_empty()) {
        waiting.entry(cell_of(index)).or_default().push(index);
    }
    let (mut fires, mut joined) = (Vec::new(), vec![false; places.len()]);
    for (seed, place) in places.iter().enumerate() {
        if !place.track.is_empty() {
            fires.push(place.clone());
        } else if !joined[seed] {
            let (mut members, mut frontier) = (Vec::new(), vec![seed]);
            let mut record = place.fire;
            while let Some(index) = frontier.pop() {
                let [x, y, z] = cell_of(index);
                for cell in (0..27).map(|k| [x + k % 3 - 1, y + k / 3 % 3 - 1, z + k / 9 - 1]) {
                    let is_near =
                        |other: &mut usize| (points[*other] - points[index]).norm() <= distance_km;
                    for other in waiting
                        .get_mut(&cell)
                        .into_iter()
                        .flat_map(|all| all.extract_if(.., is_near))
                    {
                        joined[other] = true;
                        members.push((places[other].position(), 1.0));
                        let times = [record.discovered, places[other].fire.discovered];
                        record.discovered = times.into_iter().flatten().min();
                        frontier.push(other);
                    }
                }
            }
            let mut fire =
                Place::new(&place.id, Geodetic::mean(&members).unwrap_or(place.position()));
            fire.weight = place.weight;
            fire.fire = record;
            fires.push(fire);
        }
    }
    Ok(fires)
}
