//! Rows that may be one storm's, and whether they move as a storm does.
//!
//! A storm's rows come some hours apart, at a speed that a storm can have, along a smooth path.
//! Fires that merely share a name do none of that.

use std::collections::HashMap;

use super::sheet::Row;
use crate::earth::Vector;
use crate::words::simplify;

/// The fastest storms on record, in high latitudes, have made about 130 km/h.
const FASTEST_KM_H: f64 = 200.0;
/// Below this on most steps, it is a fire that is listed again as it grows.
const SLOWEST_KM_H: f64 = 1.0;
/// By this much a storm's centre may be placed anew, and a growing fire's middle may shift.
const RELOCATION_KM: f64 = 100.0;
/// Agencies fix a storm every three to twelve hours, and always within this.
const LONGEST_STEP_H: f64 = 48.0;
/// Simplified names that say that there is none.
const NO_NAMES: [&str; 7] = ["", "unnamed", "notnamed", "noname", "unknown", "nameless", "invest"];
/// Unnamed storms that may be under way at once.
const OPEN_TRACKS: usize = 8;

/// A row, with its time and its Earth-fixed position in km where those can be read.
#[derive(Clone, Copy)]
pub(super) struct Fix<'a> {
    pub row: &'a Row,
    pub hours: Option<f64>,
    pub position: Option<Vector>,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    hours: f64,
    km: f64,
}

impl Fix<'_> {
    fn step_to(&self, next: &Self) -> Option<Step> {
        Some(Step {
            hours: next.hours? - self.hours?,
            km: (next.position? - self.position?).norm(),
        })
    }
}

impl Step {
    fn is_a_storms(&self) -> bool {
        self.hours > 0.0
            && self.hours <= LONGEST_STEP_H
            && self.km <= RELOCATION_KM + FASTEST_KM_H * self.hours
    }

    /// Archives repeat a fix, once for each radius of wind.
    fn is_repeat(&self) -> bool {
        self.hours == 0.0 && self.km == 0.0
    }
}

/// Rows that may be one storm's.
pub(super) struct Chain<'a> {
    pub fixes: Vec<Fix<'a>>,
    /// If not, they are together only because each could follow the one before.
    pub has_name: bool,
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

impl Chain<'_> {
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.fixes
            .windows(2)
            .filter_map(|pair| pair[0].step_to(&pair[1]))
            .filter(|step| !step.is_repeat())
    }

    /// At each fix between two others, whether the path turns by less than a right angle.
    pub fn bends(&self) -> Vec<bool> {
        let mut path: Vec<Vector> = self.fixes.iter().filter_map(|fix| fix.position).collect();
        path.dedup();
        path.windows(3)
            .map(|three| (three[1] - three[0]).dot(&(three[2] - three[1])) > 0.0)
            .collect()
    }

    /// Whether it is a storm by its own evidence: steady fixes, moving on along a smooth path.
    pub fn is_surely_a_storm(&self, fewest_fixes: usize) -> bool {
        let steps: Vec<Step> = self.steps().collect();
        let cadence_h = median(steps.iter().map(|step| step.hours).collect());
        // A list of fires by date has steady steps too, so daily fixes must go on for longer.
        let fewest_fixes = if cadence_h <= 12.0 { fewest_fixes } else { 8 };
        let is_steady = |step: &&Step| step.is_a_storms() && step.hours == cadence_h;
        steps.len() + 1 >= fewest_fixes
            && 2 * steps.iter().filter(is_steady).count() > steps.len()
            && is_moving(&steps)
            && share_of(&self.bends()) >= 0.75
    }
}

pub(super) fn is_moving(steps: &[Step]) -> bool {
    median(steps.iter().map(|step| step.km / step.hours).collect()) >= SLOWEST_KM_H
}

pub(super) fn share_of(flags: &[bool]) -> f64 {
    flags.iter().filter(|flag| **flag).count() as f64 / flags.len().max(1) as f64
}

/// What the chains of one key say of the whole file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Storms,
    /// Fires, each listed on several days.
    Updates,
    /// Most rows are fires of their own.
    Fires,
}

pub(super) fn verdict(chains: &[Chain]) -> Verdict {
    let counts = |chain: &&Chain| chain.has_name || chain.is_surely_a_storm(3);
    let steps: Vec<Step> =
        chains.iter().filter(counts).flat_map(Chain::steps).filter(Step::is_a_storms).collect();
    let fixes: usize = chains.iter().map(|chain| 1 + chain.steps().count()).sum();
    let bends: Vec<bool> = chains.iter().flat_map(Chain::bends).collect();
    if 2 * steps.len() < fixes {
        Verdict::Fires
    } else if is_moving(&steps) {
        // A storm's path seldom turns sharply, and one through scattered fires mostly does.
        if bends.len() < 10 || share_of(&bends) >= 0.6 { Verdict::Storms } else { Verdict::Fires }
    } else if median(steps.iter().map(|step| step.km).collect()) < 0.05 * RELOCATION_KM {
        Verdict::Updates
    } else {
        Verdict::Fires
    }
}

/// A column whose equal cells may be one storm's.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub column: Option<usize>,
    pub lapses_h: f64,
}

/// The rows of each value of the `key`, in order of time, and parted where they lapse.
pub(super) fn chains<'a>(fixes: &[Fix<'a>], key: Key) -> Vec<Chain<'a>> {
    let mut index: HashMap<String, usize> = HashMap::new();
    let mut by_name: Vec<(&str, Vec<Fix>)> = Vec::new();
    for fix in fixes {
        let name = fix.row.given(key.column).unwrap_or_default();
        let at = *index.entry(name.trim_end_matches('.').to_lowercase()).or_insert(by_name.len());
        by_name.extend((at == by_name.len()).then(|| (name, Vec::new())));
        by_name[at].1.push(*fix);
    }
    let mut chains = Vec::new();
    for (name, mut fixes) in by_name {
        if NO_NAMES.contains(&simplify(name).as_str()) {
            chains.extend(by_nearness(fixes));
            continue;
        }
        // A fix with no time stays with the row before it, to be reported there.
        let mut last_hours = fixes.iter().find_map(|fix| fix.hours).unwrap_or_default();
        let mut timed: Vec<(f64, Fix)> = Vec::new();
        for fix in fixes.drain(..) {
            last_hours = fix.hours.unwrap_or(last_hours);
            timed.push((last_hours, fix));
        }
        timed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let parts = timed.chunk_by(|a, b| b.0 - a.0 <= key.lapses_h);
        chains.extend(parts.map(|part| Chain {
            fixes: part.iter().map(|(_, fix)| *fix).collect(),
            has_name: true,
        }));
    }
    chains
}

/// With no name to go by, each fix goes on from the nearest recent one that a storm could leave.
fn by_nearness(mut fixes: Vec<Fix>) -> Vec<Chain> {
    if fixes.is_sorted_by(|a, b| a.hours >= b.hours) {
        fixes.reverse();
    }
    let mut chains: Vec<Chain> = Vec::new();
    for fix in fixes {
        let first_open = chains.len().saturating_sub(OPEN_TRACKS);
        let distance_km = |chain: &Chain| {
            let step = chain.fixes.iter().rev().take(3).find_map(|last| last.step_to(&fix))?;
            (step.is_a_storms() || step.is_repeat()).then_some(step.km)
        };
        let open = chains.iter().enumerate().skip(first_open);
        let nearest = open
            .filter_map(|(index, chain)| Some((index, distance_km(chain)?)))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let is_unreadable = fix.hours.is_none() || fix.position.is_none();
        let index = if is_unreadable {
            chains.len().checked_sub(1)
        } else {
            nearest.map(|(index, _)| index)
        };
        match index {
            Some(index) => chains[index].fixes.push(fix),
            None => chains.push(Chain { fixes: vec![fix], has_name: false }),
        }
    }
    chains
}
