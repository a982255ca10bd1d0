//! Named columns of plain values: what the schemas trade with the Parquet and CSV code.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::formula::unguard;
use crate::formats::{Row, Sheet, Source};
use crate::time::{self, Time};
use crate::{Error, Result};

/// Text with each distinct value stored once.
#[derive(Clone, Default)]
pub(super) struct Labels {
    pub names: Vec<String>,
    pub indices: Vec<usize>,
}

impl Labels {
    pub fn get(&self, row: usize) -> &str {
        &self.names[self.indices[row]]
    }
}

impl<S: AsRef<str>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(values: I) -> Self {
        let (mut labels, mut known) = (Self::default(), HashMap::<String, usize>::new());
        for value in values {
            let value = value.as_ref();
            let repeat = labels.indices.last().copied().filter(|last| labels.names[*last] == value);
            let index = repeat.or_else(|| known.get(value).copied()).unwrap_or_else(|| {
                labels.names.push(value.to_owned());
                known.insert(value.to_owned(), labels.names.len() - 1);
                labels.names.len() - 1
            });
            labels.indices.push(index);
        }
        labels
    }
}

#[derive(Clone)]
pub(super) enum Column {
    Text(Labels),
    Whole(Vec<i64>),
    /// NaN is stored as null.
    Real(Vec<f64>),
    Flag(Vec<bool>),
    /// Microseconds since 1970.
    Time(Vec<i64>),
}

impl Column {
    pub fn len(&self) -> usize {
        match self {
            Self::Text(labels) => labels.indices.len(),
            Self::Whole(values) | Self::Time(values) => values.len(),
            Self::Real(values) => values.len(),
            Self::Flag(values) => values.len(),
        }
    }

    pub fn text<S: AsRef<str>>(values: impl Iterator<Item = S>) -> Self {
        Self::Text(values.collect())
    }

    pub fn whole(values: impl Iterator<Item = usize>) -> Self {
        Self::Whole(values.map(|value| value as i64).collect())
    }

    pub fn real<T: Into<Option<f64>>>(values: impl Iterator<Item = T>) -> Self {
        Self::Real(values.map(|value| value.into().unwrap_or(f64::NAN)).collect())
    }

    pub fn time(values: impl Iterator<Item = Time>) -> Self {
        Self::Time(values.map(|time| time.timestamp_micros()).collect())
    }
}

pub(super) type Columns = Vec<(&'static str, Column)>;

/// A table that has been read. Its getters convert, since others' tools choose other types.
#[derive(Default)]
pub(super) struct Frame {
    pub path: PathBuf,
    pub rows: usize,
    pub columns: Vec<(String, Column)>,
    /// The names of the columns of lists and the like, which are a fault only if they are needed.
    pub unusable: Vec<String>,
}

/// How R, pandas, Polars and databases write that a number is missing.
fn is_missing(cell: &str) -> bool {
    ["", "NA", "NaN", "null", "None", "<NA>", "N/A", "\\N"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

impl Frame {
    /// A CSV table, every column as text.
    pub fn from_csv(path: &Path) -> Result<Self> {
        let text = Source::read(path)?.text(&mut Vec::new())?;
        let placed = |error: Error| error.at(path.display());
        let one_column = || {
            let mut lines =
                (1..).zip(text.lines()).map(|(line, cell)| Row { line, cells: vec![cell].into() });
            Sheet::new(
                lines.next().map(|row| row.cell(0).to_owned()).into_iter().collect(),
                lines.collect(),
                "line",
            )
        };
        let sheet = Sheet::read(&text, |_| true, &mut Vec::new())
            .map_err(placed)?
            .unwrap_or_else(one_column);
        let column = |(k, name): (usize, &String)| {
            (name.clone(), Column::text(sheet.rows.iter().map(|row| unguard(row.cell(k)))))
        };
        let columns = sheet.headers.iter().enumerate().map(column).collect();
        Ok(Self { path: path.to_owned(), rows: sheet.rows.len(), columns, ..Self::default() })
    }

    pub fn fault(&self, row: usize, column: &str, cause: impl std::fmt::Display) -> Error {
        Error::input(cause).at(format!(
            "{}, row {}, column {column:?}",
            self.path.display(),
            row + 1
        ))
    }

    pub fn has(&self, name: &str) -> bool {
        self.columns
            .iter()
            .map(|(header, _)| header)
            .chain(&self.unusable)
            .any(|header| header == name)
    }

    fn column(&self, name: &str) -> Result<&Column> {
        let found =
            self.columns.iter().find(|(header, _)| header == name).map(|(_, column)| column);
        found.ok_or_else(|| {
            if self.has(name) {
                return self.mistyped(name, "plain text, numbers or timestamps");
            }
            Error::input(format!("there is no usable column {name:?}"))
                .at(self.path.display())
                .hint("see the schemas in docs/tables.md")
        })
    }

    fn mistyped(&self, name: &str, wanted: &str) -> Error {
        Error::input(format!("column {name:?} should hold {wanted}")).at(self.path.display())
    }

    fn parsed<T>(
        &self,
        name: &str,
        labels: &Labels,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<T>> {
        let cell = |row| {
            parse(labels.get(row))
                .ok_or_else(|| self.fault(row, name, format!("cannot read {:?}", labels.get(row))))
        };
        (0..self.rows).map(cell).collect()
    }

    pub fn texts(&self, name: &str) -> Result<Labels> {
        match self.column(name)? {
            Column::Text(labels) => Ok(labels.clone()),
            Column::Whole(values) => Ok(values.iter().map(i64::to_string).collect()),
            // R keeps whole numbers as real ones.
            Column::Real(values) if values.iter().all(|value| value.fract() == 0.0) => {
                Ok(values.iter().map(f64::to_string).collect())
            }
            _ => Err(self.mistyped(name, "text")),
        }
    }

    /// Numbers, with `None` for nulls and for a column that is not there.
    pub fn optional_reals(&self, name: &str) -> Result<Vec<Option<f64>>> {
        if !self.has(name) {
            return Ok(vec![None; self.rows]);
        }
        match self.column(name)? {
            Column::Real(values) => {
                Ok(values.iter().map(|x| (!x.is_nan()).then_some(*x)).collect())
            }
            Column::Whole(values) => Ok(values.iter().map(|x| Some(*x as f64)).collect()),
            Column::Text(labels) => self.parsed(name, labels, |cell| {
                if is_missing(cell) { Some(None) } else { cell.parse().ok().map(Some) }
            }),
            _ => Err(self.mistyped(name, "numbers")),
        }
    }

    /// Values that are read from text or from numbers, with `None` for blanks and for a column
    /// that is not there.
    pub fn optional_parsed<T: FromStr<Err = Error>>(&self, name: &str) -> Result<Vec<Option<T>>> {
        let cells: Vec<String> = match self.column(name) {
            Ok(Column::Text(labels)) => {
                (0..self.rows).map(|row| labels.get(row).to_owned()).collect()
            }
            _ => {
                let numbers = self.optional_reals(name)?;
                numbers
                    .iter()
                    .map(|number| number.map(|x| x.to_string()).unwrap_or_default())
                    .collect()
            }
        };
        let read = |(row, cell): (usize, &String)| {
            let value = (!is_missing(cell)).then(|| cell.parse()).transpose();
            value.map_err(|error| self.fault(row, name, error))
        };
        cells.iter().enumerate().map(read).collect()
    }

    pub fn reals(&self, name: &str) -> Result<Vec<f64>> {
        self.column(name)?;
        let given = |(row, value): (usize, Option<f64>)| {
            value
                .filter(|x| x.is_finite())
                .ok_or_else(|| self.fault(row, name, "a number is missing"))
        };
        self.optional_reals(name)?.into_iter().enumerate().map(given).collect()
    }

    pub fn indices(&self, name: &str) -> Result<Vec<usize>> {
        let index = |(row, value): (usize, f64)| {
            if value.fract() == 0.0 && (0.0..f64::from(u32::MAX)).contains(&value) {
                Ok(value as usize)
            } else {
                Err(self.fault(row, name, format!("{value} is not a count from 0")))
            }
        };
        self.reals(name)?.into_iter().enumerate().map(index).collect()
    }

    pub fn flags(&self, name: &str) -> Result<Vec<bool>> {
        match self.column(name)? {
            Column::Flag(values) => Ok(values.clone()),
            _ => Err(self.mistyped(name, "true or false")),
        }
    }

    pub fn times(&self, name: &str) -> Result<Vec<Time>> {
        // The years 1600 to 2500, as in text; this also keeps all sums of times in range.
        let sane = |us: &i64| (-11_676_096_000_000_000..16_756_761_600_000_000).contains(us);
        let time = |(row, us): (usize, &i64)| {
            Time::from_timestamp_micros(*us)
                .filter(|_| sane(us))
                .ok_or_else(|| self.fault(row, name, "a time is missing or absurd"))
        };
        match self.column(name)? {
            Column::Time(values) => values.iter().enumerate().map(time).collect(),
            Column::Text(labels) => self.parsed(name, labels, |cell| time::parse(cell).ok()),
            _ => Err(self.mistyped(name, "timestamps")),
        }
    }
}

/// For each row, the index among `ids` of the id in column `name`.
pub(super) fn references<'a>(
    frame: &Frame,
    name: &str,
    ids: impl ExactSizeIterator<Item = &'a String>,
) -> Result<Vec<usize>> {
    if name == "satellite" && ids.len() == 1 && !frame.has(name) {
        return Ok(vec![0; frame.rows]);
    }
    let (labels, known) = (frame.texts(name)?, ids.zip(0..).collect::<HashMap<_, usize>>());
    let found: Vec<Option<usize>> = labels.names.iter().map(|id| known.get(id).copied()).collect();
    let unknown =
        |row| frame.fault(row, name, format!("{:?} is not in the {name}s table", labels.get(row)));
    (0..frame.rows).map(|row| found[labels.indices[row]].ok_or_else(|| unknown(row))).collect()
}
