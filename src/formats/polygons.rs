//! A region from the polygons of a layer.

use std::collections::BTreeMap;

use super::filter::{Filter, Selection};
use super::layers::{self, Layer};
use super::places::Reading;
use super::rings::{Side, crosses_itself_on_earth, settled};
use super::source::{Source, first_few};
use crate::earth::{Geodetic, Region, Ring};
use crate::time::DateOrder;
use crate::words::counted;
use crate::{Error, Result};

/// All polygons of a GeoJSON or KML file, a shapefile or a GeoPackage, as one region.
pub fn read_region(source: &Source, warnings: &mut Vec<String>) -> Result<Region> {
    Ok(read_region_where(source, &[], None, warnings)?.0)
}

/// The same, of the features that pass those of the `filters` whose columns the file has.
pub(crate) fn read_region_where(
    source: &Source,
    filters: &[Filter],
    order: Option<DateOrder>,
    warnings: &mut Vec<String>,
) -> Result<(Region, Reading)> {
    let (mut region, mut readings) = (Region::default(), Vec::new());
    let mut has_polygons = false;
    for file in source.files_of_one_kind()?.iter() {
        let text = if layers::is_binary(file) { String::new() } else { file.text(warnings)? };
        file.named(warnings, |warnings| {
            let layer = layers::read(file, &text, warnings)?.ok_or_else(|| {
                Error::input("it is not GeoJSON, KML, a shapefile or a GeoPackage")
                    .hint("give a region as polygons, and a table of places as --targets")
            })?;
            let mut layer = layer.in_degrees(warnings)?;
            has_polygons |= layer.features.iter().any(|one| !one.geometry.polygons.is_empty());
            readings.push((file.name().to_owned(), keep_passing(&mut layer, filters, order)?));
            add_polygons(layer, &mut region, warnings)
        })?;
    }
    if region.is_empty() {
        let error = match has_polygons {
            true => Error::input("none of its polygons passes the filters").hint("loosen --where"),
            false => Error::input("it has no polygon").hint("give points as --targets"),
        };
        return Err(error.at(source.name()));
    }
    Ok((region, Reading::of_all(readings)))
}

fn keep_passing(
    layer: &mut Layer,
    filters: &[Filter],
    order: Option<DateOrder>,
) -> Result<Reading> {
    let sheet = layer.properties();
    let selection = Selection::new(&sheet, filters, order)?;
    let passes = sheet.rows.iter().map(|row| selection.passes_any(&[row]));
    let mut passes = passes.collect::<Result<Vec<bool>>>()?.into_iter();
    layer.features.retain(|_| passes.next() == Some(true));
    let all = counted(sheet.rows.len(), layer.feature_word);
    let kept = match selection.columns().is_empty() {
        true => all,
        false => format!("{} of the {all}", layer.features.len()),
    };
    let summary = format!("a region from {kept} of {}", layer.format);
    Ok(Reading { summary, headers: sheet.headers.clone(), is_plain: false })
}

fn add_polygons(layer: Layer, region: &mut Region, warnings: &mut Vec<String>) -> Result<()> {
    let (mut without_area, mut crossed) = (Vec::new(), Vec::new());
    let mut sides: BTreeMap<Side, Vec<usize>> = BTreeMap::new();
    let word = layer.feature_word;
    for feature in layer.features {
        let (number, polygons) = (feature.number, feature.geometry.polygons);
        without_area.extend(polygons.is_empty().then_some(number));
        for polygon in polygons {
            let mut rings = Vec::new();
            for ring in polygon {
                let ring = checked(ring).map_err(|error| error.at(format!("{word} {number}")))?;
                let sense = if rings.is_empty() { layer.sense } else { layer.sense.reversed() };
                let (ring, side) = settled(&ring, sense);
                side.into_iter().for_each(|side| sides.entry(side).or_default().push(number));
                crossed.extend(crosses_itself_on_earth(&ring).then_some(number));
                rings.push(ring);
            }
            region.add_polygon(rings);
        }
    }
    let listed = |mut numbers: Vec<usize>| {
        numbers.dedup();
        format!("{word}{} {}", if numbers.len() == 1 { "" } else { "s" }, first_few(&numbers))
    };
    if !without_area.is_empty() && !region.is_empty() {
        let numbers = first_few(&without_area);
        warnings.push(format!("left out the features that are not polygons ({numbers})"));
    }
    warnings.extend(sides.into_iter().map(|(side, numbers)| of_side(side, &listed(numbers))));
    if !crossed.is_empty() {
        warnings.push(format!(
            "a ring of {} crosses itself, and what it goes round an odd number of times is taken; \
             check the order of its corners",
            listed(crossed)
        ));
    }
    Ok(())
}

fn of_side(side: Side, features: &str) -> String {
    let long_edges = format!("edges that span more than 180° of longitude ({features}) are taken");
    let cap = |pole| {
        format!(
            "a ring of {features} circles the Earth's axis, and the side with the nearer pole, the \
             {pole}, is taken; for the other side, close the ring along the other pole"
        )
    };
    match side {
        Side::LongWay => format!(
            "{long_edges} the long way, not across the date line, as the ring's winding says; for \
             the short way, reverse the ring"
        ),
        Side::ShortWay => format!(
            "{long_edges} the short way, across the date line; for the long way, add a corner halfway"
        ),
        Side::NorthCap => cap("north"),
        Side::SouthCap => cap("south"),
    }
}

fn checked(mut ring: Ring) -> Result<Ring> {
    ring.iter().try_for_each(|(east, north)| Geodetic::new(*north, *east, 0.0).map(drop))?;
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    if ring.len() < 3 {
        return Err(Error::input("a ring has fewer than three corners").hint("mend or remove it"));
    }
    Ok(ring)
}
