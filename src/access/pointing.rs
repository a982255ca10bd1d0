//! Where an antenna points during a pass.

use super::site::Site;
use crate::earth::Vector;
use crate::orbit::Satellite;
use crate::roots::golden_section;
use crate::time::{Interval, Time, after};

/// Of the time of the peak. Even at the zenith, the elevation is then within 0.01°.
const PRECISION_S: f64 = 0.01;
/// No orbit has two peaks as close together as this.
const STEP_S: f64 = 1200.0;

/// A pass, or part of one, as the site sees it. Azimuths are clockwise from north.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pointing {
    /// When the satellite is highest.
    pub peak_time: Time,
    /// Its elevation then.
    pub max_elevation_deg: f64,
    /// At the start.
    pub start_azimuth_deg: f64,
    /// At the end.
    pub end_azimuth_deg: f64,
}

/// One satellite from one site. Times are seconds from `origin`.
pub(crate) struct Tracker<'a> {
    satellite: &'a Satellite,
    site: &'a Site,
    origin: Time,
    /// The last that was searched for, since many bookings share a pass.
    peak_s: f64,
}

impl<'a> Tracker<'a> {
    pub fn new(satellite: &'a Satellite, site: &'a Site, origin: Time) -> Self {
        Self { satellite, site, origin, peak_s: f64::NAN }
    }

    /// The azimuth and the elevation, unless the satellite has no position then.
    fn look_deg(&self, time_s: f64) -> Option<(f64, f64)> {
        let ground = self.site.legs.get(self.site.leg_index(time_s))?.at(time_s);
        let (offset, up) =
            (self.satellite.fixed_position(self.origin, time_s)? - ground.position, ground.up);
        // At a pole, north is taken along the prime meridian.
        let east = Vector::new(-up.y, up.x, 0.0).try_normalize(0.0).unwrap_or(Vector::y());
        let (eastwards, northwards) = (offset.dot(&east), offset.dot(&up.cross(&east)));
        let elevation = offset.dot(&up).atan2(eastwards.hypot(northwards));
        Some((eastwards.atan2(northwards).to_degrees().rem_euclid(360.0), elevation.to_degrees()))
    }

    pub fn pointing(&mut self, during: Interval) -> Option<Pointing> {
        let (first, last) = (self.look_deg(during.start_s)?, self.look_deg(during.end_s)?);
        let elevation_deg = |time_s: f64| self.look_deg(time_s).map(|look| look.1).ok_or(());
        let mut peaks = vec![(during.start_s, first.1), (during.end_s, last.1)];
        let parts = (during.duration_s() / STEP_S).ceil();
        let edge_s = |part: f64| during.start_s + during.duration_s() * part / parts;
        let mut peak_s = self.peak_s;
        for part in (0..parts as u32).map(f64::from) {
            let part = Interval::new(edge_s(part), edge_s(part + 1.0));
            if !part.contains(peak_s) {
                // A pass that only rises, or only sets, needs no search.
                let has_no_peak = parts == 1.0
                    && (elevation_deg(part.start_s + PRECISION_S).ok()? < first.1
                        || elevation_deg(part.end_s - PRECISION_S).ok()? < last.1);
                if has_no_peak {
                    continue;
                }
                let lowered = |time_s: f64| elevation_deg(time_s).map(|degrees| -degrees);
                peak_s = golden_section(part.start_s, part.end_s, PRECISION_S, lowered).ok()?.x;
            }
            peaks.push((peak_s, elevation_deg(peak_s).ok()?));
        }
        self.peak_s = if parts == 1.0 { peak_s } else { f64::NAN };
        let (time_s, max_elevation_deg) = peaks.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Pointing {
            peak_time: after(self.origin, time_s),
            max_elevation_deg,
            start_azimuth_deg: first.0,
            end_azimuth_deg: last.0,
        })
    }
}
