//! Telling storms from fires by what the rows do, and gathering each storm's rows.
//!
//! A storm's rows come some hours apart, at a speed that a storm can have, along a smooth path.
//! Fires that merely share a name do none of that.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::clock::Clock;
use super::columns::{Columns, TRACK_ID};
use super::headers::Headers;
use super::hurdat::is_storm_id;
use super::sheet::Row;
use crate::earth::Vector;
use crate::time::{DateOrder, seconds_between};
use crate::words::simplify;
use crate::{Error, Result};

/// The fastest storms on record, in high latitudes, have made about 130 km/h.
const FASTEST_KM_H: f64 = 200.0;
/// Below this on most steps, it is a fire that is listed again as it grows.
const SLOWEST_KM_H: f64 = 1.0;
/// By this much a storm's centre may be placed anew, and a growing fire's middle may shift.
const RELOCATION_KM: f64 = 100.0;
/// Agencies fix a storm every three to twelve hours, and always within this.
const LONGEST_STEP_H: f64 = 48.0;
/// After five days with no fix, a name belongs to another storm or to one that has formed again.
const NAME_LAPSES_H: f64 = 120.0;
/// An id that returns after so long is a number that each season uses again.
const ID_LAPSES_H: f64 = 24.0 * 90.0;
/// Simplified names that say that there is none.
const NO_NAMES: [&str; 7] = ["", "unnamed", "notnamed", "noname", "unknown", "nameless", "invest"];
/// Unnamed storms that may be under way at once.
const OPEN_TRACKS: usize = 8;

/// What the rows of a target file are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TargetKind {
    /// Each is a fixed place.
    Fires,
    /// Each is a timed fix of a moving one.
    Storms,
}

/// The rows of one target.
pub(super) struct Group<'a> {
    pub rows: Vec<&'a Row>,
    pub moves: bool,
}

pub(super) struct Grouping<'a> {
    /// In the order of their first rows.
    pub groups: Vec<Group<'a>>,
    /// The column that tells one from another.
    pub key: Option<usize>,
    pub clock: Option<Clock<'a>>,
}

/// A row, with its time and its Earth-fixed position in km where those can be read.
#[derive(Clone, Copy)]
struct Fix<'a> {
    row: &'a Row,
    hours: Option<f64>,
    position: Option<Vector>,
}

#[derive(Clone, Copy)]
struct Step {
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
struct Chain<'a> {
    fixes: Vec<Fix<'a>>,
    /// If not, they are together only because each could follow the one before.
    has_name: bool,
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

impl Chain<'_> {
    fn steps(&self) -> impl Iterator<Item = Step> {
        self.fixes
            .windows(2)
            .filter_map(|pair| pair[0].step_to(&pair[1]))
            .filter(|step| !step.is_repeat())
    }

    /// At each fix between two others, whether the path turns by less than a right angle.
    fn bends(&self) -> Vec<bool> {
        let mut path: Vec<Vector> = self.fixes.iter().filter_map(|fix| fix.position).collect();
        path.dedup();
        path.windows(3)
            .map(|three| (three[1] - three[0]).dot(&(three[2] - three[1])) > 0.0)
            .collect()
    }

    /// Whether it is a storm by its own evidence: steady fixes, moving on along a smooth path.
    fn is_surely_a_storm(&self, fewest_fixes: usize) -> bool {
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

fn is_moving(steps: &[Step]) -> bool {
    median(steps.iter().map(|step| step.km / step.hours).collect()) >= SLOWEST_KM_H
}

fn share_of(flags: &[bool]) -> f64 {
    flags.iter().filter(|flag| **flag).count() as f64 / flags.len().max(1) as f64
}

/// What the chains of one key say of the whole file.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Storms,
    /// Fires, each listed on several days.
    Updates,
    /// Most rows are fires of their own.
    Fires,
}

fn verdict(chains: &[Chain]) -> Verdict {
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
struct Key {
    column: Option<usize>,
    lapses_h: f64,
}

pub(super) struct Tracker<'a> {
    pub headers: &'a Headers<'a>,
    pub columns: &'a Columns,
    pub rows: &'a [Row],
    pub order: Option<DateOrder>,
}

impl<'a> Tracker<'a> {
    pub fn group(&self, kind: Option<TargetKind>) -> Result<Grouping<'a>> {
        if kind == Some(TargetKind::Fires) {
            return Ok(self.each_alone());
        }
        let Some(clock) = Clock::find(self.headers, self.order)? else {
            return self.without_times(kind);
        };
        let grouping = |key: Option<usize>, mut groups: Vec<Group<'a>>| {
            groups.sort_by_key(|group| group.rows.iter().map(|row| row.line).min());
            Ok(Grouping { groups, key, clock: Some(clock) })
        };
        let whole = |chain: &Chain<'a>, moves| Group {
            rows: chain.fixes.iter().map(|fix| fix.row).collect(),
            moves,
        };
        // Which of day and month comes first is asked only if the rows are a track either way.
        let orders = clock
            .order
            .map_or(vec![DateOrder::MonthFirst, DateOrder::DayFirst], |order| vec![order]);
        let fixes = |order| self.fixes(Some(Clock::with_order(clock, order)));
        let fixes_in_orders = || orders.iter().map(|order| fixes(*order));
        if self.rows.windows(2).any(|pair| pair[0].line == pair[1].line) {
            let features = fixes(orders[0]);
            let group = |fixes: &[Fix<'a>]| {
                let chain = Chain { fixes: fixes.to_vec(), has_name: true };
                whole(&chain, kind.is_some() || is_moving(&chain.steps().collect::<Vec<_>>()))
            };
            return grouping(
                None,
                features.chunk_by(|a, b| a.row.line == b.row.line).map(group).collect(),
            );
        }
        let keys = self.keys()?;
        if self.track_id()?.is_some() {
            self.check_ids(keys[0].column)?;
            let chains = chains(&fixes(orders[0]), keys[0]);
            return grouping(
                keys[0].column,
                chains.iter().map(|chain| whole(chain, true)).collect(),
            );
        }
        let mut fallback: Option<(Key, Vec<Chain>)> = None;
        for fixes in fixes_in_orders() {
            for key in &keys {
                let chains = chains(&fixes, *key);
                let verdict = verdict(&chains);
                if verdict != Verdict::Fires {
                    let moves = verdict == Verdict::Storms || kind.is_some();
                    return grouping(
                        key.column,
                        chains.iter().map(|chain| whole(chain, moves)).collect(),
                    );
                }
                if fallback
                    .as_ref()
                    .is_none_or(|(_, fewest)| chains.len() < fewest.len() && key.column.is_some())
                {
                    fallback = Some((*key, chains));
                }
            }
            if !clock.may_be_ambiguous(self.rows) {
                break;
            }
        }
        let Some((key, chains)) = fallback else { return Ok(self.each_alone()) };
        let mut groups = Vec::new();
        for chain in &chains {
            if kind.is_some() || chain.has_name && chain.is_surely_a_storm(4) {
                groups.push(whole(chain, true));
            } else {
                groups.extend(
                    chain.fixes.iter().map(|fix| Group { rows: vec![fix.row], moves: false }),
                );
            }
        }
        let times = || self.rows.iter().take(20).map(|row| clock.with_order(orders[0]).time(row));
        if groups.iter().any(|group| group.moves) {
            grouping(key.column, groups)
        } else if times().all(|time| time.is_err()) {
            self.without_times(kind)
        } else {
            Ok(self.each_alone())
        }
    }

    pub fn each_alone(&self) -> Grouping<'a> {
        let groups = self.rows.iter().map(|row| Group { rows: vec![row], moves: false }).collect();
        Grouping { groups, key: None, clock: None }
    }

    fn fixes(&self, clock: Option<Clock>) -> Vec<Fix<'a>> {
        let fix = |row| Fix {
            row,
            hours: clock
                .and_then(|clock| clock.time(row).ok())
                .map(|time| seconds_between(crate::time::Time::UNIX_EPOCH, time) / 3600.0),
            position: self
                .columns
                .position(self.headers.sheet, row)
                .ok()
                .flatten()
                .map(|at| at.fixed()),
        };
        self.rows.iter().map(fix).collect()
    }

    /// A column that is called a track's id, unless the user has named another id.
    fn track_id(&self) -> Result<Option<usize>> {
        let named = self.headers.named("id")?;
        Ok(self
            .headers
            .sheet
            .column(TRACK_ID)?
            .filter(|column| named.is_none_or(|named| named == *column)))
    }

    /// The columns that might tell storms apart, the surest first.
    fn keys(&self) -> Result<Vec<Key>> {
        let Columns { id, name, .. } = *self.columns;
        let has_storm_ids =
            |column: &usize| self.rows.iter().all(|row| is_storm_id(row.cell(*column)));
        let of_storm_ids = (0..self.headers.sheet.headers.len()).find(has_storm_ids);
        let ids = [self.track_id()?, self.headers.named("id")?, of_storm_ids, id];
        let names = [name, self.headers.sheet.column(&["stormname", "storm"])?];
        let mut keys: Vec<Key> = ids
            .into_iter()
            .flatten()
            .map(|id| Key { column: Some(id), lapses_h: ID_LAPSES_H })
            .collect();
        keys.extend(
            names
                .into_iter()
                .flatten()
                .map(|name| Key { column: Some(name), lapses_h: NAME_LAPSES_H }),
        );
        keys.dedup_by_key(|key| key.column);
        // An id may merely count the rows, but rows of different names are not one storm.
        keys.extend(name.is_none().then_some(Key { column: None, lapses_h: NAME_LAPSES_H }));
        Ok(keys)
    }

    fn check_ids(&self, column: Option<usize>) -> Result<()> {
        match self.rows.iter().find(|row| row.given(column).is_none()).zip(column) {
            Some((row, column)) => Err(self.headers.sheet.at_cell(row, column)(
                Error::input("this fix belongs to no track")
                    .hint("fill in the track's id on every row"),
            )),
            None => Ok(()),
        }
    }

    /// With no time there are no storms, so rows that trace paths are ambiguous.
    fn without_times(&self, kind: Option<TargetKind>) -> Result<Grouping<'a>> {
        let fixes = self.fixes(None);
        let traces_paths = |key: &Key| {
            let name = |fix: &Fix<'a>| fix.row.given(key.column);
            let runs = fixes.chunk_by(|a, b| {
                a.row.line == b.row.line || name(a).is_some() && name(a) == name(b)
            });
            let bends: Vec<bool> = runs
                .flat_map(|run| Chain { fixes: run.to_vec(), has_name: true }.bends())
                .collect();
            2 * bends.len() >= fixes.len() && share_of(&bends) >= 0.9
        };
        if kind.is_none() && !self.keys()?.iter().any(traces_paths) {
            return Ok(self.each_alone());
        }
        let cause =
            if kind.is_some() { "storms need times" } else { "its rows trace paths, as storms do" };
        Err(Error::input(format!("{cause}, but no column gives a time that can be read")).hint(
            "name it with --columns time=NAME, or take each row as a fire with --target-kind fires",
        ))
    }
}

/// The rows of each value of the `key`, in order of time, and parted where they lapse.
fn chains<'a>(fixes: &[Fix<'a>], key: Key) -> Vec<Chain<'a>> {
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
