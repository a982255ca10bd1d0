//! The sweep of siting cases in `run`.

use super::{segment, site};
use crate::Result;
use crate::pipeline::settings::locations;
use crate::pipeline::{
    Basis, Context, Entry, Output, Stored, console, freshness, hash, summary, time_limits, with,
};
use crate::siting::{Selection, Sweep};
use crate::study::{Loader, Role};

pub fn in_run(context: &Context) -> Result<Output> {
    let Context { settings, study, hashes, .. } = context;
    let antennas = settings.inputs.antennas;
    let mut sweep = settings.run.sweep(&settings.site, study.rates().in_gigabytes, antennas)?;
    if site::is_open_ended(context) {
        [_, sweep.time_limit_s] = time_limits::in_run(&settings.site, study.satellites().len());
    }
    sweep.base.stop = context.stop.clone();
    sweep.base.progress = console::progress();
    let mut loader = Loader::default();
    sweep.existing = console::with_warnings(|warnings| {
        let stations = loader.stations(&locations(&settings.run.existing_stations));
        warnings.append(&mut loader.warnings);
        stations
    })?;

    let segmentation = settings.segment.segmentation();
    let Sweep { base, counts, buffers, time_limit_s, .. } = &sweep;
    let cases = (counts, buffers, base.buffer, base.horizon_hours, base.gap, time_limit_s);
    let existing = freshness::of_files(&loader.origins, Role::Stations);
    let input_hash = hash("networks", &(hashes.coefficients(segmentation), existing, cases));
    let basis = Basis {
        input_hash: with(
            with(input_hash, antennas),
            Some(base.booking).filter(|rules| rules.is_set()),
        ),
        study_hash: hashes.study.clone(),
    };
    if let Some(stored) = context.folder.load_fresh(Entry::Networks, &basis)? {
        return Ok(summary::networks::output(&stored));
    }
    if let Some(Stored { basis: of_site, result, .. }) =
        context.folder.load::<Selection>(Entry::Site)?
        && of_site.study_hash == basis.study_hash
    {
        sweep.base.start = result.answer.performance.stations;
    }
    let coefficients = segment::coefficients(context)?;
    let _listening = console::listen(&context.stop);
    let networks = console::with_warnings(|warnings| {
        sweep.solve(study, segmentation, &coefficients, warnings)
    })?;
    context.folder.store(Entry::Networks, &context.unless_interrupted(basis), &networks)?;
    Ok(summary::networks::output(&networks))
}
