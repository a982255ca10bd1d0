//! The public items of release ff2e74b, each with its type.
//!
//! It must compile and pass in every later release: never edit it to make it do so.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use blastoff::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Each function has exactly this signature, and each constant or variant this type.
macro_rules! items {
    ($($item:expr => $kind:ty;)*) => { $(let _: $kind = $item;)* };
}

/// Each struct has these public fields.
macro_rules! fields {
    ($($name:ty { $($field:tt: $kind:ty),* })*) => {
        $(let _ = |value: &mut $name| { $(let _: &mut $kind = &mut value.$field;)* };)*
    };
}

/// Each type has these traits.
macro_rules! traits {
    ([$($bounds:tt)*]: $($name:ty),*) => {{
        fn has<T: $($bounds)*>() {}
        $(has::<$name>();)*
    }};
}

/// Compiling this is the check, so it is never called.
#[allow(dead_code, clippy::type_complexity)]
fn signatures() {
    items! {
        Error::kind => fn(&Error) -> ErrorKind;
        ErrorKind::Infeasible => ErrorKind;
        ErrorKind::Input => ErrorKind;
        ErrorKind::Io => ErrorKind;
        ErrorKind::Solver => ErrorKind;
        ErrorKind::Stopped => ErrorKind;
        access::Constraints::above => fn(f64) -> access::Constraints;
        access::Constraints::check => fn(&access::Constraints) -> Result<()>;
        access::Horizon::new => fn(&[(f64, f64)]) -> Result<access::Horizon>;
        access::Lighting::Any => access::Lighting;
        access::Lighting::Day => access::Lighting;
        access::Lighting::Night => access::Lighting;
        access::Site::fixed => fn(earth::Geodetic, access::Constraints) -> Result<access::Site>;
        access::Site::moving => fn(&[access::Fix], access::Constraints) -> Result<access::Site>;
        access::Window::duration_s => fn(&access::Window) -> f64;
        access::holds => fn(&orbit::Satellite, &access::Site, time::Time, f64) -> bool;
        access::scan => fn(&orbit::Satellite, &[access::Site], time::Span, f64) -> Vec<Vec<(f64, f64)>>;
        access::windows => fn(&orbit::Satellite, &[access::Site], time::Span) -> Vec<Vec<access::Window>>;
        alerts::ASSUMPTION => &str;
        alerts::Objective::Alert => alerts::Objective;
        alerts::Objective::AlertShare => alerts::Objective;
        alerts::Parts::assess => fn(&alerts::Parts<'static>, &[String], &monitor::Monitor, &dyn Fn(usize) -> Result<Vec<u8>>) -> Result<alerts::Assessment>;
        alerts::Parts::count => fn(&alerts::Parts<'static>) -> usize;
        alerts::Parts::new => fn(&'static study::Study, &alerts::Terms, usize) -> Result<alerts::Parts<'static>>;
        alerts::Parts::search => fn(&alerts::Parts<'static>, usize, &monitor::Monitor) -> Result<Vec<u8>>;
        alerts::Question::check => fn(&alerts::Question) -> Result<()>;
        alerts::Question::choose => fn(&alerts::Question, &study::Study, &mut Vec<String>) -> Result<alerts::Selection>;
        alerts::Question::new => fn(usize, alerts::Objective) -> alerts::Question;
        alerts::Terms::check => fn(&alerts::Terms) -> Result<()>;
        alerts::assess => fn(&study::Study, &[String], &alerts::Terms, &monitor::Monitor) -> Result<alerts::Assessment>;
        celestrak::Format::Csv => celestrak::Format;
        celestrak::Format::Json => celestrak::Format;
        celestrak::Format::Kvn => celestrak::Format;
        celestrak::Format::Tle => celestrak::Format;
        celestrak::History::add => fn(&mut celestrak::History, celestrak::Reply);
        celestrak::History::learn => fn(&mut celestrak::History, &celestrak::History, &[String]);
        celestrak::History::prune => fn(&mut celestrak::History, time::Time);
        celestrak::RENEWAL_S => f64;
        celestrak::Reply::new => fn(&str, time::Time, String) -> celestrak::Reply;
        celestrak::Request::new => fn(celestrak::Format) -> celestrak::Request;
        celestrak::Request::urls => fn(&celestrak::Request) -> Result<Vec<String>>;
        celestrak::Request::warning => fn(&celestrak::Request) -> Option<String>;
        compare::Contender::OnceDaily => compare::Contender;
        compare::Contender::Reference => compare::Contender;
        compare::Contender::TwiceDaily => compare::Contender;
        compare::Request::compare => fn(&compare::Request, &monitor::Monitor) -> Result<compare::Comparison>;
        compare::Request::new => fn(earth::Geodetic, time::Span) -> compare::Request;
        compare::USUAL_DAYS => f64;
        coverage::Coverage::of => fn(&[(f64, f64)], f64) -> coverage::Coverage;
        coverage::against_range => fn(&[orbit::Satellite], earth::Geodetic, time::Span, &[f64]) -> Result<Vec<coverage::Coverage>>;
        design::Constellation::check => fn(&design::Constellation) -> Result<()>;
        design::Constellation::days => fn(&design::Constellation) -> u32;
        design::Constellation::pair => fn(u32) -> design::Constellation;
        design::Designer::QUICK_SAMPLES => [u32; 3];
        design::Designer::design => fn(&design::Designer, &design::Constellation) -> Result<design::Design>;
        design::Designer::launch => fn(&design::Designer, &design::Constellation) -> Result<design::Launch>;
        design::Designer::launch_for_plan => fn(&design::Designer, &design::Constellation) -> Result<design::Launch>;
        design::Designer::quick => fn() -> design::Designer;
        design::Enhancement::BasisReuse => design::Enhancement;
        design::Enhancement::Penalty => design::Enhancement;
        design::Enhancement::PeriodBounds => design::Enhancement;
        design::Enhancement::SatelliteSplit => design::Enhancement;
        design::Launch::hazard => fn(&design::Launch) -> Option<String>;
        design::Launch::min_separation_km => fn(&design::Launch) -> Option<f64>;
        design::Launch::nominal => fn(&design::Mission, f64) -> design::Launch;
        design::Launch::safe_delays_min => fn(&design::Launch) -> Option<Vec<f64>>;
        design::Limits::repeat_period_min => fn(&design::Limits) -> f64;
        design::Mission::new => fn(Vec<f64>) -> design::Mission;
        design::PassGeometry::mean_period_min => fn(design::PassGeometry, u32) -> f64;
        design::Sizing::design => fn(&design::Sizing, &design::Designer, &design::Constellation) -> Result<design::SizedDesign>;
        design::Subproblem::solve => fn(&design::Subproblem, &design::Mission) -> Result<design::Expense>;
        design::TwoPass::set_samples => fn(&mut design::TwoPass, [u32; 3]);
        design::USUAL_SEPARATION_KM => f64;
        design::evaluate => fn(&design::Mission, u32, &design::Launch, &[design::Scenario]) -> Result<Vec<Vec<design::Expense>>>;
        design::one_pass => fn(&design::Mission, &design::OnePass) -> Result<design::Design>;
        design::pass_geometry => fn(f64, f64) -> Option<design::PassGeometry>;
        design::propellant_kg => fn(f64, f64, f64) -> f64;
        design::two_pass => fn(&design::Mission, &design::TwoPass) -> Result<design::Design>;
        earth::Geodetic::geocentric_latitude_deg => fn(earth::Geodetic) -> f64;
        earth::Geodetic::height_m => fn(earth::Geodetic) -> f64;
        earth::Geodetic::latitude_deg => fn(earth::Geodetic) -> f64;
        earth::Geodetic::longitude_deg => fn(earth::Geodetic) -> f64;
        earth::Geodetic::mean => fn(&[(earth::Geodetic, f64)]) -> Option<earth::Geodetic>;
        earth::Geodetic::new => fn(f64, f64, f64) -> Result<earth::Geodetic>;
        earth::Grid::cell => fn(&earth::Grid, f64, f64) -> earth::Cell;
        earth::Grid::count_in => fn(&earth::Grid, &earth::Region) -> usize;
        earth::Grid::new => fn(f64) -> Result<earth::Grid>;
        earth::Grid::points_in => fn(&earth::Grid, &earth::Region) -> Result<Vec<earth::Geodetic>>;
        earth::Grid::spacing_km => fn(&earth::Grid) -> f64;
        earth::J2 => f64;
        earth::MEAN_RADIUS_KM => f64;
        earth::MU_KM3_S2 => f64;
        earth::RADIUS_KM => f64;
        earth::Region::add_polygon => fn(&mut earth::Region, Vec<earth::Ring>);
        earth::Region::extend => fn(&mut earth::Region, earth::Region);
        earth::Region::globe => fn() -> earth::Region;
        earth::Region::is_empty => fn(&earth::Region) -> bool;
        earth::longitude_near => fn(f64, f64) -> f64;
        files::MemoryFolder::names => fn(&files::MemoryFolder) -> Vec<PathBuf>;
        files::MemoryFolder::new => fn() -> files::MemoryFolder;
        files::MemoryFolder::path => fn(&files::MemoryFolder) -> &Path;
        files::create_folder => fn(&Path) -> std::io::Result<()>;
        files::exists => fn(&Path) -> bool;
        files::is_in_memory => fn(&Path) -> bool;
        files::read => fn(&Path) -> std::io::Result<Vec<u8>>;
        files::remove => fn(&Path) -> std::io::Result<()>;
        formats::Filter::column => fn(&formats::Filter) -> &str;
        formats::Place::is_storm => fn(&formats::Place) -> bool;
        formats::Place::new => fn(&str, earth::Geodetic) -> formats::Place;
        formats::Place::position => fn(&formats::Place) -> earth::Geodetic;
        formats::Place::site => fn(&formats::Place, &access::Constraints) -> Result<access::Site>;
        formats::Place::track => fn(&formats::Place) -> &[access::Fix];
        formats::Reading::has_column => fn(&formats::Reading, &str) -> bool;
        formats::Source::bytes => fn(&formats::Source) -> &[u8];
        formats::Source::files_at => for<'a> fn(&'a formats::Source, &Path) -> Vec<(PathBuf, &'a [u8])>;
        formats::Source::is_parquet => fn(&formats::Source) -> bool;
        formats::Source::name => fn(&formats::Source) -> &str;
        formats::Source::read => fn(&Path) -> Result<formats::Source>;
        formats::Source::text => fn(&formats::Source, &mut Vec<String>) -> Result<String>;
        formats::TargetKind::Fires => formats::TargetKind;
        formats::TargetKind::Storms => formats::TargetKind;
        formats::choose_satellites => fn(&[orbit::ElementSet], time::Span, &mut Vec<String>) -> Result<Vec<orbit::Satellite>>;
        formats::cluster => fn(Vec<formats::Place>, f64) -> Result<Vec<formats::Place>>;
        formats::keep_named => fn(Vec<orbit::ElementSet>, &[String]) -> Result<Vec<orbit::ElementSet>>;
        formats::read_access_report => fn(&formats::Source, &mut Vec<String>) -> Result<Vec<formats::ReportedPair>>;
        formats::read_detections => fn(&formats::Source, Option<time::DateOrder>, &mut Vec<String>) -> Result<Vec<formats::Detection>>;
        formats::read_elements => fn(&formats::Source, &mut Vec<String>) -> Result<Vec<orbit::ElementSet>>;
        formats::read_ephemeris => fn(&formats::Source, &mut Vec<String>) -> Result<Vec<(String, orbit::Ephemeris)>>;
        formats::read_oem => fn(&formats::Source, &mut Vec<String>) -> Result<Vec<(String, orbit::Ephemeris)>>;
        formats::read_places => fn(&[formats::Source], &formats::PlaceOptions, &mut Vec<String>) -> Result<Vec<formats::Place>>;
        formats::read_places_described => fn(&[formats::Source], &formats::PlaceOptions, &mut Vec<String>) -> Result<(Vec<formats::Place>, Vec<formats::Reading>)>;
        formats::read_position => fn(&str) -> Result<earth::Geodetic>;
        formats::read_region => fn(&formats::Source, &mut Vec<String>) -> Result<earth::Region>;
        formats::read_risk_areas => fn(&formats::Source, &mut Vec<String>) -> Result<Vec<(String, stochastic::RiskArea)>>;
        limits::ALERT_COSTS => f64;
        limits::FILE_BYTES => u64;
        limits::GRID_POINTS => f64;
        limits::INTEGRATED_DAYS => f64;
        limits::PAIR_DAYS => f64;
        limits::PLAN_SATELLITES => f64;
        limits::SITES => f64;
        limits::SITING_PIECES => f64;
        limits::SPAN_DAYS => f64;
        limits::TABLE_ROWS => f64;
        limits::TRADE_DESIGNS => f64;
        limits::WALKER_SATELLITES => f64;
        limits::check => fn(&str, f64, f64, &str) -> Result<()>;
        method::Product::Access => method::Product;
        method::Product::AlertSiting => method::Product;
        method::Product::Coefficients => method::Product;
        method::Product::Comparison => method::Product;
        method::Product::Coverage => method::Product;
        method::Product::Design => method::Product;
        method::Product::Ephemeris => method::Product;
        method::Product::FIRST_METHOD_VERSION => u32;
        method::Product::Plan => method::Product;
        method::Product::Siting => method::Product;
        method::Product::Trade => method::Product;
        method::Product::Validation => method::Product;
        method::Product::is_newer_than => fn(method::Product, Option<u32>, bool) -> bool;
        method::Product::method_version => fn(method::Product) -> u32;
        monitor::Stop::after => fn(&monitor::Stop, f64) -> monitor::Stop;
        monitor::Stop::is_due => fn(&monitor::Stop) -> bool;
        monitor::Stop::is_requested => fn(&monitor::Stop) -> bool;
        monitor::Stop::request => fn(&monitor::Stop) -> bool;
        monitor::Stop::share => fn(&monitor::Stop, f64) -> monitor::Stop;
        networks::ObjectiveKind::Cost => networks::ObjectiveKind;
        networks::ObjectiveKind::Timely => networks::ObjectiveKind;
        networks::ObjectiveKind::Volume => networks::ObjectiveKind;
        networks::Request::held_out => fn(&networks::Request, &study::Study, study::Segmentation, &networks::Selection) -> Result<siting::Performance>;
        networks::Request::new => fn(siting::Question) -> networks::Request;
        networks::Request::posed => fn(&networks::Request, &siting::Model) -> Result<siting::Question>;
        networks::Request::schedule_of => fn(&networks::Request, &siting::Model, &networks::Selection) -> Result<Vec<siting::Activity>>;
        networks::Request::select => fn(&networks::Request, &siting::Model, &mut Vec<String>) -> Result<networks::Selection>;
        networks::Sweep::around => fn(&siting::Question) -> networks::Sweep;
        networks::Sweep::solve => fn(&networks::Sweep, &study::Study, study::Segmentation, &segment::Coefficients, &mut Vec<String>) -> Result<networks::Networks>;
        networks::curve => fn(&siting::Model, &siting::Question, &siting::Answer) -> Result<Vec<networks::CurvePoint>>;
        orbit::Drag::check => fn(&orbit::Drag) -> Result<()>;
        orbit::Dynamics::Full => orbit::Dynamics;
        orbit::Dynamics::J2 => orbit::Dynamics;
        orbit::Dynamics::TwoBody => orbit::Dynamics;
        orbit::Dynamics::leaves_out => fn(orbit::Dynamics) -> &'static str;
        orbit::Ephemeris::end => fn(&orbit::Ephemeris) -> time::Time;
        orbit::Ephemeris::new => fn(Vec<Vec<(time::Time, orbit::State)>>) -> Result<orbit::Ephemeris>;
        orbit::Ephemeris::start => fn(&orbit::Ephemeris) -> time::Time;
        orbit::Frame::J2000 => orbit::Frame;
        orbit::Frame::Teme => orbit::Frame;
        orbit::NodeTime::raan_deg => fn(orbit::NodeTime, time::Time) -> f64;
        orbit::Orbit::circular => fn(f64, f64, time::Time) -> orbit::Orbit;
        orbit::Orbit::osculating_to_mean => fn(&orbit::Orbit) -> Result<orbit::Orbit>;
        orbit::Pattern::Delta => orbit::Pattern;
        orbit::Pattern::Star => orbit::Pattern;
        orbit::Satellite::catalogue_number => fn(&orbit::Satellite) -> Option<u64>;
        orbit::Satellite::decay => fn(&orbit::Satellite, time::Time) -> Option<time::Time>;
        orbit::Satellite::from_elements => fn(&str, &orbit::ElementSet) -> Result<orbit::Satellite>;
        orbit::Satellite::from_ephemeris => fn(&str, orbit::Ephemeris) -> orbit::Satellite;
        orbit::Satellite::from_orbit => fn(&str, &orbit::Orbit) -> Result<orbit::Satellite>;
        orbit::Satellite::name => fn(&orbit::Satellite) -> &str;
        orbit::Satellite::present => fn(&orbit::Satellite, time::Span) -> Vec<(f64, f64)>;
        orbit::Satellite::state => fn(&orbit::Satellite, time::Time) -> Option<orbit::State>;
        orbit::Satellite::with_node_turned => fn(&orbit::Satellite, f64) -> orbit::Satellite;
        orbit::State::geodetic => fn(&orbit::State, time::Time) -> earth::Geodetic;
        orbit::Walker::new => fn(u32, u32, u32) -> Result<orbit::Walker>;
        orbit::Walker::orbits => fn(orbit::Walker, &orbit::Orbit, orbit::Pattern) -> Vec<orbit::Orbit>;
        orbit::Walker::phasing => fn(orbit::Walker) -> u32;
        orbit::Walker::planes => fn(orbit::Walker) -> u32;
        orbit::Walker::satellites => fn(orbit::Walker) -> u32;
        orbit::sun_synchronous_inclination_deg => fn(&orbit::Orbit) -> Result<f64>;
        plan::DENSITY_ERROR => f64;
        plan::FleetPlan::error => fn(&plan::FleetPlan) -> Option<Error>;
        plan::FleetPlan::longest_gap_hours => fn(&plan::FleetPlan) -> Option<f64>;
        plan::FleetPlan::of_design => fn(&design::Designer, &design::Constellation, time::Time, &plan::Request) -> Result<(plan::FleetPlan, Vec<orbit::Ephemeris>)>;
        plan::FleetPlan::of_satellites => fn(&[orbit::Satellite], &plan::Request) -> Result<(plan::FleetPlan, Vec<orbit::Ephemeris>)>;
        plan::Heading::Northbound => plan::Heading;
        plan::Heading::Southbound => plan::Heading;
        plan::Plan::worst_miss_km => fn(&plan::Plan) -> f64;
        plan::Request::check => fn(&plan::Request) -> Result<()>;
        plan::Request::largest_miss_km => fn(&plan::Request) -> f64;
        plan::Request::new => fn(earth::Geodetic, time::Time) -> plan::Request;
        plan::launched_states => fn(&design::Launch, time::Time, &plan::Request) -> Vec<orbit::State>;
        plan::plan => fn(&str, orbit::State, &plan::Request) -> Result<(plan::Plan, orbit::Ephemeris)>;
        segment::Antennas::Count => fn(std::num::NonZeroU32) -> segment::Antennas;
        segment::Antennas::Unlimited => segment::Antennas;
        segment::Candidate::new => fn(&str) -> segment::Candidate;
        segment::Coefficients::add_scenario => fn(&mut segment::Coefficients, &str, segment::ScenarioKind, f64, &[segment::Flow]);
        segment::Coefficients::capacity_by_station => fn(&segment::Coefficients, usize) -> Vec<f64>;
        segment::Coefficients::check => fn(&segment::Coefficients) -> Result<()>;
        segment::Coefficients::new => fn(time::Time, Vec<segment::Spacecraft>, Vec<segment::Candidate>) -> segment::Coefficients;
        segment::Scenario::collectable => fn(&segment::Scenario) -> f64;
        segment::ScenarioKind::Fire => segment::ScenarioKind;
        segment::ScenarioKind::Mean => segment::ScenarioKind;
        segment::ScenarioKind::Storm => segment::ScenarioKind;
        segment::Spacecraft::new => fn(&str) -> segment::Spacecraft;
        segment::Timeline::duration_s => fn(&segment::Timeline) -> f64;
        segment::Timeline::is_cut => fn(&segment::Timeline) -> bool;
        segment::Timeline::new => fn(f64, &[(usize, segment::Flow)]) -> segment::Timeline;
        segment::Timeline::segments => fn(&segment::Timeline) -> usize;
        segment::Timeline::uncut => fn(f64, &[(usize, segment::Flow)]) -> segment::Timeline;
        siting::Form::Buffer => siting::Form;
        siting::Form::Cumulative => siting::Form;
        siting::Method::Extensive => siting::Method;
        siting::Method::LShaped => siting::Method;
        siting::Model::evaluate => fn(&siting::Model<'static>, &siting::Question, &[String]) -> Result<siting::Performance>;
        siting::Model::information => fn(&siting::Model<'static>, &siting::Question, &siting::Answer) -> Result<siting::Information>;
        siting::Model::is_fleet => fn(&siting::Model<'static>) -> bool;
        siting::Model::new => fn(&'static segment::Coefficients) -> Result<siting::Model<'static>>;
        siting::Model::schedule => fn(&siting::Model<'static>, &siting::Question, &[String], &str) -> Result<Vec<siting::Activity>>;
        siting::Model::solve => fn(&siting::Model<'static>, &siting::Question) -> Result<siting::Answer>;
        siting::Model::write_mps => fn(&siting::Model<'static>, &siting::Question, &Path) -> Result<Vec<String>>;
        siting::Objective::Timely => siting::Objective;
        siting::Objective::Volume => siting::Objective;
        siting::Question::check => fn(&siting::Question) -> Result<()>;
        siting::Question::new => fn(usize, f64) -> siting::Question;
        siting::Question::seeks_cheapest => fn(&siting::Question) -> bool;
        stochastic::RiskArea::new => fn(earth::Geodetic, f64, f64) -> Result<stochastic::RiskArea>;
        stochastic::Sampling::Antithetic => stochastic::Sampling;
        stochastic::Sampling::Latin => stochastic::Sampling;
        stochastic::Sampling::Random => stochastic::Sampling;
        stochastic::Sampling::Stratified => stochastic::Sampling;
        stochastic::Solver::Cbc => stochastic::Solver;
        stochastic::Solver::Highs => stochastic::Solver;
        stochastic::Solver::check => fn(stochastic::Solver) -> Result<()>;
        stochastic::draw_from_areas => fn(&[stochastic::RiskArea], usize, u64) -> Result<Vec<(usize, earth::Geodetic)>>;
        study::Amount::in_study => fn(study::Amount, &str, bool) -> Result<f64>;
        study::Amount::is_real => fn(study::Amount) -> bool;
        study::Amount::megabits => fn(f64) -> study::Amount;
        study::Amount::units => fn(f64) -> study::Amount;
        study::DesignedOrbit::new => fn(&str, orbit::Orbit) -> study::DesignedOrbit;
        study::DesignedOrbit::satellites => fn(&study::DesignedOrbit, time::Time) -> Result<Vec<orbit::Satellite>>;
        study::Hardware::new => fn(&str) -> study::Hardware;
        study::Input::Builtin => fn(String) -> study::Input;
        study::Input::Content => fn(formats::Source) -> study::Input;
        study::Input::File => fn(PathBuf) -> study::Input;
        study::Input::open => fn(&study::Input) -> Result<Vec<formats::Source>>;
        study::Loader::open => fn(&mut study::Loader, study::Role, &[study::Input]) -> Result<Vec<formats::Source>>;
        study::Loader::stations => fn(&mut study::Loader, &[study::Input]) -> Result<Vec<formats::Place>>;
        study::Rates::download => fn(&study::Rates, &formats::Place) -> Result<f64>;
        study::Role::ReferenceSatellites => study::Role;
        study::Role::Regions => study::Role;
        study::Role::RiskAreas => study::Role;
        study::Role::Satellites => study::Role;
        study::Role::Stations => study::Role;
        study::Role::Targets => study::Role;
        study::Segmentation::of => fn(&study::Study, &segment::Coefficients) -> study::Segmentation;
        study::Study::access => fn(&study::Study, &monitor::Monitor) -> Result<tables::AccessTable>;
        study::Study::check_segmentation => fn(&study::Study, study::Segmentation) -> Result<()>;
        study::Study::check_station => fn(&study::Study, &str) -> Result<()>;
        study::Study::check_step => fn(&study::Study, f64) -> Result<()>;
        study::Study::coefficients => fn(&study::Study, study::Segmentation, Option<&tables::AccessTable>, &monitor::Monitor) -> Result<segment::Coefficients>;
        study::Study::describe => fn(&study::Study) -> String;
        study::Study::describe_ground => fn(&study::Study) -> String;
        study::Study::describe_targets => fn(&study::Study) -> String;
        study::Study::fire_latitudes => fn(&study::Study) -> Result<Vec<(f64, f64)>>;
        study::Study::has_plain_inputs => fn(&study::Study) -> bool;
        study::Study::held_out_coefficients => fn(&study::Study, study::Segmentation, &monitor::Monitor) -> Result<segment::Coefficients>;
        study::Study::is_fleet => fn(&study::Study) -> bool;
        study::Study::limits => fn(&study::Study, tables::SiteKind) -> &access::Constraints;
        study::Study::load => fn(&study::Inputs, &mut Vec<String>) -> Result<study::Study>;
        study::Study::load_for_trade => fn(&study::Inputs, &mut Vec<String>) -> Result<study::Study>;
        study::Study::mask_deg => fn(&study::Study, &formats::Place) -> f64;
        study::Study::origins => fn(&study::Study) -> &[study::Origin];
        study::Study::rates => fn(&study::Study) -> &study::Rates;
        study::Study::region => fn(&study::Study) -> Option<&study::GriddedRegion>;
        study::Study::satellites => fn(&study::Study) -> &[orbit::Satellite];
        study::Study::satellites_for_fire => for<'a> fn(&'a study::Study, time::Time, &mut Vec<String>) -> &'a [orbit::Satellite];
        study::Study::satellites_over => fn(&study::Study, time::Span, &mut Vec<String>) -> Result<Vec<orbit::Satellite>>;
        study::Study::sensor => fn(&study::Study, usize) -> &access::Constraints;
        study::Study::span => fn(&study::Study) -> time::Span;
        study::Study::stations => fn(&study::Study) -> &[formats::Place];
        study::Study::synthetic_targets => fn(&study::Study) -> usize;
        study::Study::targets => fn(&study::Study) -> &[formats::Place];
        study::Study::write_access => fn(&study::Study, &Path, &str, &monitor::Monitor) -> Result<tables::Pending>;
        study::Study::write_ephemeris => fn(&study::Study, &Path, &str, f64, &monitor::Monitor) -> Result<tables::Pending>;
        study::atlas::coastlines => fn() -> earth::Region;
        study::atlas::countries => fn() -> earth::Region;
        study::builtin::DATA => &[study::builtin::Data];
        study::builtin::PREFIX => &str;
        study::builtin::REFERENCE => &str;
        study::sha256 => fn(&[u8]) -> String;
        tables::AccessTable::read => fn(&Path, time::Time) -> Result<tables::AccessTable>;
        tables::AccessWriter::add => fn(&mut tables::AccessWriter, &str, &str, tables::SiteKind, &[access::Window]) -> Result<()>;
        tables::AccessWriter::create => fn(&Path, &str, time::Time) -> Result<tables::AccessWriter>;
        tables::AccessWriter::finish => fn(tables::AccessWriter) -> Result<tables::Pending>;
        tables::COEFFICIENT_TABLES => &[&str];
        tables::EphemerisWriter::create => fn(&Path, &str) -> Result<tables::EphemerisWriter<'static>>;
        tables::EphemerisWriter::finish => fn(tables::EphemerisWriter<'static>) -> Result<tables::Pending>;
        tables::FIRST_FORMAT_VERSION => u32;
        tables::FORMAT_VERSION => u32;
        tables::Pending::commit => fn(tables::Pending) -> Result<()>;
        tables::Pending::commit_all => fn(Vec<tables::Pending>) -> Result<()>;
        tables::Pending::create => fn(&Path) -> Result<tables::Pending>;
        tables::Pending::destination => fn(&tables::Pending) -> &Path;
        tables::Pending::path => fn(&tables::Pending) -> &Path;
        tables::Pending::replace => fn(&Path, &[u8]) -> Result<()>;
        tables::Pending::replace_like => fn(&Path, &Path, &[u8]) -> Result<()>;
        tables::Pending::sweep => fn(&Path);
        tables::SiteKind::Station => tables::SiteKind;
        tables::SiteKind::Target => tables::SiteKind;
        tables::Stamp::read => fn(&Path) -> Result<tables::Stamp>;
        tables::export_csv => fn(&Path, &Path) -> Result<tables::Pending>;
        tables::read_coefficients => fn(&Path) -> Result<segment::Coefficients>;
        tables::read_coverage => fn(&Path) -> Result<Vec<coverage::TargetFigures>>;
        tables::read_ephemerides => fn(&Path) -> Result<Vec<(String, orbit::Ephemeris)>>;
        tables::read_schedule => fn(&Path) -> Result<Vec<siting::Activity>>;
        tables::read_trade => fn(&Path) -> Result<Vec<tables::TradeRow>>;
        tables::write_burns => fn(&Path, &str, &[plan::Plan]) -> Result<tables::Pending>;
        tables::write_coefficients => fn(&Path, &str, &segment::Coefficients) -> Result<Vec<tables::Pending>>;
        tables::write_coverage => fn(&Path, method::Product, &str, &[coverage::TargetFigures]) -> Result<tables::Pending>;
        tables::write_flights => fn(&Path, &str, &[plan::Plan], &[orbit::Ephemeris]) -> Result<tables::Pending>;
        tables::write_schedule => fn(&Path, &str, bool, &str, &[siting::Activity]) -> Result<tables::Pending>;
        tables::write_trade => fn(&Path, &str, &[tables::TradeRow]) -> Result<tables::Pending>;
        threads::limit => fn(Option<usize>) -> Result<()>;
        time::DateOrder::DayFirst => time::DateOrder;
        time::DateOrder::MonthFirst => time::DateOrder;
        time::Span::days => fn(time::Time, f64) -> Result<time::Span>;
        time::Span::duration_days => fn(time::Span) -> f64;
        time::Span::duration_s => fn(time::Span) -> f64;
        time::Span::end => fn(time::Span) -> time::Time;
        time::Span::start => fn(time::Span) -> time::Time;
        time::after => fn(time::Time, f64) -> time::Time;
        time::brief => fn(time::Time) -> String;
        time::format => fn(time::Time) -> String;
        time::parse => fn(&str) -> Result<time::Time>;
        time::seconds_between => fn(time::Time, time::Time) -> f64;
        trade::Errand::seconds_left => fn(&trade::Errand) -> Option<f64>;
        trade::Family::describe => fn(&trade::Family) -> String;
        trade::Family::new => fn(Vec<f64>, Vec<trade::Inclination>, u32) -> trade::Family;
        trade::Inclination::Degrees => fn(f64) -> trade::Inclination;
        trade::Inclination::SunSynchronous => trade::Inclination;
        trade::Prices::new => fn(f64) -> trade::Prices;
        trade::Question::check => fn(&trade::Question) -> Result<()>;
        trade::Question::new => fn(trade::Family, f64, usize) -> trade::Question;
        trade::Question::run_errand => fn(&trade::Question, &study::Study, &trade::Errand, usize, usize) -> Result<Vec<tables::TradeRow>>;
        trade::Question::search => fn(&trade::Question, &study::Study, &[tables::TradeRow], &mut Vec<String>) -> Result<trade::Trade>;
        trade::Question::search_with => fn(&trade::Question, &study::Study, &[tables::TradeRow], Option<trade::Helpers>, &mut Vec<String>) -> Result<trade::Trade>;
        trade::System::satellites => fn(&trade::System, time::Time) -> Result<Vec<orbit::Satellite>>;
        trade::System::share => fn(&trade::System) -> f64;
        validate::DetectionCheck::DEFAULT_TOLERANCE_S => f64;
        validate::DetectionCheck::run => fn(&study::Study, &[formats::Detection], f64, &mut Vec<String>) -> Result<validate::DetectionCheck>;
        validate::DiscrepancyKind::Extra => validate::DiscrepancyKind;
        validate::DiscrepancyKind::Missed => validate::DiscrepancyKind;
        validate::DiscrepancyKind::Shifted => validate::DiscrepancyKind;
        validate::Report::check_tolerance => fn(f64) -> Result<()>;
        validate::Report::new => fn(Vec<formats::ReportedPair>) -> validate::Report;
        validate::Report::read => fn(&Path, time::Time, &mut Vec<String>) -> Result<validate::Report>;
        validate::Validation::check_against => fn(&mut validate::Validation, &study::Study, &tables::AccessTable, &validate::Report, &mut Vec<String>) -> Result<()>;
        validate::Validation::check_coefficients => fn(&mut validate::Validation, &study::Study, &tables::AccessTable, &segment::Coefficients, &monitor::Monitor) -> Result<()>;
        validate::Validation::check_windows => fn(&mut validate::Validation, &study::Study, &tables::AccessTable, &monitor::Monitor) -> Result<()>;
        |same: earth::Ring| same => fn(Vec<(f64, f64)>) -> Vec<(f64, f64)>;
        |same: stochastic::Stop| same => fn(monitor::Stop) -> monitor::Stop;
        |same: time::Time| same => fn(chrono::DateTime<chrono::Utc>) -> chrono::DateTime<chrono::Utc>;
        |_: trade::Helpers| () => fn(&dyn Fn(&trade::Errand) -> Result<Vec<tables::TradeRow>>);
    }
    fields! {
        access::Constraints { min_elevation_deg: f64, max_range_km: Option<f64>,
            max_off_nadir_deg: Option<f64>, swath_km: Option<f64>, lighting: access::Lighting,
            horizon: Option<access::Horizon> }
        access::Fix { time_s: f64, position: earth::Geodetic }
        access::Window { start_s: f64, end_s: f64, max_elevation_deg: f64, min_range_km: f64,
            cut_at_start: bool, cut_at_end: bool }
        alerts::Assessment { figures: coverage::Figures, stations: Vec<String>,
            satellites: usize, phases: usize, targets: usize, unseen_targets: usize,
            synthetic_targets: usize, terms: alerts::Terms, assumption: String,
            distribution: Vec<alerts::Shares>, by_target: Vec<coverage::TargetFigures> }
        alerts::CurvePoint { count: Option<usize>, budget: Option<f64>, stations: Vec<String>,
            network: alerts::Network }
        alerts::Network { objective: f64, bound: f64, gap: f64, cost: f64,
            ties: Vec<Vec<String>>, stopped_early: bool }
        alerts::Question { count: usize, objective: alerts::Objective, terms: alerts::Terms,
            required: Vec<String>, forbidden: Vec<String>, budget: Option<f64>,
            default_cost: f64, network: Vec<String>, phases: Option<u32>, curve: bool, gap: f64,
            stop: monitor::Stop, progress: monitor::Progress }
        alerts::Selection { network: alerts::Network, objective_kind: alerts::Objective,
            is_given: bool, assessment: alerts::Assessment, held_out: Option<coverage::Figures>,
            curve: Vec<alerts::CurvePoint> }
        alerts::Shares { minutes: f64, wait: f64, alert: f64 }
        alerts::Terms { within_min: f64, processing_min: f64, relay_min: Option<f64>,
            follow_hours: f64 }
        celestrak::Download { content: String, sets: Vec<orbit::ElementSet>, time: time::Time,
            sent: usize }
        celestrak::Reply { url: String, time: time::Time, status: u16, body: String }
        celestrak::Request { numbers: Vec<u64>, groups: Vec<String>, format: celestrak::Format,
            address: String }
        compare::Comparison { fire_latitude_deg: f64, fire_longitude_deg: f64, start: time::Time,
            days: f64, dynamics: orbit::Dynamics, drag: Option<orbit::Drag>,
            reference_is_nominal: bool, end_gaps: String, constellations: Vec<compare::Fleet>,
            ranges: Vec<compare::RangeRow>, control: Option<compare::Control>,
            min_separation_km: Option<f64>, max_delta_v_m_s: Option<f64>, warnings: Vec<String> }
        compare::Control { places: u32, delta_v_m_s: f64, ranges: Vec<compare::ControlRow> }
        compare::ControlRow { max_range_km: f64, coverage: coverage::Coverage,
            mean_seconds_per_day: f64, unseen_share: f64 }
        compare::Fleet { constellation: compare::Contender, satellites: Vec<String>,
            inclination_deg: Option<f64>, delta_v_m_s: f64, one_pass_from_day: Option<u32>,
            min_separation_km: Option<f64> }
        compare::RangeRow { constellation: compare::Contender, max_range_km: f64,
            coverage: coverage::Coverage }
        compare::Request { fire: earth::Geodetic, span: time::Span,
            reference: Option<Vec<orbit::Satellite>>, dynamics: orbit::Dynamics,
            drag: orbit::Drag, planes_deg: Option<Vec<f64>>, max_delta_v_m_s: Option<f64>,
            min_separation_km: f64, separation_is_required: bool, designer: design::Designer,
            ranges_km: Vec<f64> }
        coverage::Coverage { opportunities: usize, seconds_per_day: f64,
            shortest_pass_s: Option<f64>, mean_pass_s: Option<f64>, longest_pass_s: Option<f64>,
            coverage_time_s: f64, mean_revisit_s: f64, longest_revisit_s: f64,
            time_average_gap_s: f64, mean_response_s: f64 }
        coverage::Figures { looks: usize, revisit_min: coverage::Spread,
            wait_min: coverage::Spread, alert_min: coverage::Spread, alerted_within_share: f64,
            unanswered_share: f64 }
        coverage::Spread { mean: Option<f64>, p50: Option<f64>, p95: Option<f64>,
            max: Option<f64> }
        coverage::TargetFigures { target: String, position: earth::Geodetic, is_storm: bool,
            weight: f64, figures: coverage::Figures }
        design::Budget { mean_delta_v_m_s: f64, p95_delta_v_m_s: f64, worst_delta_v_m_s: f64,
            percentiles_m_s: Vec<f64> }
        design::Constellation { planes_deg: Option<Vec<f64>>, size: u16, spread_deg: Option<f64>,
            passes: u32, collect_days: Option<u32>, inclination_deg: Option<f64> }
        design::Design { launch: design::Launch, passes: u32, collect_days: u32,
            initial_altitude_km: f64, repeat_altitude_km: f64, expected_cost_min: f64,
            expected_delta_v_m_s: f64, expected_penalty_min: f64, bound: f64,
            revolution_bias: Option<f64>, gap: f64, unserved_share: f64,
            budgets: Vec<design::Budget>, response: Vec<design::Response>, advice: Vec<String>,
            information: Option<design::Information>, period_bounds_min: Option<(f64, f64)>,
            inclination_band_deg: Option<(f64, f64)>, sampling: Option<design::SamplingBounds>,
            endurance: Vec<design::Endurance>, iterations: usize, subproblems: u64 }
        design::Designer { limits: design::Limits, plane_freedom_deg: f64, transition_min: f64,
            revolution_bias: f64, penalty: f64, response_hours: Vec<f64>,
            one_pass: design::OnePass, two_pass: design::TwoPass, stop: monitor::Stop,
            launches: design::Launches }
        design::Endurance { collect_days: u32, unserved_share: f64 }
        design::Expense { cost_min: f64, delta_v_m_s: f64, slack_min: f64 }
        design::Information { wait_and_see_min: f64, evpi_min: f64, vss_min: f64,
            mean_value_unserved_share: f64 }
        design::Launch { initial_period_min: f64, inclination_deg: f64, planes_deg: Vec<f64>,
            delays_min: Vec<f64> }
        design::Limits { min_altitude_km: f64, max_altitude_km: f64, largest_burn_min: f64,
            revolutions_per_day: u32 }
        design::Mission { planes_deg: Vec<f64>, plane_freedom_deg: f64, collect_days: u32,
            transition_min: f64, revolution_bias: f64, penalty: f64, limits: design::Limits,
            response_hours: Vec<f64>, stop: monitor::Stop }
        design::OnePass { grid_step_deg: f64, inclination_deg: f64, extensive: bool,
            information: bool, without: Vec<design::Enhancement> }
        design::PassGeometry { arc_deg: f64, separation_min: f64 }
        design::PassRow { inclination_deg: f64, mean_period_min: Vec<f64> }
        design::Response { transition_hours: f64, expected_cost_min: f64,
            expected_delta_v_m_s: f64, unserved_share: f64 }
        design::SamplingBounds { lower: stochastic::Estimate, upper: stochastic::Estimate }
        design::Scenario { fire_angle_deg: f64, anomaly_deg: f64, latitude_deg: f64 }
        design::SizedDesign { design: design::Design, dry_mass_kg: f64, specific_impulse_s: f64,
            propellant_kg: Vec<[f64; 3]>, uses_target_latitudes: bool,
            pass_table: Vec<design::PassRow>, safe_delays_min: Option<Vec<f64>>,
            warnings: Vec<String> }
        design::Sizing { dry_mass_kg: f64, specific_impulse_s: f64, pass_table_deg: Option<f64> }
        design::Subproblem { revolutions: usize, initial_period_min: f64, arrival_min: f64,
            second_pass: Option<design::PassGeometry> }
        design::TwoPass { inclination_deg: Option<f64>, sampling: stochastic::Sampling,
            sample_size: usize, replications: usize, evaluation_size: usize, seed: u64,
            latitude_range_deg: (f64, f64), weighted_latitudes: Vec<(f64, f64)>,
            endurance_days: Vec<u32> }
        formats::Detection { line: usize, position: earth::Geodetic, time: time::Time,
            satellite: String }
        formats::Place { id: String, weight: f64, provider: Option<String>, cost: Option<f64>,
            rate: Option<f64>, rate_mbit_s: Option<f64>, antennas: Option<segment::Antennas>,
            min_elevation_deg: Option<f64>, horizon: Option<access::Horizon> }
        formats::PlaceOptions { stations: bool, filters: Vec<formats::Filter>,
            date_order: Option<time::DateOrder>, kind: Option<formats::TargetKind>,
            columns: formats::ColumnNames }
        formats::Reading { summary: String, headers: Vec<String>, is_plain: bool }
        formats::ReportedPair { names: Vec<String>, windows: Vec<(time::Time, time::Time)> }
        monitor::Monitor { progress: monitor::Progress, stop: monitor::Stop }
        monitor::Standing { value: f64, gap: f64 }
        monitor::Step { task: &'static str, done: usize, total: usize,
            standing: Option<monitor::Standing> }
        networks::Case { count: usize, buffer: f64, answer: siting::Answer,
            information: Option<siting::Information> }
        networks::CurvePoint { count: Option<usize>, budget: Option<f64>, answer: siting::Answer }
        networks::Existing { buffer: f64, performance: siting::Performance, best_download: f64 }
        networks::Networks { subject: String, fires: Vec<networks::Case>,
            fires_and_storms: Vec<networks::Case>, existing: Vec<networks::Existing>,
            additions: Vec<networks::Case>, volume: Vec<networks::Case>,
            timely: Vec<networks::Case>, left_out: Vec<String> }
        networks::Request { question: siting::Question, network: Vec<String>, evpi: bool,
            curve: bool, schedule: Option<String> }
        networks::Selection { answer: siting::Answer, objective_kind: networks::ObjectiveKind,
            is_given: bool, in_gigabytes: bool, synthetic_targets: usize,
            schedule_scenario: String, information: Option<siting::Information>,
            held_out: Option<siting::Performance>, curve: Vec<networks::CurvePoint> }
        networks::Sweep { base: siting::Question, counts: Vec<usize>, buffers: Vec<f64>,
            time_limit_s: f64, existing: Vec<formats::Place> }
        orbit::Drag { mass_kg: f64, area_m2: f64, coefficient: f64, solar_flux: f64, ap: f64 }
        orbit::ElementSet { name: Option<String>, catalogue_number: Option<u64>,
            epoch: time::Time, revolutions_per_day: f64, eccentricity: f64, inclination_deg: f64,
            raan_deg: f64, perigee_deg: f64, mean_anomaly_deg: f64, drag: f64 }
        orbit::Orbit { semi_major_axis_km: f64, eccentricity: f64, inclination_deg: f64,
            raan_deg: f64, perigee_deg: f64, true_anomaly_deg: f64, epoch: time::Time,
            dynamics: orbit::Dynamics, frame: orbit::Frame, drag: orbit::Drag }
        orbit::State { position_km: [f64; 3], velocity_km_s: [f64; 3] }
        plan::Burn { time: time::Time, delta_v_m_s: f64 }
        plan::DragEffect { drag_delta_v_m_s: Option<f64>, miss_if_density_off_km: f64,
            plan_again_before: Option<time::Time> }
        plan::Encounter { satellites: [String; 2], time: time::Time, distance_km: f64 }
        plan::Failure { name: String, cause: String }
        plan::FleetPlan { fire_latitude_deg: f64, fire_longitude_deg: f64, at: time::Time,
            dynamics: orbit::Dynamics, drag: Option<orbit::Drag>, passes: u32, collect_days: u32,
            heading: Option<plan::Heading>, lighting: access::Lighting, max_miss_km: Option<f64>,
            epoch: Option<time::Time>, launch: Option<design::Launch>,
            satellites: Vec<plan::Plan>, min_separation_km: Option<f64>,
            closest: Option<plan::Encounter>, failed: Vec<plan::Failure>, hint: Option<String>,
            warnings: Vec<String>, fuel_against_miss: Vec<plan::MissCost> }
        plan::MissCost { max_miss_km: f64, delta_v_m_s: f64 }
        plan::Overflight { time: time::Time, miss_km: f64, altitude_km: f64,
            sun_elevation_deg: Option<f64>, miss_if_density_off_km: Option<f64> }
        plan::Plan { name: String, position_km: [f64; 3], velocity_km_s: [f64; 3],
            burns: Vec<plan::Burn>, overflights: Vec<plan::Overflight>, total_delta_v_m_s: f64,
            transition_revolutions: usize, second_pass_days: u32, min_altitude_km: f64,
            max_altitude_km: f64, drag: Option<plan::DragEffect> }
        plan::Request { fire: earth::Geodetic, at: time::Time, passes: u32, collect_days: u32,
            deadline_hours: f64, earliest_hours: f64, second_pass_optional: bool,
            heading: Option<plan::Heading>, lighting: access::Lighting, max_miss_km: Option<f64>,
            max_delta_v_m_s: Option<f64>, min_separation_km: f64, separation_is_required: bool,
            dynamics: orbit::Dynamics, drag: orbit::Drag, limits: design::Limits,
            stop: monitor::Stop }
        segment::Candidate { id: String, cost: f64, position: Option<earth::Geodetic>,
            antennas: Option<segment::Antennas> }
        segment::Coefficients { start: time::Time, in_gigabytes: bool,
            satellites: Vec<segment::Spacecraft>, stations: Vec<segment::Candidate>,
            phases: Vec<segment::Timeline>, scenarios: Vec<segment::Scenario> }
        segment::Flow { satellite: usize, start_s: f64, end_s: f64, rate: f64 }
        segment::Scenario { id: String, kind: segment::ScenarioKind, weight: f64, phase: usize }
        segment::Spacecraft { id: String, buffer: Option<f64> }
        siting::Activity { satellite: String, station: Option<String>, start: time::Time,
            end: time::Time, time_share: f64, amount: f64, buffer: f64 }
        siting::Answer { performance: siting::Performance, objective: f64, bound: f64, gap: f64,
            ties: Vec<Vec<String>>, stopped_early: bool }
        siting::Information { wait_and_see: f64, evpi: f64,
            mean_value_stations: Option<Vec<String>>, vss: Option<f64> }
        siting::Performance { stations: Vec<String>, cost: f64, expected_download: f64,
            expected_collectable: f64, mean_age_min: Option<f64>, p95_age_min: Option<f64>,
            age_percentiles_min: Vec<f64>, value: f64, worst_tail_value: f64 }
        siting::Question { count: usize, buffer: f64, antennas: segment::Antennas,
            objective: siting::Objective, horizon_hours: f64, risk_weight: f64, risk_tail: f64,
            required: Vec<String>, forbidden: Vec<String>, budget: Option<f64>,
            min_download: Option<f64>, max_mean_age_min: Option<f64>, start: Vec<String>,
            method: siting::Method, form: siting::Form, solver: stochastic::Solver, gap: f64,
            stop: monitor::Stop, progress: monitor::Progress }
        stochastic::Estimate { mean: f64, low: f64, high: f64 }
        study::DesignedOrbit { name: String, orbit: orbit::Orbit, at_span_start: bool,
            is_osculating: bool, node_time: Option<orbit::NodeTime>,
            walker: Option<orbit::Walker>, pattern: orbit::Pattern, swath_km: Option<f64> }
        study::GriddedRegion { name: String, region: earth::Region, grid: earth::Grid,
            points: usize }
        study::Hardware { satellite: String, collection_rate: Option<study::Rate>,
            buffer: Option<study::Amount>, swath_km: Option<f64> }
        study::Inputs { elements: Vec<study::Input>, ephemerides: Vec<study::Input>,
            satellites: Vec<String>, orbits: Vec<study::DesignedOrbit>,
            targets: Vec<study::Input>, filters: Vec<String>, cluster_km: Option<f64>,
            date_order: Option<time::DateOrder>, target_kind: Option<formats::TargetKind>,
            columns: formats::ColumnNames, risk_areas: Vec<study::Input>, draws: u32,
            draw_seed: u32, regions: Vec<study::Input>, grid_km: Option<f64>,
            stations: Vec<study::Input>, providers: Vec<String>, start: Option<time::Time>,
            fallback_start: time::Time, days: f64, target_limits: access::Constraints,
            swath_km: Option<f64>, mask_with_swath_deg: f64, station_limits: access::Constraints,
            min_contact_s: f64, collection_rate: study::Rate, download_rate: study::Rate,
            hardware: Vec<study::Hardware> }
        study::Loader { origins: Vec<study::Origin>, warnings: Vec<String>,
            columns: formats::ColumnNames }
        study::Origin { role: study::Role, file: String, sha256: String,
            nature: Option<&'static str>, reading: Option<formats::Reading> }
        study::Rate { 0: study::Amount }
        study::Rates { in_gigabytes: bool, collection: Vec<f64>, buffers: Vec<Option<f64>>,
            min_contact_s: f64 }
        study::Segmentation { phases: u32, drain_hours: f64 }
        study::builtin::Data { name: &'static str, file: &'static str, content: &'static str,
            nature: &'static str }
        tables::AccessRow { satellite: usize, site: usize, kind: tables::SiteKind,
            window: access::Window, duration_s: f64 }
        tables::AccessTable { origin: time::Time, satellites: Vec<String>, sites: Vec<String>,
            rows: Vec<tables::AccessRow> }
        tables::Stamp { input_hash: Option<String>, method_version: Option<u32>,
            in_gigabytes: bool, rows: usize, columns: Vec<String> }
        tables::TradeNetwork { stations: Vec<String>, share: f64 }
        tables::TradeRow { orbit: String, satellites: u32, planes: u32, phasing: u32,
            altitude_km: Option<f64>, inclination_deg: Option<f64>, meets_target: Option<bool>,
            targets_examined: usize, wait_share_bound: f64, share_bound: f64,
            best: Option<tables::TradeNetwork>, cheapest: Option<tables::TradeNetwork>,
            cost: Option<f64> }
        trade::Family { altitudes_km: Vec<f64>, inclinations: Vec<trade::Inclination>,
            max_satellites: u32, max_planes: Option<u32> }
        trade::HeldOut { starts: Vec<time::Time>, shares: Vec<f64>, alerted_within_share: f64 }
        trade::Prices { satellite: f64, plane: f64, station: f64 }
        trade::Question { family: trade::Family, share: f64, count: usize, terms: alerts::Terms,
            required: Vec<String>, forbidden: Vec<String>, prices: Option<trade::Prices>,
            stop: monitor::Stop, progress: monitor::Progress }
        trade::System { orbit: Option<String>, walker: Option<orbit::Walker>,
            altitude_km: Option<f64>, inclination_deg: Option<f64>, planes: u32,
            cost: Option<f64>, assessment: alerts::Assessment, held_out: Option<trade::HeldOut> }
        trade::Trade { best: trade::System, meets_target: bool, proved: bool,
            stopped_early: bool, unsearched: Option<trade::Unsearched>, advice: Option<String>,
            frontier: Vec<trade::System>, share: f64, count: usize,
            prices: Option<trade::Prices>, flying: usize, family: trade::Family, designs: usize,
            tried: Vec<tables::TradeRow> }
        trade::Unsearched { designs: usize, min_satellites: u32, max_satellites: u32 }
        validate::Check { name: String, ok: bool, detail: String }
        validate::DetectionCheck { ok: bool, detections: usize, matched: usize, missed: usize,
            tolerance_s: f64, max_offset_s: f64, satellites: Vec<validate::SatelliteTally>,
            unmatched: Vec<validate::Unmatched> }
        validate::Discrepancy { kind: validate::DiscrepancyKind, satellite: String, site: String,
            start: time::Time, end: time::Time, edge_error_s: Option<f64> }
        validate::Report { pairs: Vec<formats::ReportedPair>, is_complete: bool,
            site: Option<String>, tolerance_s: f64 }
        validate::SatelliteTally { satellite: String, swath_km: f64, detections: usize,
            matched: usize }
        validate::Unmatched { line: usize, satellite: String, time: time::Time,
            latitude_deg: f64, longitude_deg: f64, offset_s: Option<f64> }
        validate::Validation { ok: bool, missed: usize, extra: usize, shifted: usize,
            matched: usize, max_edge_error_s: f64, sampled: bool, checks: Vec<validate::Check>,
            discrepancies: Vec<validate::Discrepancy> }
    }
    traits! {
        [Clone + Copy + Debug + Default + DeserializeOwned + Display + Eq + FromStr + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            segment::Antennas
    }
    traits! {
        [Clone + Copy + Debug + Default + DeserializeOwned + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            access::Lighting, orbit::Dynamics, orbit::Frame, orbit::Pattern, siting::Form,
            siting::Method, siting::Objective, stochastic::Sampling, stochastic::Solver
    }
    traits! {
        [Clone + Copy + Debug + Default + DeserializeOwned + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            alerts::Terms, coverage::Figures, coverage::Spread, orbit::Drag
    }
    traits! {
        [Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]:
            access::Window, design::Expense, study::Segmentation
    }
    traits! {
        [Clone + Copy + Debug + DeserializeOwned + Display + Eq + FromStr + Hash + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            orbit::Walker
    }
    traits! {
        [Clone + Copy + Debug + DeserializeOwned + Display + Eq + FromStr + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            orbit::NodeTime
    }
    traits! {
        [Clone + Copy + Debug + DeserializeOwned + Display + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            alerts::Objective, compare::Contender, networks::ObjectiveKind,
            validate::DiscrepancyKind
    }
    traits! {
        [Clone + Copy + Debug + DeserializeOwned + Display + FromStr + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            study::Amount, study::Rate
    }
    traits! {
        [Clone + Copy + Debug + DeserializeOwned + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            design::Enhancement, formats::TargetKind, plan::Heading, time::DateOrder
    }
    traits! {
        [Clone + Copy + Debug + DeserializeOwned + FromStr + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            trade::Inclination
    }
    traits! {
        [Clone + Copy + Debug + DeserializeOwned + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            alerts::Shares, plan::Burn, plan::DragEffect, plan::MissCost, plan::Overflight,
            stochastic::Estimate, trade::Prices
    }
    traits! {
        [Clone + Copy + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]:
            study::Role
    }
    traits! {
        [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]:
            earth::Cell
    }
    traits! {
        [Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]:
            ErrorKind, celestrak::Format, method::Product, segment::ScenarioKind,
            tables::SiteKind
    }
    traits! {
        [Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]:
            access::Fix, design::PassGeometry, design::Scenario, design::Subproblem,
            earth::Geodetic, monitor::Standing, monitor::Step, orbit::State, segment::Flow,
            stochastic::RiskArea, tables::AccessRow, time::Span
    }
    traits! {
        [Clone + Debug + Default + DeserializeOwned + FromStr + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            formats::ColumnNames
    }
    traits! {
        [Clone + Debug + Default + DeserializeOwned + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            celestrak::History, validate::DetectionCheck, validate::Validation
    }
    traits! {
        [Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]:
            access::Constraints, design::Constellation, design::Designer, design::Launches,
            design::Limits, design::OnePass, design::Sizing, design::TwoPass, earth::Region,
            formats::ReportedPair, monitor::Stop, orbit::ElementSet, segment::Spacecraft,
            segment::Timeline, tables::Stamp
    }
    traits! {
        [Clone + Debug + Default + RefUnwindSafe + Send + Sync + UnwindSafe]:
            formats::PlaceOptions, monitor::Monitor, monitor::Progress, study::Inputs
    }
    traits! {
        [Clone + Debug + DeserializeOwned + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            alerts::Assessment, alerts::CurvePoint, alerts::Network, alerts::Selection,
            celestrak::Reply, compare::Comparison, compare::Control, compare::ControlRow,
            compare::Fleet, compare::RangeRow, coverage::Coverage, design::Budget,
            design::Design, design::Endurance, design::Information, design::Launch,
            design::PassRow, design::Response, design::SamplingBounds, design::SizedDesign,
            networks::Case, networks::CurvePoint, networks::Existing, networks::Networks,
            networks::Selection, plan::Encounter, plan::Failure, plan::FleetPlan, plan::Plan,
            siting::Answer, siting::Information, siting::Performance, study::Hardware,
            tables::TradeNetwork, tables::TradeRow, trade::Family, trade::HeldOut, trade::System,
            trade::Trade, trade::Unsearched, validate::Check, validate::Discrepancy,
            validate::SatelliteTally, validate::Unmatched
    }
    traits! {
        [Clone + Debug + DeserializeOwned + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            trade::Errand
    }
    traits! {
        [Clone + Debug + Display + RefUnwindSafe + Send + Sync + UnwindSafe + std::error::Error]:
            Error
    }
    traits! {
        [Clone + Debug + FromStr + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]:
            formats::Filter
    }
    traits! {
        [Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize + Sync + UnwindSafe]:
            study::Rates
    }
    traits! {
        [Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + UnwindSafe]: access::Horizon,
            access::Site, celestrak::Download, celestrak::Request, coverage::TargetFigures,
            design::Mission, earth::Grid, formats::Detection, formats::Place, formats::Reading,
            orbit::Ephemeris, orbit::Orbit, plan::Request, segment::Candidate,
            segment::Coefficients, segment::Scenario, siting::Activity, study::DesignedOrbit,
            study::Origin, tables::AccessTable, validate::Report
    }
    traits! {
        [Clone + Debug + RefUnwindSafe + Send + Sync + UnwindSafe]: alerts::Question,
            compare::Request, formats::Source, networks::Request, networks::Sweep,
            orbit::Satellite, siting::Question, study::GriddedRegion, study::Input, study::Study,
            trade::Question
    }
    traits! {
        [Debug + Default + RefUnwindSafe + Send + Sync + UnwindSafe]: files::MemoryFolder,
            study::Loader
    }
    traits! {
        [Debug + RefUnwindSafe + Send + Sync + UnwindSafe]: study::builtin::Data, tables::Pending
    }
    traits! {
        [RefUnwindSafe + Send + Sync + UnwindSafe]: alerts::Parts, siting::Model
    }
    traits! {
        [Send + Sync]: tables::AccessWriter, tables::EphemerisWriter
    }
}

/// Those that are generic, or give a type with no name. Older ones are in `released_api.rs`.
#[allow(dead_code)]
fn generic_calls(
    comparison: &compare::Comparison,
    region: &earth::Region,
    columns: formats::ColumnNames,
    validation: &mut validate::Validation,
) -> Result<()> {
    let _ = |request: &celestrak::Request, history: &mut celestrak::History, now| {
        request.download(history, Default::default(), now, &monitor::Monitor::default(), |_| Ok(()))
    };
    let _ = |contender| comparison.rows(contender).count();
    let _: Vec<(&earth::Ring, bool)> = region.rings().collect();
    let _: Vec<&str> = columns.names().collect();
    let _ = std::collections::BTreeMap::<String, String>::from(columns);
    let _ = [study::Input::from("builtin:noaa"), formats::Source::new("name", "content").into()];
    let _ = monitor::Progress::new(|_: monitor::Step| ());
    let _ = String::from(orbit::NodeTime::try_from(String::new())?);
    let _ = String::from(orbit::Walker::try_from(String::new())?);
    let _ = |amount: study::Amount, rate: study::Rate| [String::from(amount), String::from(rate)];
    let _ = tables::Pending::filled(Path::new(""), |out| std::io::Write::write_all(out, b""))?;
    validation.record("name", [String::new()], "passed");
    validation.add_faults("name", [String::new()]);
    Ok(())
}
