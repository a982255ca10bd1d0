//! `site`: the best network of ground stations.

use std::path::Path;
use std::time::Instant;

use super::{segment, site_for_alerts};
use crate::access::Pointing;
use crate::monitor::Stop;
use crate::pipeline::console::InterruptGuard;
use crate::pipeline::folder::older_tables;
use crate::pipeline::settings::{Inputs, SiteSettings, not_for_alerts};
use crate::pipeline::stored::older_method_notice;
use crate::pipeline::time_limits::{
    LEAST_FOR_TABLES_S, SHARE_BEFORE_HELD_OUT, SHARE_BEFORE_WRITING,
};
use crate::pipeline::{
    Basis, Common, Context, Entry, Folder, Output, Settings, Tables, console, context, hash,
    limited, summary, time_limits, with,
};
use crate::segment::Coefficients;
use crate::siting::{Model, Question, Request, Selection};
use crate::tables::{Pending, read_coefficients, write_contacts, write_schedule};
use crate::{Error, ErrorKind, Result};

pub fn command(context: &Context, mps: Option<&Path>) -> Result<Output> {
    let settings = &context.settings;
    let limit_s = time_limits::of_site(&settings.site, is_open_ended(context));
    let stop = limited(&context.stop, limit_s, context.began);
    if let Some(question) = settings.site.alert_question(&settings.segment)? {
        if mps.is_some() {
            return Err(not_for_alerts("--mps"));
        }
        return site_for_alerts::refresh(context, question, stop, false);
    }
    let request = check_settings(context)?;
    let mut monitor = console::monitor();
    let for_tables_s = settings.site.time_limit_s.map(|limit_s| limit_s.max(LEAST_FOR_TABLES_S));
    monitor.stop = limited(&monitor.stop, for_tables_s, context.began);
    match segment::coefficients_under(context, &monitor) {
        Err(error) if error.kind() == ErrorKind::Stopped && !context.stop.is_requested() => {
            let has_windows = context.folder.is_fresh(Tables::ACCESS, &context.hashes.access)?;
            Ok(summary::site::without_tables(has_windows))
        }
        coefficients => {
            Ok(summary::site::output(&refresh(context, request, &coefficients?, mps, stop, false)?))
        }
    }
}

pub fn in_run(context: &Context) -> Result<Output> {
    let is_open_ended = is_open_ended(context);
    let [own_s, _] = time_limits::in_run(&context.settings.site, context.study.satellites().len());
    let limit_s = if is_open_ended { Some(own_s) } else { context.settings.site.time_limit_s };
    let stop = limited(&context.stop, limit_s, Instant::now());
    if let Some(question) = context.settings.site.alert_question(&context.settings.segment)? {
        return site_for_alerts::refresh(context, question, stop, is_open_ended);
    }
    let (request, coefficients) = (check_settings(context)?, segment::coefficients(context)?);
    Ok(summary::site::output(&refresh(context, request, &coefficients, None, stop, is_open_ended)?))
}

/// Whether the search may never close its gap, as far as can be told before the tables are made.
pub fn is_open_ended(Context { settings, study, .. }: &Context) -> bool {
    study.is_fleet()
        || settings.site.booking().is_set()
        || settings.site.max_contact_gap_min.is_some()
        || study.stations().iter().any(|station| station.booking.is_set())
}

/// The study's request. It catches bad settings before any table is rewritten.
pub fn check_settings(context: &Context) -> Result<Request> {
    let Context { settings, study, .. } = context;
    study.check_segmentation(settings.segment.segmentation())?;
    let SiteSettings { require, forbid, network, .. } = &settings.site;
    for name in [require, forbid, network].into_iter().flatten().flatten() {
        study.check_station(name)?;
    }
    settings.site.request(study.rates().in_gigabytes, settings.inputs.antennas)
}

/// The stored answer if it is fresh, or a new one. One that a time limit ended is reused only if
/// that is `good_enough`.
fn refresh(
    context: &Context,
    mut request: Request,
    coefficients: &Coefficients,
    mps: Option<&Path>,
    stop: Stop,
    good_enough: bool,
) -> Result<Selection> {
    let Context { settings, study, hashes, folder, .. } = context;
    let segmentation = settings.segment.segmentation();
    let inputs = (hashes.coefficients(segmentation), &settings.segment, &settings.site);
    let basis = Basis {
        input_hash: with(hash("site", &inputs), settings.inputs.antennas),
        study_hash: hashes.study.clone(),
    };
    let has_schedule = folder.is_fresh(Tables::SCHEDULE, &basis.input_hash)?;
    let has_contacts = folder.is_fresh(Tables::CONTACTS, &basis.input_hash)?;
    if let Some(stored) = folder.load_fresh::<Selection>(Entry::Site, &basis)?
        && has_schedule
        && has_contacts == stored.answer.performance.expected_contact_price.is_some()
        && (good_enough || !stored.answer.stopped_early)
        && mps.is_none()
    {
        folder.export(Tables::SCHEDULE)?;
        return Ok(stored);
    }
    let model = Model::new(coefficients)?;
    let (holds_out, is_open_ended) =
        (settings.segment.phases.is_some(), model.is_open_ended(&request.question));
    let share =
        if holds_out && is_open_ended { SHARE_BEFORE_HELD_OUT } else { SHARE_BEFORE_WRITING };
    request.question.stop = stop.share(share);
    let (mut selection, _listening) = select(&model, &mut request, mps)?;
    selection.synthetic_targets = study.synthetic_targets();
    request.question.stop = if is_open_ended { stop } else { Stop::default() };
    match holds_out.then(|| request.held_out(study, segmentation, &selection)) {
        Some(Err(error)) if error.kind() == ErrorKind::Stopped => {
            console::warn("the search was stopped, so the test on other phases is left out");
            selection.answer.stopped_early = true;
        }
        held_out => selection.held_out = held_out.transpose()?,
    }
    let basis = context.unless_interrupted(basis);
    store_schedule(folder, &basis.input_hash, &model, &request, &selection)?;
    let pointings = study.pointings(coefficients, &selection.contacts)?;
    store_contacts(folder, &basis.input_hash, coefficients, &selection, &pointings)?;
    folder.store(Entry::Site, &basis, &selection)?;
    Ok(selection)
}

/// `site --tables`: nothing is written but bookings, and a schedule or an MPS file that is asked for.
pub fn command_on_tables(
    common: &Common,
    flags: Settings,
    tables: &Path,
    mps: Option<&Path>,
) -> Result<Output> {
    let began = Instant::now();
    if flags.inputs != (Inputs { antennas: flags.inputs.antennas, ..Inputs::default() }) {
        return Err(Error::input("--tables takes the satellites, sites and span from the tables")
            .hint("leave out the input flags"));
    }
    let Settings { site: settings, segment, inputs, .. } =
        context::complete(&context::given(common, flags)?)?;
    if settings.alert_question(&segment)?.is_some() {
        return Err(not_for_alerts("--tables"));
    }

    let coefficients = read_coefficients(tables)?;
    console::note(&format!(
        "study (tables in {}): {} scenarios, {} stations",
        tables.display(),
        coefficients.scenarios.len(),
        coefficients.stations.len()
    ));
    if let Some(notice) =
        older_method_notice(&older_tables(tables, &[Tables::COEFFICIENTS], true), "segment")
    {
        console::warn(&notice);
    }
    let mut request = settings.request(coefficients.in_gigabytes, inputs.antennas)?;
    let model = Model::new(&coefficients)?;
    let limit_s = time_limits::of_site(&settings, model.is_open_ended(&request.question));
    request.question.stop = limited(&console::stop(), limit_s, began);
    let (selection, _listening) = select(&model, &mut request, mps)?;
    if settings.schedule.is_some() || model.has_bookings(&request.question) {
        let folder = Folder::open(&common.out, common.wants_csv())?;
        // No table is fresh here, but one that is not ours must be moved aside.
        folder.is_fresh(Tables::SCHEDULE, "")?;
        let input_hash = with(hash("site on tables", &settings), inputs.antennas);
        store_schedule(&folder, &input_hash, &model, &request, &selection)?;
        folder.is_fresh(Tables::CONTACTS, "")?;
        store_contacts(&folder, &input_hash, &coefficients, &selection, &[])?;
    }
    Ok(summary::site::output(&selection))
}

/// The selection. An interrupt is taken as a stop for as long as the second value lives.
fn select(
    model: &Model,
    request: &mut Request,
    mps: Option<&Path>,
) -> Result<(Selection, InterruptGuard)> {
    if let Some(path) = mps {
        write_mps(model, &request.posed(model)?, path)?;
    }
    request.question.progress = console::progress();
    let listening = console::listen(&request.question.stop);
    let selection = console::with_warnings(|warnings| request.select(model, warnings))?;
    console::note_if_stopped(selection.answer.stopped_early, selection.answer.gap);
    Ok((selection, listening))
}

fn write_mps(model: &Model, question: &Question, path: &Path) -> Result<()> {
    if path.extension().is_none_or(|extension| extension != "mps") {
        return Err(Error::input("the name must end in .mps").at(path.display()));
    }
    let pending = Pending::create(path)?;
    let stations = model.write_mps(question, pending.path())?.join(", ");
    pending.commit()?;
    console::note(&format!("wrote {}; its first columns choose {stations}", path.display()));
    Ok(())
}

fn store_schedule(
    folder: &Folder,
    hash: &str,
    model: &Model,
    request: &Request,
    selection: &Selection,
) -> Result<()> {
    let Selection { in_gigabytes, schedule_scenario, .. } = selection;
    let activities = request.schedule_of(model, selection)?;
    let path = folder.table("schedule");
    let table = write_schedule(&path, hash, *in_gigabytes, schedule_scenario, &activities)?;
    folder.commit(Tables::SCHEDULE, vec![table])
}

/// The bookings of an earlier answer go, if this one has none.
fn store_contacts(
    folder: &Folder,
    hash: &str,
    coefficients: &Coefficients,
    selection: &Selection,
    pointings: &[Option<Pointing>],
) -> Result<()> {
    if selection.answer.performance.expected_contact_price.is_none() {
        folder.remove(Tables::CONTACTS);
        return Ok(());
    }
    let table = write_contacts(
        &folder.table("contacts"),
        hash,
        coefficients,
        &selection.contacts,
        pointings,
    )?;
    folder.commit(Tables::CONTACTS, vec![table])
}
