//! Values that are written the same way in a flag and in TOML.

use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::time::{self, Time};
use crate::{Error, Result};

/// A flag that takes one of `words`, each the serde name of a `T`.
pub fn choice<T>(words: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words).try_map(|word| serde_json::from_value(word.into()))
}

/// The words between backquotes in one of serde's messages.
fn quoted(message: &str) -> impl Iterator<Item = &str> {
    message.split('`').skip(1).step_by(2)
}

/// The key that serde's message is about, if it is about an unknown one.
pub fn unknown_key(message: &str) -> Option<&str> {
    quoted(message).next().filter(|_| message.starts_with("unknown field"))
}

/// Turns serde's list of every known key into the nearest one, and Rust's types into words.
pub fn explain(message: &str) -> Error {
    match unknown_key(message) {
        Some(key) => Error::unknown("key", key, quoted(message).skip(1)),
        None => {
            let whole = "expected a whole number, 0 or more";
            let plain = [
                ("expected u16", whole),
                ("expected u32", whole),
                ("expected u64", whole),
                ("expected f64", "expected a number"),
            ];
            let said = |text: String, (theirs, ours): &(&str, &str)| text.replace(theirs, ours);
            Error::input(plain.iter().fold(message.trim().to_owned(), said))
        }
    }
}

/// Reads `KEY=VALUE,...` as the TOML table of the same keys.
pub fn from_pairs<T: DeserializeOwned>(text: &str, text_keys: &[&str]) -> Result<T> {
    let mut table = toml::Table::new();
    for pair in text.split(',').filter(|pair| !pair.trim().is_empty()) {
        let Some((key, value)) = pair.split_once('=') else {
            return Err(Error::input(format!("{pair:?} is not KEY=VALUE")));
        };
        let (key, value) = (key.trim(), value.trim());
        let value = match value.parse::<f64>() {
            Ok(number) if !text_keys.contains(&key) => number.into(),
            _ => value.into(),
        };
        if table.insert(key.to_owned(), value).is_some() {
            return Err(Error::input(format!("{key} is given twice")));
        }
    }
    table.try_into().map_err(|error: toml::de::Error| explain(error.message()))
}

/// Reads a value from its text, which TOML may have taken for a time or a number.
pub fn from_text<'de, D, T>(from: D) -> std::result::Result<Option<T>, D::Error>
where
    D: serde::Deserializer<'de>,
    T: FromStr<Err = Error>,
{
    let value = Option::<toml::Value>::deserialize(from)?;
    value.map(|value| text_of(value).parse().map_err(serde::de::Error::custom)).transpose()
}

/// The same for a list of them.
pub fn each_from_text<'de, D, T>(from: D) -> std::result::Result<Option<Vec<T>>, D::Error>
where
    D: serde::Deserializer<'de>,
    T: FromStr<Err = Error>,
{
    let parse = |value| text_of(value).parse().map_err(serde::de::Error::custom);
    let values = Option::<Vec<toml::Value>>::deserialize(from)?;
    values.map(|values| values.into_iter().map(parse).collect()).transpose()
}

fn text_of(value: toml::Value) -> String {
    match value {
        toml::Value::String(text) => text,
        toml::Value::Datetime(time) => time.to_string(),
        other => other.to_string(),
    }
}

/// Reads a list of names, or one name alone.
pub fn one_or_more<'de, D>(from: D) -> std::result::Result<Option<Vec<String>>, D::Error>
where
    D: serde::Deserializer<'de>,
{
    let listed = |value: toml::Value| match value {
        toml::Value::String(name) => Ok(vec![name]),
        list => list.try_into().map_err(|error| serde::de::Error::custom(error.message())),
    };
    Option::<toml::Value>::deserialize(from)?.map(listed).transpose()
}

/// A time, to the microsecond.
#[derive(Clone, Copy, PartialEq)]
pub struct Moment(pub Time);

/// TOML may give it as a string, a date or a number.
impl<'de> Deserialize<'de> for Moment {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        text_of(toml::Value::deserialize(from)?).parse().map_err(serde::de::Error::custom)
    }
}

impl FromStr for Moment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        time::parse(text).map(|time| Self(time::after(time, 0.0)))
    }
}

impl Serialize for Moment {
    fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        to.serialize_str(&time::format(self.0))
    }
}
