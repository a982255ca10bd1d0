//! Bounds on the initial period, found before the first cut (3.18)–(3.44).

use super::problem::{Group, Problem};
use crate::Result;

/// The step is along a slope that has a trace of fuel in it, so it stops just short.
const DAMPING: f64 = 0.99;

impl Problem<'_> {
    /// The initial periods at which the first satellite needs no slack in any scenario, or the
    /// period limits if there are none.
    pub(super) fn period_bounds(&mut self) -> Result<(f64, f64)> {
        let limits = self.mission.limits.periods();
        let both = self.march(limits.0, 1.0)?.zip(self.march(limits.1, -1.0)?);
        Ok(both.filter(|(least, greatest)| least <= greatest).unwrap_or(limits))
    }

    /// Moves the period `way` until no scenario has slack. Slack is convex in the period, so
    /// Newton's method cannot pass that point, and convex in the arrival, so two scenarios of
    /// each revolution count speak for all.
    fn march(&mut self, mut period: f64, way: f64) -> Result<Option<f64>> {
        let (mission, scenarios, (shortest, longest)) =
            (self.mission, self.scenarios, self.mission.limits.periods());
        for Group { program, simplex, members } in &mut self.groups {
            for extreme in [1.0, -1.0] {
                for _ in 0..100 {
                    let own = members
                        .iter()
                        .filter(|own| own.satellite == 0)
                        .map(|own| &scenarios[own.scenario]);
                    let arrivals = own.map(|scenario| {
                        (mission.arrival_min(scenario, 0.0, 0.0, period), scenario.anomaly_deg)
                    });
                    let Some((arrival, anomaly)) =
                        arrivals.max_by(|a, b| (extreme * a.0).total_cmp(&(extreme * b.0)))
                    else {
                        break;
                    };
                    program.aim(period, arrival);
                    let solution = simplex.solve(program)?;
                    if solution.is_served() {
                        break;
                    }
                    let slope = solution.by_period - solution.by_arrival * anomaly / 360.0;
                    period -= DAMPING * mission.penalty * solution.slack / slope;
                    if slope * way >= 0.0 || !(shortest..=longest).contains(&period) {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(Some(period))
    }
}
