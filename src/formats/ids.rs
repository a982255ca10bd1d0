//! Unique, stable ids for places whose names may repeat.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::columns::Columns;
use super::sheet::Row;
use super::source::Source;

pub(super) struct Label {
    pub name: String,
    /// What tells it from others of its name: a provider or a catalogue number.
    pub qualifier: Option<String>,
}

impl Label {
    /// The `key` that joins a track's rows, else the row's id, else its name, else the file's name
    /// and the row.
    pub fn of(source: &Source, columns: &Columns, key: Option<usize>, row: &Row) -> Self {
        let text =
            |column: Option<usize>| column.map(|k| row.cell(k)).filter(|cell| !cell.is_empty());
        let by_row = || {
            let file = Path::new(source.name()).file_name().unwrap_or_default();
            format!("{}:{}", file.to_string_lossy(), row.line)
        };
        let name = text(key)
            .or(text(columns.id))
            .or(text(columns.name))
            .map_or_else(by_row, str::to_owned);
        Self { name, qualifier: text(columns.provider).map(str::to_owned) }
    }
}

/// A repeated name gets its qualifier in brackets; if it still repeats, later ones get #2, #3, ….
pub(super) fn make_unique(labels: Vec<Label>) -> Vec<String> {
    let mut uses = HashMap::<&str, usize>::new();
    labels.iter().for_each(|label| *uses.entry(&label.name).or_default() += 1);
    let qualified = |label: &Label| match &label.qualifier {
        Some(qualifier) if uses[label.name.as_str()] > 1 => format!("{} ({qualifier})", label.name),
        _ => label.name.clone(),
    };
    let names: Vec<String> = labels.iter().map(qualified).collect();
    let (taken, mut numbers) = (names.iter().collect::<HashSet<_>>(), HashMap::new());
    let numbered = names.iter().map(|name| {
        let number = numbers.entry(name).or_insert(0);
        loop {
            *number += 1;
            match *number {
                1 => break name.clone(),
                _ if taken.contains(&format!("{name} #{number}")) => {}
                _ => break format!("{name} #{number}"),
            }
        }
    });
    numbered.collect()
}
