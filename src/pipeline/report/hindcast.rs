//! The report's answer and figure on a hindcast.

use super::chart::{Chart, Mark};
use super::decision::Decision;
use super::template::Figure;
use crate::Result;
use crate::hindcast::{Detected, Hindcast, SizeClass};
use crate::pipeline::summary::hindcast::{basis, fit, headline};
use crate::pipeline::summary::percent;

pub(super) fn decision(hindcast: &Hindcast) -> Decision {
    let Hindcast { real, model, fires, .. } = hindcast;
    let mut detail = format!(
        "Within an hour of their discovery, {} were detected, and the model expects {}.",
        percent(real.within_1h),
        percent(model.within_1h)
    );
    detail.extend(fit(hindcast).map(|fit| format!(" {fit}")));
    // Twice the standard error of a binomial share.
    let chance = 2.0 * (model.within_48h * (1.0 - model.within_48h) / *fires as f64).sqrt();
    Decision {
        question: "Does the model match what was really detected?",
        answer: headline(hindcast),
        detail,
        confidence: format!(
            "With so many fires, chance alone can move the real share by {:.0} points, and a spell \
             of unusual weather by more. {}",
            100.0 * chance,
            hindcast.assumption
        ),
    }
}

pub(super) fn note(hindcast: &Hindcast) -> String {
    format!("{} The cloud is a long-term average, not that of the day.", basis(hindcast))
}

pub(super) fn by_size(hindcast: &Hindcast) -> Result<Option<Figure>> {
    let mut chart = Chart::new(
        "hindcast",
        "The share of fires that were detected within 48 hours of their discovery, by the area that \
         they burnt in the end.",
        "Final size (acres)",
        "Detected (%)",
    );
    let short = |class: &SizeClass| class.size.replace(" acres", "").replace(" and more", "+");
    chart.categories = hindcast.by_size.iter().map(short).collect();
    let points = |of: fn(&SizeClass) -> Option<Detected>| {
        let classes = (0..).zip(&hindcast.by_size);
        classes.filter_map(move |(place, class)| {
            Some((f64::from(place), 100.0 * of(class)?.within_48h))
        })
    };
    chart.add("real", 0, Mark::Dotted, points(|class| class.real));
    chart.add("model", 1, Mark::Dotted, points(|class| class.model));
    chart.add("fitted", 2, Mark::Dotted, points(|class| class.fitted));
    chart.figure()
}
