//! Values that are written the same way in a flag and in TOML.

use std::str::FromStr;

use blastoff::time::{self, Time};
use blastoff::{Error, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A flag that takes one of `words`, each the serde name of a `T`.
pub fn choice<T>(words: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words).try_map(|word| serde_json::from_value(word.into()))
}

/// The text of a value that TOML may give as a string, a number or a date.
fn text_of(value: toml::Value) -> String {
    match value {
        toml::Value::String(text) => text,
        toml::Value::Datetime(time) => time.to_string(),
        other => other.to_string(),
    }
}

/// Lets a type with `FromStr` and `Display` be read from TOML as it is from a flag.
macro_rules! as_text {
    ($($kind:ty),*) => {$(
        impl<'de> Deserialize<'de> for $kind {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                text_of(toml::Value::deserialize(from)?).parse().map_err(serde::de::Error::custom)
            }
        }

        impl Serialize for $kind {
            fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }
    )*};
}

as_text!(Moment, Amount, Rate);

#[derive(Clone, Copy, PartialEq)]
pub struct Moment(pub Time);

impl FromStr for Moment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        time::parse(text).map(|time| Self(time::after(time, 0.0)))
    }
}

impl std::fmt::Display for Moment {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&time::format(self.0))
    }
}

/// An amount of data: abstract units, or gigabytes if it was written with a unit.
#[derive(Clone, Copy, PartialEq)]
pub struct Amount {
    value: f64,
    in_gigabytes: bool,
}

/// An [`Amount`] a second.
#[derive(Clone, Copy, PartialEq)]
pub struct Rate(pub Amount);

/// How many of each make a gigabyte.
const UNITS: [(&str, f64); 8] = [
    ("kbit", 8e6),
    ("Mbit", 8e3),
    ("Gbit", 8.0),
    ("Tbit", 8e-3),
    ("kB", 1e6),
    ("MB", 1e3),
    ("GB", 1.0),
    ("TB", 1e-3),
];

impl Amount {
    pub fn units(value: f64) -> Self {
        Self { value, in_gigabytes: false }
    }

    pub fn megabits(value: f64) -> Self {
        Self { value: value / 8e3, in_gigabytes: true }
    }

    pub fn is_real(self) -> bool {
        self.in_gigabytes
    }

    /// The number, if its kind of unit is the study's.
    pub fn in_study(self, what: &str, in_gigabytes: bool) -> Result<f64> {
        if self.in_gigabytes == in_gigabytes {
            return Ok(self.value);
        }
        let (own, others) =
            if in_gigabytes { ("no unit", "real units") } else { ("a real unit", "none") };
        Err(Error::input(format!("{what} has {own}, but the study's rates have {others}")).hint(
            "give all or none a unit: --collection-rate 100Mbit/s --download-rate 150Mbit/s --buffer 8GB",
        ))
    }
}

impl FromStr for Amount {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let with_unit =
            UNITS.iter().find_map(|(unit, per)| Some((text.trim().strip_suffix(unit)?, *per)));
        let (number, per) = with_unit.unwrap_or((text, 1.0));
        match number.trim().parse::<f64>() {
            Ok(value) if value > 0.0 && value <= 1e15 => {
                Ok(Self { value: value / per, in_gigabytes: with_unit.is_some() })
            }
            _ => Err(Error::input(format!("{text:?} is not an amount of data"))
                .hint("give a number above 0, plain or with a unit such as GB or Mbit")),
        }
    }
}

impl std::fmt::Display for Amount {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}{}", self.value, if self.in_gigabytes { " GB" } else { "" })
    }
}

impl FromStr for Rate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let amount = text.trim().replace("bps", "bit").trim_end_matches("/s").parse().map(Self);
        amount.map_err(|_| {
            Error::input(format!("{text:?} is not a data rate"))
                .hint("give a number above 0, plain or as in 150Mbit/s")
        })
    }
}

impl std::fmt::Display for Rate {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}/s", self.0)
    }
}
