//! One satellite's contacts, at the antennas' prices and around their bookings.

use super::bookings::{Bookings, Grid};
use super::downlinks::{Downlinks, InView};
use super::lots::{Lots, Offer, Recorder, Stage};
use super::prices::Prices;
use super::walk::ContactModel;
use crate::siting::Window;

/// How a satellite chooses among the stations in view.
#[derive(Clone, Copy)]
pub(super) enum Choice<'a> {
    /// The one that earns most at its price.
    Priced,
    /// The same, among those with an antenna free.
    Booked(&'a Bookings),
    /// The highest rate at the lowest fee, even of two stations. No real choice does better.
    Relaxed,
}

pub(super) struct PricedContacts<'a> {
    pub grid: Grid,
    pub downlinks: &'a Downlinks,
    pub prices: &'a Prices,
    /// Without it, no time has a price.
    pub is_priced: bool,
    pub choice: Choice<'a>,
}

impl PricedContacts<'_> {
    /// The offer from `now_s` on, and until when in this `cell` it holds.
    #[inline(always)]
    fn offer(&self, in_view: &[InView], cell: usize, now_s: f64) -> (Offer, f64) {
        let mut best = Offer::NONE;
        let mut most_earned = 0.0;
        let mut until_s = f64::INFINITY;
        for &InView { place, rate } in in_view {
            if let Choice::Booked(bookings) = self.choice {
                let full = bookings.full(place, cell);
                if full != 0 {
                    let tick = self.grid.tick_at(cell, now_s);
                    let ahead = full >> tick;
                    let alike =
                        if ahead & 1 == 1 { ahead.trailing_ones() } else { ahead.trailing_zeros() };
                    until_s = until_s.min(self.grid.start_of(cell, tick + alike));
                    if ahead & 1 == 1 {
                        continue;
                    }
                }
            }
            let price = if self.is_priced { self.prices.seen(place, cell) } else { 0.0 };
            let fee = if price == 0.0 { 0.0 } else { price / rate };
            if fee >= 1.0 {
                continue;
            }
            if matches!(self.choice, Choice::Relaxed) && best.rate > 0.0 {
                best.rate = best.rate.max(rate);
                best.fee = best.fee.min(fee);
            } else if rate - price > most_earned {
                most_earned = rate - price;
                best = Offer { rate, fee, place };
            }
        }
        (best, until_s)
    }
}

impl ContactModel for PricedContacts<'_> {
    fn contacts(&self) -> &[Window] {
        &self.downlinks.contacts
    }

    #[inline(always)]
    fn pass(&self, contact: usize, whole: Stage, lots: &mut Lots, recorder: &mut impl Recorder) {
        let in_view = self.downlinks.in_view(contact);
        let collects = whole.collection_rate > 0.0;
        // The stage so far, which grows for as long as the offer stays the same.
        let mut stage = Stage { end_s: whole.start_s, offer: Offer::NONE, ..whole };
        for (cell, _, end_s) in self.grid.parts(whole.start_s, whole.end_s) {
            while stage.end_s < end_s {
                let (offer, until_s) = self.offer(in_view, cell, stage.end_s);
                if offer != stage.offer {
                    if stage.start_s < stage.end_s && (collects || stage.offer.rate > 0.0) {
                        lots.step(stage, recorder);
                        if !collects && lots.is_empty() {
                            return;
                        }
                    }
                    stage.start_s = stage.end_s;
                    stage.offer = offer;
                }
                stage.end_s = until_s.min(end_s);
            }
        }
        if collects || stage.offer.rate > 0.0 {
            lots.step(stage, recorder);
        }
    }
}
