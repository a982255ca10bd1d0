//! The settings of `trade`.

use serde::{Deserialize, Serialize};

use super::headings::{FAMILY, MONEY};
use super::siting::{SiteSettings, check_time_limit};
use super::values::{choice, each_from_text};
use crate::coverage::AlertSettings;
use crate::orbit::{Drag, NodeTime};
use crate::siting::alerts::Failure;
use crate::trade::{Family, Inclination, Prices, Question, SensorOption};
use crate::{Error, Result};

#[derive(Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TradeSettings {
    /// The share of fires that must be alerted --within so long [default: 0.95]
    #[arg(long, value_name = "SHARE")]
    pub share: Option<f64>,
    /// The most stations, required ones included [default: that of `site`, 2]
    #[arg(long, value_name = "N")]
    pub count: Option<u32>,
    /// The heights to search [default: 600]
    #[arg(long = "altitudes", value_name = "KM,...", value_delimiter = ',', help_heading = FAMILY)]
    #[serde(alias = "altitudes")]
    pub altitudes_km: Option<Vec<f64>>,
    /// The inclinations to search; sso is the sun-synchronous one [default: 55,sso]
    #[arg(long = "inclinations", value_name = "DEG|sso,...", value_delimiter = ',', help_heading = FAMILY)]
    #[serde(alias = "inclinations")]
    pub inclinations_deg: Option<Vec<Inclination>>,
    /// The local times of the node to search, for sso [default: every two hours if lighting or the
    /// time of day matters]
    #[arg(long, value_name = "HH:MM,...", value_delimiter = ',', help_heading = FAMILY)]
    #[serde(deserialize_with = "each_from_text")]
    pub node_times: Option<Vec<NodeTime>>,
    /// The sensor's whole angle across the track, so that its swath grows with the height
    #[arg(long, value_name = "DEG", help_heading = FAMILY)]
    pub field_of_view_deg: Option<f64>,
    /// The least powers to choose among, in place of --least-power-mw
    #[arg(long, value_name = "MW,...", value_delimiter = ',', help_heading = FAMILY)]
    pub sensors: Option<Vec<f64>>,
    /// What each of those sensors adds to the price of a satellite
    #[arg(long, value_name = "MONEY,...", value_delimiter = ',', help_heading = MONEY)]
    pub sensor_costs: Option<Vec<f64>>,
    /// The height from which a least power holds [default: the first of --altitudes]
    #[arg(long, value_name = "KM", help_heading = FAMILY)]
    pub sensor_altitude_km: Option<f64>,
    /// Rule out patterns whose own satellites come closer [default: 10]
    #[arg(long = "min-separation", value_name = "KM", help_heading = FAMILY)]
    pub min_separation_km: Option<f64>,
    /// How long the satellites must hold their height [default: 5]
    #[arg(long, value_name = "YEARS", help_heading = FAMILY)]
    pub mission_years: Option<f64>,
    /// Rule out heights that take more than this, for each satellite, to hold and then to leave
    #[arg(long = "max-delta-v", value_name = "M/S", help_heading = FAMILY)]
    pub max_delta_v_m_s: Option<f64>,
    /// The target must hold after the loss of any one of these
    #[arg(long, value_name = "WHAT", value_parser = choice::<Failure>(&["satellite", "station"]))]
    pub survive: Option<Failure>,
    /// The largest constellation to search [default: 40]
    #[arg(long, value_name = "N", help_heading = FAMILY)]
    pub max_satellites: Option<u32>,
    /// The most planes, and so launches
    #[arg(long, value_name = "N", help_heading = FAMILY)]
    pub max_planes: Option<u32>,
    /// A station that must be chosen; repeatable [default: those of `site`]
    #[arg(long, value_name = "NAME")]
    pub require: Option<Vec<String>>,
    /// A station that must not be chosen; repeatable [default: those of `site`]
    #[arg(long, value_name = "NAME")]
    pub forbid: Option<Vec<String>>,
    /// The price of a satellite, which asks for the cheapest system in place of the smallest
    #[arg(long, alias = "satellite-price", value_name = "MONEY", help_heading = MONEY)]
    pub satellite_cost: Option<f64>,
    /// The price of a plane, or of its launch [default: 0]
    #[arg(long, alias = "plane-price", value_name = "MONEY", help_heading = MONEY)]
    pub plane_cost: Option<f64>,
    /// The price of a station that has no cost column [default: 1]
    #[arg(long, alias = "station-price", value_name = "MONEY", help_heading = MONEY)]
    pub station_cost: Option<f64>,
    /// Stop after this long with the best system so far
    #[arg(long = "time-limit", value_name = "S")]
    pub time_limit_s: Option<f64>,
}

impl TradeSettings {
    /// The question, with no time limit yet. What it does not say of stations, `site` does.
    pub fn question(
        &self,
        site: &SiteSettings,
        terms: AlertSettings,
        drag: Drag,
    ) -> Result<Question> {
        let usual_inclinations = || vec![Inclination::Degrees(55.0), Inclination::SunSynchronous];
        let mut family = Family::new(
            self.altitudes_km.clone().unwrap_or_else(|| vec![600.0]),
            self.inclinations_deg.clone().unwrap_or_else(usual_inclinations),
            self.max_satellites.unwrap_or(40),
        );
        family.max_planes = self.max_planes;
        family.node_times = self.node_times.clone().unwrap_or_default();
        family.field_of_view_deg = self.field_of_view_deg;
        family.sensors = self.sensors()?;
        family.sensor_altitude_km = self.sensor_altitude_km;
        family.min_separation_km = self.min_separation_km.unwrap_or(family.min_separation_km);
        family.drag = drag;
        family.mission_years = self.mission_years.unwrap_or(family.mission_years);
        family.max_delta_v_m_s = self.max_delta_v_m_s;
        let count = self.count.or(site.count).unwrap_or(2) as usize;
        let mut question = Question::new(family, self.share.unwrap_or(0.95), count);
        question.terms = terms;
        question.required = self.require.clone().or(site.require.clone()).unwrap_or_default();
        question.forbidden = self.forbid.clone().or(site.forbid.clone()).unwrap_or_default();
        question.prices = self.prices()?;
        question.survive = self.survive;
        check_time_limit(self.time_limit_s)?;
        question.check().map(|()| question)
    }

    /// The greatest of the least powers to choose among.
    pub fn weakest_sensor_mw(&self) -> Option<f64> {
        self.sensors.iter().flatten().copied().reduce(f64::max)
    }

    fn sensors(&self) -> Result<Vec<SensorOption>> {
        let mut sensors: Vec<_> =
            self.sensors.iter().flatten().map(|mw| SensorOption::new(*mw)).collect();
        let Some(costs) = &self.sensor_costs else { return Ok(sensors) };
        if costs.len() != sensors.len() {
            let cause =
                format!("there are {} sensors, and {} prices for them", sensors.len(), costs.len());
            return Err(
                Error::input(cause).hint("give one of --sensor-costs for each of --sensors")
            );
        }
        sensors.iter_mut().zip(costs).for_each(|(sensor, cost)| sensor.cost = *cost);
        Ok(sensors)
    }

    fn prices(&self) -> Result<Option<Prices>> {
        let Some(satellite) = self.satellite_cost else {
            if self.plane_cost.or(self.station_cost).is_none() && self.sensor_costs.is_none() {
                return Ok(None);
            }
            return Err(Error::input("the cheapest system needs the price of a satellite too")
                .hint("give --satellite-cost"));
        };
        let mut prices = Prices::new(satellite);
        prices.plane = self.plane_cost.unwrap_or(prices.plane);
        prices.station = self.station_cost.unwrap_or(prices.station);
        Ok(Some(prices))
    }
}
