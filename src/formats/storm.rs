//! One storm's track, at its own dates.

use super::places::{PlaceOptions, read_places};
use super::source::{Source, first_few};
use super::tracks::TargetKind;
use crate::plan::Track;
use crate::{Error, Result};

/// The track in a file of any format that [`read_places`] reads. Of several storms, the filters of
/// the `options` must leave one.
pub fn read_track(
    source: &Source,
    options: &PlaceOptions,
    warnings: &mut Vec<String>,
) -> Result<Track> {
    let options = PlaceOptions { kind: Some(TargetKind::Storms), ..options.clone() };
    let storms = read_places(std::slice::from_ref(source), &options, warnings)?;
    let track = match &storms[..] {
        [one] => Track::new(&one.id, one.first_fix.unwrap_or_default(), one.track()),
        several => {
            let ids: Vec<&str> = several.iter().map(|storm| storm.id.as_str()).collect();
            let cause = format!(
                "it has {} storms ({}), and a plan follows one",
                ids.len(),
                first_few(&ids)
            );
            Err(Error::input(cause).hint("choose one with --where, as in --where id=AL122005"))
        }
    };
    track.map_err(|error| error.at(source.name()))
}
