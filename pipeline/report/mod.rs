//! `report`: one page that needs no network, its figures as SVG, and the network as GeoJSON.

mod alerts;
mod chart;
mod compare;
mod decision;
mod decisions;
mod design;
mod hindcast;
mod map;
mod network;
mod outline;
mod page;
mod plan;
mod results;
mod shaded;
mod stations;
mod story;
mod template;
mod trade;
mod view;

#[allow(unused_imports, reason = "only Python shows a page without writing it")]
pub use page::{Page, has_nothing_to_show, in_run, write};
