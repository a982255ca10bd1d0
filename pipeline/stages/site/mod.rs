//! `site`: the best network of ground stations.

pub mod summary;

use std::path::Path;

use blastoff::segment::Coefficients;
use blastoff::siting::{Answer, Information, Model, Performance, Question};
use blastoff::stochastic::Stop;
use blastoff::tables::{Pending, read_coefficients, write_schedule};
use blastoff::{Error, Result};
use serde::{Deserialize, Serialize};

use super::segment::{self, Recipe};
use crate::cli::Common;
use crate::console::{self, Output};
use crate::context::{self, Context};
use crate::folder::Folder;
use crate::hash;
use crate::settings::{Inputs, Settings, SiteSettings};

/// Budgets on a curve of value against money.
const CURVE_POINTS: u32 = 8;

#[derive(Serialize, Deserialize)]
pub struct Sited {
    #[serde(flatten)]
    pub answer: Answer,
    /// What `objective` is: "volume", "timely" or "cost".
    pub objective_kind: String,
    /// The network was named with `--network`, so nothing was chosen or proved.
    #[serde(default)]
    pub is_given: bool,
    pub in_gigabytes: bool,
    pub synthetic_targets: usize,
    /// The scenario of the `schedule` table.
    pub schedule_scenario: String,
    pub information: Option<Information>,
    /// The same network on orbit phases that it was not chosen on.
    pub held_out: Option<Performance>,
    pub curve: Vec<CurvePoint>,
}

#[derive(Serialize, Deserialize)]
pub struct CurvePoint {
    pub count: Option<usize>,
    pub budget: Option<f64>,
    #[serde(flatten)]
    pub answer: Answer,
}

pub fn command(context: &Context, mps: Option<&Path>) -> Result<Output> {
    Ok(summary::output(&refresh(context, mps, true)?))
}

/// Ctrl-C ends the whole run, rather than only this search.
pub fn in_run(context: &Context) -> Result<Output> {
    Ok(summary::output(&refresh(context, None, false)?))
}

/// The study's question. It catches bad settings before any table is rewritten.
pub fn check_settings(context: &Context) -> Result<Question> {
    let (settings, study) = (&context.settings, &context.study);
    Recipe::new(study, &settings.segment, &study.stations)?;
    let ids = study.stations.iter().map(|station| station.id.as_str());
    let mut named = [&settings.site.require, &settings.site.forbid, &settings.site.network]
        .into_iter()
        .flatten()
        .flatten();
    match named.find(|name| !ids.clone().any(|id| id.eq_ignore_ascii_case(name))) {
        Some(unknown) => Err(Error::unknown("station", unknown, ids)),
        None => settings.site.question(study.rates.in_gigabytes),
    }
}

/// The stored answer if it is fresh, or a new one. Ctrl-C cuts the search short if `interruptible`.
fn refresh(context: &Context, mps: Option<&Path>, interruptible: bool) -> Result<Sited> {
    let Context { settings, study, folder, .. } = context;
    let question = check_settings(context)?;
    let coefficients = segment::coefficients(context)?;
    let hash = hash::of(
        "site",
        &(segment::input_hash(study, &settings.segment), &settings.segment, &settings.site),
    );
    let is_fresh = folder.is_fresh(&["schedule"], &hash)? && mps.is_none();
    if let Some(stored) = folder
        .load::<Sited>("site")?
        .filter(|own| is_fresh && own.input_hash == hash && !own.result.answer.stopped_early)
    {
        return folder.export(&["schedule"]).map(|()| stored.result);
    }
    let model = Model::new(&coefficients)?;
    let mut sited =
        solve(&model, &coefficients, &settings.site, question.clone(), mps, interruptible)?;
    sited.synthetic_targets = study.synthetic;
    if settings.segment.phases.is_some() {
        let between = Recipe::new(study, &settings.segment, &study.stations)?.build(0.5, None)?;
        sited.held_out =
            Some(Model::new(&between)?.evaluate(&question, &sited.answer.performance.stations)?);
    }
    store_schedule(folder, &hash, &model, &question, &sited)?;
    folder.store("site", &hash, &study.hash, &sited).map(|()| sited)
}

/// `site --tables`: nothing is written but a schedule or an MPS file that is asked for.
pub fn command_on_tables(
    common: &Common,
    flags: Settings,
    tables: &Path,
    mps: Option<&Path>,
) -> Result<Output> {
    if flags.inputs != Inputs::default() {
        return Err(Error::input("--tables takes the satellites, sites and span from the tables")
            .hint("leave out the input flags"));
    }
    let settings = context::complete(&context::given(common, flags)?)?.site;
    let coefficients = read_coefficients(tables)?;
    let (scenarios, stations) = (coefficients.scenarios.len(), coefficients.stations.len());
    console::note(&format!(
        "study (tables in {}): {scenarios} scenarios, {stations} stations",
        tables.display()
    ));
    let (question, model) =
        (settings.question(coefficients.in_gigabytes)?, Model::new(&coefficients)?);
    let mut sited = solve(&model, &coefficients, &settings, question.clone(), mps, true)?;
    sited.synthetic_targets = coefficients
        .scenarios
        .iter()
        .filter(|own| own.phase == 0 && own.id.starts_with("synthetic-"))
        .count();
    if settings.schedule.is_some() {
        let folder = Folder::open(&common.out, common.wants_csv())?;
        folder.is_fresh(&["schedule"], "")?;
        store_schedule(&folder, &hash::of("site on tables", &settings), &model, &question, &sited)?;
    }
    Ok(summary::output(&sited))
}

fn solve(
    model: &Model,
    coefficients: &Coefficients,
    settings: &SiteSettings,
    mut question: Question,
    mps: Option<&Path>,
    interruptible: bool,
) -> Result<Sited> {
    let given = settings.network.as_ref().filter(|network| !network.is_empty());
    if let Some(network) = given {
        question.required = model.evaluate(&question, network)?.stations;
        question.count = question.required.len();
    }
    let first = coefficients
        .scenarios
        .iter()
        .find(|own| own.weight > 0.0 && own.collectable() > 0.0)
        .unwrap_or(&coefficients.scenarios[0]);
    let schedule_scenario = settings.schedule.clone().unwrap_or_else(|| first.id.clone());
    model.schedule(&question, &[], &schedule_scenario)?;
    if let Some(path) = mps {
        write_mps(model, &question, path)?;
    }
    if interruptible {
        stop_on_interrupt(question.stop.clone());
    }
    if let Some(seconds) = settings.time_limit_s {
        question.stop = question.stop.after(seconds);
    }
    let mut answer = model.solve(&question)?;
    let curve =
        if settings.curve == Some(true) { curve(model, &question, &answer)? } else { Vec::new() };
    let mut information =
        (settings.evpi == Some(true)).then(|| model.information(&question, &answer)).transpose()?;
    if question.stop.is_due() && (information.take().is_some() || !curve.is_empty()) {
        console::warn(
            "the search was stopped, so EVPI and VSS are left out and a curve may have gaps",
        );
        answer.stopped_early = true;
    }
    let objective_kind = if question.seeks_cheapest() {
        "cost".into()
    } else {
        format!("{:?}", question.objective).to_lowercase()
    };
    let in_gigabytes = coefficients.in_gigabytes;

    Ok(Sited {
        answer,
        objective_kind,
        is_given: given.is_some(),
        in_gigabytes,
        synthetic_targets: 0,
        schedule_scenario,
        information,
        held_out: None,
        curve,
    })
}

/// The first Ctrl-C asks for the best network so far, and the second ends the program.
fn stop_on_interrupt(stop: Stop) {
    let handler = move || match stop.request() {
        false => console::note("stopping with the best network so far; press Ctrl-C again to quit"),
        true => std::process::exit(130),
    };
    if let Err(cause) = ctrlc::set_handler(handler) {
        console::warn(&format!("Ctrl-C will quit without an answer: {cause}"));
    }
}

/// The best value at each count up to the question's, or at steps of its budget.
fn curve(model: &Model, question: &Question, answer: &Answer) -> Result<Vec<CurvePoint>> {
    let mut base = question.clone();
    (base.min_download, base.max_mean_age_min) = (None, None);
    let most = if question.count == usize::MAX {
        answer.performance.stations.len()
    } else {
        question.count.min(100)
    };
    let limits: Vec<(Option<usize>, Option<f64>)> = match question.budget {
        Some(money) => (1..=CURVE_POINTS)
            .map(|step| (None, Some(money * f64::from(step) / f64::from(CURVE_POINTS))))
            .collect(),
        None => (question.required.len().max(1)..=most).map(|count| (Some(count), None)).collect(),
    };
    let mut points = Vec::new();
    for (count, budget) in console::progress("curve", limits.len()).wrap_iter(limits.into_iter()) {
        (base.count, base.budget) = (count.unwrap_or(question.count), budget);
        match model.solve(&base) {
            Ok(answer) => points.push(CurvePoint { count, budget, answer }),
            // Too little money for any network is no point on the curve.
            Err(error) if error.kind() == blastoff::ErrorKind::Infeasible => {}
            Err(error) => return Err(error),
        }
    }
    Ok(points)
}

fn write_mps(model: &Model, question: &Question, path: &Path) -> Result<()> {
    if path.extension().is_none_or(|extension| extension != "mps") {
        return Err(Error::input("the name must end in .mps").at(path.display()));
    }
    let pending = Pending::create(path)?;
    let stations = model.write_mps(question, pending.path())?;
    pending.commit()?;
    console::note(&format!(
        "wrote {}; its first columns choose {}",
        path.display(),
        stations.join(", ")
    ));
    Ok(())
}

fn store_schedule(
    folder: &Folder,
    hash: &str,
    model: &Model,
    question: &Question,
    sited: &Sited,
) -> Result<()> {
    let activities =
        model.schedule(question, &sited.answer.performance.stations, &sited.schedule_scenario)?;
    let table = write_schedule(
        &folder.table("schedule"),
        hash,
        sited.in_gigabytes,
        &sited.schedule_scenario,
        &activities,
    )?;
    folder.commit(&["schedule"], vec![table])
}
