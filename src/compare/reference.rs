//! The nominal EO-1 and Aura that designs are compared with.

use crate::Result;
use crate::formats::{choose_satellites, read_elements};
use crate::orbit::Satellite;
use crate::study::{Input, builtin};
use crate::time::Span;

/// They have no drag and keep their local times, so their age is no cause for a warning.
pub(crate) fn nominal_reference(span: Span) -> Result<Vec<Satellite>> {
    let source = Input::Builtin(builtin::REFERENCE.to_owned()).open()?.remove(0);
    choose_satellites(&read_elements(&source, &mut Vec::new())?, span, &mut Vec::new())
}
