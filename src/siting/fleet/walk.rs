//! Taking one satellite through its sightings and its contacts, in order of time.

use super::lots::{Lots, Offer, Recorder, Stage};
use crate::siting::Window;

/// A satellite's contacts with a network, and the terms on which it may use them.
pub(super) trait ContactModel {
    /// In order, and disjoint.
    fn contacts(&self) -> &[Window];

    /// Steps through a `stage` that lies within one contact, and offers that contact's best rate
    /// for no fee.
    #[inline(always)]
    fn pass(&self, _contact: usize, stage: Stage, lots: &mut Lots, recorder: &mut impl Recorder) {
        lots.step(stage, recorder);
    }
}

/// With the antennas to itself.
impl ContactModel for [Window] {
    fn contacts(&self) -> &[Window] {
        self
    }
}

/// Steps `lots`, which has been reset, through the span. Contacts with nothing to send are skipped.
#[inline(always)]
pub(super) fn walk<T: ContactModel + ?Sized>(
    sightings: &[Window],
    terms: &T,
    lots: &mut Lots,
    recorder: &mut impl Recorder,
) {
    let contacts = terms.contacts();
    let stage = |start_s, end_s, collection_rate, rate| Stage {
        start_s,
        end_s,
        collection_rate,
        offer: Offer { rate, ..Offer::NONE },
    };
    // The first contact that has not ended.
    let mut next = 0;
    for (index, sighting) in sightings.iter().enumerate() {
        let mut now = sighting.start_s;
        while contacts.get(next).is_some_and(|contact| contact.end_s <= now) {
            next += 1;
        }
        while now < sighting.end_s {
            match contacts.get(next) {
                Some(contact) if contact.start_s <= now => {
                    let end_s = contact.end_s.min(sighting.end_s);
                    terms.pass(
                        next,
                        stage(now, end_s, sighting.rate, contact.rate),
                        lots,
                        recorder,
                    );
                    next += usize::from(contact.end_s <= end_s);
                    now = end_s;
                }
                later => {
                    let end_s =
                        later.map_or(sighting.end_s, |contact| contact.start_s.min(sighting.end_s));
                    lots.step(stage(now, end_s, sighting.rate, 0.0), recorder);
                    now = end_s;
                }
            }
        }
        let until_s = sightings.get(index + 1).map_or(f64::INFINITY, |later| later.start_s);
        while let Some(contact) = contacts.get(next)
            && contact.start_s.max(now) < until_s
            && !lots.is_empty()
        {
            let end_s = contact.end_s.min(until_s);
            terms.pass(
                next,
                stage(contact.start_s.max(now), end_s, 0.0, contact.rate),
                lots,
                recorder,
            );
            next += usize::from(contact.end_s <= end_s);
            now = end_s;
        }
    }
}

/// Contacts that each have a fee for each unit. An offer's place is its contact's index.
#[derive(Default)]
pub(super) struct WithFees {
    pub contacts: Vec<Window>,
    /// By contact, each below 1.
    pub fees: Vec<f64>,
}

impl WithFees {
    pub fn clear(&mut self) {
        self.contacts.clear();
        self.fees.clear();
    }

    pub fn push(&mut self, contact: Window, fee: f64) {
        self.contacts.push(contact);
        self.fees.push(fee);
    }
}

impl ContactModel for WithFees {
    fn contacts(&self) -> &[Window] {
        &self.contacts
    }

    #[inline(always)]
    fn pass(&self, place: usize, stage: Stage, lots: &mut Lots, recorder: &mut impl Recorder) {
        let offer = Offer { fee: self.fees[place], place, ..stage.offer };
        lots.step(Stage { offer, ..stage }, recorder);
    }
}
