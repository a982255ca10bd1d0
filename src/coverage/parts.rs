//! The search for looks in parts, which other processes or machines can do.
//!
//! Each part is some of the targets. The figures are summed in one place and in the usual order,
//! so they do not depend on where the parts were searched.

use rayon::prelude::*;

use super::assessment::{Assessment, NEIGHBOURS, scattered};
use super::looks::{Look, Simulation, TargetLooks};
use super::settings::AlertSettings;
use crate::monitor::Monitor;
use crate::study::Study;
use crate::{Error, Result};

/// A look's time and its satellite's number.
const LOOK_BYTES: usize = size_of::<f64>() + size_of::<u32>();

/// A study's targets, divided into parts.
pub struct Parts<'a> {
    simulation: Simulation<'a>,
    terms: AlertSettings,
    order: Vec<usize>,
    targets_each: usize,
}

impl<'a> Parts<'a> {
    /// About so many as are `wanted`: fewer if there are few targets, and more if the looks of one
    /// would take over some 60 MB. The same arguments give the same parts on any machine.
    pub fn new(study: &'a Study, terms: &AlertSettings, wanted: usize) -> Result<Self> {
        let simulation = Simulation::over(study, study.span(), terms)?;
        let order = scattered(study.targets().len(), NEIGHBOURS);
        let even = order.len().div_ceil(wanted.max(1));
        let targets_each = even.clamp(1, simulation.targets_at_once()).next_multiple_of(NEIGHBOURS);
        Ok(Self { simulation, terms: *terms, order, targets_each })
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.order.len().div_ceil(self.targets_each)
    }

    /// The looks at the targets of one `part`, counted from 0, in a form that only
    /// [`Parts::assess`] of the same release reads.
    pub fn search(&self, part: usize, monitor: &Monitor) -> Result<Vec<u8>> {
        let targets = self.order.chunks(self.targets_each).nth(part);
        let targets = targets.ok_or_else(|| Error::input(format!("there is no part {part}")))?;
        let mut bytes = Vec::new();
        let work = |group: &[TargetLooks]| group.iter().flat_map(encode).collect::<Vec<u8>>();
        self.simulation.stream(targets, NEIGHBOURS, monitor, work, |mut more| {
            bytes.append(&mut more);
            Ok(())
        })?;
        Ok(bytes)
    }

    /// As [`assess`](super::assess), with the looks that `fetch` gives for each part. It asks for
    /// the parts in order, and on rare occasions for all of them a second time.
    pub fn assess(
        &self,
        network: &[String],
        monitor: &Monitor,
        fetch: &dyn Fn(usize) -> Result<Vec<u8>>,
    ) -> Result<Assessment> {
        let stations = self.simulation.study.network(network)?;
        self.simulation.assess_streamed(&stations, &self.terms, monitor, |order, work, take| {
            let mut task = monitor.progress.begin("looks", order.len());
            for (part, targets) in order.chunks(self.targets_each).enumerate() {
                monitor.check()?;
                let seen = decode(&fetch(part)?, targets, self.simulation.satellites.len())
                    .ok_or_else(|| {
                        Error::input(format!("the looks of part {part} are not of this study"))
                    })?;
                let tallies: Vec<_> = seen.par_chunks(NEIGHBOURS).map(work).collect();
                tallies.into_iter().try_for_each(&mut *take)?;
                task.advance(targets.len());
            }
            Ok(())
        })
    }
}

/// The target's number, the count of its looks, and the looks.
fn encode(seen: &TargetLooks) -> Vec<u8> {
    let looks = &seen.by_phase[0];
    let mut bytes = [seen.target, looks.len()].map(|number| (number as u32).to_le_bytes()).concat();
    for look in looks {
        bytes.extend(look.time_s.to_le_bytes());
        bytes.extend((look.satellite as u32).to_le_bytes());
    }
    bytes
}

fn decode(mut bytes: &[u8], targets: &[usize], satellites: usize) -> Option<Vec<TargetLooks>> {
    let number = |bytes: &[u8]| Some(u32::from_le_bytes(bytes.try_into().ok()?) as usize);
    let look = |bytes: &[u8]| {
        let (time, satellite) = bytes.split_first_chunk()?;
        let satellite = number(satellite).filter(|satellite| *satellite < satellites)?;
        Some(Look { time_s: f64::from_le_bytes(*time), satellite })
    };
    let mut all = Vec::new();
    for &target in targets {
        number(bytes.split_off(..size_of::<u32>())?).filter(|stated| *stated == target)?;
        let count = number(bytes.split_off(..size_of::<u32>())?)?;
        let looks = bytes.split_off(..count * LOOK_BYTES)?.chunks(LOOK_BYTES).map(look);
        all.push(TargetLooks { target, by_phase: vec![looks.collect::<Option<_>>()?] });
    }
    bytes.is_empty().then_some(all)
}
