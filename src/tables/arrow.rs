//! Arrow arrays of any plain type, as our few kinds of column.

use polars_arrow::array::{Array, BinaryViewArray, BooleanArray, PrimitiveArray, Utf8ViewArray};
use polars_arrow::datatypes::{ArrowDataType, TimeUnit};
use polars_arrow::types::NativeType;

use super::frame::Column;

/// The parts of one column, in order.
type Parts<'a> = &'a [Box<dyn Array>];

/// Whether a column of this type can be converted.
pub(super) fn is_plain(kind: &ArrowDataType) -> bool {
    column(kind, &[]).is_some()
}

fn of_type<'a, A: 'static>(parts: Parts<'a>) -> impl Iterator<Item = &'a A> {
    parts.iter().filter_map(|part| part.as_any().downcast_ref())
}

fn values<T: NativeType>(parts: Parts<'_>) -> impl Iterator<Item = Option<T>> {
    of_type::<PrimitiveArray<T>>(parts).flat_map(|part| part.iter().map(Option::<&T>::copied))
}

/// Whole numbers, or real ones if any is missing or too large.
fn integers<T: NativeType + Into<i128>>(parts: Parts) -> Column {
    let whole: Option<Vec<i64>> =
        values::<T>(parts).map(|value| value?.into().try_into().ok()).collect();
    whole.map_or_else(
        || Column::real(values::<T>(parts).map(|value| Some(value?.into() as f64))),
        Column::Whole,
    )
}

fn missing(parts: Parts) -> Column {
    Column::Real(vec![f64::NAN; parts.iter().map(|part| part.len()).sum()])
}

/// A missing time is the least number, which no reader takes for a time.
fn times<T: NativeType + Into<i64>>(parts: Parts, in_microseconds: impl Fn(i64) -> i64) -> Column {
    Column::Time(
        values::<T>(parts)
            .map(|value| value.map_or(i64::MIN, |value| in_microseconds(value.into())))
            .collect(),
    )
}

/// `None` for a type that no schema of ours could use, such as a list.
pub(super) fn column(kind: &ArrowDataType, parts: Parts) -> Option<Column> {
    use ArrowDataType as Type;
    Some(match kind {
        Type::Utf8View => {
            Column::text(of_type::<Utf8ViewArray>(parts).flatten().map(Option::unwrap_or_default))
        }
        // Some programs do not mark their text as such.
        Type::BinaryView => Column::text(
            of_type::<BinaryViewArray>(parts)
                .flatten()
                .map(|bytes| String::from_utf8_lossy(bytes.unwrap_or_default())),
        ),
        // R takes a column of nothing but NA for one of flags.
        Type::Boolean
            if parts.iter().all(|part| part.null_count() == part.len()) && !parts.is_empty() =>
        {
            missing(parts)
        }
        Type::Boolean => Column::Flag(
            of_type::<BooleanArray>(parts).flatten().map(Option::unwrap_or_default).collect(),
        ),
        Type::Int8 => integers::<i8>(parts),
        Type::Int16 => integers::<i16>(parts),
        Type::Int32 => integers::<i32>(parts),
        Type::Int64 => integers::<i64>(parts),
        Type::UInt8 => integers::<u8>(parts),
        Type::UInt16 => integers::<u16>(parts),
        Type::UInt32 => integers::<u32>(parts),
        Type::UInt64 => integers::<u64>(parts),
        Type::Float32 => Column::real(values::<f32>(parts).map(|value| value.map(f64::from))),
        Type::Float64 => Column::real(values::<f64>(parts)),
        // More digits do not fit 128 bits.
        Type::Decimal(39.., _) => return None,
        Type::Decimal(_, 0) => integers::<i128>(parts),
        Type::Decimal(_, places) => {
            let unit = 10_f64.powi(*places as i32);
            Column::real(values::<i128>(parts).map(|value| Some(value? as f64 / unit)))
        }
        Type::Null => missing(parts),
        Type::Date32 => times::<i32>(parts, |days| days.saturating_mul(86_400_000_000)),
        Type::Timestamp(unit, _) => times::<i64>(parts, |count| match unit {
            TimeUnit::Nanosecond => count.saturating_add(500).div_euclid(1000),
            TimeUnit::Microsecond => count,
            TimeUnit::Millisecond => count.saturating_mul(1000),
            TimeUnit::Second => count.saturating_mul(1_000_000),
        }),
        _ => return None,
    })
}
