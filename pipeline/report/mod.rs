//! `report`: one page that needs no network, its figures as SVG, and the network as GeoJSON.

mod alerts;
mod chart;
mod decision;
mod decisions;
mod figures;
mod map;
mod network;
mod outline;
mod page;
mod results;
mod shaded;
mod template;
mod trade;
mod view;

pub use page::{has_nothing_to_show, write};
