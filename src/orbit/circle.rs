//! A circular orbit over the turning Earth, as two angles that change steadily.

/// What all satellites of one height and inclination share. Rates are in radians a second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shell {
    pub radius_km: f64,
    pub sin_inclination: f64,
    pub cos_inclination: f64,
    /// Of the node's longitude. The Earth turns faster than any node, so this is negative.
    pub node_rate: f64,
    /// Of the argument of latitude.
    pub argument_rate: f64,
}

/// One satellite of a shell, with its angles in radians at the start of a span.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    pub shell: Shell,
    /// The longitude of the ascending node.
    pub node: f64,
    /// The argument of latitude: the angle along the orbit from that node.
    pub argument: f64,
}
