//! Where fires are lost, and what would win them back.

use super::text::{Table, duration, figure, percent};
use crate::coverage::Assessment;

/// A cause of late alerts.
struct Loss {
    /// In words that can follow "lost to".
    cause: &'static str,
    share: f64,
    remedy: &'static str,
}

/// In the order in which they are counted. Perfect detection has only the first two.
fn losses(assessment: &Assessment) -> Vec<Loss> {
    let Some(all) = assessment.figures.breakdown else { return Vec::new() };
    let loss = |cause, share, remedy| Loss { cause, share, remedy };
    let mut losses = vec![
        loss(
            "waiting for a look",
            all.lost_to_look_wait_share,
            "more satellites, or a wider swath",
        ),
        loss("waiting for a station", all.lost_to_station_wait_share, "more stations, or a relay"),
    ];
    if assessment.sampled_fires.is_some() {
        losses.push(loss("cloud", all.lost_to_cloud_share, "little but a later deadline"));
        losses.push(loss("being too weak", all.lost_to_weak_fire_share, "a more sensitive sensor"));
    }
    losses
}

pub fn table(assessment: &Assessment) -> Option<Table> {
    let within = duration(assessment.terms.within_min);
    let row = |what: String, share: f64, remedy: &str| {
        vec![what, figure(100.0 * share, 1), remedy.to_owned()]
    };
    let lost = losses(assessment).into_iter();
    let mut rows: Vec<_> =
        lost.map(|loss| row(format!("lost to {}", loss.cause), loss.share, loss.remedy)).collect();
    rows.push(row(
        format!("reported within {within}"),
        assessment.figures.alerted_within_share,
        "",
    ));
    let header = ["", "% of fires", "what helps"];
    (rows.len() > 1).then(|| Table::new("Where fires are lost", &header, rows))
}

/// The losses that show in a percentage, the greatest first, in a sentence.
pub fn sentence(assessment: &Assessment) -> Option<String> {
    let mut losses = losses(assessment);
    losses.retain(|loss| loss.share >= 0.0005);
    losses.sort_by(|a, b| b.share.total_cmp(&a.share));
    let (first, others) = losses.split_first()?;
    let others: String =
        others.iter().map(|loss| format!(", {} to {}", percent(loss.share), loss.cause)).collect();
    Some(format!("Of all fires, {} are lost to {}{others}.", percent(first.share), first.cause))
}

/// What no number of satellites would pass, if that is less than all.
pub fn ceiling(assessment: &Assessment) -> Option<String> {
    let share =
        Some(assessment.figures.breakdown?.ceiling_share).filter(|share| *share < 1.0 - 1e-9)?;
    Some(format!(
        "No constellation with this sensor could report more than {} within {}.",
        percent(share),
        duration(assessment.terms.within_min)
    ))
}
