//! The satellites' bids for antenna time in one scenario, and who wins at each moment.

use crate::siting::Window;

/// By satellite: its windows over some stations, each with the station, in the order that they start.
pub(super) type Passes = Vec<Vec<(Window, usize)>>;

/// A part of a pass in which the satellite may have data.
#[derive(Clone, Copy)]
struct Opportunity {
    start_s: f64,
    end_s: f64,
    /// The satellite's latest sighting that has begun.
    sighting: u32,
    is_collecting: bool,
}

/// It falls steadily to nothing at its deadline.
#[derive(Clone, Copy)]
pub(super) struct Bid {
    end_s: f64,
    pub deadline_s: f64,
    /// The sighting whose data it is for.
    pub bidder: usize,
    /// The sighting that the satellite would turn away from, and the rate of collection there.
    pub interrupts: Option<(usize, f64)>,
}

/// From the start of one sighting until the satellite's next.
#[derive(Clone, Copy)]
struct Standing {
    /// The latest deadline of the satellite's sightings so far, and whose that is.
    deadline_s: f64,
    bidder: usize,
    /// The least that a second of collecting is worth during the sighting, over the holding cost.
    forgone: f64,
}

pub(super) struct Bids {
    holding_cost: f64,
    /// Each with its satellite, by satellite and time. Deadlines are in the same order.
    pub sightings: Vec<(Window, usize)>,
    /// By sighting.
    standings: Vec<Standing>,
    /// By station, in the order that they start.
    chances: Vec<Vec<Opportunity>>,
    /// The highest first.
    open: Vec<Bid>,
}

impl Bids {
    pub fn new(stations: usize, holding_cost: f64) -> Self {
        Self {
            holding_cost,
            sightings: Vec::new(),
            standings: Vec::new(),
            chances: vec![Vec::new(); stations],
            open: Vec::new(),
        }
    }

    /// They are by satellite.
    pub fn take_sightings(&mut self, sightings: &[&[Window]]) {
        self.sightings.clear();
        for (satellite, own) in sightings.iter().enumerate() {
            self.sightings.extend(own.iter().map(|one| (*one, satellite)));
        }
    }

    /// Makes the bids those of these deadlines.
    pub fn set(&mut self, deadlines_s: &[f64]) {
        self.standings.clear();
        let mut earlier: Option<(usize, Standing)> = None;
        for (index, (&(sighting, satellite), &deadline_s)) in
            self.sightings.iter().zip(deadlines_s).enumerate()
        {
            let kept_s = (1.0 / self.holding_cost - (deadline_s - sighting.start_s)).max(0.0);
            let own = Standing { deadline_s, bidder: index, forgone: sighting.rate * kept_s };
            let standing = match earlier {
                Some((same, top)) if same == satellite && top.deadline_s > deadline_s => {
                    Standing { forgone: own.forgone, ..top }
                }
                _ => own,
            };
            earlier = Some((satellite, standing));
            self.standings.push(standing);
        }
    }

    /// Finds the parts of the `passes` in which there may be a bid, for as long as no deadline moves
    /// more than `reach_s` later.
    pub fn lay_out(&mut self, passes: &Passes, deadlines_s: &[f64], reach_s: f64) {
        self.set(deadlines_s);
        self.chances.iter_mut().for_each(Vec::clear);
        let mut left: &[(Window, usize)] = &[];
        for (index, &(sighting, satellite)) in self.sightings.iter().enumerate() {
            let of_same = |other: usize| self.sightings.get(other).filter(|one| one.1 == satellite);
            if of_same(index.wrapping_sub(1)).is_none() {
                left = &passes[satellite];
            }
            left =
                &left[left.iter().take_while(|(pass, _)| pass.end_s <= sighting.start_s).count()..];
            let next_s = of_same(index + 1).map_or(f64::INFINITY, |(next, _)| next.start_s);
            let until_s = next_s.min(self.standings[index].deadline_s + reach_s);
            for (pass, station) in left.iter().take_while(|(pass, _)| pass.start_s < until_s) {
                for (from_s, to_s, is_collecting) in
                    [(sighting.start_s, sighting.end_s, true), (sighting.end_s, until_s, false)]
                {
                    let (start_s, end_s) = (pass.start_s.max(from_s), pass.end_s.min(to_s));
                    if start_s < end_s {
                        let chance =
                            Opportunity { start_s, end_s, sighting: index as u32, is_collecting };
                        self.chances[*station].push(chance);
                    }
                }
            }
        }
        // No time is negative, so their bits are in their order.
        let by_start = |chance: &Opportunity| chance.start_s.abs().to_bits();
        self.chances.iter_mut().for_each(|chances| chances.sort_unstable_by_key(by_start));
    }

    /// Gives `win` each time in which a bid is among the highest at a `station`, which has so many
    /// `antennas` of this `rate`.
    #[inline(always)]
    pub fn award(
        &mut self,
        station: usize,
        rate: f64,
        antennas: usize,
        mut win: impl FnMut(&Bid, f64, f64),
    ) {
        let Self { sightings, standings, chances, open, .. } = self;
        let mut now_s = 0.0;
        let mut advance = |open: &mut Vec<Bid>, until_s: f64| {
            while now_s < until_s && !open.is_empty() {
                let winners = &open[..antennas.min(open.len())];
                let end_s = winners.iter().fold(until_s, |end_s, bid| end_s.min(bid.end_s));
                winners.iter().for_each(|bid| win(bid, now_s, end_s));
                now_s = end_s;
                open.retain(|bid| bid.end_s > end_s);
            }
            now_s = until_s;
        };
        for &Opportunity { start_s, end_s, sighting, is_collecting } in &chances[station] {
            let index = sighting as usize;
            let Standing { deadline_s, bidder, forgone } = standings[index];
            let interrupts = is_collecting && forgone > 0.0;
            let deadline_s = if interrupts { deadline_s - forgone / rate } else { deadline_s };
            if deadline_s > start_s {
                advance(open, start_s);
                let interrupts = interrupts.then(|| (index, sightings[index].0.rate));
                let place = open.iter().take_while(|bid| bid.deadline_s > deadline_s).count();
                open.insert(
                    place,
                    Bid { end_s: end_s.min(deadline_s), deadline_s, bidder, interrupts },
                );
            }
        }
        advance(open, f64::INFINITY);
    }
}
