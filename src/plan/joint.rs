//! Several satellites' plans, changed where need be so that their flights keep apart.

use rayon::prelude::*;

use super::request::Request;
use super::separation::{Encounter, Sampled};
use super::solve::{Flown, Start};
use crate::time::brief;
use crate::{Error, ErrorKind, Result};

/// After so many satellites that cannot be kept apart, the fleet is crowded and no more are tried.
const MOST_UNRESOLVED: usize = 3;

/// Each satellite's plan or its failure.
pub(super) struct JointPlan {
    pub each: Vec<Result<Flown>>,
    /// Among those that have a plan.
    pub closest: Option<Encounter>,
}

impl JointPlan {
    /// Each satellite takes its cheapest plan, or else the cheapest that keeps clear of those before
    /// it. Only a solver's failure is an error.
    pub fn plan(starts: &[Start], request: &Request) -> Result<Self> {
        Self::plan_by(starts, request, |start| start.plan(request))
    }

    /// The same, where `cheapest` gives a satellite's cheapest plan.
    pub fn plan_by(
        starts: &[Start],
        request: &Request,
        cheapest: impl Fn(&Start) -> Result<Flown> + Sync,
    ) -> Result<Self> {
        let mut each = each_alone(starts, cheapest)?;
        let mut closest: Option<Encounter> = None;
        let mut unresolved = 0;
        for (index, start) in starts.iter().enumerate() {
            let (earlier, [Ok(flown), ..]) = each.split_at_mut(index) else { continue };
            let encounter = |flight: &Sampled| nearest(earlier, &start.name, flight);
            let is_clear = |found: &Option<Encounter>| {
                found.as_ref().is_none_or(|one| one.distance_km >= request.min_separation_km)
            };
            let mut found = encounter(&flown.flight);
            if !is_clear(&found) && unresolved < MOST_UNRESOLVED {
                match start.plan_clear(request, flown, |flight| is_clear(&encounter(flight)))? {
                    Some(clear) => *flown = clear,
                    None => unresolved += 1,
                }
                found = encounter(&flown.flight);
            }
            closest = closest
                .into_iter()
                .chain(found)
                .min_by(|a, b| a.distance_km.total_cmp(&b.distance_km));
        }
        Ok(Self { each, closest })
    }

    /// What to say if two satellites come too near.
    pub fn too_near(&self, request: &Request) -> Option<String> {
        let Encounter { satellites: [first, second], time, distance_km } = self
            .closest
            .as_ref()
            .filter(|closest| closest.distance_km < request.min_separation_km)?;
        Some(format!(
            "{first} and {second} pass within {distance_km:.3} km of each other at {}, and no plan \
             was found that keeps them {} km apart",
            brief(*time),
            request.min_separation_km
        ))
    }

    /// Whether every satellite has a plan, and the separation holds if it must.
    pub fn is_whole(&self, request: &Request) -> bool {
        self.each.iter().all(Result::is_ok)
            && !(request.separation_is_required && self.too_near(request).is_some())
    }

    pub fn failures(&self) -> impl Iterator<Item = &Error> {
        self.each.iter().filter_map(|flown| flown.as_ref().err())
    }
}

/// Each satellite's `cheapest` plan or its failure. Only a solver's failure is an error.
pub(super) fn each_alone(
    starts: &[Start],
    cheapest: impl Fn(&Start) -> Result<Flown> + Sync,
) -> Result<Vec<Result<Flown>>> {
    let each: Vec<Result<Flown>> = starts.par_iter().map(&cheapest).collect();
    for (start, flown) in starts.iter().zip(&each) {
        if let Some(error) = flown.as_ref().err().filter(|error| error.kind() == ErrorKind::Solver)
        {
            return Err(error.clone().at(&start.name));
        }
    }
    Ok(each)
}

/// The closest encounter of the `flight` of the satellite of this `name` with any of the `others`.
fn nearest(others: &[Result<Flown>], name: &str, flight: &Sampled) -> Option<Encounter> {
    let encounters = others.par_iter().flatten().map(|other| {
        let (distance_km, time) = flight.closest_to(&other.flight);
        Encounter { satellites: [other.plan.name.clone(), name.to_owned()], time, distance_km }
    });
    encounters
        .collect::<Vec<_>>()
        .into_iter()
        .min_by(|a, b| a.distance_km.total_cmp(&b.distance_km))
}
