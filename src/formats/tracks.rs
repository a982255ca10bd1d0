//! Telling storms from fires by what the rows do, and gathering each storm's rows.

use serde::{Deserialize, Serialize};

use super::chains::{Chain, Fix, Key, Verdict, chains, is_moving, share_of, verdict};
use super::clock::Clock;
use super::columns::{Columns, TRACK_ID};
use super::headers::Headers;
use super::hurdat::is_storm_id;
use super::sheet::Row;
use crate::time::{DateOrder, seconds_between};
use crate::{Error, Result};

/// After five days with no fix, a name belongs to another storm or to one that has formed again.
const NAME_LAPSES_H: f64 = 120.0;
/// An id that returns after so long is a number that each season uses again.
const ID_LAPSES_H: f64 = 24.0 * 90.0;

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
