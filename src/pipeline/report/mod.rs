//! `report`: one page that needs no network, its figures as SVG, and exports for other programs.

mod alerts;
mod chart;
mod compare;
mod decision;
mod decisions;
mod design;
mod design_card;
mod explorer;
mod files;
mod headline;
mod hindcast;
mod land;
mod map;
mod mapped;
mod network;
mod outline;
mod page;
mod plan;
mod results;
mod script;
mod shaded;
mod stations;
mod story;
mod template;
mod trade;
mod view;

pub use files::{in_run, write};
pub use page::{Page, has_nothing_to_show};
