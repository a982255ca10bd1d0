//! Whether a constellation is safe and lasts, for people.

use super::text::counted;
use crate::orbit::DISPOSAL_YEARS;
use crate::trade::{System, Trade};

/// "5 months", "2.3 years", "330 years".
fn span_of(years: Option<f64>) -> String {
    match years.unwrap_or(f64::INFINITY) {
        years @ ..0.17 => counted((365.25 * years).round().max(1.0) as usize, "day"),
        years @ ..1.0 => counted((12.0 * years).round() as usize, "month"),
        years @ ..20.0 => format!("{years:.1} years"),
        years @ ..1000.0 => format!("{years:.0} years"),
        _ => "over 1,000 years".to_owned(),
    }
}

/// How long it stays up unaided, under the study's Sun.
pub fn unaided(system: &System) -> Option<String> {
    Some(span_of(system.lifetime?.lifetime_years))
}

/// The same, and under other Suns.
pub fn lifetime(system: &System) -> Option<String> {
    let lifetime = system.lifetime?;
    let [usual, active, quiet] = [
        lifetime.lifetime_years,
        lifetime.active_sun_lifetime_years,
        lifetime.quiet_sun_lifetime_years,
    ]
    .map(span_of);
    Some(match active == quiet {
        true => format!("{usual} unaided"),
        false => {
            format!("{usual} unaided; {active} under an active Sun, and {quiet} under a quiet one")
        }
    })
}

/// Whether the answer needs propulsion, and for what, in whole sentences.
pub fn propulsion(Trade { best, family, .. }: &Trade) -> Option<String> {
    let (lifetime, years) = (best.lifetime?, family.mission_years);
    let lasts = span_of(lifetime.lifetime_years);
    let unaided_years = lifetime.lifetime_years.unwrap_or(f64::INFINITY);
    let verdict = if !lifetime.needs_propulsion(years) {
        format!(
            "The satellites need no propulsion to outlast the mission and then come down, after \
             {lasts}. They would sink and drift from their places, which these figures leave out."
        )
    } else if unaided_years < years {
        format!(
            "Each satellite needs propulsion, or it comes down in {lasts}, before the mission ends."
        )
    } else if unaided_years > years + DISPOSAL_YEARS {
        format!(
            "Each satellite needs propulsion, or it stays up for {lasts}, past the {DISPOSAL_YEARS} years \
             after its mission that a US licence allows."
        )
    } else {
        format!(
            "Each satellite needs propulsion to hold this height, and then to come down within the \
             {DISPOSAL_YEARS} years that a US licence allows."
        )
    };
    let to_hold = format!(
        "Holding the height for {years} years takes {:.0} m/s, or {:.0} under an active Sun",
        years * lifetime.upkeep_m_s_per_year,
        years * lifetime.active_sun_upkeep_m_s_per_year
    );
    let to_leave = match lifetime.disposal_m_s {
        0.0 => "it then comes down by itself".to_owned(),
        disposal => format!("leaving it takes {disposal:.0} m/s more"),
    };
    Some(format!("{verdict} {to_hold}; {to_leave}."))
}

/// Which designs could not be flown, in a sentence, if any could not.
pub fn ruled_out(Trade { ruled_out, family, .. }: &Trade) -> Option<String> {
    let too_close = format!(
        "{} whose satellites come within {} km of each other",
        ruled_out.too_close, family.min_separation_km
    );
    let most = family.max_delta_v_m_s.unwrap_or_default();
    let too_costly =
        format!("{} at heights that take over {most} m/s to hold and leave", ruled_out.too_costly);
    let both = [(ruled_out.too_close, too_close), (ruled_out.too_costly, too_costly)];
    let some: Vec<String> =
        both.into_iter().filter(|(count, _)| *count > 0).map(|(_, words)| words).collect();
    (!some.is_empty()).then(|| format!("Ruled out: {}.", some.join(", and ")))
}
