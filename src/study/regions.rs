//! A study's regions, and the grid of targets over them.

use std::path::Path;

use super::atlas;
use super::inputs::{Input, Inputs};
use super::origins::{Loader, Origin, Role, sha256};
use crate::earth::{Geodetic, Grid, Region};
use crate::formats::{Place, check_filters, read_region_where};
use crate::{Error, Result};

/// The spacings that are tried, in this order, when none is given.
const ROUND_SPACINGS_KM: [f64; 10] = [1000.0, 500.0, 200.0, 100.0, 50.0, 20.0, 10.0, 5.0, 2.0, 1.0];
/// Enough points to show a region's shape and to give each under 1% of the weight.
const ENOUGH_POINTS: usize = 150;

/// The regions of a study as one area, with its grid.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GriddedRegion {
    /// As in "Spain and Portugal".
    pub name: String,
    /// Its outline.
    pub region: Region,
    /// The grid.
    pub grid: Grid,
    /// How many of the grid's points lie in it. They are the study's last targets.
    pub points: usize,
}

/// The regions and their targets, if the study has any.
pub(super) fn load(
    inputs: &Inputs,
    loader: &mut Loader,
) -> Result<Option<(GriddedRegion, Vec<Place>)>> {
    if inputs.regions.is_empty() {
        return match inputs.grid_km {
            Some(_) => Err(Error::input("a grid's spacing is given, but no region")
                .hint("add --region NAME, or leave out --grid-km")),
            None => Ok(None),
        };
    }
    let parts = inputs.regions.iter().map(|input| open(input, inputs, loader));
    let parts: Vec<(String, Region)> = parts.collect::<Result<_>>()?;
    if inputs.has_region_file() {
        let filtered =
            loader.origins.iter().filter(|it| matches!(it.role, Role::Targets | Role::Regions));
        check_filters(
            filtered.filter_map(|origin| origin.reading.as_ref()),
            &inputs.parsed_filters()?,
        )?;
    }
    let mut region = Region::default();
    parts.iter().for_each(|(_, part)| region.extend(part.clone()));
    let grid = match inputs.grid_km {
        Some(spacing_km) => Grid::new(spacing_km)?,
        None => coarsest_grid(&region)?,
    };
    if let Some((name, _)) = parts.iter().find(|(_, part)| grid.count_in(part) == 0) {
        let cause = format!("{name} holds no point of a grid {} km apart", grid.spacing_km());
        return Err(Error::input(cause).hint("lower --grid-km, or give the place as --targets"));
    }
    let points = grid.points_in(&region)?;
    let targets: Vec<Place> = points.into_iter().map(|at| Place::new(&id(at, &grid), at)).collect();
    let name = parts.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(" and ");
    Ok(Some((GriddedRegion { name, region, grid, points: targets.len() }, targets)))
}

fn open(input: &Input, inputs: &Inputs, loader: &mut Loader) -> Result<(String, Region)> {
    if let Input::Builtin(name) = input {
        let found = atlas::find(name)?;
        let origin = found.atlas.map(|atlas| Origin {
            role: Role::Regions,
            file: atlas.file.to_owned(),
            sha256: sha256(atlas.content.as_bytes()),
            nature: Some(atlas.nature),
            reading: None,
        });
        loader.origins.extend(origin.filter(|origin| !loader.origins.contains(origin)));
        return Ok((found.name, found.region));
    }
    let source = &loader.open(Role::Regions, std::slice::from_ref(input))?[0];
    let file = Path::new(source.name()).file_name().unwrap_or_default();
    let (region, reading) = read_region_where(
        source,
        &inputs.parsed_filters()?,
        inputs.date_order,
        &mut loader.warnings,
    )?;
    loader.note(vec![reading]);
    Ok((file.to_string_lossy().into_owned(), region))
}

fn coarsest_grid(region: &Region) -> Result<Grid> {
    let mut grid = Grid::new(ROUND_SPACINGS_KM[0])?;
    for spacing_km in &ROUND_SPACINGS_KM[1..] {
        if grid.count_in(region) >= ENOUGH_POINTS {
            break;
        }
        grid = Grid::new(*spacing_km)?;
    }
    Ok(grid)
}

/// As in `37.25N 119.50W`, with the decimals that tell it from its neighbours.
fn id(point: Geodetic, grid: &Grid) -> String {
    let decimals = if grid.spacing_km() >= 5.0 { 2 } else { 4 };
    let (latitude, longitude) = (point.latitude_deg(), point.longitude_deg());
    let north = if latitude < 0.0 { 'S' } else { 'N' };
    let east = if longitude < 0.0 { 'W' } else { 'E' };
    format!("{:.decimals$}{north} {:.decimals$}{east}", latitude.abs(), longitude.abs())
}
