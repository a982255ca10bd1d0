//! What a trade study asks of one fleet: which stations reach a share of fires alerted in time,
//! perhaps after a failure.

use super::clients::Clients;
use super::failures::Failure;
use super::feasible::{FeasibleSet, Rules};
use super::question::Objective;
use super::search::{NetworkLoss, Search};
use super::worst_case::{SatelliteFailures, StationFailures};
use crate::Result;
use crate::coverage::{AlertSettings, Simulation};
use crate::monitor::{Monitor, Stop};

/// Shares that different code has summed, from steps in single precision, agree so closely.
const SAME_SHARE: f64 = 1e-7;
/// Prices this close, relative to their size, are not told apart: ten times the solver's rounding.
const PRICE_RESOLUTION: f64 = 1e-6;

/// A network, and the share of fires that it alerts in time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BestNetwork {
    /// Places among the study's stations.
    pub stations: Vec<usize>,
    pub share: f64,
}

/// Its loss is the share that is late, under the worst `failure` if one must be survived.
pub(crate) struct ShareProblem<'a> {
    simulation: Simulation<'a>,
    allowed: &'a FeasibleSet,
    terms: &'a AlertSettings,
    failure: Option<Failure>,
    /// With a satellite's failure, there are these for each satellite that has been the worst to
    /// lose for some network. Few ever are.
    clients: Vec<Clients>,
    failed: Vec<Option<usize>>,
}

impl<'a> ShareProblem<'a> {
    pub fn new(
        simulation: Simulation<'a>,
        allowed: &'a FeasibleSet,
        terms: &'a AlertSettings,
        failure: Option<Failure>,
    ) -> Result<Self> {
        let last = simulation.numbered().checked_sub(1);
        let mut problem =
            Self { simulation, allowed, terms, failure, clients: Vec::new(), failed: Vec::new() };
        problem.add_clients(last.filter(|_| failure == Some(Failure::Satellite))).map(|()| problem)
    }

    fn add_clients(&mut self, failed: Option<usize>) -> Result<()> {
        let simulation = Simulation {
            satellites: self.simulation.satellites.clone(),
            failed,
            ..self.simulation
        };
        let may_be_empty = self.failure == Some(Failure::Station);
        let (stations, monitor) = (self.allowed.stations(), &Monitor::default());
        self.clients.push(Clients::new(
            &simulation,
            stations,
            may_be_empty,
            Objective::AlertShare,
            self.terms,
            monitor,
        )?);
        self.failed.push(failed);
        Ok(())
    }

    /// The best network that was met, and a share that no network beats. The two are equal unless
    /// the search was stopped, or the bound is below `floor`.
    pub fn most_share(&mut self, floor: f64, stop: &Stop) -> Result<(BestNetwork, f64)> {
        self.most_share_under(self.allowed.rules.clone(), floor, stop)
    }

    fn most_share_under(
        &mut self,
        rules: Rules,
        floor: f64,
        stop: &Stop,
    ) -> Result<(BestNetwork, f64)> {
        loop {
            let (found, bound) = self.search(rules.clone(), floor, stop)?;
            if self.failure != Some(Failure::Satellite) {
                return Ok((found, bound));
            } else if bound < floor || stop.is_due() {
                // Its true share is not worth finding, and is no less than this.
                return Ok((BestNetwork { share: 0.0, ..found }, bound));
            }
            let shares = self.simulation.shares_without_each(
                Failure::Satellite,
                &found.stations,
                self.terms,
            )?;
            let unlisted =
                (0..shares.len()).filter(|satellite| !self.failed.contains(&Some(*satellite)));
            match unlisted.min_by(|a, b| shares[*a].total_cmp(&shares[*b])) {
                Some(worst) if shares[worst] < found.share - SAME_SHARE => {
                    self.add_clients(Some(worst))?
                }
                _ => return Ok((found, bound)),
            }
        }
    }

    fn search(&self, rules: Rules, floor: f64, stop: &Stop) -> Result<(BestNetwork, f64)> {
        let (clients, count) = (&self.clients[0], rules.clone().tightened().count);
        let losses: &dyn NetworkLoss = match self.failure {
            None => clients,
            Some(Failure::Satellite) => &SatelliteFailures(&self.clients),
            Some(Failure::Station) => &StationFailures { clients, count },
        };
        let mut search = Search::new(losses, rules, stop)?;
        let bound = search.prove(|loss| loss.min(1.0 - floor), |_, _| {})?;
        let stations = self.allowed.of_study(&search.networks()[0]);
        Ok((
            BestNetwork { stations, share: (1.0 - search.loss()).max(0.0) },
            (1.0 - bound).max(0.0),
        ))
    }

    /// The cheapest network that reaches `share`, and of those the best, given one that does.
    /// `None` if the search was stopped.
    pub fn cheapest(
        &mut self,
        mut reaching: BestNetwork,
        share: f64,
        stop: &Stop,
    ) -> Result<Option<BestNetwork>> {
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
