"""What may be given for a file, a time or a list."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias, TypeVar


class ArrowTable(Protocol):
    """A Polars DataFrame, an Arrow table, a result, or anything else that gives an Arrow stream."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


class PandasTable(Protocol):
    """A pandas DataFrame."""

    def to_records(self) -> Any: ...


class Shapes(Protocol):
    """A GeoDataFrame or a Shapely geometry."""

    @property
    def __geo_interface__(self) -> Any: ...


Path = str | os.PathLike[str]
File = Path | ArrowTable | PandasTable | Shapes | Mapping[str, Any]
One = TypeVar("One")
Many: TypeAlias = One | Iterable[One]
Time = str | datetime.date
TimeOfDay = str | datetime.time
# A number, or text such as "8GB" or "100Mbit/s".
Amount = float | str
# A dict, or text as its flag takes it: "altitude_km=600,inclination_deg=90".
Pairs = str | Mapping[str, Any]
