"""Tables to and from the files that the native part reads and writes.

PyArrow is imported only when it is needed, so that the command starts quickly.
"""

from __future__ import annotations

import contextlib
import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    import pyarrow


def is_table(value: object) -> bool:
    """Whether `value` is data to read, and not the name of a file."""
    kinds = ("__geo_interface__", "__arrow_c_stream__", "to_arrow", "to_records")
    return isinstance(value, Mapping) or any(hasattr(type(value), kind) for kind in kinds)


def encode(value: Any, key: str) -> tuple[str, bytes]:
    """The format and the content of a file that holds this table, given for this `key`."""
    import pyarrow
    import pyarrow.csv
    import pyarrow.parquet

    has_shapes = hasattr(type(value), "__geo_interface__")
    shapes = _in_degrees(value, key).__geo_interface__ if has_shapes else value
    if isinstance(shapes, Mapping) and isinstance(shapes.get("type"), str):
        return "GeoJSON", json.dumps(shapes, default=str).encode()
    sink = pyarrow.BufferOutputStream()
    try:
        table = _to_arrow(value)
        # These two are tables of our own, whose times must keep their types.
        if key in ("ephemerides", "against"):
            pyarrow.parquet.write_table(table, sink, store_schema=False)
            return "Parquet", sink.getvalue().to_pybytes()
        plain = pyarrow.table([_plain(column) for column in table.columns], table.column_names)
        pyarrow.csv.write_csv(plain, sink)
    except (pyarrow.ArrowException, TypeError, ValueError) as cause:
        raise InputError(
            f"{key}: it cannot be read as a table: {cause}\n"
            "  hint: give a pandas or Polars DataFrame, an Arrow table, a dict of columns or a path"
        ) from cause
    return "CSV", sink.getvalue().to_pybytes()


def _in_degrees(frame: Any, key: str) -> Any:
    """A GeoDataFrame on WGS-84, since its `__geo_interface__` does not pass on its system."""
    if getattr(frame, "crs", None) is None or not hasattr(frame, "to_crs"):
        return frame
    try:
        return frame.to_crs(4326)
    # pyproj's errors are of this kind.
    except RuntimeError as cause:
        raise InputError(
            f"{key}: its coordinates are in {frame.crs.name}, which cannot be converted to degrees"
            "\n  hint: name its true system with set_crs, or give its latitude and longitude "
            "columns without the geometry"
        ) from cause


def _to_arrow(value: Any) -> pyarrow.Table:
    import pyarrow

    if not hasattr(type(value), "to_records"):
        return pyarrow.table(dict(value) if isinstance(value, Mapping) else value)
    frame = _with_index_as_columns(value)
    columns = []
    for _, series in frame.items():
        try:
            columns.append(pyarrow.array(series, from_pandas=True))
        except pyarrow.ArrowException:
            # Its cells are of several types.
            columns.append(pyarrow.array(series.astype("string"), from_pandas=True))
    return pyarrow.table(columns, [str(name) for name in frame.columns])


def _with_index_as_columns(frame: Any) -> Any:
    """A pandas index is data, such as the stations' names, unless it merely numbers the rows."""
    index = frame.index
    if index.names == [None] and index.dtype.kind not in "iuf":
        frame = frame.rename_axis("time" if index.dtype.kind == "M" else "name")
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(level=named) if named else frame


def _plain(column: pyarrow.ChunkedArray[Any]) -> Any:
    """The column in a type that CSV can hold."""
    import pyarrow
    from pyarrow import types

    kind = column.type
    if types.is_timestamp(kind) and kind.tz is not None:
        return column.cast(pyarrow.timestamp(kind.unit, "UTC"))
    as_it_is = (types.is_primitive, types.is_decimal, types.is_string, types.is_large_string)
    if any(test(kind) for test in as_it_is):
        return column
    if types.is_dictionary(kind) or types.is_string_view(kind):
        with contextlib.suppress(pyarrow.ArrowException):
            return column.cast(pyarrow.string())
    cells = [None if cell is None else str(cell) for cell in column.to_pylist()]
    return pyarrow.array(cells, pyarrow.string())


def decode(parquet: bytes) -> pyarrow.Table:
    """The table in a Parquet file."""
    import pyarrow
    import pyarrow.parquet

    return pyarrow.parquet.ParquetFile(pyarrow.BufferReader(parquet)).read()
