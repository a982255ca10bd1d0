//! Columns to and from Parquet.

use std::io::{Cursor, Read, Seek, SeekFrom};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::PoisonError;

use polars::io::parquet::write::BatchedWriter;
use polars::prelude::{self as pl, IntoColumn, NamedFrom, NewChunkedArray, TimeUnit};
use polars_arrow::array::Array;
use polars_arrow::datatypes::Field;
use polars_buffer::Buffer;
use polars_parquet::read::schema::parquet_to_arrow_schema;
use polars_parquet::read::{
    BasicDecompressor, FileMetadata, Filter, PageReader, column_iter_to_arrays, read_metadata,
};

use super::arrow;
use super::frame::{Column, Columns, Frame};
use super::pending::{Pending, Sink, write_failed};
use crate::files::{self, Open};
use crate::method::Product;
use crate::{Error, Result, limits};

/// The newest version of the stored formats. Every later release reads every earlier version.
pub const FORMAT_VERSION: u32 = 3;
/// The version of every file that needs nothing newer, so that earlier releases still read it.
pub const FIRST_FORMAT_VERSION: u32 = 1;

/// Rows in a row group, and so in memory while a table streams.
pub(super) const BATCH_ROWS: usize = 1 << 17;

const VERSION_KEY: &str = "blastoff.format_version";
const METHOD_KEY: &str = "blastoff.method_version";
const HASH_KEY: &str = "blastoff.input_hash";
const UNIT_KEY: &str = "blastoff.data_unit";

/// What a table's metadata says of it. Other tools' tables have none of this.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stamp {
    /// The hash of the inputs and settings that it was made from.
    pub input_hash: Option<String>,
    /// The version of the method that made it: see [`Product::method_version`].
    pub method_version: Option<u32>,
    /// Whether its amounts of data are gigabytes.
    pub in_gigabytes: bool,
    /// Its length.
    pub rows: usize,
    /// The names of its columns.
    pub columns: Vec<String>,
}

impl Stamp {
    /// Reads the footer. A table from a newer release is an [`ErrorKind::Input`](crate::ErrorKind)
    /// error, and one that cannot be read is an [`ErrorKind::Io`](crate::ErrorKind) error.
    pub fn read(path: &Path) -> Result<Self> {
        let metadata = guarded(path, read_metadata)?;
        let pairs = metadata.key_value_metadata().iter().flatten();
        let value = |key: &str| pairs.clone().find(|pair| pair.key == key)?.value.clone();
        if let Some(version) =
            value(VERSION_KEY).filter(|text| !text.parse().is_ok_and(|v: u32| v <= FORMAT_VERSION))
        {
            let cause = format!(
                "it has format version {version}, and this release reads up to {FORMAT_VERSION}"
            );
            return Err(Error::input(cause)
                .at(path.display())
                .hint("upgrade Blastoff, or use another folder"));
        }
        let in_gigabytes = value(UNIT_KEY).as_deref() == Some("GB");
        let columns =
            metadata.schema().fields().iter().map(|field| field.name().to_owned()).collect();
        let method_version = value(METHOD_KEY).and_then(|text| text.parse().ok());

        Ok(Self {
            input_hash: value(HASH_KEY),
            method_version,
            in_gigabytes,
            rows: metadata.num_rows,
            columns,
        })
    }
}

/// Runs a read. Polars panics on some damaged files, and those are errors like any other.
fn guarded<T>(
    path: &Path,
    read: impl FnOnce(&mut Box<dyn Open>) -> pl::PolarsResult<T>,
) -> Result<T> {
    let mut file = files::open(path).map_err(|cause| Error::io(path, cause))?;
    let cause = match catch_unwind(AssertUnwindSafe(|| read(&mut file))) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(cause)) => cause.to_string(),
        Err(_) => "its content is inconsistent".to_owned(),
    };
    Err(Error::io(path, format!("not a readable Parquet table: {cause}"))
        .hint("if it is cut off or damaged, make it again"))
}

/// Reads a whole table.
pub(super) fn read(path: &Path) -> Result<Frame> {
    let rows = Stamp::read(path)?.rows;
    let shrink = "use a shorter span or fewer satellites";
    limits::check("rows", rows as f64, limits::TABLE_ROWS, shrink)
        .map_err(|error| error.at(path.display()))?;
    read_rows(path, 0, rows)
}

/// Reads some rows, of a table that may be too large to hold.
pub(super) fn read_rows(path: &Path, first: usize, count: usize) -> Result<Frame> {
    guarded(path, |file| {
        let metadata = read_metadata(file)?;
        let mut frame = Frame { path: path.to_owned(), rows: count, ..Frame::default() };
        // By Parquet's own types, a categorical column is plain text.
        for field in parquet_to_arrow_schema(metadata.schema().fields()).iter_values() {
            if !arrow::is_plain(field.dtype()) {
                frame.unusable.push(field.name.to_string());
                continue;
            }
            let parts = decode(file, &metadata, field, first..first + count)?;
            let column =
                arrow::column(field.dtype(), &parts).filter(|column| column.len() == count);
            let column = column.ok_or_else(|| {
                pl::PolarsError::ShapeMismatch("its columns differ in length".into())
            })?;
            frame.columns.push((field.name.to_string(), column));
        }
        Ok(frame)
    })
}

/// Some `rows` of one column, from each group of rows that has any of them.
fn decode(
    file: &mut Box<dyn Open>,
    metadata: &FileMetadata,
    field: &Field,
    rows: Range<usize>,
) -> pl::PolarsResult<Vec<Box<dyn Array>>> {
    let mut parts = Vec::new();
    let mut above = 0;
    for group in &metadata.row_groups {
        let wanted =
            rows.start.saturating_sub(above)..rows.end.saturating_sub(above).min(group.num_rows());
        above += group.num_rows();
        for chunk in group
            .columns_under_root_iter(&field.name)
            .into_iter()
            .flatten()
            .filter(|_| !wanted.is_empty())
        {
            let (range, mut bytes) = (chunk.byte_range(), Vec::new());
            file.seek(SeekFrom::Start(range.start))?;
            file.take(range.end - range.start).read_to_end(&mut bytes)?;
            let pages =
                PageReader::new(Cursor::new(Buffer::from(bytes)), chunk, Vec::new(), usize::MAX);
            let pages = vec![BasicDecompressor::new(pages, Vec::new())];
            let types = vec![&chunk.descriptor().descriptor.primitive_type];
            parts.extend(
                column_iter_to_arrays(
                    pages,
                    types,
                    field.clone(),
                    Some(Filter::Range(wanted.clone())),
                )?
                .0,
            );
        }
    }
    Ok(parts)
}

fn to_polars((name, column): (&'static str, Column)) -> pl::Column {
    let name = pl::PlSmallStr::from_static(name);
    match column {
        Column::Text(labels) => {
            let values = labels.indices.iter().map(|index| labels.names[*index].as_str());
            pl::StringChunked::from_iter_values(name, values).into_column()
        }
        Column::Whole(values) => pl::Int64Chunked::from_vec(name, values).into_column(),
        Column::Real(values) if values.iter().any(|x| x.is_nan()) => {
            let values = values.into_iter().map(|x| (!x.is_nan()).then_some(x));
            pl::Float64Chunked::from_iter_options(name, values).into_column()
        }
        Column::Real(values) => pl::Float64Chunked::from_vec(name, values).into_column(),
        Column::Flag(values) => pl::Series::new(name, values).into_column(),
        Column::Time(values) => {
            let utc = Some(pl::TimeZone::UTC);
            pl::Int64Chunked::from_vec(name, values)
                .into_datetime(TimeUnit::Microseconds, utc)
                .into_column()
        }
    }
}

/// A table that is written in batches.
pub(super) struct Writer {
    pending: Pending,
    metadata: Vec<(String, String)>,
    batches: Option<BatchedWriter<Sink>>,
}

impl Writer {
    pub fn create(path: &Path, product: Product, input_hash: &str) -> Result<Self> {
        let metadata = [
            (VERSION_KEY, FIRST_FORMAT_VERSION.to_string()),
            (METHOD_KEY, product.method_version().to_string()),
            (HASH_KEY, input_hash.to_owned()),
        ];
        let metadata = metadata.map(|(key, value)| (key.to_owned(), value)).into();
        Ok(Self { pending: Pending::create(path)?, metadata, batches: None })
    }

    pub fn with_format(mut self, version: u32) -> Self {
        for (_, value) in self.metadata.iter_mut().filter(|(key, _)| key == VERSION_KEY) {
            *value = version.to_string();
        }
        self
    }

    /// Marks the table's amounts of data as gigabytes, if they are.
    pub fn with_unit(mut self, in_gigabytes: bool) -> Self {
        if in_gigabytes {
            self.metadata.push((UNIT_KEY.to_owned(), "GB".to_owned()));
        }
        self
    }

    pub fn write(&mut self, columns: Columns) -> Result<()> {
        self.try_write(columns).map_err(|cause| write_failed(self.pending.destination(), cause))
    }

    fn try_write(&mut self, columns: Columns) -> pl::PolarsResult<()> {
        let table = pl::DataFrame::new_infer_height(columns.into_iter().map(to_polars).collect())?;
        let batches = match &mut self.batches {
            Some(batches) => batches,
            none => none.insert(
                pl::ParquetWriter::new(self.pending.sink()?)
                    .with_compression(pl::ParquetCompression::Snappy)
                    // Polars would start a pool of its own, with a thread for each core.
                    .set_parallel(false)
                    .batched(table.schema())?,
            ),
        };
        batches.write_batch(&table)
    }

    /// Writes the last batch, which may be empty, and the footer.
    pub fn finish(mut self, columns: Columns) -> Result<Pending> {
        self.write(columns)?;
        // Polars' own `finish` would add an Arrow schema with string views, which pyarrow cannot
        // filter on. Without it, every reader takes the plain Parquet types.
        let close = |batches: BatchedWriter<Sink>| {
            let pairs = pl::KeyValueMetadata::from_static(self.metadata)
                .collect(pl::ParquetMetadataContext { arrow_schema: "" })?;
            batches.get_writer().lock().unwrap_or_else(PoisonError::into_inner).end(Some(pairs))
        };
        let closed = self.batches.map(close).transpose();
        closed.map_err(|cause| write_failed(self.pending.destination(), cause))?;
        Ok(self.pending)
    }
}
