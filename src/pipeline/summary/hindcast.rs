//! A hindcast, for people.

use std::path::Path;

use super::text::{Table, counted, figure, named, percent};
use crate::hindcast::{Detected, Hindcast};
use crate::pipeline::Output;

/// The answer, with no full stop.
pub fn headline(Hindcast { fires, real, model, .. }: &Hindcast) -> String {
    format!(
        "{} of {} were really detected within 48 hours, and the model expects {}",
        percent(real.within_48h),
        counted(*fires, "fire"),
        percent(model.within_48h)
    )
}

/// What the record is, in a sentence.
pub fn basis(hindcast: &Hindcast) -> String {
    format!(
        "The record has {} by {}; one within {} km of a fire counts, from an hour before its discovery.",
        counted(hindcast.detections, "detection"),
        named(&hindcast.satellites),
        hindcast.match_km
    )
}

/// The fitted least power, in whole sentences.
pub fn fit(hindcast: &Hindcast) -> Option<String> {
    let fit = hindcast.fit?;
    let power_mw = fit.least_power_mw;
    Some(match (fit.low_mw, fit.high_mw) {
        (Some(low), Some(high)) => format!(
            "A least power of {power_mw} MW best explains the record (95% interval: {low} to {high}). \
             To use it, give --least-power-mw {power_mw}."
        ),
        (None, Some(high)) => format!(
            "The record sets no floor to the least power: any up to {high} MW explains it as well. \
             The cloud may be too heavy, or the fires too few."
        ),
        (Some(low), None) => format!(
            "The record sets no ceiling to the least power: any from {low} MW explains it as well. \
             It has too few detections of these fires."
        ),
        (None, None) => {
            "The record says nothing of the least power: it has too few fires.".to_owned()
        }
    })
}

pub fn table(hindcast: &Hindcast) -> Table {
    let fitted = hindcast.fit.map(|fit| fit.model);
    let row = |size: &str, fires: usize, all: [Option<Detected>; 3]| {
        let shown = &all[..2 + usize::from(fitted.is_some())];
        let soon = shown.iter().map(|one| one.map(|one| one.within_1h));
        let shares = soon.chain(shown.iter().map(|one| one.map(|one| one.within_48h)));
        let cells = shares.map(|share| figure(share.map(|share| 100.0 * share), 1));
        [size.to_owned(), fires.to_string()].into_iter().chain(cells).collect()
    };
    let by_size = hindcast
        .by_size
        .iter()
        .map(|one| row(&one.size, one.fires, [one.real, one.model, one.fitted]));
    let of_all = row("all", hindcast.fires, [Some(hindcast.real), Some(hindcast.model), fitted]);
    let mut header = vec![
        "final size",
        "fires",
        "1 h: real",
        "model",
        "fitted",
        "48 h: real",
        "model",
        "fitted",
    ];
    header.retain(|name| *name != "fitted" || fitted.is_some());
    Table::new("Fires detected after their discovery, in percent", &header, by_size.chain([of_all]))
}

pub fn output(hindcast: &Hindcast, path: &Path) -> Output {
    let fit = fit(hindcast).map(|fit| fit + "\n").unwrap_or_default();
    let text = format!(
        "{}.\n{fit}{}\n{}\n{}\nEach fire is in {}",
        headline(hindcast),
        table(hindcast),
        basis(hindcast),
        hindcast.assumption,
        path.display()
    );
    Output::new(hindcast, text)
}
