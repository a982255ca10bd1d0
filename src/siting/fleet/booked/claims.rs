//! The stretches of passes that the local search tries giving to a satellite.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::improve::Booker;
use super::planner::Plan;
use super::terms::Booking;
use crate::time::{ExactInterval, microseconds};

impl Booker<'_> {
    /// A stretch that `satellite` might do well to have: one that it would have alone, a longer one
    /// than it has, or any.
    pub(super) fn draw_claim(
        &self,
        satellite: usize,
        wish: &Plan,
        random: &mut ChaCha8Rng,
    ) -> Option<Booking> {
        let (own, passes) = (&self.plans[satellite].bookings, self.clients[satellite].passes);
        let is_denied = |one: &&Booking| !own.iter().any(|had| had.time.covers(one.time));
        let denied: Vec<&Booking> = wish.bookings.iter().filter(is_denied).collect();
        let mut claim = match random.random_range(0..10) {
            0..5 if !denied.is_empty() => *denied[random.random_range(0..denied.len())],
            0..8 if !own.is_empty() => own[random.random_range(0..own.len())],
            _ => {
                let pass = random.random_range(0..passes.len().max(1));
                let (station, time, rate) =
                    passes.get(pass).map(|one| (one.station, one.time, one.rate))?;
                Booking { satellite, pass, station, antenna: 0, time, rate, download: 0.0 }
            }
        };
        let (window, terms) = (passes[claim.pass].time, &self.terms[claim.station]);
        let had = own.iter().find(|had| had.pass == claim.pass).filter(|_| random.random_bool(0.7));
        let ExactInterval { mut start_us, mut end_us } = had.map_or(claim.time, |had| had.time);
        claim.antenna = had
            .map_or_else(|| random.random_range(0..terms.antennas.unwrap_or(1)), |had| had.antenna);
        // From a second to the whole pass, evenly in the logarithm.
        let step_us = microseconds(window.duration_s().max(2.0).powf(random.random()));
        let length_us = ((end_us - start_us) as f64 * random.random::<f64>().powi(2)) as i64;
        match random.random_range(0..if had.is_some() { 4 } else { 7 }) {
            0 => start_us -= step_us,
            1 => end_us += step_us,
            2 if had.is_some() => (start_us, end_us) = (start_us - step_us, end_us - step_us),
            3 if had.is_some() => (start_us, end_us) = (start_us + step_us, end_us + step_us),
            2 => end_us = start_us + length_us,
            3 => start_us = end_us - length_us,
            4 => (start_us, end_us) = (window.start_us, window.start_us + length_us),
            5 => (start_us, end_us) = (window.end_us - length_us, window.end_us),
            _ => {}
        }
        // The best bookings mostly fit tightly, which chance would seldom find.
        if random.random_bool(0.4) {
            let edges_us = self.edges_us(&claim);
            let edge_us = edges_us[random.random_range(0..edges_us.len())];
            match random.random_range(0..4) {
                0 => (start_us, end_us) = (edge_us, edge_us + terms.least_us),
                1 => (start_us, end_us) = (edge_us - terms.least_us, edge_us),
                2 => start_us = edge_us,
                _ => (start_us, end_us) = (start_us.min(edge_us - terms.least_us), edge_us),
            }
        }
        start_us = start_us.clamp(window.start_us, window.end_us - terms.least_us);
        claim.time =
            ExactInterval::new(start_us, end_us.clamp(start_us + terms.least_us, window.end_us));
        Some(claim)
    }

    /// Times in the pass of a `claim` at which a booking may well start or end: the edges of the pass
    /// and of a sighting, and those that just leave a rival its least booking.
    fn edges_us(&self, claim: &Booking) -> Vec<i64> {
        let (client, terms) = (self.clients[claim.satellite], &self.terms[claim.station]);
        let window = client.passes[claim.pass].time;
        let mut edges_us = vec![window.start_us, window.end_us];
        let later = client.sightings.partition_point(|one| one.end_s < window.start_s());
        for one in client.sightings[later..].iter().take_while(|one| one.start_s < window.end_s()) {
            edges_us.extend([one.start_s, one.end_s].map(microseconds));
        }
        let needed_us = terms.least_us + terms.setup_us;
        for rival in self.calendar.in_the_way(claim.station, claim.antenna, window) {
            let own = self.plans[rival].bookings.iter().filter(|one| one.station == claim.station);
            for pass in own.map(|one| self.clients[rival].passes[one.pass].time) {
                edges_us.extend([pass.start_us + needed_us, pass.end_us - needed_us]);
            }
        }
        edges_us.retain(|edge_us| (window.start_us..=window.end_us).contains(edge_us));
        edges_us
    }
}
