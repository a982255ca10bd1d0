//! The hashes that say whether a stored result is fresh.
//!
//! Released folders hold them, so what goes into each must keep its order and its JSON form.

use serde::Serialize;
use serde_json::Value;

use super::folder::Folder;
use super::settings::{CloudSetting, Inputs};
use super::stored::Tables;
use crate::detection::Sensor;
use crate::orbit::Satellite;
use crate::study::{Origin, Role, Segmentation, Study, sha256};
use crate::tables::{FIRST_FORMAT_VERSION, SiteKind};
use crate::{files, time};

/// The hashes of a study's parts.
pub struct Hashes {
    /// Of the satellites and the span.
    pub fleet: String,
    /// Of the targets alone.
    pub targets: String,
    /// Of the span, the sites and their limits: all but the satellites.
    pub ground: String,
    /// Of all that windows depend on.
    pub access: String,
    /// Of all that the study brings to the coefficients.
    pub study: String,
    /// Of that, and of what decides whether a look detects a fire.
    pub alerts: String,
}

impl Hashes {
    pub fn new(study: &Study, inputs: &Inputs) -> Self {
        let files = |role| of_files(study.origins(), role);
        let span = (time::format(study.span().start()), study.span().duration_s());
        let fleet =
            hash("fleet", &(files(Role::Satellites), &inputs.satellites, &inputs.orbits, &span));

        let fleet = with(fleet, inputs.drag_on_orbits());
        // Results from one set for the whole span are remade, and no other study's need be.
        let has_history = study.satellites().iter().any(Satellite::has_history);
        let fleet = with(fleet, has_history.then_some("the nearest set at each time"));
        let names = study.satellites().iter().map(Satellite::name);
        let fleet =
            with(fleet, (inputs.sensor == Some(Sensor::Own)).then(|| names.collect::<Vec<_>>()));

        let target_ids: Vec<&str> = study.targets().iter().map(|place| &place.id[..]).collect();
        let seed = (study.synthetic_targets() > 0).then_some(inputs.draw_seed);
        let reading = (&inputs.filters, inputs.cluster_km, inputs.date_order);
        let targets = hash(
            "targets",
            &(files(Role::Targets), files(Role::RiskAreas), seed, reading, target_ids),
        );

        let targets = with(with(targets, inputs.target_kind), inputs.columns.as_ref());
        let grid = study.region().map(|region| (&region.name, region.grid.spacing_km()));
        let targets = with(targets, grid.map(|grid| (grid, files(Role::Regions))));

        let station_ids: Vec<&str> = study.stations().iter().map(|place| &place.id[..]).collect();
        let masks = (
            study.limits(SiteKind::Target).min_elevation_deg,
            inputs.station_elevation_deg,
            inputs.target_range_km,
            inputs.station_range_km,
        );
        let sensor = (inputs.off_nadir_deg, study.limits(SiteKind::Target).lighting);
        let stations = files(Role::Stations);
        let access = hash("access", &(&fleet, &targets, &stations, &station_ids, masks, sensor));
        let of_new_satellites =
            (inputs.swath_km, inputs.target_elevation_deg, inputs.min_contact_s);
        let ground = hash(
            "ground",
            &(span, &targets, stations, station_ids, masks, sensor, of_new_satellites),
        );
        let sensors = (0..study.satellites().len()).map(|satellite| study.sensor(satellite));
        let swaths: Vec<_> =
            sensors.map(|sensor| (sensor.swath_km, sensor.min_elevation_deg)).collect();
        let has_views = inputs.sensor.is_some() || swaths.iter().any(|(km, _)| km.is_some());
        let access = with(access, has_views.then_some(swaths));
        let antennas: Vec<_> = study.stations().iter().map(|station| station.antennas).collect();
        let antennas = antennas.iter().any(Option::is_some).then_some(antennas);
        let share = inputs.cloud.as_ref().and_then(CloudSetting::share);
        let sky = (share, files(Role::Cloud).pop(), inputs.cloud_hours);
        let of_fires = (inputs.fire_hectares, inputs.starts, inputs.detection_model);
        let detection = (sky, inputs.least_power_mw, inputs.sensor, of_fires);
        let ground = with(ground, (detection != Default::default()).then_some(detection));
        let detection = (!study.has_perfect_detection()).then_some((detection, &inputs.hardware));
        let bookings: Vec<_> = study.stations().iter().map(|station| station.booking).collect();
        let bookings = bookings.iter().any(|rules| rules.is_set()).then_some(bookings);
        let study = with(with(hash("study", &(&access, study.rates())), antennas), bookings);
        let alerts = with(study.clone(), detection);
        Self { fleet, targets, ground, access, study, alerts }
    }

    pub fn coefficients(&self, segmentation: Segmentation) -> String {
        let drain_ms = (3.6e6 * segmentation.drain_hours).round();
        hash("segment", &(&self.study, segmentation.phases, drain_ms))
    }

    /// Of the tables' very bytes, so that a verdict never vouches for a table changed after it.
    pub fn validation(&self, folder: &Folder) -> String {
        let names = Tables::ACCESS.names.iter().chain(Tables::COEFFICIENTS.names);
        let content =
            |name: &&str| files::read(&folder.table(name)).ok().map(|bytes| sha256(&bytes));
        let of_study = hash("validation", &(&self.study, names.map(content).collect::<Vec<_>>()));
        let of = |tables: Tables| {
            folder.has_any(tables).then(|| tables.names.iter().map(content).collect::<Vec<_>>())
        };
        with(with(of_study, of(Tables::SYSTEM)), of(Tables::CONTACTS))
    }
}

/// A hash with one more input. Where that is not set, it is the hash of before there was one.
pub fn with(earlier: String, input: Option<impl Serialize>) -> String {
    input.map_or(earlier.clone(), |input| hash(&earlier, &input))
}

/// The hash of each file that has this `role`.
pub fn of_files(origins: &[Origin], role: Role) -> Vec<&str> {
    origins.iter().filter(|origin| origin.role == role).map(|origin| &origin.sha256[..]).collect()
}

/// The hash of a stage's name and all that the stage depends on.
pub fn hash(stage: &str, inputs: &impl Serialize) -> String {
    let mut value = serde_json::json!([stage, FIRST_FORMAT_VERSION, inputs]);
    drop_unset(&mut value);
    value.sort_all_objects();
    sha256(value.to_string().as_bytes())
}

/// Settings that later releases add must not make today's results stale.
fn drop_unset(value: &mut Value) {
    match value {
        Value::Object(map) => {
            map.retain(|_, inner| !inner.is_null());
            map.values_mut().for_each(drop_unset);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_unset),
        _ => {}
    }
}
