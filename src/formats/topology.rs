//! The built-in atlases, which are TopoJSON: polygons that share their borders as numbered arcs.

use std::collections::HashMap;

use serde::Deserialize;

use crate::earth::{Region, Ring};

#[derive(Deserialize)]
pub(crate) struct Topology {
    objects: HashMap<String, Collection>,
    /// Each point is a step from the one before, on a grid.
    arcs: Vec<Vec<(i32, i32)>>,
    transform: Transform,
}

#[derive(Deserialize)]
struct Transform {
    scale: (f64, f64),
    translate: (f64, f64),
}

#[derive(Deserialize)]
struct Collection {
    geometries: Vec<Shape>,
}

#[derive(Deserialize)]
pub(crate) struct Shape {
    arcs: Arcs,
    #[serde(default)]
    properties: HashMap<String, String>,
}

/// For each ring, the numbers of its arcs.
#[derive(Deserialize)]
#[serde(untagged)]
enum Arcs {
    Polygon(Vec<Vec<i32>>),
    MultiPolygon(Vec<Vec<Vec<i32>>>),
}

impl Shape {
    pub fn name(&self) -> &str {
        self.properties.get("name").map_or("", String::as_str)
    }
}

impl Topology {
    pub fn built_in(text: &'static str) -> Self {
        serde_json::from_str(text).expect("a built-in atlas is TopoJSON")
    }

    pub fn shapes(&self, collection: &str) -> &[Shape] {
        &self.objects[collection].geometries
    }

    pub fn region<'a>(&self, shapes: impl IntoIterator<Item = &'a Shape>) -> Region {
        let mut region = Region::default();
        for shape in shapes {
            let polygons = match &shape.arcs {
                Arcs::Polygon(rings) => std::slice::from_ref(rings),
                Arcs::MultiPolygon(polygons) => polygons,
            };
            let ring = |arcs: &Vec<i32>| arcs.iter().flat_map(|number| self.arc(*number)).collect();
            for rings in polygons {
                region.add_polygon(rings.iter().map(ring).collect());
            }
        }
        region
    }

    /// A negative `number` is the complement of an arc that runs backwards.
    fn arc(&self, number: i32) -> Ring {
        let Transform { scale, translate } = self.transform;
        let (mut x, mut y) = (0, 0);
        let step = |(east, north): &(i32, i32)| {
            (x, y) = (x + east, y + north);
            (translate.0 + scale.0 * f64::from(x), translate.1 + scale.1 * f64::from(y))
        };
        let mut points: Ring = self.arcs[number.max(!number) as usize].iter().map(step).collect();
        if number < 0 {
            points.reverse();
        }
        points
    }
}
