//! What a trade study asks of one fleet: how far it is from a share of fires alerted in time, and
//! which stations reach that share.

use super::allowed::Rules;
use super::looks::Survey;
use super::problem::Problem;
use super::search::Search;
use super::stretches::{backwards, exposure_s};
use super::terms::Terms;
use crate::Result;
use crate::monitor::Stop;

/// Prices this close, relative to their size, are not told apart: ten times the solver's rounding.
const PRICE_RESOLUTION: f64 = 1e-6;

/// A network, and the share of fires that it alerts in time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    /// Places among the study's stations.
    pub stations: Vec<usize>,
    pub share: f64,
}

impl Survey<'_> {
    /// For each of the `targets`, the share of its fires that would be late even if a station were
    /// always in view.
    pub fn late_shares(&self, targets: &[usize], terms: &Terms) -> Result<Vec<f64>> {
        let end_s = self.followed.duration_s();
        let late_share = |(target, passes): (&usize, Vec<_>)| {
            let exposure_s = exposure_s(self.target(*target), self.span);
            let mut late_s = 0.0;
            for stretch in backwards(&self.seen(*target, &passes).by_phase[0], exposure_s) {
                let soonest_s =
                    stretch.look.map_or(f64::INFINITY, |look| terms.soonest_s(look.time_s, end_s));
                late_s += stretch.late_s(soonest_s, terms.within_s());
            }
            late_s / exposure_s
        };
        Ok(targets.iter().zip(self.passes(targets)?).map(late_share).collect())
    }
}

/// These are for a question about the share. Its loss is the share that is late.
impl Problem<'_> {
    fn found(&self, search: &Search) -> Found {
        Found {
            stations: self.allowed.of_study(&search.networks()[0]),
            share: (1.0 - search.loss()).max(0.0),
        }
    }

    /// The best network that was met, and a share that no network beats. The two are equal unless
    /// the search was stopped, or the bound is below `floor`.
    pub fn most_share(&self, floor: f64, stop: &Stop) -> Result<(Found, f64)> {
        self.most_share_under(self.allowed.rules.clone(), floor, stop)
    }

    fn most_share_under(&self, rules: Rules, floor: f64, stop: &Stop) -> Result<(Found, f64)> {
        let mut search = Search::new(&self.clients, rules, stop)?;
        let bound = search.prove(|loss| loss.min(1.0 - floor), |_, _| {})?;
        Ok((self.found(&search), (1.0 - bound).max(0.0)))
    }

    /// The cheapest network that reaches `share`, and of those the best, given one that does.
    /// `None` if the search was stopped.
    pub fn cheapest(&self, mut reaching: Found, share: f64, stop: &Stop) -> Result<Option<Found>> {
        let least = self.allowed.rules.least_cost();
        // No network that costs less than this reaches the share.
        let mut too_little = least;
        for bisects in [false, true].into_iter().cycle() {
            let cost = self.allowed.cost(&reaching.stations);
            let just_less = cost * (1.0 - PRICE_RESOLUTION);
            if just_less < too_little || cost == 0.0 {
                break;
            }
            // Asking for just less ends the search if it fails, and bisecting shortens it if not.
            let budget = if bisects { 0.5 * (too_little + just_less) } else { just_less };
            let (found, _) =
                self.most_share_under(Rules { budget, ..self.allowed.rules.clone() }, share, stop)?;
            if stop.is_due() {
                return Ok(None);
            } else if found.share >= share {
                reaching = found;
            } else if bisects {
                too_little = budget;
            } else {
                break;
            }
        }
        Ok(Some(reaching))
    }
}
