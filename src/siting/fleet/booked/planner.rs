//! One satellite's bookings in the time that is free, and what it then does.
//!
//! The recursion gives the best downloads if any stretch of free time could be used. Those are
//! rounded out to whole bookings, and the recursion on just these gives their true value.

use super::calendar::{Calendar, room_between};
use super::terms::{Booking, Pass, StationTerms, Weights};
use crate::siting::Window;
use crate::siting::fleet::actions::{Action, TIE_BREAK, add_actions_backwards};
use crate::siting::fleet::lots::{Entry, Lots, decisions};
use crate::siting::fleet::walk::{WithFees, walk};
use crate::time::ExactInterval;

/// A booking that brings down less than so many seconds' worth is rounding.
const CRUMB_S: f64 = 1e-5;

/// One satellite in one scenario.
#[derive(Clone, Copy)]
pub(super) struct Client<'a> {
    pub satellite: usize,
    pub passes: &'a [Pass],
    pub sightings: &'a [Window],
    pub buffer: f64,
}

/// One satellite's bookings.
#[derive(Clone, Default)]
pub(super) struct Plan {
    /// In order.
    pub bookings: Vec<Booking>,
    /// The passes that it does better without.
    pub shunned: Vec<usize>,
    /// Its download, less its age and its price at their weights.
    pub score: f64,
}

/// A stretch of a pass in which one antenna is free.
#[derive(Clone, Copy)]
struct Slot {
    pass: usize,
    antenna: usize,
    time: ExactInterval,
    rate: f64,
    fee: f64,
}

/// A booking in the making, and the free time that it lies in.
#[derive(Clone, Copy)]
struct Draft {
    slot: usize,
    time: ExactInterval,
    download: f64,
}

/// The storage that planning reuses.
pub(super) struct Planner<'a> {
    terms: &'a [StationTerms],
    pub weights: Weights,
    /// What a unit of money weighs in choosing among passes.
    pub fee_weight: f64,
    /// Whether a booking that is too short grows towards the further end of its slot, not the nearer.
    pub pads_outwards: bool,
    lots: Lots,
    entries: Vec<Entry>,
    offers: WithFees,
    slots: Vec<Slot>,
    /// By offer.
    slot_of_offer: Vec<usize>,
    /// Of the last walk, in order. A download's place is its offer's index.
    pub actions: Vec<Action>,
}

impl<'a> Planner<'a> {
    pub fn new(terms: &'a [StationTerms]) -> Self {
        Self {
            terms,
            weights: Weights::default(),
            fee_weight: 0.0,
            pads_outwards: false,
            lots: Lots::default(),
            entries: Vec::new(),
            offers: WithFees::default(),
            slots: Vec::new(),
            slot_of_offer: Vec::new(),
            actions: Vec::new(),
        }
    }

    /// Good bookings for `client` around the others' in the `calendar`, in no pass that is `shunned`.
    /// During those of the `kept` bookings that are still free, which are in order, it uses no other.
    pub fn plan(
        &mut self,
        client: Client,
        calendar: &Calendar,
        kept: &[Booking],
        shunned: Vec<usize>,
    ) -> Plan {
        self.find_slots(client, calendar, &shunned);
        self.leave_room_for(client, kept);
        self.slots.sort_by_key(|slot| slot.time.start_us);
        self.offer_best_slots();
        self.walk(client);
        let drafts = self.rounded_out(client, self.drafts(client));
        let booking = |draft: &Draft| {
            let Slot { pass, antenna, rate, .. } = self.slots[draft.slot];
            let (satellite, station) = (client.satellite, client.passes[pass].station);
            Booking { satellite, pass, station, antenna, time: draft.time, rate, download: 0.0 }
        };
        let mut bookings: Vec<Booking> = drafts.iter().map(booking).collect();
        self.fly(client, &mut bookings);
        self.trim(&mut bookings);
        Plan { score: self.score(&bookings), bookings, shunned }
    }

    /// Leaves in `actions` the best use of these `bookings`, and gives each its download.
    pub fn fly(&mut self, client: Client, bookings: &mut [Booking]) {
        self.offers.clear();
        for Booking { time, rate, download, .. } in bookings.iter_mut() {
            self.offers
                .push(Window { start_s: time.start_s(), end_s: time.end_s(), rate: *rate }, 0.0);
            *download = 0.0;
        }
        self.walk(client);
        for action in &self.actions {
            action.place.into_iter().for_each(|index| bookings[index].download += action.amount());
        }
    }

    /// Of the `bookings` that were last flown.
    pub fn score(&self, bookings: &[Booking]) -> f64 {
        let Weights { holding_cost, price_weight } = self.weights;
        let worth = |action: &Action| {
            let ageing = holding_cost * action.start_s.midpoint(action.end_s);
            action.amount() * if action.place.is_some() { 1.0 - ageing } else { ageing }
        };
        let price = |booking: &Booking| self.terms[booking.station].price(booking.time);
        self.actions.iter().map(worth).sum::<f64>()
            - price_weight * bookings.iter().map(price).sum::<f64>()
    }

    fn walk(&mut self, client: Client) {
        let holding_cost = self.weights.holding_cost.max(TIE_BREAK);
        self.entries.clear();
        self.lots.reset(client.buffer, holding_cost);
        walk(client.sightings, &self.offers, &mut self.lots, &mut self.entries);
        self.actions.clear();
        for decision in decisions(&self.entries, holding_cost) {
            add_actions_backwards(&mut self.actions, decision, None, client.buffer);
        }
        self.actions.reverse();
    }

    fn find_slots(&mut self, client: Client, calendar: &Calendar, shunned: &[usize]) {
        self.slots.clear();
        let Some(first) = client.sightings.first() else { return };
        for (pass, &Pass { station, time, rate, unit_price }) in client.passes.iter().enumerate() {
            let fee = self.fee_weight * unit_price;
            if time.end_s() > first.start_s && fee < 1.0 && !shunned.contains(&pass) {
                calendar.free(client.satellite, station, time, |antenna, time| {
                    self.slots.push(Slot { pass, antenna, time, rate, fee })
                });
            }
        }
    }

    /// Cuts the time of each `kept` booking out of the slots that do not hold it. They are by pass.
    fn leave_room_for(&mut self, client: Client, kept: &[Booking]) {
        let whole = std::mem::take(&mut self.slots);
        let holds =
            |slot: &Slot, one: &Booking| slot.pass == one.pass && slot.time.covers(one.time);
        let is_free = |one: &&Booking| {
            let later = &whole[whole.partition_point(|slot| slot.pass < one.pass)..];
            later.iter().take_while(|slot| slot.pass == one.pass).any(|slot| holds(slot, one))
        };
        let kept: Vec<&Booking> = kept.iter().filter(is_free).collect();
        self.slots.reserve(whole.len());
        for slot in &whole {
            let least_us = self.terms[client.passes[slot.pass].station].least_us;
            let later = &kept[kept.partition_point(|one| one.time.end_us <= slot.time.start_us)..];
            let during = later.iter().take_while(|one| one.time.start_us < slot.time.end_us);
            let taken = during.filter(|one| !holds(slot, one)).map(|one| one.time);
            for time in room_between(slot.time, taken, least_us) {
                self.slots.push(Slot { time, ..*slot });
            }
        }
    }

    /// At each time the slot that earns most. Of equals it keeps to one, and then takes the longest.
    fn offer_best_slots(&mut self) {
        let Self { slots, offers, slot_of_offer, .. } = self;
        offers.clear();
        slot_of_offer.clear();
        let (mut open, mut next, mut now_us) = (Vec::<usize>::new(), 0, 0);
        loop {
            open.retain(|slot| slots[*slot].time.end_us > now_us);
            if open.is_empty() {
                let Some(slot) = slots.get(next) else { return };
                now_us = slot.time.start_us;
            }
            while slots.get(next).is_some_and(|slot| slot.time.start_us <= now_us) {
                open.push(next);
                next += 1;
            }
            let held = slot_of_offer.last().copied();
            let earns = |slot: usize| slots[slot].rate * (1.0 - slots[slot].fee);
            let rank = |slot: usize| (Some(slot) == held, slots[slot].time.end_us);
            let better = |a: &usize, b: &usize| {
                earns(*a).total_cmp(&earns(*b)).then(rank(*a).cmp(&rank(*b)))
            };
            let Some(best) = open.iter().copied().max_by(better) else { return };
            let Slot { time, rate, fee, .. } = slots[best];
            let until_us =
                slots.get(next).map_or(time.end_us, |slot| slot.time.start_us.min(time.end_us));
            let part = ExactInterval::new(now_us, until_us);
            match offers.contacts.last_mut().filter(|_| held == Some(best)) {
                Some(last) => last.end_s = part.end_s(),
                None => {
                    offers.push(Window { start_s: part.start_s(), end_s: part.end_s(), rate }, fee);
                    slot_of_offer.push(best);
                }
            }
            now_us = until_us;
        }
    }

    fn terms_of(&self, client: Client, slot: usize) -> &StationTerms {
        &self.terms[client.passes[self.slots[slot].pass].station]
    }

    /// The downloads of the last walk. Those in one slot are joined, unless a pause between them
    /// would leave room for another satellite, or cost more than a new booking.
    fn drafts(&self, client: Client) -> Vec<Draft> {
        let mut drafts: Vec<Draft> = Vec::new();
        for action in &self.actions {
            let Some(slot) = action.place.map(|offer| self.slot_of_offer[offer]) else { continue };
            let time =
                ExactInterval::rounded(action.start_s, action.end_s).overlap(self.slots[slot].time);
            let terms = self.terms_of(client, slot);
            let is_worth_parting = |last: &Draft| {
                let pause = ExactInterval::new(last.time.end_us, time.start_us);
                let room_us =
                    pause.end_us - pause.start_us - 2 * terms.setup_us - 2 * terms.least_us;
                let (for_contact, for_pause) =
                    (terms.rules.price(0.0), terms.price(pause) - terms.rules.price(0.0));
                for_pause > for_contact || for_contact == 0.0 && room_us > 0
            };
            match drafts.last_mut().filter(|last| last.slot == slot && !is_worth_parting(last)) {
                _ if action.amount() < CRUMB_S * action.rate => {}
                Some(last) => {
                    (last.time.end_us, last.download) =
                        (time.end_us, last.download + action.amount())
                }
                None => drafts.push(Draft { slot, time, download: action.amount() }),
            }
        }
        drafts
    }

    /// The `drafts` at their least lengths, one at a time. Of two that leave no room for each other,
    /// the one with more data stays.
    fn rounded_out(&self, client: Client, drafts: Vec<Draft>) -> Vec<Draft> {
        let mut kept: Vec<Draft> = Vec::with_capacity(drafts.len());
        for draft in drafts {
            let (slot, least_us) =
                (self.slots[draft.slot].time, self.terms_of(client, draft.slot).least_us);
            let mut download = draft.download;
            loop {
                let free_us =
                    kept.last().map_or(slot.start_us, |last| last.time.end_us.max(slot.start_us));
                let wanted =
                    ExactInterval::new(draft.time.start_us.max(free_us), draft.time.end_us);
                if let Some(last) = kept.last_mut() {
                    let goes_on = last.slot == draft.slot && wanted.end_us - free_us <= least_us;
                    if goes_on || wanted.is_empty() {
                        (last.time.end_us, last.download) =
                            (free_us.max(wanted.end_us), last.download + download);
                        break;
                    }
                }
                if slot.end_us - free_us >= least_us {
                    let time =
                        self.padded(wanted, least_us, ExactInterval::new(free_us, slot.end_us));
                    kept.push(Draft { time, download, ..draft });
                    break;
                }
                // The booking before must end sooner, and may have to start sooner too.
                let Some(last) = kept.pop() else { break };
                let earliest_us = self.slots[last.slot]
                    .time
                    .start_us
                    .max(kept.last().map_or(0, |one| one.time.end_us));
                let end_us = slot.end_us - least_us;
                let start_us =
                    last.time.start_us.min(end_us - self.terms_of(client, last.slot).least_us);
                if start_us >= earliest_us {
                    kept.push(Draft { time: ExactInterval::new(start_us, end_us), ..last });
                } else if last.download >= download {
                    kept.push(last);
                    break;
                } else {
                    download += last.download;
                }
            }
        }
        kept
    }

    /// `time`, grown to `least_us` within `room`. Growing towards the nearer end leaves others more.
    fn padded(&self, time: ExactInterval, least_us: i64, room: ExactInterval) -> ExactInterval {
        if time.end_us - time.start_us >= least_us {
            return time;
        }
        let is_near_start = time.start_us - room.start_us <= room.end_us - time.end_us;
        let start_us = if is_near_start != self.pads_outwards {
            time.end_us - least_us
        } else {
            time.start_us
        };
        let start_us = start_us.clamp(room.start_us, room.end_us - least_us);
        ExactInterval::new(start_us, start_us + least_us)
    }

    /// Gives up the parts of the `bookings` that were last flown in which nothing is sent.
    fn trim(&self, bookings: &mut Vec<Booking>) {
        let mut downloads = self.actions.iter().filter(|action| action.place.is_some()).peekable();
        for (index, booking) in bookings.iter_mut().enumerate() {
            let own =
                std::iter::from_fn(|| downloads.next_if(|action| action.place == Some(index)));
            let (start_s, end_s) = own.fold((f64::INFINITY, 0.0), |(start_s, _), one| {
                (start_s.min(one.start_s), one.end_s)
            });
            if start_s < end_s {
                let used = ExactInterval::rounded(start_s, end_s).overlap(booking.time);
                booking.time =
                    self.padded(used, self.terms[booking.station].least_us, booking.time);
            }
        }
        bookings.retain(|booking| booking.download >= CRUMB_S * booking.rate);
    }
}
