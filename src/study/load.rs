//! A study's inputs, loaded and checked.

use std::collections::BTreeSet;

use super::designed::DesignedOrbit;
use super::fleet::Fleet;
use super::hardware::Rates;
use super::inputs::Inputs;
use super::origins::{Loader, Origin};
use super::purpose::Purpose;
use super::regions::{self, GriddedRegion};
use super::sensors::{Sensors, Sites};
use super::{conditions, instruments, sites};
use crate::access::Constraints;
use crate::detection::{Conditions, Sensitivity, Sensor, Starts, View};
use crate::formats::{Place, STALE_DAYS, Wanted};
use crate::orbit::Satellite;
use crate::tables::{AccessTable, SiteKind};
use crate::time::{Span, Time};
use crate::words::find_name;
use crate::{Error, Result, limits};

/// Satellites, targets and stations over a span. Its parts agree with each other, so they can be
/// read but not changed: change the [`Inputs`] and load it again.
#[derive(Clone, Debug)]
pub struct Study {
    span: Span,
    fleet: Fleet,
    satellites: Vec<Satellite>,
    /// The names of those in its files that have no known instrument.
    left_out: Vec<String>,
    targets: Vec<Place>,
    synthetic: usize,
    region: Option<GriddedRegion>,
    sensors: Sensors,
    conditions: Option<Conditions>,
    stations: Vec<Place>,
    target_limits: Constraints,
    station_limits: Constraints,
    rates: Rates,
    origins: Vec<Origin>,
}

impl Study {
    /// Reads, filters and checks the inputs. There may be warnings even when it fails.
    pub fn load(inputs: &Inputs, warnings: &mut Vec<String>) -> Result<Self> {
        Self::load_for(Purpose::Usual, inputs, warnings)
    }

    /// As [`Study::load`], but there may be no satellite. Its satellites are those already flying,
    /// to which a [trade study](crate::trade) adds.
    pub fn load_for_trade(inputs: &Inputs, warnings: &mut Vec<String>) -> Result<Self> {
        Self::load_for(Purpose::Trade, inputs, warnings)
    }

    /// For a [hindcast](crate::hindcast). Its targets are the real fires, with their sizes and
    /// times of discovery, and its span is theirs. It has no stations. Unless the inputs name a
    /// sensor, each satellite has its own.
    pub fn load_for_hindcast(inputs: &Inputs, warnings: &mut Vec<String>) -> Result<Self> {
        let inputs = Inputs {
            sensor: inputs.sensor.or(Some(Sensor::Own)),
            starts: Starts::Uniform,
            risk_areas: Vec::new(),
            regions: Vec::new(),
            grid_km: None,
            stations: Vec::new(),
            providers: Vec::new(),
            ..inputs.clone()
        };
        Self::load_for(Purpose::Hindcast, &inputs, warnings)
    }

    fn load_for(purpose: Purpose, inputs: &Inputs, warnings: &mut Vec<String>) -> Result<Self> {
        let mut loader = Loader { columns: inputs.columns.clone(), ..Loader::default() };
        let study = Self::load_with(purpose, inputs, &mut loader);
        warnings.append(&mut loader.warnings);
        let study = study?;
        if study.satellites.is_empty() && purpose != Purpose::Trade {
            return Err(Error::input("the study has no satellite")
                .hint("give --elements, --orbit or --ephemeris"));
        }
        Ok(study)
    }

    fn load_with(purpose: Purpose, inputs: &Inputs, loader: &mut Loader) -> Result<Self> {
        inputs.target_limits.check().map_err(|error| error.at("the limits at targets"))?;
        inputs.station_limits.check().map_err(|error| error.at("the limits at stations"))?;
        conditions::check(inputs)?;
        let fleet = Fleet::load(inputs, loader)?;
        let (discovered, span) = if purpose == Purpose::Hindcast {
            sites::discovered_fires(inputs, loader).map(|(fires, span)| (Some(fires), span))?
        } else {
            let start = inputs.start.or(fleet.natural_start).unwrap_or(inputs.fallback_start);
            (None, Span::days(start, inputs.days)?)
        };
        let mut satellites = fleet.satellites(span, &mut loader.warnings)?;
        loader.warnings.extend(inputs.orbits.iter().filter_map(DesignedOrbit::collision_warning));
        let left_out =
            instruments::leave_out_unknown(inputs, &mut satellites, &mut loader.warnings)?;
        let payloads = instruments::payloads(inputs, &satellites, purpose == Purpose::Trade)?;
        let sensors = Sensors::new(inputs, &satellites, &payloads, span, &mut loader.warnings)?;

        let stations = sites::stations(inputs, loader)?;
        let wanted = Wanted {
            size: inputs.fire_hectares.is_none() && instruments::has_least_power(inputs),
            cloud: inputs.cloud.is_some(),
            discovery: false,
        };
        let real = discovered.map_or_else(|| sites::real_targets(inputs, wanted, loader), Ok)?;
        let mut targets = sites::synthetic_fires(inputs, loader)?;
        loader.check_columns()?;
        let synthetic = targets.len();
        targets.extend(real);
        let (region, grid_points) = regions::load(inputs, loader)?.unzip();
        targets.extend(grid_points.into_iter().flatten());
        sites::make_ids_distinct(&mut targets, &stations);

        let mut all_sensors = sensors.sensitivities.clone();
        all_sensors.extend((purpose == Purpose::Trade).then_some(sensors.usual_sensitivity));
        let has_conditions =
            purpose == Purpose::Hindcast || conditions::may_matter(inputs, &targets, &all_sensors);
        let conditions = has_conditions.then(|| conditions::load(inputs, &targets, span, loader));

        let pairs = satellites.len() * (targets.len() + stations.len());
        let pair_days = pairs as f64 * span.duration_days();
        let shrink = "shorten the span, or keep fewer with --satellite, --where and --grid-km";
        limits::check("satellites × sites × days", pair_days, limits::PAIR_DAYS, shrink)?;
        Ok(Self {
            rates: Rates::new(inputs, &satellites, &stations)?,
            span,
            fleet,
            satellites,
            left_out,
            targets,
            synthetic,
            region,
            sensors,
            conditions: conditions.transpose()?,
            stations,
            target_limits: inputs.target_limits.clone(),
            station_limits: inputs.station_limits.clone(),
            origins: std::mem::take(&mut loader.origins),
        })
    }

    /// When it is.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Its satellites, each with a name of its own.
    pub fn satellites(&self) -> &[Satellite] {
        &self.satellites
    }

    /// Its fires and storms, the synthetic ones first, and then the points of its grid.
    pub fn targets(&self) -> &[Place] {
        &self.targets
    }

    /// How many of the targets were drawn from risk areas.
    pub fn synthetic_targets(&self) -> usize {
        self.synthetic
    }

    /// Its regions, if it has any.
    pub fn region(&self) -> Option<&GriddedRegion> {
        self.region.as_ref()
    }

    /// Its candidate stations.
    pub fn stations(&self) -> &[Place] {
        &self.stations
    }

    /// Its data rates and buffers.
    pub fn rates(&self) -> &Rates {
        &self.rates
    }

    /// The files that it was read from.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// What must hold for the satellite at this index to see a target, with its swath.
    pub fn sensor(&self, satellite: usize) -> &Constraints {
        self.sensors.of(satellite)
    }

    /// Whether every look detects, and fires start at any hour alike. If not, its alert figures
    /// come from fires that are drawn from the model of [detection](crate::detection).
    pub fn has_perfect_detection(&self) -> bool {
        self.conditions.is_none()
    }

    /// Whether any of its targets is ever under cloud.
    pub fn has_cloud(&self) -> bool {
        let mut targets = self.conditions.iter().flat_map(|conditions| &conditions.targets);
        targets.any(|target| target.cloud.iter().any(|share| *share > 0.0))
    }

    /// Whether a fire can be too weak for any of its satellites, or for one that is added.
    pub fn has_least_power(&self) -> bool {
        let mut all = self.sensitivities().iter().chain([&self.sensors.usual_sensitivity]);
        all.any(|sensor| sensor.least_power_mw > 0.0)
    }

    /// What its fires are like, unless it has perfect detection.
    pub(crate) fn conditions(&self) -> Option<&Conditions> {
        self.conditions.as_ref()
    }

    /// How strong a fire must be for each satellite.
    pub(crate) fn sensitivities(&self) -> &[Sensitivity] {
        &self.sensors.sensitivities
    }

    /// How strong a fire must be for a satellite that has no sensor of its own.
    pub(crate) fn usual_sensitivity(&self) -> Sensitivity {
        self.sensors.usual_sensitivity
    }

    /// What must hold for `satellites` that are added to the study, with this swath or the study's. It refuses a swath that is
    /// wider than the horizon of any.
    pub(crate) fn sensor_of_new(
        &self,
        satellites: &[Satellite],
        swath_km: Option<f64>,
        warnings: &mut Vec<String>,
    ) -> Result<Constraints> {
        self.sensors.of_new(satellites, swath_km, self.span, warnings)
    }

    /// What would have to hold for a sensor with this swath.
    pub(crate) fn sensor_with_swath(&self, swath_km: f64) -> Constraints {
        self.sensors.with_view(Some(View::SwathKm(swath_km)))
    }

    /// What must hold for a site of this kind to be in view, of a satellite with no swath.
    pub fn limits(&self, kind: SiteKind) -> &Constraints {
        match kind {
            SiteKind::Target => &self.target_limits,
            SiteKind::Station => &self.station_limits,
        }
    }

    /// A station's own mask, or else the study's.
    pub fn mask_deg(&self, station: &Place) -> f64 {
        station.min_elevation_deg.unwrap_or(self.station_limits.min_elevation_deg)
    }

    /// Refuses a name that is no candidate station's. Case is ignored.
    pub fn check_station(&self, name: &str) -> Result<()> {
        find_name("station", name, self.stations.iter().map(|station| station.id.as_str()))
            .map(drop)
    }

    /// The places of the stations of these names, in order and each once.
    pub(crate) fn find_stations(&self, names: &[String]) -> Result<Vec<usize>> {
        let ids = || self.stations.iter().map(|station| station.id.as_str());
        let found = names.iter().map(|name| find_name("station", name, ids()));
        Ok(found.collect::<Result<BTreeSet<_>>>()?.into_iter().collect())
    }

    /// The same, or all of its stations if there are no `names`.
    pub(crate) fn network(&self, names: &[String]) -> Result<Vec<usize>> {
        match names {
            [] => Ok((0..self.stations.len()).collect()),
            names => self.find_stations(names),
        }
    }

    /// The satellites for another span: designed orbits start with it, and the warnings are for it.
    pub fn satellites_over(
        &self,
        span: Span,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Satellite>> {
        if span == self.span {
            return Ok(self.satellites.clone());
        }
        let mut satellites = self.fleet.satellites(span, warnings)?;
        let left_out: BTreeSet<&str> = self.left_out.iter().map(String::as_str).collect();
        satellites.retain(|satellite| !left_out.contains(satellite.name()));
        Ok(satellites)
    }

    /// Whether it has more than one satellite.
    pub fn is_fleet(&self) -> bool {
        self.satellites.len() > 1
    }

    /// The satellites, for a plan for a fire that starts at `time`. It warns if any has no element
    /// set from near then.
    pub fn satellites_for_fire(&self, time: Time, warnings: &mut Vec<String>) -> &[Satellite] {
        let ages = self.satellites.iter().filter_map(|one| one.longest_element_age_days(time, 0.0));
        let days_off = ages.fold(0.0, f64::max);
        if days_off > STALE_DAYS {
            warnings.push(format!(
                "the fire starts {days_off:.0} days from a satellite's nearest element set; expect \
                 errors of tens of km"
            ));
        }
        &self.satellites
    }

    /// The geocentric latitude and the weight of each fire, for the two-pass design to draw from.
    pub fn fire_latitudes(&self) -> Result<Vec<(f64, f64)>> {
        // A storm's latitude changes, and the model has one latitude for all its days.
        let fires = self.targets.iter().filter(|place| !place.is_storm());
        let latitudes: Vec<_> =
            fires.map(|fire| (fire.position().geocentric_latitude_deg(), fire.weight)).collect();
        if latitudes.is_empty() {
            return Err(Error::input("there are no fires to draw latitudes from")
                .hint("give --latitudes LOW,HIGH"));
        }
        Ok(latitudes)
    }

    /// Refuses windows that count from another time than the study's, and so would all be shifted.
    pub(crate) fn check_origin(&self, table: &AccessTable) -> Result<()> {
        if table.origin == self.span.start() {
            return Ok(());
        }
        Err(Error::input("the access table counts from another time than the study's start")
            .hint("read it with the start of the study's span as its origin"))
    }

    /// The targets and then the stations.
    pub(crate) fn places(&self) -> impl Iterator<Item = (&Place, SiteKind)> + Clone {
        let targets = self.targets.iter().map(|place| (place, SiteKind::Target));
        targets.chain(self.stations.iter().map(|place| (place, SiteKind::Station)))
    }

    /// The sites of [`Study::places`].
    pub(crate) fn sites(&self) -> Result<Sites<'_>> {
        self.sites_of(self.places())
    }

    /// Any `places`, under the study's limits.
    pub(crate) fn sites_of<'a>(
        &self,
        places: impl Iterator<Item = (&'a Place, SiteKind)> + Clone,
    ) -> Result<Sites<'_>> {
        self.sensors.sites(|at_targets| {
            let site = |(place, kind): (&Place, SiteKind)| match kind {
                SiteKind::Target => place.site(at_targets),
                SiteKind::Station => place.site(&self.station_limits),
            };
            places.clone().map(site).collect()
        })
    }

    /// Whether its files leave nothing to interpret: they are built in, or are element sets with
    /// whole epochs and text tables of fixed places under our own names for heights, masks and weights.
    /// An orbit under all forces is not plain either.
    pub fn has_plain_inputs(&self) -> bool {
        let is_plain = |origin: &Origin| {
            origin.nature.is_some()
                || origin.reading.as_ref().is_none_or(|reading| reading.is_plain)
        };
        self.fleet.is_plain && self.origins.iter().all(is_plain)
    }
}
