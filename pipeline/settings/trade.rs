//! The settings of `trade`.

use blastoff::alerts::Terms;
use blastoff::trade::{Family, Inclination, Prices, Question};
use blastoff::{Error, Result};
use serde::{Deserialize, Serialize};

use super::siting::{SiteSettings, check_time_limit};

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
    #[arg(long = "altitudes", value_name = "KM,...", value_delimiter = ',')]
    #[serde(alias = "altitudes")]
    pub altitudes_km: Option<Vec<f64>>,
    /// The inclinations to search; sso is the sun-synchronous one [default: 55,sso]
    #[arg(long = "inclinations", value_name = "DEG|sso,...", value_delimiter = ',')]
    #[serde(alias = "inclinations")]
    pub inclinations_deg: Option<Vec<Inclination>>,
    /// The largest constellation to search [default: 40]
    #[arg(long, value_name = "N")]
    pub max_satellites: Option<u32>,
    /// The most planes, and so launches
    #[arg(long, value_name = "N")]
    pub max_planes: Option<u32>,
    /// A station that must be chosen; repeatable [default: those of `site`]
    #[arg(long, value_name = "NAME")]
    pub require: Option<Vec<String>>,
    /// A station that must not be chosen; repeatable [default: those of `site`]
    #[arg(long, value_name = "NAME")]
    pub forbid: Option<Vec<String>>,
    /// The price of a satellite, which asks for the cheapest system in place of the smallest
    #[arg(long, alias = "satellite-price", value_name = "MONEY")]
    pub satellite_cost: Option<f64>,
    /// The price of a plane, or of its launch [default: 0]
    #[arg(long, alias = "plane-price", value_name = "MONEY")]
    pub plane_cost: Option<f64>,
    /// The price of a station that has no cost column [default: 1]
    #[arg(long, alias = "station-price", value_name = "MONEY")]
    pub station_cost: Option<f64>,
    /// Stop after this long with the best system so far
    #[arg(long = "time-limit", value_name = "S")]
    pub time_limit_s: Option<f64>,
}

impl TradeSettings {
    /// The question, with no time limit yet. What it does not say of stations, `site` does.
    pub fn question(&self, site: &SiteSettings, terms: Terms) -> Result<Question> {
        let usual_inclinations = || vec![Inclination::Degrees(55.0), Inclination::SunSynchronous];
        let mut family = Family::new(
            self.altitudes_km.clone().unwrap_or_else(|| vec![600.0]),
            self.inclinations_deg.clone().unwrap_or_else(usual_inclinations),
            self.max_satellites.unwrap_or(40),
        );
        family.max_planes = self.max_planes;
        let count = self.count.or(site.count).unwrap_or(2) as usize;
        let mut question = Question::new(family, self.share.unwrap_or(0.95), count);
        question.terms = terms;
        question.required = self.require.clone().or(site.require.clone()).unwrap_or_default();
        question.forbidden = self.forbid.clone().or(site.forbid.clone()).unwrap_or_default();
        question.prices = self.prices()?;
        check_time_limit(self.time_limit_s)?;
        question.check().map(|()| question)
    }

    fn prices(&self) -> Result<Option<Prices>> {
        let Some(satellite) = self.satellite_cost else {
            if self.plane_cost.is_none() && self.station_cost.is_none() {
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
