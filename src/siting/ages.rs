//! How long data waits on board, first in, first out.

use super::recursion::Task;

/// An amount of data whose ages are spread evenly between two values, in seconds.
pub(super) struct Cohort {
    pub amount: f64,
    pub ages: (f64, f64),
}

/// Pairs what is downloaded with what was collected, first in, first out.
pub(super) fn cohorts(tasks: &[Task]) -> Vec<Cohort> {
    let mut cohorts = Vec::new();
    for own in tasks.chunk_by(|a, b| a.satellite == b.satellite) {
        // Each slice's data moves evenly: (time, seconds per unit, amount left).
        let stream = |downloads: bool| {
            let slices = own.chunk_by(|a, b| a.start_us == b.start_us);
            let flows = slices.map(move |slice| {
                let matching = slice.iter().filter(|task| task.station.is_some() == downloads);
                let amount: f64 = matching.map(|task| task.amount).sum();
                let seconds = (slice[0].end_us - slice[0].start_us) as f64 / 1e6;
                (slice[0].start_us as f64 / 1e6, seconds / amount, amount)
            });
            flows.filter(|flow| flow.2 > 0.0).peekable()
        };
        let (mut collected, mut sent) = (stream(false), stream(true));
        while let (Some(from), Some(to)) = (collected.peek_mut(), sent.peek_mut()) {
            let (amount, first_age) = (from.2.min(to.2), to.0 - from.0);
            for flow in [&mut *from, &mut *to] {
                (flow.0, flow.2) = (flow.0 + flow.1 * amount, flow.2 - amount);
            }
            let last_age = to.0 - from.0;
            if amount > 1e-9 * (from.2 + to.2) {
                cohorts.push(Cohort {
                    amount,
                    ages: (first_age.min(last_age), first_age.max(last_age)),
                });
            }
            collected.next_if(|flow| flow.2 <= 0.0);
            sent.next_if(|flow| flow.2 <= 0.0);
        }
    }
    cohorts
}

/// The 5th to the 95th percentile, by sweeping over the ages at which the density changes.
pub(super) fn percentiles_min(cohorts: &[Cohort]) -> Vec<f64> {
    let total: f64 = cohorts.iter().map(|cohort| cohort.amount).sum();
    // (age, a step in the running total, a step in the density)
    let mut events = Vec::with_capacity(cohorts.len() * 2);
    for &Cohort { amount, ages: (least, most) } in cohorts {
        match amount / (most - least) {
            density if most - least > 1e-2 => {
                events.extend([(least, 0.0, density), (most, 0.0, -density)])
            }
            _ => events.push((0.5 * (least + most), amount, 0.0)),
        }
    }
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut age, mut below, mut density, mut found) = (0.0, 0.0, 0.0, Vec::new());
    for (next, jump, change) in events {
        let (before, reached) = (below, below + density * (next - age));
        below = reached + jump;
        while found.len() < 19 && below >= total * (found.len() + 1) as f64 / 20.0 {
            let wanted = total * (found.len() + 1) as f64 / 20.0;
            let at = if wanted < reached { age + (wanted - before) / density } else { next };
            found.push(at.max(0.0) / 60.0);
        }
        (age, density) = (next, density + change);
    }
    found
}
