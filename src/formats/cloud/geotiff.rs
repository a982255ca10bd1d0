//! Cloud as a GeoTIFF in latitude and longitude, with a band for the year, each season or each
//! month. The tags are those of OGC GeoTIFF 1.1, and GDAL's two for missing values and scales.

use tiff_reader::{Ifd, TiffError, TiffFile, TiffSample};

use super::calendar::Period;
use super::layers::{Layers, check_size};
use crate::detection::{Axis, Layout};
use crate::formats::markup;
use crate::formats::source::guarded;
use crate::{Error, Result};

const PIXEL_SCALE: u16 = 33_550;
const TIE_POINT: u16 = 33_922;
const TRANSFORMATION: u16 = 34_264;
const GEO_KEYS: u16 = 34_735;
const GDAL_METADATA: u16 = 42_112;
const GDAL_NODATA: u16 = 42_113;
/// Keys of the GeoKey directory, each with the value that matters.
const GEOGRAPHIC: (u16, u16) = (1024, 2);
const PIXEL_IS_POINT: (u16, u16) = (1025, 2);
const TO_DEGREES: &str = "convert it, as with: gdalwarp -t_srs EPSG:4326 FILE cloud.tif";

/// The tags of the file's first image. Any others are its overviews.
struct Tags<'a>(&'a Ifd);

/// What GDAL's metadata says of one band.
#[derive(Clone)]
struct Band {
    scale: f64,
    offset: f64,
    period: Option<Period>,
    is_percent: bool,
}

fn decoded<T>(read: impl FnOnce() -> std::result::Result<T, TiffError>) -> Result<T> {
    guarded("GeoTIFF", || read().map_err(|cause| cause.to_string()))
}

pub(super) fn read(bytes: &[u8]) -> Result<Layers> {
    let file = decoded(|| TiffFile::from_bytes(bytes.to_vec()))?;
    let tags = Tags(decoded(|| file.ifd(0))?);
    if tags.is_picture() {
        return Err(Error::input("it is a picture in colours, not a map of values")
            .hint("download the version that holds the data, often called floating point"));
    }
    let image = decoded(|| tags.0.raster_layout())?;
    for count in [image.width, image.height] {
        check_size(count as f64)?;
    }
    check_size(image.width as f64 * image.height as f64 * image.samples_per_pixel as f64)?;
    let (layout, bands) = (tags.layout()?, tags.bands()?);
    // TIFF's sample formats are 1 for unsigned integers, 2 for signed ones and 3 for floats.
    let samples = match (image.sample_format, image.bits_per_sample) {
        (1, 8) => samples(&file, |one: u8| one.into()),
        (2, 8) => samples(&file, |one: i8| one.into()),
        (1, 16) => samples(&file, |one: u16| one.into()),
        (2, 16) => samples(&file, |one: i16| one.into()),
        (1, 32) => samples(&file, |one: u32| one as f32),
        (2, 32) => samples(&file, |one: i32| one as f32),
        (2, 64) => samples(&file, |one: i64| one as f32),
        (3, 32) => samples(&file, |one: f32| one),
        (3, 64) => samples(&file, |one: f64| one as f32),
        (_, bits) => Err(Error::input(format!("its samples of {bits} bits cannot be read"))
            .hint("convert it, as with: gdal_translate -ot Float32 FILE cloud.tif")),
    }?;
    if bands.is_empty() || samples.len() != image.width * image.height * bands.len() {
        return Err(Error::input("its samples do not fill its bands").hint(TO_DEGREES));
    }
    let missing = tags.text(GDAL_NODATA).and_then(|text| text.trim().parse::<f64>().ok());
    let layer = |(number, band): (usize, &Band)| {
        let value = |sample: &f32| match missing.is_some_and(|missing| missing as f32 == *sample) {
            true => f32::NAN,
            false => (f64::from(*sample) * band.scale + band.offset) as f32,
        };
        samples[number..].iter().step_by(bands.len()).map(value).collect()
    };
    Ok(Layers {
        layout,
        values: bands.iter().enumerate().map(layer).collect(),
        periods: bands.iter().map(|band| band.period).collect(),
        is_percent: bands.iter().any(|band| band.is_percent),
        origin: "a GeoTIFF".to_owned(),
    })
}

/// Row by row, with the bands of each pixel together.
fn samples<T: TiffSample>(file: &TiffFile, as_number: fn(T) -> f32) -> Result<Vec<f32>> {
    let (samples, _) = decoded(|| file.read_image::<T>(0))?.into_raw_vec_and_offset();
    Ok(samples.into_iter().map(as_number).collect())
}

impl Tags<'_> {
    fn numbers(&self, tag: u16) -> Option<Vec<f64>> {
        self.0.tag(tag)?.value.as_f64_vec()
    }

    fn text(&self, tag: u16) -> Option<&str> {
        self.0.tag(tag)?.value.as_str()
    }

    /// Photometric interpretations 0 and 1 are greys, and 2 is red, green and blue.
    fn is_picture(&self) -> bool {
        // GDAL marks any four bands of bytes as colours with an alpha, unless it is told not to.
        let colours = (self.0.photometric_interpretation(), self.0.samples_per_pixel());
        !matches!(colours, (None | Some(0 | 1), _) | (Some(2), 4))
    }

    /// After a header, the directory has four numbers for each key: its id first, and its value last.
    fn geo_key(&self, id: u16) -> Option<u16> {
        let keys = self.0.tag(GEO_KEYS)?.value.as_u16_slice()?;
        keys.chunks_exact(4).skip(1).find(|key| key[0] == id).map(|key| key[3])
    }

    fn layout(&self) -> Result<Layout> {
        if self.geo_key(GEOGRAPHIC.0).is_some_and(|model| model != GEOGRAPHIC.1) {
            return Err(Error::input("it is in a map projection, not in degrees").hint(TO_DEGREES));
        }
        let [scale, tie_point, matrix] =
            [PIXEL_SCALE, TIE_POINT, TRANSFORMATION].map(|tag| self.numbers(tag));
        let placement = (scale.as_deref(), tie_point.as_deref(), matrix.as_deref());
        // For each axis, the angle at the raster's origin and the step to the next pixel.
        let (east, north) = match placement {
            (Some(&[across, down, ..]), Some(&[column, row, _, x, y, _]), _) => {
                ((x - column * across, across), (y + row * down, -down))
            }
            (_, _, Some(&[across, 0.0, _, x, 0.0, up, _, y, ..])) => ((x, across), (y, up)),
            (_, None, None) => {
                return Err(Error::input("it is a TIFF that does not say where it lies").hint(
                    "give its corners, as with: gdal_translate -a_srs EPSG:4326 -a_ullr -180 90 180 \
                     -90 FILE cloud.tif",
                ));
            }
            _ => return Err(Error::input("its rows do not run east and west").hint(TO_DEGREES)),
        };
        let middle =
            if self.geo_key(PIXEL_IS_POINT.0) == Some(PIXEL_IS_POINT.1) { 0.0 } else { 0.5 };
        let axis = |(origin, step): (f64, f64), count: u32| {
            Axis::new((0..count).map(|k| origin + step * (f64::from(k) + middle)).collect(), step)
        };
        Ok(Layout::Raster {
            latitudes: axis(north, self.0.height())?,
            longitudes: axis(east, self.0.width())?,
        })
    }

    fn bands(&self) -> Result<Vec<Band>> {
        let plain = Band { scale: 1.0, offset: 0.0, period: None, is_percent: false };
        let mut bands = vec![plain; self.0.samples_per_pixel().into()];
        let Some(text) = self.text(GDAL_METADATA) else { return Ok(bands) };
        for item in markup::xml(text)?.descendants() {
            let band = item
                .attribute("sample")
                .and_then(|band| bands.get_mut(band.parse::<usize>().ok()?));
            let Some((band, text)) = band.zip(item.text()) else { continue };
            let number = || {
                let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
                number.ok_or_else(|| {
                    Error::input(format!("its scale or offset, {text:?}, is no number"))
                })
            };
            match item.attribute("role") {
                Some("scale") => band.scale = number()?,
                Some("offset") => band.offset = number()?,
                Some("description") => band.period = Period::named(text),
                Some("unittype") => band.is_percent = ["%", "percent"].contains(&text.trim()),
                _ => {}
            }
        }
        Ok(bands)
    }
}
