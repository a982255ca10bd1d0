//! One satellite's contacts with a network, as one list in order of time.

use std::ops::Range;

use crate::siting::{Network, Window};

/// A station that is in view.
#[derive(Clone, Copy)]
pub(super) struct InView {
    /// Its place in the network.
    pub place: usize,
    pub rate: f64,
}

/// The contacts, cut wherever a station rises or sets.
#[derive(Default)]
pub(super) struct Downlinks {
    /// Each at the highest rate in view.
    pub contacts: Vec<Window>,
    /// By contact: its part of `in_view`.
    ranges: Vec<Range<usize>>,
    in_view: Vec<InView>,
}

/// Gives `visit` each time in which the same stations are in view, and those stations.
pub(super) fn sweep(
    by_station: &[Vec<Window>],
    network: &Network,
    mut visit: impl FnMut(Window, &[(usize, Window)]),
) {
    let mut all: Vec<(usize, Window)> = Vec::new();
    for (place, station) in network.stations().enumerate() {
        all.extend(by_station[station].iter().map(|window| (place, *window)));
    }
    // The stable sort merges the stations' sorted runs.
    all.sort_by(|a, b| a.1.start_s.total_cmp(&b.1.start_s));
    let mut rising = all.into_iter().peekable();
    let mut open: Vec<(usize, Window)> = Vec::new();
    let mut now = 0.0;
    loop {
        if open.is_empty() {
            let Some((_, first)) = rising.peek() else { return };
            now = first.start_s;
        }
        while let Some(risen) = rising.next_if(|(_, window)| window.start_s <= now) {
            open.push(risen);
        }
        let mut end_s = rising.peek().map_or(f64::INFINITY, |(_, window)| window.start_s);
        let mut rate = 0.0_f64;
        for (_, window) in &open {
            end_s = end_s.min(window.end_s);
            rate = rate.max(window.rate);
        }
        visit(Window { start_s: now, end_s, rate }, &open);
        now = end_s;
        open.retain(|(_, window)| window.end_s > now);
    }
}

/// The highest rate at each time, which is all that matters with the antennas to itself.
pub(super) fn best_rates(by_station: &[Vec<Window>], network: &Network) -> Vec<Window> {
    let mut best: Vec<Window> = Vec::new();
    sweep(by_station, network, |next, _| match best.last_mut() {
        Some(last) if last.end_s == next.start_s && last.rate == next.rate => {
            last.end_s = next.end_s
        }
        _ => best.push(next),
    });
    best
}

impl Downlinks {
    pub fn new(by_station: &[Vec<Window>], network: &Network) -> Self {
        let mut all = Self::default();
        sweep(by_station, network, |contact, open| {
            let first = all.in_view.len();
            all.in_view
                .extend(open.iter().map(|&(place, window)| InView { place, rate: window.rate }));
            all.contacts.push(contact);
            all.ranges.push(first..all.in_view.len());
        });
        all
    }

    /// The stations in view during one contact, in the order that they rose.
    pub fn in_view(&self, contact: usize) -> &[InView] {
        &self.in_view[self.ranges[contact].clone()]
    }
}
