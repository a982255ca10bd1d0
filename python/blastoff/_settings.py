"""The keyword arguments' types. `make reference` writes this file from the flags."""

from collections.abc import Mapping
from typing import Any, Literal, TypedDict

from ._types import Amount, File, Many, Pairs, Time, TimeOfDay


class Inputs(TypedDict, total=False):
    elements: Many[File]
    satellites: Many[str]
    orbits: Many[Pairs]
    mass_kg: float
    drag_area_m2: float
    drag_coefficient: float
    solar_flux: float
    ap: float
    ephemerides: Many[File]
    targets: Many[File]
    where: Many[str]
    cluster_km: float
    date_order: Literal["day-first", "month-first"]
    target_kind: Literal["fires", "storms"]
    columns: Pairs
    risk_areas: Many[File]
    draws: int
    draw_seed: int
    regions: Many[File]
    grid_km: float
    stations: Many[File]
    providers: Many[str]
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
    antennas: Amount
    hardware: Many[Pairs]
    cloud: float | File
    cloud_hours: float
    least_power_mw: float
    sensor: Literal["viirs", "modis", "abi", "own"]
    fire_hectares: float
    starts: Literal["uniform", "afternoon"]
    detection_model: Mapping[str, Any]
    region: Many[File]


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
    update: Mapping[str, Any]


class Propagate(Inputs, total=False):
    step_s: float


class Segment(Inputs, total=False):
    phases: int
    drain_hours: float


class Coverage(Inputs, total=False):
    network: Many[str]
    within_min: float
    processing_min: float
    relay_min: float
    follow_hours: float
    samples: int
    seed: int


class Hindcast(Inputs, total=False):
    detections: Many[File]
    match_km: float
    fit: bool


class Site(Inputs, total=False):
    count: int
    buffer: Amount
    require: Many[str]
    forbid: Many[str]
    network: Many[str]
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
    evpi: bool
    curve: bool
    schedule: str
    phases: int
    drain_hours: float
    within_min: float
    processing_min: float
    relay_min: float
    follow_hours: float
    samples: int
    seed: int


class Trade(Inputs, total=False):
    share: float
    count: int
    altitudes_km: Many[float]
    inclinations_deg: Many[Amount]
    node_times: Many[TimeOfDay]
    field_of_view_deg: float
    sensors: Many[float]
    sensor_costs: Many[float]
    sensor_altitude_km: float
    min_separation_km: float
    mission_years: float
    max_delta_v_m_s: float
    survive: Literal["satellite", "station"]
    max_satellites: int
    max_planes: int
    require: Many[str]
    forbid: Many[str]
    satellite_cost: float
    plane_cost: float
    station_cost: float
    time_limit_s: float
    within_min: float
    processing_min: float
    relay_min: float
    follow_hours: float
    samples: int
    seed: int


class Design(Inputs, total=False):
    planes_deg: Many[float]
    size: int
    spread_deg: float
    passes: int
    collect_days: int
    inclination_deg: float
    min_altitude_km: float
    max_altitude_km: float
    largest_burn_min: float
    revolutions_per_day: int
    plane_freedom_deg: float
    transition_min: float
    revolution_bias: float
    penalty: float
    response_hours: Many[float]
    dry_mass_kg: float
    specific_impulse_s: float
    grid_step_deg: float
    method: Literal["l-shaped", "extensive"]
    evpi: bool
    without: Many[str]
    sampling: Literal["stratified", "latin", "antithetic", "random"]
    samples: Many[int]
    seed: int
    latitudes: str | tuple[float, float]
    pass_table_deg: float


class Plan(Inputs, total=False):
    fire: str | tuple[float, float]
    track: File
    at: Time
    epoch: Time
    deadline_hours: float
    dynamics: Literal["j2", "two-body", "full"]
    heading: Literal["any", "northbound", "southbound"]
    max_miss_km: float
    max_delta_v_m_s: float
    min_separation_km: float
    planes_deg: Many[float]
    size: int
    spread_deg: float
    passes: int
    collect_days: int
    inclination_deg: float
    min_altitude_km: float
    max_altitude_km: float
    largest_burn_min: float
    revolutions_per_day: int


class System(Inputs, total=False):
    scenarios: int
    seed: int
    max_delta_v_m_s: float
    fuel_weight: float
    max_miss_km: Many[float]
    deadline_hours: float
    dynamics: Literal["j2", "two-body", "full"]
    min_separation_km: float
    dry_mass_kg: float
    specific_impulse_s: float
    keep_flights: bool
    count: int
    buffer: Amount
    require: Many[str]
    forbid: Many[str]
    network: Many[str]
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
    drain_hours: float
    planes_deg: Many[float]
    size: int
    spread_deg: float
    passes: int
    inclination_deg: float
    min_altitude_km: float
    max_altitude_km: float
    largest_burn_min: float
    revolutions_per_day: int


class Compare(Inputs, total=False):
    fire: str | tuple[float, float]
    dynamics: Literal["j2", "two-body", "full"]
    planes_deg: Many[float]
    max_delta_v_m_s: float
    min_separation_km: float
    ranges_km: Many[float]
    min_altitude_km: float
    max_altitude_km: float
    largest_burn_min: float
    revolutions_per_day: int


class Run(Sections, total=False):
    time_limit_s: float
    counts: Many[int]
    buffers: Many[Amount]
    existing_stations: Many[File]


class UpdateElements(Inputs, total=False):
    catalogue: Many[int]
    group: Many[str]
    output: File
    url: str
