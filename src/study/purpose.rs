//! What a study is loaded for.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    /// Questions about its own satellites over its own span.
    Usual,
    /// Satellites will be added to it.
    Trade,
    /// Its fires are real, each with a time of its own.
    Hindcast,
}
