//! A design, for people.

use super::{Designed, PassRow};
use crate::console::{Output, Table, counted, figure};

fn percent(share: f64) -> String {
    format!("{:.*}%", if share > 0.0 && share < 1e-3 { 4 } else { 1 }, 100.0 * share)
}

impl Designed {
    /// How sure the cost is.
    pub fn proof(&self) -> String {
        let design = &self.design;
        match &design.sampling {
            Some(own) => format!(
                "lower bound {:.3} ({:.3} to {:.3}), upper {:.3} ({:.3} to {:.3}) at 95%, gap {:.2}%",
                own.lower.mean,
                own.lower.low,
                own.lower.high,
                own.upper.mean,
                own.upper.low,
                own.upper.high,
                100.0 * design.gap
            ),
            None => format!("proved bound {:.5} min", design.bound),
        }
    }

    pub fn unserved(&self) -> String {
        let own = std::iter::once((self.design.collect_days, self.design.unserved_share));
        let all = own.chain(
            self.design
                .endurance
                .iter()
                .filter(|other| other.collect_days != self.design.collect_days)
                .map(|other| (other.collect_days, other.unserved_share)),
        );
        all.map(|(days, share)| {
            format!("{} over {}", percent(share), counted(days as usize, "day"))
        })
        .collect::<Vec<_>>()
        .join(", ")
    }

    pub fn tables(&self) -> Vec<Table> {
        let (design, launch) = (&self.design, &self.design.launch);
        let budget = |(k, own): (usize, &blastoff::design::Budget)| {
            let figures = [
                launch.planes_deg[k],
                launch.delays_min[k],
                own.mean_delta_v_m_s,
                own.p95_delta_v_m_s,
                own.worst_delta_v_m_s,
            ];
            figures.iter().chain(&self.propellant_kg[k]).map(|value| figure(*value, 1)).collect()
        };
        let response = |own: &blastoff::design::Response| {
            vec![
                own.transition_hours.to_string(),
                figure(own.expected_cost_min, 3),
                figure(own.expected_delta_v_m_s, 1),
                percent(own.unserved_share),
            ]
        };
        let periods = |own: &PassRow| {
            [own.inclination_deg]
                .iter()
                .chain(&own.mean_period_min)
                .map(|value| figure(*value, 3))
                .collect()
        };
        let title = format!(
            "Each satellite's ΔV, and propellant at {} kg dry and {} s",
            self.dry_mass_kg, self.specific_impulse_s
        );
        let header = [
            "plane, °",
            "delay, min",
            "mean, m/s",
            "95th, m/s",
            "worst, m/s",
            "mean, kg",
            "95th, kg",
            "worst, kg",
        ];
        let mut tables = vec![
            Table::new(&title, &header, design.budgets.iter().enumerate().map(budget)),
            Table::new(
                "Fuel against response time, for all satellites",
                &["transition, h", "cost, min", "ΔV, m/s", "unserved"],
                design.response.iter().map(response),
            ),
            Table::new(
                "Mean period in minutes, by whole revolutions between the passes",
                &["inclination, °", "1", "2", "3", "4", "5", "6", "7", "8"],
                self.pass_table.iter().map(periods),
            ),
        ];
        tables.retain(|table| !table.rows.is_empty());
        tables
    }

    pub(super) fn output(&self) -> Output {
        let (design, launch) = (&self.design, &self.design.launch);
        let mut lines = vec![
            (
                "Design",
                format!(
                    "{}, {} a day each",
                    counted(launch.planes_deg.len(), "satellite"),
                    counted(design.passes as usize, "overflight")
                ),
            ),
            (
                "Launch orbit",
                format!(
                    "{:.1} km ({:.3} min) at {:.3}°; the repeat orbit is at {:.1} km",
                    design.initial_altitude_km,
                    launch.initial_period_min,
                    launch.inclination_deg,
                    design.repeat_altitude_km
                ),
            ),
            (
                "Expected fuel",
                format!(
                    "{:.5} min of period, {:.1} m/s, for all satellites",
                    design.expected_cost_min, design.expected_delta_v_m_s
                ),
            ),
            ("How sure", self.proof()),
            ("Unserved", self.unserved()),
        ];
        if design.passes == 2 {
            let band = design
                .inclination_band_deg
                .map(|(low, high)| format!("{low:.3}° to {high:.3}° serve"));
            let whose = if self.uses_target_latitudes {
                "the latitude of every fire"
            } else {
                "every latitude"
            };
            lines.push((
                "Inclinations",
                format!("{} {whose}", band.unwrap_or_else(|| "none serves".to_owned())),
            ));
        }
        if design.unserved_share > 0.0 {
            lines.push((
                "Penalty",
                format!(
                    "{:.3} min, which is in the bound but not in the fuel",
                    design.expected_penalty_min
                ),
            ));
        }
        lines.extend(design.advice.iter().map(|advice| ("To serve more", advice.clone())));
        if let Some(own) = &design.information {
            lines.push((
                "EVPI",
                format!("{:.3} min (wait and see: {:.3})", own.evpi_min, own.wait_and_see_min),
            ));
            lines.push((
                "VSS",
                format!(
                    "{:.3} min (the mean scenario's launch leaves {} unserved)",
                    own.vss_min,
                    percent(own.mean_value_unserved_share)
                ),
            ));
        }
        Output::new(
            self,
            crate::console::fields(&lines)
                + &self.tables().iter().map(Table::to_string).collect::<String>(),
        )
    }
}
