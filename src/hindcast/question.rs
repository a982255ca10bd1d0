//! Setting the model beside a record.

use super::fit::fit;
use super::outcome::{Detected, HORIZONS_S, Hindcast, SizeClass};
use super::record::Record;
use super::simulation::simulate;
use crate::error::within;
use crate::formats::{Detection, HECTARES_AN_ACRE};
use crate::monitor::Monitor;
use crate::study::Study;
use crate::tables::HindcastRow;
use crate::time::Time;
use crate::{Error, Result};

/// Each begins at so many acres, as US agencies count.
const SIZE_CLASSES: [(f64, &str); 3] =
    [(0.0, "under 100 acres"), (100.0, "100 to 1,000 acres"), (1000.0, "1,000 acres and more")];

/// A hindcast. Start from the default, and set fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// A detection this near to a fire is of that fire.
    pub match_km: f64,
    /// Also find the least power that best explains the record.
    pub fit: bool,
}

impl Default for Question {
    /// Within 5 km, which is about a pixel of GOES's over the US, and with no fit.
    fn default() -> Self {
        Self { match_km: 5.0, fit: false }
    }
}

impl Question {
    /// Sets the `detections` of a `study`'s fires beside what the model expects. The study must
    /// come from [`Study::load_for_hindcast`].
    pub fn answer(
        &self,
        study: &Study,
        detections: &[Detection],
        monitor: &Monitor,
        warnings: &mut Vec<String>,
    ) -> Result<Hindcast> {
        within("a distance to match within, in km", self.match_km, 1e-3, 1000.0)?;
        let fires = study.targets();
        let discovered: Option<Vec<Time>> = fires.iter().map(|fire| fire.fire.discovered).collect();
        let (conditions, discovered) = study.conditions().zip(discovered).ok_or_else(|| {
            Error::input("the study's fires have no times of discovery")
                .hint("load it with Study::load_for_hindcast")
        })?;
        let record = Record::new(study, detections, warnings)?;
        let expected = simulate(study, conditions, &discovered, self.fit, monitor)?;
        let row = |k: usize| {
            let after_s = record.first_after_s(fires[k].position(), discovered[k], self.match_km);
            let [model_within_1h, model_within_48h] = expected[k].as_given.chances(1.0);
            HindcastRow {
                target: fires[k].id.clone(),
                position: fires[k].position(),
                discovered: discovered[k],
                hectares: fires[k].fire.hectares.unwrap_or(conditions.targets[k].hectares),
                detected_after_min: after_s.map(|after_s| after_s / 60.0),
                model_within_1h,
                model_within_48h,
            }
        };
        let by_fire: Vec<HindcastRow> = (0..fires.len()).map(row).collect();

        let real = |some: &[usize]| {
            let is_within = |k: usize, horizon_s: f64| {
                by_fire[k].detected_after_min.is_some_and(|minutes| minutes <= horizon_s / 60.0)
            };
            Detected::mean(
                some.iter()
                    .map(|k| HORIZONS_S.map(|horizon_s| f64::from(is_within(*k, horizon_s)))),
            )
        };
        let model = |some: &[usize]| {
            Detected::mean(
                some.iter().map(|k| [by_fire[*k].model_within_1h, by_fire[*k].model_within_48h]),
            )
        };
        let all: Vec<usize> = (0..fires.len()).collect();
        let fit = real(&all).filter(|_| self.fit).map(|real| {
            fit(&expected.iter().map(|fire| &fire.over_one_mw).collect::<Vec<_>>(), real)
        });
        let class_of = |k: usize| {
            SIZE_CLASSES
                .iter()
                .rposition(|(acres, _)| by_fire[k].hectares >= acres * HECTARES_AN_ACRE)
        };
        let size_class = |(class, (min_acres, size)): (usize, (f64, &str))| {
            let some: Vec<usize> =
                all.iter().copied().filter(|k| class_of(*k) == Some(class)).collect();
            let fitted = fit.and_then(|fit| {
                Detected::mean(
                    some.iter().map(|k| expected[*k].over_one_mw.chances(fit.least_power_mw)),
                )
            });
            let (real, model) = (real(&some), model(&some));
            SizeClass { size: size.to_owned(), min_acres, fires: some.len(), real, model, fitted }
        };
        Ok(Hindcast {
            fires: fires.len(),
            real: real(&all).unwrap_or_default(),
            model: model(&all).unwrap_or_default(),
            by_size: SIZE_CLASSES.into_iter().enumerate().map(size_class).collect(),
            fit,
            satellites: study.satellites().iter().map(|one| one.name().to_owned()).collect(),
            detections: record.len(),
            match_km: self.match_km,
            assumption: conditions.describe(study.sensitivities().iter().copied()),
            by_fire,
        })
    }
}
