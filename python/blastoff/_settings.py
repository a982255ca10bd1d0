"""The keyword arguments' types, for type checkers. A test holds them to the study file."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol, TypedDict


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
Files = File | Iterable[File]
Names = str | Iterable[str]
Numbers = float | Iterable[float]
Time = str | datetime.date
# A number, or one with a unit, as in "8GB" or "100Mbit/s".
Amount = float | str
# A dict, or text as its flag takes it: "altitude_km=600,inclination_deg=90".
Pairs = str | Mapping[str, Any]


class Inputs(TypedDict, total=False):
    elements: Files
    satellites: Names
    orbits: Pairs | Iterable[Pairs]
    mass_kg: float
    drag_area_m2: float
    drag_coefficient: float
    solar_flux: float
    ap: float
    ephemerides: Files
    targets: Files
    where: Names
    cluster_km: float
    date_order: Literal["day-first", "month-first"]
    target_kind: Literal["fires", "storms"]
    columns: Pairs
    risk_areas: Files
    draws: int
    draw_seed: int
    region: Files
    regions: Files
    grid_km: float
    stations: Files
    providers: Names
    start: Time
    days: float
    swath_km: float
    target_elevation_deg: float
    station_elevation_deg: float
    target_range_km: float
    station_range_km: float
    off_nadir_deg: float
    lighting: Literal["any", "day", "night"]
    min_contact_s: float
    collection_rate: Amount
    download_rate: Amount
    antennas: int | Literal["unlimited"]
    hardware: Pairs | Iterable[Pairs]
    cloud: float | File
    cloud_hours: float
    least_power_mw: float
    sensor: Literal["viirs", "modis", "abi", "own"]
    fire_hectares: float
    starts: Literal["uniform", "afternoon"]
    detection_model: Mapping[str, Any]


class Sections(Inputs, total=False):
    propagate: Mapping[str, Any]
    segment: Mapping[str, Any]
    site: Mapping[str, Any]
    coverage: Mapping[str, Any]
    hindcast: Mapping[str, Any]
    trade: Mapping[str, Any]
    constellation: Mapping[str, Any]
    limits: Mapping[str, Any]
    design: Mapping[str, Any]
    plan: Mapping[str, Any]
    system: Mapping[str, Any]
    compare: Mapping[str, Any]
    run: Mapping[str, Any]


class Propagate(Inputs, total=False):
    step_s: float


class Segment(Inputs, total=False):
    phases: int
    drain_hours: float


class Terms(Inputs, total=False):
    within_min: float
    processing_min: float
    relay_min: float
    follow_hours: float
    samples: int
    seed: int


class Coverage(Terms, total=False):
    network: Names


class Hindcast(Inputs, total=False):
    detections: Files
    match_km: float
    fit: bool


class Siting(Inputs, total=False):
    count: int
    buffer: Amount
    require: Names
    forbid: Names
    objective: Literal["volume", "timely", "alert", "alert-share"]
    horizon_hours: float
    risk_weight: float
    risk_tail: float
    budget: float
    min_download: Amount
    max_age_min: float
    setup_s: float
    min_booking_s: float
    price_per_minute: float
    price_per_contact: float
    max_contact_gap_min: float
    method: Literal["l-shaped", "extensive"]
    form: Literal["buffer", "cumulative"]
    solver: Literal["highs", "cbc"]
    gap: float
    time_limit_s: float


class Site(Siting, Segment, Coverage, total=False):
    evpi: bool
    curve: bool
    schedule: str


class Trade(Terms, total=False):
    share: float
    count: int
    altitudes_km: Numbers
    inclinations_deg: float | str | Iterable[float | str]
    node_times: str | datetime.time | Iterable[str | datetime.time]
    field_of_view_deg: float
    sensors: Numbers
    sensor_costs: Numbers
    sensor_altitude_km: float
    min_separation_km: float
    mission_years: float
    max_delta_v_m_s: float
    survive: Literal["satellite", "station"]
    max_satellites: int
    max_planes: int
    require: Names
    forbid: Names
    satellite_cost: float
    plane_cost: float
    station_cost: float
    time_limit_s: float


class Limits(Inputs, total=False):
    min_altitude_km: float
    max_altitude_km: float
    largest_burn_min: float
    revolutions_per_day: int


class Orbits(Limits, total=False):
    planes_deg: Numbers
    size: int
    spread_deg: float
    passes: Literal[1, 2]
    inclination_deg: float


class Constellation(Orbits, total=False):
    collect_days: int


class Design(Constellation, total=False):
    plane_freedom_deg: float
    transition_min: float
    revolution_bias: float
    penalty: float
    response_hours: Numbers
    dry_mass_kg: float
    specific_impulse_s: float
    grid_step_deg: float
    method: Literal["l-shaped", "extensive"]
    evpi: bool
    without: Names
    sampling: Literal["stratified", "latin", "antithetic", "random"]
    samples: Iterable[int]
    seed: int
    latitudes: str | tuple[float, float]
    pass_table_deg: float


class Flight(Limits, total=False):
    fire: str | tuple[float, float]
    dynamics: Literal["j2", "two-body", "full"]
    max_delta_v_m_s: float
    min_separation_km: float


class Plan(Flight, Constellation, total=False):
    track: File
    at: Time
    epoch: Time
    deadline_hours: float
    heading: Literal["any", "northbound", "southbound"]
    max_miss_km: float


class System(Siting, Orbits, total=False):
    network: Names
    drain_hours: float
    scenarios: int
    seed: int
    max_delta_v_m_s: float
    fuel_weight: float
    max_miss_km: Numbers
    deadline_hours: float
    dynamics: Literal["j2", "two-body", "full"]
    min_separation_km: float
    dry_mass_kg: float
    specific_impulse_s: float
    keep_flights: bool


class Compare(Flight, total=False):
    planes_deg: Numbers
    ranges_km: Numbers


class Run(Sections, total=False):
    time_limit_s: float
    counts: int | Iterable[int]
    buffers: Amount | Iterable[Amount]
    existing_stations: Files


class UpdateElements(Inputs, total=False):
    catalogue: int | Iterable[int]
    group: Names
    output: Path
    url: str
