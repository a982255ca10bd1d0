//! A program's rows in terms of the burns alone, and fast products with them.

use crate::design::program::{Program, Timing};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Grip {
    /// Satisfied without effort; its dual is 0.
    Loose,
    /// Held at its low end (+1) or its high end (−1).
    Tight(f64),
    /// Short of its low end (+1) or past its high end (−1), and paying the penalty.
    Slipping(f64),
}

/// `low ≤ Σ a_j Δ_j ≤ high`, where a is `head` before `from`, falls by 2 a step to `last`
/// just before `to`, and is 0 after.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    from: usize,
    pub to: usize,
    head: f64,
    last: f64,
    /// The coefficient of the initial period, which has been moved into `low` and `high`.
    pub revolutions: f64,
    pub low: f64,
    pub high: f64,
    pub penalty: f64,
    pub grip: Grip,
    pub dual: f64,
}

impl Row {
    /// A burn pair lengthens every later revolution by 2Δ, and its own first half by Δ/2.
    pub fn timing(timing: &Timing, program: &Program) -> Self {
        let (revolutions, coasting) =
            (timing.revolutions(), timing.revolutions() * program.initial_period);
        Self {
            from: timing.from,
            to: timing.to,
            head: 2.0 * revolutions,
            last: 0.5 + 2.0 * timing.extra,
            revolutions,
            low: timing.earliest - coasting,
            high: timing.latest - coasting,
            penalty: program.penalty,
            grip: Grip::Loose,
            dual: 0.0,
        }
    }

    /// The limits on P_j, which no penalty can buy off.
    pub fn period(revolution: usize, program: &Program) -> Self {
        let (low, high) = program.period_offsets();
        let (from, to, penalty) = (revolution - 1, revolution, f64::INFINITY);
        Self {
            from,
            to,
            head: 2.0,
            last: 1.0,
            revolutions: 1.0,
            low,
            high,
            penalty,
            grip: Grip::Loose,
            dual: 0.0,
        }
    }

    #[inline(always)]
    pub fn at(&self, column: usize) -> f64 {
        if column < self.from {
            self.head
        } else if column < self.to {
            self.last + 2.0 * (self.to - 1 - column) as f64
        } else {
            0.0
        }
    }

    /// The end that it is held at or is missing.
    pub fn target(&self) -> f64 {
        match self.grip {
            Grip::Tight(side) | Grip::Slipping(side) if side < 0.0 => self.high,
            _ => self.low,
        }
    }

    /// The values that its grip allows, unless it is tight.
    pub fn allowed(&self) -> Option<(f64, f64)> {
        match self.grip {
            Grip::Loose => Some((self.low, self.high)),
            Grip::Slipping(side) if side > 0.0 => Some((f64::NEG_INFINITY, self.low)),
            Grip::Slipping(_) => Some((self.high, f64::INFINITY)),
            Grip::Tight(_) => None,
        }
    }
}

/// Running sums of a vector of burns, and of those sums, from which any row's value follows.
#[derive(Default)]
pub(super) struct Sums(Vec<(f64, f64)>);

impl Sums {
    pub fn of(&mut self, changes: &[f64]) {
        self.0.clear();
        self.0.push((0.0, 0.0));
        let mut sums = (0.0, 0.0);
        self.0.extend(changes.iter().map(|change| {
            sums = (sums.0 + change, sums.1 + sums.0);
            sums
        }));
    }

    /// Σ Δ_c and Σ (count − 1 − c) Δ_c over the first `count` burns.
    #[inline(always)]
    fn up_to(&self, count: usize) -> (f64, f64) {
        let known = count.min(self.0.len() - 1);
        let (once, twice) = self.0[known];
        (once, twice + (count - known) as f64 * once)
    }

    #[inline(always)]
    pub fn value(&self, row: &Row) -> f64 {
        let (before, all) = (self.up_to(row.from), self.up_to(row.to));
        let sloped = all.1 - before.1 - (row.to - row.from) as f64 * before.0;
        row.head * before.0 + row.last * (all.0 - before.0) + 2.0 * sloped
    }

    /// P_j − P₀.
    #[inline(always)]
    pub fn period_offset(&self, revolution: usize) -> f64 {
        self.up_to(revolution - 1).0 + self.up_to(revolution).0
    }
}

/// Σ weight × row, into `out`, which reaches as far as any weighted row. Overwrites `scratch`.
pub(super) fn combine<'a>(
    rows: impl Iterator<Item = (&'a Row, f64)>,
    out: &mut [f64],
    scratch: &mut Sums,
) {
    // Walking backwards: the jump in value on reaching each burn, and in slope on leaving it.
    let steps = &mut scratch.0;
    steps.clear();
    steps.resize(out.len(), (0.0, 0.0));
    for (row, weight) in rows.filter(|(_, weight)| *weight != 0.0) {
        let step = &mut steps[row.to - 1];
        *step = (step.0 + weight * row.last, step.1 + 2.0 * weight);
        if let Some(step) = row.from.checked_sub(1).map(|column| &mut steps[column]) {
            let reached = row.last + 2.0 * (row.to - row.from) as f64;
            *step = (step.0 + weight * (row.head - reached), step.1 - 2.0 * weight);
        }
    }
    let (mut value, mut slope) = (0.0, 0.0);
    for (own, step) in out.iter_mut().zip(&*steps).rev() {
        value += slope + step.0;
        slope += step.1;
        *own = value;
    }
}
