//! `--cloud`: a share of the time, or a file.

use std::convert::Infallible;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize};

use crate::study::Cloud;

#[derive(Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum CloudSetting {
    Share(f64),
    File(String),
}

impl FromStr for CloudSetting {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
        let share = number.trim().replace(',', ".").parse::<f64>();
        Ok(share.map_or_else(|_| Self::File(text.to_owned()), |share| Self::Share(share / whole)))
    }
}

impl<'de> Deserialize<'de> for CloudSetting {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "expected a share of the time, or a file")]
        enum Written {
            Number(f64),
            Text(String),
        }
        match Written::deserialize(from)? {
            Written::Number(share) => Ok(Self::Share(share)),
            Written::Text(text) => text.parse().map_err(serde::de::Error::custom),
        }
    }
}

impl CloudSetting {
    pub fn share(&self) -> Option<f64> {
        if let Self::Share(share) = self { Some(*share) } else { None }
    }

    pub fn file(&mut self) -> Option<&mut String> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn for_study(&self) -> Cloud {
        match self {
            Self::Share(share) => Cloud::Share(*share),
            Self::File(path) => Cloud::Map(path.as_str().into()),
        }
    }
}
