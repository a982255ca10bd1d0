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

impl Product {
    /// The method version of a stored result that states none.
    pub const FIRST_METHOD_VERSION: u32 = 1;

    /// This release's version. It rises with each correction to the product or to its sources.
    pub fn method_version(self) -> u32 {
        Self::FIRST_METHOD_VERSION + self.sum_with_sources(Self::corrections)
    }

    /// Whether a result of this `stored` version has been corrected since.
    ///
    /// One that states no version was made before the readers of files were corrected. It stands
    /// if that is all, and if its study `has_plain_inputs`, which were read rightly then too.
    pub fn is_newer_than(self, stored: Option<u32>, has_plain_inputs: bool) -> bool {
        let of_readers = self.sum_with_sources(|product| u32::from(product == Self::Ephemeris));
        let forgiven = if has_plain_inputs { of_readers } else { 0 };
        self.method_version() > stored.unwrap_or(Self::FIRST_METHOD_VERSION + forgiven)
    }

    /// Add one here whenever a change gives other answers from the same inputs.
    fn corrections(self) -> u32 {
        match self {
            // The first is that of the readers.
            Self::Ephemeris => 1,
            Self::Access => 0,
            Self::Coefficients => 0,
            Self::Siting => 0,
            Self::Design => 1,
            Self::Plan => 1,
            Self::Comparison => 1,
            Self::Validation => 0,
            Self::Coverage => 0,
            Self::AlertSiting => 0,
            Self::Trade => 1,
            Self::Hindcast => 0,
            Self::System => 0,
        }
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

    fn sum_with_sources(self, count: fn(Self) -> u32) -> u32 {
        count(self)
            + self.sources().iter().map(|source| source.sum_with_sources(count)).sum::<u32>()
    }
}

#[cfg(test)]
mod tests {
    use super::Product::*;

    #[test]
    fn a_correction_to_the_windows_reaches_all_that_is_made_from_them() {
        let all = [Ephemeris, Access, Coefficients, Siting, Design, Plan, Comparison, Validation];
        let reached = all.into_iter().filter(|product| {
            product.sum_with_sources(|corrected| u32::from(corrected == Access)) > 0
        });
        assert!(reached.eq([Access, Coefficients, Siting, Comparison, Validation]));
    }
}
