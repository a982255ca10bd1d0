//! The sweep's tables, for people.

use super::{Case, Existing, Networks};
use crate::console::{Table, figure, listed};

impl Case {
    /// The stations, with a word on ties and on any gap.
    pub fn verdict(&self) -> String {
        let ties = match self.answer.ties.len() {
            0 => String::new(),
            1 => " (ties with 1 other)".to_owned(),
            5 => " (many tie)".to_owned(),
            count => format!(" (ties with {count} others)"),
        };
        let gap = if self.answer.gap > 0.0 {
            format!(" (gap {:.3}%)", 100.0 * self.answer.gap)
        } else {
            String::new()
        };
        listed(&self.answer.performance.stations) + &ties + &gap
    }
}

impl Networks {
    pub fn tables(&self) -> Vec<Table> {
        let head = |case: &Case| {
            vec![case.count.to_string(), case.buffer.to_string(), figure(case.answer.objective, 3)]
        };
        let plain = |case: &Case| [head(case), vec![case.verdict()]].concat();
        let informed = |case: &Case| {
            let own = case.information.as_ref();
            let figures = [
                own.map(|own| own.wait_and_see),
                own.map(|own| own.evpi),
                own.and_then(|own| own.vss),
            ];
            [head(case), figures.map(|value| figure(value, 3)).into(), vec![case.verdict()]]
                .concat()
        };
        let against = |own: &Existing| {
            let download = own.performance.expected_download;
            vec![
                own.buffer.to_string(),
                figure(own.best_download, 3),
                figure(download, 3),
                figure(own.best_download - download, 3),
            ]
        };
        let aged = |(case, objective): (&Case, &str)| {
            let own = &case.answer.performance;
            vec![
                case.count.to_string(),
                objective.to_owned(),
                figure(own.expected_download, 3),
                figure(own.mean_age_min, 1),
                figure(own.p95_age_min, 1),
                case.verdict(),
            ]
        };
        let paired = self
            .volume
            .iter()
            .zip(&self.timely)
            .flat_map(|(volume, timely)| [(volume, "volume"), (timely, "timely")]);
        let owned =
            self.existing.first().map(|own| listed(&own.performance.stations)).unwrap_or_default();
        let subject = &self.subject;
        let mut tables = vec![
            Table::new(
                &format!("Best networks for {subject} (as Tables 5.2, 5.4 and 5.5)"),
                &["count", "buffer", "download", "wait and see", "EVPI", "VSS", "stations"],
                self.fires.iter().map(informed),
            ),
            Table::new(
                &format!("Best networks for {subject} with the storms (as Table 5.6)"),
                &["count", "buffer", "download", "stations"],
                self.fires_and_storms.iter().map(plain),
            ),
            Table::new(
                &format!("{owned} against as many candidates, for {subject} (as Table 5.7)"),
                &["buffer", "best download", "existing", "difference"],
                self.existing.iter().map(against),
            ),
            Table::new(
                &format!("The best stations to add, for {subject} (as Table 5.8)"),
                &["added", "buffer", "download", "stations"],
                self.additions.iter().map(plain),
            ),
            Table::new(
                "The most data against the freshest, for all targets",
                &["count", "objective", "download", "mean age, min", "95th, min", "stations"],
                paired.map(aged),
            ),
        ];
        tables.retain(|table| !table.rows.is_empty());
        tables
    }
}
