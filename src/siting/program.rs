//! One scenario's second stage as rows of a linear program, (5.10)–(5.15).

use good_lp::{Expression, Solution, Variable, variable};

use super::model::{Model, Slice, links_in, middle_s};
use super::question::Form;
use super::recursion::Task;
use crate::stochastic::milp::Milp;

/// Whether a station can be used.
#[derive(Clone, Copy)]
pub(super) enum Gate {
    Closed,
    Open,
    Chosen(Variable),
}

#[derive(Default)]
pub(super) struct SecondStage {
    pub download: Expression,
    /// ∫B dt by the trapezoid rule.
    pub holding: Expression,
    /// What the buffers hold at the end.
    pub left_over: Expression,
    /// Each ρ, with its task at full share.
    shares: Vec<(Variable, Task)>,
}

impl SecondStage {
    /// Adds the rows of a scenario between two times, in microseconds, that are edges of slices.
    pub fn add(
        milp: &mut Milp,
        model: &Model,
        (scenario, (from, until)): (usize, (i64, i64)),
        buffers: &[f64],
        gates: &[Gate],
        form: Form,
    ) -> Self {
        let timeline = &model.coefficients.phases[model.coefficients.scenarios[scenario].phase];
        let finish_s = timeline.edges_us[timeline.segments()].min(until) as f64 / 1e6;
        let mut stage = Self::default();
        for (satellite, &buffer) in buffers.iter().enumerate() {
            let mut stored = Expression::default();
            // Nothing can happen before there is something to send.
            let slices = all_slices(model, scenario, satellite, (from, until))
                .into_iter()
                .skip_while(|slice| slice.amount == 0.0);
            for Slice { segment, start_us, end_us, share, amount } in slices {
                let links = links_in(timeline, segment).iter().filter(|link| {
                    link.satellite == satellite && !matches!(gates[link.station], Gate::Closed)
                });
                let downloads = links.map(|link| (Some(link.station), link.capacity * share));
                let (mut busy, first) = (Expression::default(), stage.shares.len());
                for (station, amount) in downloads.chain([(None, amount)]).filter(|x| x.1 > 0.0) {
                    let used = milp.variables.add(variable().clamp(0, 1));
                    let change = if station.is_some() { -amount } else { amount };
                    busy += used;
                    stored.add_mul(change, used);
                    stage.download.add_mul((-change).max(0.0), used);
                    stage.holding.add_mul(change * (finish_s - middle_s(start_us, end_us)), used);
                    let task = Task { satellite, start_us, end_us, station, share: 1.0, amount };
                    stage.shares.push((used, task));
                }
                match stage.shares.len() - first {
                    0 => continue,
                    1 => {}
                    _ => milp.constraints.push(busy.leq(1)),
                }
                if form == Form::Buffer {
                    let level = milp.variables.add(variable().clamp(0, buffer));
                    milp.constraints.push(std::mem::replace(&mut stored, level.into()).eq(level));
                } else {
                    milp.constraints.extend([stored.clone().geq(0), stored.clone().leq(buffer)]);
                }
            }
            stage.left_over += stored;
        }
        stage.share_antennas(milp, gates);
        stage
    }

    /// An antenna serves one satellite at a time, and none unless its station is chosen.
    fn share_antennas(&mut self, milp: &mut Milp, gates: &[Gate]) {
        let antenna = |(_, task): &(Variable, Task)| (task.start_us, task.station);
        self.shares.sort_by_key(antenna);
        for users in self.shares.chunk_by(|a, b| antenna(a) == antenna(b)) {
            let load = || users.iter().map(|(used, _)| *used).sum::<Expression>();
            match users[0].1.station.map(|station| gates[station]) {
                Some(Gate::Chosen(chosen)) => milp.constraints.push(load().leq(chosen)),
                Some(Gate::Open) if users.len() > 1 => milp.constraints.push(load().leq(1)),
                _ => {}
            }
        }
    }

    pub fn tasks(&self, solution: &impl Solution) -> Vec<Task> {
        let scaled = self.shares.iter().map(|(used, task)| {
            let share = solution.value(*used);
            Task { share, amount: task.amount * share, ..*task }
        });
        scaled.filter(|task| task.share > 1e-9).collect()
    }
}

/// The scenario's own slices, with each untouched segment between them as one slice.
fn all_slices(
    model: &Model,
    scenario: usize,
    satellite: usize,
    (from, until): (i64, i64),
) -> Vec<Slice> {
    let edges = &model.coefficients.phases[model.coefficients.scenarios[scenario].phase].edges_us;
    let (own, first) = (
        &model.slices[scenario][satellite],
        edges.partition_point(|edge| *edge <= from).max(1) - 1,
    );
    let mut own = own[own.partition_point(|slice| slice.segment < first)..]
        .chunk_by(|a, b| a.segment == b.segment)
        .peekable();
    let mut all = Vec::new();
    for (segment, pair) in
        edges.windows(2).enumerate().skip(first).take_while(|(_, pair)| pair[0] < until)
    {
        let whole = Slice { segment, start_us: pair[0], end_us: pair[1], share: 1.0, amount: 0.0 };
        all.extend(own.next_if(|slices| slices[0].segment == segment).unwrap_or(&[whole]));
    }
    all.retain(|slice: &Slice| (from..until).contains(&slice.start_us));
    all
}
