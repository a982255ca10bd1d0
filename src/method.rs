//! The version of the method behind each kind of result.
//!
//! The format version says how a result is laid out, and the method version how it was worked
//! out. A stored result of an older method still opens, but should be made again.

/// A kind of result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Product {
    /// Satellites' states.
    Ephemeris,
    /// Access windows.
    Access,
    /// The siting model's coefficients.
    Coefficients,
    /// Chosen networks and their schedules.
    Siting,
    /// Launch orbits and fuel budgets.
    Design,
    /// Burns and their flights.
    Plan,
    /// Designed pairs against the satellites flying today.
    Comparison,
    /// A verdict on stored tables.
    Validation,
    /// Revisit, wait and alert times.
    Coverage,
    /// Networks that are chosen for their alerts.
    AlertSiting,
    /// Constellations that are chosen with their stations.
    Trade,
    /// The model of detection beside a real record.
    Hindcast,
    /// A launch, its burns and its stations, chosen together.
    System,
}

/// The results that a correction changes.
#[derive(PartialEq)]
enum Reach {
    All,
    /// Only those of studies whose inputs are not plain.
    OtherInputs,
}

/// In order. Add one at the end whenever a change gives other answers from the same inputs.
const CORRECTIONS: [(Product, Reach); 7] = [
    (Product::Design, Reach::All),
    (Product::Plan, Reach::All),
    (Product::Comparison, Reach::All),
    // Heights, masks, tracks and frames in users' files.
    (Product::Ephemeris, Reach::OtherInputs),
    // Patterns that collide.
    (Product::Trade, Reach::All),
    // Layers, workbooks, wide polygons and ephemerides; orbits under all forces.
    (Product::Ephemeris, Reach::OtherInputs),
    // The time of the integrator's last stage.
    (Product::Plan, Reach::All),
];

impl Product {
    /// The method version of a stored result that states none.
    pub const FIRST_METHOD_VERSION: u32 = 1;

    /// This release's version. It rises with each correction to the product or to its sources.
    pub fn method_version(self) -> u32 {
        let rises = CORRECTIONS.iter().map(|(corrected, _)| self.uses_of(*corrected));
        Self::FIRST_METHOD_VERSION + rises.sum::<u32>()
    }

    /// Whether a result of this `stored` version has been corrected since.
    ///
    /// It stands if only the reading of files has been, and its study `has_plain_inputs`, which
    /// were always read rightly.
    pub fn is_newer_than(self, stored: Option<u32>, has_plain_inputs: bool) -> bool {
        let stored = stored.unwrap_or(Self::FIRST_METHOD_VERSION);
        let mut version = Self::FIRST_METHOD_VERSION;
        stored < version
            || CORRECTIONS.iter().any(|(corrected, reach)| {
                let rise = self.uses_of(*corrected);
                version += rise;
                rise > 0 && version > stored && (*reach == Reach::All || !has_plain_inputs)
            })
    }

    /// What it is made from.
    fn sources(self) -> &'static [Self] {
        match self {
            Self::Ephemeris | Self::Design => &[],
            Self::Access => &[Self::Ephemeris],
            Self::Coefficients | Self::Coverage => &[Self::Access],
            Self::Trade => &[Self::AlertSiting],
            Self::AlertSiting | Self::Hindcast => &[Self::Coverage],
            Self::Siting | Self::Validation => &[Self::Coefficients],
            Self::Plan => &[Self::Ephemeris, Self::Design],
            Self::System => &[Self::Siting, Self::Plan],
            Self::Comparison => &[Self::Access, Self::Plan],
        }
    }

    /// In how many ways it is, or is made from, the `other`.
    fn uses_of(self, other: Self) -> u32 {
        let through_sources = self.sources().iter().map(|source| source.uses_of(other));
        u32::from(self == other) + through_sources.sum::<u32>()
    }
}

#[cfg(test)]
mod tests {
    use super::Product::*;

    #[test]
    fn a_correction_to_the_windows_reaches_all_that_is_made_from_them() {
        let all = [Ephemeris, Access, Coefficients, Siting, Design, Plan, Comparison, Validation];
        let reached = all.into_iter().filter(|product| product.uses_of(Access) > 0);
        assert!(reached.eq([Access, Coefficients, Siting, Comparison, Validation]));
    }

    #[test]
    fn a_correction_to_the_readers_spares_only_plain_inputs() {
        for stored in [None, Some(2)] {
            assert!(!Access.is_newer_than(stored, true) && Access.is_newer_than(stored, false));
        }
        assert!(Plan.is_newer_than(Some(4), true) && Trade.is_newer_than(Some(2), true));
        assert!(!Plan.is_newer_than(Some(Plan.method_version()), false));
    }
}
