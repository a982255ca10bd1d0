//! The groups of a table's rows as places, and what to say of the rows that give none.

use super::clock::Clock;
use super::columns::Columns;
use super::fires::FireColumns;
use super::place::Place;
use super::sheet::{Row, Sheet};
use super::source::first_few;
use super::tracks::Group;
use crate::access::Fix;
use crate::earth::Geodetic;
use crate::time::{Time, seconds_between};
use crate::words::warn_of_all;
use crate::{Error, Result};

/// An agency's file is read without its bad rows if they are no more than one in so many. With
/// more, the whole file is probably being misread.
const ROWS_FOR_EACH_BAD_ONE: usize = 100;
/// A track loses little by one fix, so a short one may have a bad fix too.
const FIXES_FOR_A_BAD_ONE: usize = 3;

pub(super) struct RowReader<'a> {
    sheet: &'a Sheet,
    columns: &'a Columns,
    of_fires: &'a FireColumns<'a>,
    clock: Option<Clock<'a>>,
    rows: usize,
    zero_is_real: bool,
    /// The lines with no position, and those that are kept at 0°, 0°.
    unknown: Vec<usize>,
    at_zero: Vec<usize>,
    clashes: Vec<String>,
    bad: Vec<Error>,
}

impl<'a> RowReader<'a> {
    pub fn new(
        sheet: &'a Sheet,
        columns: &'a Columns,
        of_fires: &'a FireColumns<'a>,
        clock: Option<Clock<'a>>,
        rows: usize,
    ) -> Self {
        let zero_is_real = columns.is_plain(sheet) || rows == 1;
        Self {
            sheet,
            columns,
            of_fires,
            clock,
            rows,
            zero_is_real,
            unknown: Vec::new(),
            at_zero: Vec::new(),
            clashes: Vec::new(),
            bad: Vec::new(),
        }
    }

    /// `None` if no row of it can be used.
    pub fn place(&mut self, group: &Group) -> Result<Option<Place>> {
        let mut located = Vec::new();
        for row in &group.rows {
            let position = self.position(row);
            located.extend(self.unless_bad(position).flatten().map(|position| (*row, position)));
        }
        match (self.clock.filter(|_| group.moves), located.first()) {
            (_, None) => Ok(None),
            (None, Some((row, position))) => {
                let mut place = self.columns.place(self.sheet, row, *position)?;
                place.fire = self.of_fires.read(self.sheet, row)?;
                Ok(Some(place))
            }
            (Some(clock), _) => self.storm(clock, located),
        }
    }

    fn unless_bad<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.bad.push(error)).ok()
    }

    fn position(&mut self, row: &Row) -> Result<Option<Geodetic>> {
        let is_zero =
            |at: &Geodetic| [at.latitude_deg(), at.longitude_deg(), at.height_m()] == [0.0; 3];
        let position =
            self.columns.position(self.sheet, row)?.filter(|at| self.zero_is_real || !is_zero(at));
        match position {
            None => self.unknown.push(row.line),
            Some(at) if is_zero(&at) => self.at_zero.push(row.line),
            Some(_) => {}
        }
        Ok(position)
    }

    fn storm(&mut self, clock: Clock, located: Vec<(&Row, Geodetic)>) -> Result<Option<Place>> {
        let timed = |(row, position)| Some((self.unless_bad(clock.time(row))?, row, position));
        let mut fixes: Vec<(Time, &Row, Geodetic)> =
            located.into_iter().filter_map(timed).collect();
        fixes.sort_by_key(|fix| fix.0);
        fixes.dedup_by(|later, earlier| {
            if later.0 == earlier.0 && later.2 != earlier.2 {
                let (word, line, first) = (self.sheet.row_word, later.1.line, earlier.1.line);
                self.clashes.push(format!(
                    "left out {word} {line}: {word} {first} has the storm elsewhere at that time"
                ));
            }
            later.0 == earlier.0
        });
        let Some(&(start, row, position)) = fixes.first() else { return Ok(None) };
        let mut place = self.columns.place(self.sheet, row, position)?;
        let fix = |&(time, _, position): &(Time, _, _)| Fix {
            time_s: seconds_between(start, time),
            position,
        };
        place.track = fixes.iter().map(fix).collect();
        place.first_fix = Some(start);
        Ok(Some(place))
    }

    /// Warns of what was left out, or refuses the file. With `every_row_matters`, as in a list of
    /// stations, no bad row is let pass.
    pub fn finish(mut self, every_row_matters: bool, warnings: &mut Vec<String>) -> Result<()> {
        let mut most_bad = self.rows / ROWS_FOR_EACH_BAD_ONE;
        if self.clock.is_some() && self.rows >= FIXES_FOR_A_BAD_ONE {
            most_bad = most_bad.max(1);
        }
        if self.bad.len() > most_bad
            || !self.bad.is_empty() && (every_row_matters || self.columns.is_plain(self.sheet))
        {
            return Err(self.bad.remove(0));
        }
        let left_out = self.bad.iter().map(|error| {
            format!("left out {}", error.to_string().lines().next().unwrap_or_default())
        });
        warn_of_all(warnings, left_out.collect(), "rows cannot be read");
        warn_of_all(warnings, self.clashes, "fixes of storms clash with others");
        let listed = |lines: &[usize]| format!("{}s {}", self.sheet.row_word, first_few(lines));
        if self.unknown.len() == self.rows {
            return Err(Error::input("no row has a position").hint("they are all blank or zero"));
        } else if !self.unknown.is_empty() {
            warnings.push(format!(
                "left out {} rows whose position is blank or zero ({})",
                self.unknown.len(),
                listed(&self.unknown)
            ));
        }
        if !self.at_zero.is_empty() {
            warnings.push(format!(
                "kept {} rows at 0°, 0° ({}); remove them if that means unknown",
                self.at_zero.len(),
                listed(&self.at_zero)
            ));
        }
        Ok(())
    }
}
