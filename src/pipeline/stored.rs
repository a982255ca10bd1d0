//! What an output folder can hold, and the method behind each thing.

use serde::{Deserialize, Serialize};

use crate::method::Product;
use crate::tables::{COEFFICIENT_TABLES, FORMAT_VERSION};
use crate::{Error, Result};

/// Tables that are made together.
#[derive(Clone, Copy)]
pub struct Tables {
    pub names: &'static [&'static str],
    pub product: Product,
}

impl Tables {
    pub const EPHEMERIS: Self = Self { names: &["ephemeris"], product: Product::Ephemeris };
    pub const ACCESS: Self = Self { names: &["access"], product: Product::Access };
    pub const COEFFICIENTS: Self =
        Self { names: COEFFICIENT_TABLES, product: Product::Coefficients };
    pub const SCHEDULE: Self = Self { names: &["schedule"], product: Product::Siting };
    pub const CONTACTS: Self = Self { names: &["contacts"], product: Product::Siting };
    pub const PLAN: Self = Self { names: &["burns", "plan-ephemeris"], product: Product::Plan };
    pub const COVERAGE: Self = Self { names: &["coverage"], product: Product::Coverage };
    pub const ALERT_SITE: Self = Self { names: &["site-coverage"], product: Product::AlertSiting };
    pub const TRADE: Self = Self { names: &["trade"], product: Product::Trade };
    pub const TRADE_COVERAGE: Self = Self { names: &["trade-coverage"], product: Product::Trade };
    pub const HINDCAST: Self = Self { names: &["hindcast"], product: Product::Hindcast };
    pub const SYSTEM: Self = Self {
        names: &[
            "system/satellites",
            "system/stations",
            "system/scenarios",
            "system/segments",
            "system/download",
            "system/collection",
        ],
        product: Product::Coefficients,
    };
    pub const SYSTEM_PLAN: Self =
        Self { names: &["system/burns", "system/plan-ephemeris"], product: Product::Plan };
    pub const ALL: [Self; 13] = [
        Self::CONTACTS,
        Self::SYSTEM,
        Self::SYSTEM_PLAN,
        Self::EPHEMERIS,
        Self::ACCESS,
        Self::COEFFICIENTS,
        Self::SCHEDULE,
        Self::PLAN,
        Self::COVERAGE,
        Self::ALERT_SITE,
        Self::TRADE,
        Self::TRADE_COVERAGE,
        Self::HINDCAST,
    ];
}

/// A result that is stored as `NAME.json`.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Site,
    /// It takes the place of [`Entry::Site`]: a folder holds one choice of stations.
    AlertSite,
    Coverage,
    Hindcast,
    Trade,
    Networks,
    OnePassDesign,
    TwoPassDesign,
    Plan,
    System,
    /// The system's plan for the example fire.
    SystemPlan,
    Compare,
    Validation,
}

impl Entry {
    #[allow(dead_code, reason = "only Python gathers all that a run has stored")]
    pub const ALL: [Self; 12] = [
        Self::System,
        Self::SystemPlan,
        Self::Site,
        Self::Hindcast,
        Self::Coverage,
        Self::Trade,
        Self::Networks,
        Self::OnePassDesign,
        Self::TwoPassDesign,
        Self::Plan,
        Self::Compare,
        Self::Validation,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Site | Self::AlertSite => "site",
            Self::Coverage => "coverage",
            Self::Hindcast => "hindcast",
            Self::Trade => "trade",
            Self::Networks => "networks",
            Self::OnePassDesign => "design-one-pass",
            Self::TwoPassDesign => "design-two-pass",
            Self::Plan => "plan",
            Self::System => "system",
            Self::SystemPlan => "system/plan",
            Self::Compare => "compare",
            Self::Validation => "validation",
        }
    }

    /// Of a result on alerts, the table of each target's figures.
    pub fn table_of_targets(self) -> Tables {
        match self {
            Self::AlertSite => Tables::ALERT_SITE,
            Self::Trade => Tables::TRADE_COVERAGE,
            _ => Tables::COVERAGE,
        }
    }

    pub fn file_name(self) -> String {
        format!("{}.json", self.name())
    }

    pub fn product(self) -> Product {
        match self {
            Self::Site | Self::Networks => Product::Siting,
            Self::OnePassDesign | Self::TwoPassDesign => Product::Design,
            Self::AlertSite => Product::AlertSiting,
            Self::Coverage => Product::Coverage,
            Self::Hindcast => Product::Hindcast,
            Self::Trade => Product::Trade,
            Self::Plan | Self::SystemPlan => Product::Plan,
            Self::System => Product::System,
            Self::Compare => Product::Comparison,
            Self::Validation => Product::Validation,
        }
    }
}

/// The settings that the stored system was chosen under, as a study file.
pub const SYSTEM_STUDY: &str = "system/study.toml";

/// What a result was made from.
#[derive(Clone, Serialize, Deserialize)]
pub struct Basis {
    /// Of everything that the result depends on.
    pub input_hash: String,
    /// Of the study's part in that, by which the report tells results of another study. It is
    /// empty for a result that holds for any study.
    pub study_hash: String,
}

/// The content of `NAME.json`.
#[derive(Serialize, Deserialize)]
pub struct Stored<T> {
    pub format_version: u32,
    pub method_version: Option<u32>,
    #[serde(flatten)]
    pub basis: Basis,
    pub result: T,
}

/// Refuses a file from a later release.
pub fn check_format_version(version: u64) -> Result<()> {
    if version <= FORMAT_VERSION.into() {
        return Ok(());
    }
    let cause =
        format!("it has format version {version}, and this release reads up to {FORMAT_VERSION}");
    Err(Error::input(cause).hint("upgrade Blastoff"))
}

/// What to say of `files` that are used though their method has been corrected since.
pub fn older_method_notice(files: &[String], command: &str) -> Option<String> {
    (!files.is_empty()).then(|| {
        format!(
            "Made by an older method, which this release has corrected: {}. `blastoff {command}` \
             makes them again.",
            files.join(", ")
        )
    })
}
