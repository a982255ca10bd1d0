//! A study's inputs, loaded and checked.

mod fleet;
mod hardware;
mod origins;
mod sites;

use blastoff::access::{Constraints, Site};
use blastoff::formats::Place;
use blastoff::orbit::Satellite;
use blastoff::tables::SiteKind;
use blastoff::time::{self, Span};
use blastoff::{Result, limits};

use crate::console::{self, counted};
use crate::hash;
use crate::settings::{Inputs, Moment};
pub use hardware::Rates;
pub use origins::{Loader, Origin};
pub use sites::read_stations;

pub struct Study {
    pub span: Span,
    pub satellites: Vec<Satellite>,
    pub targets: Vec<Place>,
    /// How many of the targets, at the front, were drawn from risk areas.
    pub synthetic: usize,
    pub stations: Vec<Place>,
    pub target_limits: Constraints,
    pub station_limits: Constraints,
    pub rates: Rates,
    pub origins: Vec<Origin>,
    /// Of the satellites and the span.
    pub fleet_hash: String,
    /// Of the targets alone.
    pub targets_hash: String,
    /// Of all that windows depend on.
    pub access_hash: String,
    /// Of all that coefficients depend on.
    pub hash: String,
}

impl Study {
    /// Loads `inputs`. What the user has not `chosen` of the span follows the satellites' files.
    pub fn load(inputs: &Inputs, chosen: &Inputs) -> Result<Self> {
        let mut loader = Loader::default();
        let study = Self::load_with(inputs, chosen, &mut loader);
        console::warn_all(&loader.warnings);
        study
    }

    fn load_with(inputs: &Inputs, chosen: &Inputs, loader: &mut Loader) -> Result<Self> {
        let mut target_limits = Constraints::above(inputs.target_elevation_deg.unwrap_or_default());
        (target_limits.max_range_km, target_limits.max_off_nadir_deg) =
            (inputs.target_range_km, inputs.off_nadir_deg);
        target_limits.lighting = inputs.lighting.unwrap_or_default();
        target_limits.check().map_err(|error| error.at("the limits at targets"))?;
        let mut station_limits =
            Constraints::above(inputs.station_elevation_deg.unwrap_or_default());
        station_limits.max_range_km = inputs.station_range_km;
        station_limits.check().map_err(|error| error.at("the limits at stations"))?;

        let (satellites, span) = fleet::load(inputs, chosen, loader)?;
        let span_key = (time::format(span.start()), span.duration_s());
        let fleet_hash = hash::of(
            "fleet",
            &(loader.hashes("satellites"), &inputs.satellites, &inputs.orbits, span_key),
        );
        let stations = sites::stations(inputs, loader)?;
        let (targets, synthetic) = sites::targets(inputs, &stations, loader)?;
        let pair_days =
            (satellites.len() * (targets.len() + stations.len())) as f64 * span.duration_days();
        let shrink = "shorten the span, or keep fewer with --satellite and --where";
        limits::check("satellites × sites × days", pair_days, limits::PAIR_DAYS, shrink)?;
        let rates = Rates::new(inputs, &satellites, &stations)?;

        let ids =
            |places: &[Place]| places.iter().map(|place| place.id.clone()).collect::<Vec<_>>();
        let draws = (synthetic > 0).then_some(inputs.draw_seed);
        let reading = (&inputs.filters, inputs.cluster_km, inputs.date_order);
        let targets_hash = hash::of(
            "targets",
            &(loader.hashes("targets"), loader.hashes("risk areas"), draws, reading, ids(&targets)),
        );
        let masks = (
            inputs.target_elevation_deg,
            inputs.station_elevation_deg,
            inputs.target_range_km,
            inputs.station_range_km,
        );
        let sensor = (inputs.off_nadir_deg, target_limits.lighting);
        let access_hash = hash::of(
            "access",
            &(&fleet_hash, &targets_hash, loader.hashes("stations"), ids(&stations), masks, sensor),
        );
        let hash = hash::of("study", &(&access_hash, &rates));
        let origins = std::mem::take(&mut loader.origins);
        Ok(Self {
            span,
            satellites,
            targets,
            synthetic,
            stations,
            target_limits,
            station_limits,
            rates,
            origins,
            fleet_hash,
            targets_hash,
            access_hash,
            hash,
        })
    }

    /// The satellites for another span: their sets and their warnings may differ.
    pub fn satellites_over(&self, inputs: &Inputs, span: Span) -> Result<Vec<Satellite>> {
        if span == self.span {
            return Ok(self.satellites.clone());
        }
        let start = Some(Moment(span.start()));
        let (inputs, mut loader) = (
            Inputs { start, days: Some(span.duration_days()), ..inputs.clone() },
            Loader::default(),
        );
        let (satellites, _) = fleet::load(&inputs, &inputs, &mut loader)?;
        console::warn_all(&loader.warnings);
        Ok(satellites)
    }

    pub fn target_sites(&self) -> Result<Vec<Site>> {
        self.targets.iter().map(|place| place.site(&self.target_limits)).collect()
    }

    /// The targets and then the stations.
    pub fn places(&self) -> impl Iterator<Item = (&Place, SiteKind)> + Clone {
        let targets = self.targets.iter().map(|place| (place, SiteKind::Target));
        targets.chain(self.stations.iter().map(|place| (place, SiteKind::Station)))
    }

    /// The sites of [`Study::places`].
    pub fn sites(&self) -> Result<Vec<Site>> {
        let limits = |kind| {
            if kind == SiteKind::Target { &self.target_limits } else { &self.station_limits }
        };
        self.places().map(|(place, kind)| place.site(limits(kind))).collect()
    }

    /// "395 synthetic fires and 129 storms".
    pub fn describe_targets(&self) -> String {
        let storms = self.targets.iter().filter(|place| !place.track().is_empty()).count();
        let kinds = [
            (self.synthetic, "synthetic fire"),
            (self.targets.len() - self.synthetic - storms, "fire"),
            (storms, "storm"),
        ];
        let present = kinds.iter().filter(|(count, _)| *count > 0);
        present.map(|(count, noun)| counted(*count, noun)).collect::<Vec<_>>().join(" and ")
    }

    pub fn describe(&self) -> String {
        let fleet = match &self.satellites[..] {
            [one] => format!("satellite {}", one.name()),
            all => counted(all.len(), "satellite"),
        };
        let (stations, days) = (
            counted(self.stations.len(), "station"),
            (self.span.duration_days() * 1e4).round() / 1e4,
        );
        let unit = if days == 1.0 { "day" } else { "days" };
        format!(
            "{fleet}, {}, {stations}, {days} {unit} from {}",
            self.describe_targets(),
            time::brief(self.span.start())
        )
    }
}
