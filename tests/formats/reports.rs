//! Other tools' access reports and ephemerides.

use super::assert_refused;
use crate::support::at;
use blastoff::formats::{Source, read_access_report, read_oem};
use blastoff::time::Span;

pub const STK_TEXT: &str = "20 Dec 2026 10:00:00\nFacility-Poker_Flat-To-Satellite-Aura:  Access Summary Report\n\nPoker_Flat-To-Aura\n------------------\n   \
    Access        Start Time (UTCG)           Stop Time (UTCG)        Duration (sec)\n   ------    -----------------------    -----------------------    --------------\n        \
    1    1 Jul 2016 00:10:00.500    1 Jul 2016 00:20:00.000           599.500\n\nGlobal Statistics\n-----------------\n\
    Min Duration    1    1 Jul 2016 00:10:00.500    1 Jul 2016 00:20:00.000           599.500\nMean Duration       599.500\n";
pub const GMAT: &str = "Target: Aura\n\nObserver: Poker_Flat\nStart Time (UTC)            Stop Time (UTC)               Duration (s)\n\
    01 Jul 2016 00:10:00.500    01 Jul 2016 00:20:00.000      599.5\n\n\nNumber of events : 1\n\n\nObserver: Arecibo\n\nNumber of events : 0\n";

#[test]
fn stk_and_gmat_reports_are_read_without_their_statistics() {
    let read = |text: &str| read_access_report(&Source::new("t", text), &mut Vec::new());
    let (stk, gmat) = (read(STK_TEXT).unwrap(), read(GMAT).unwrap());
    assert_eq!(
        (stk.len(), &stk[0].names[..], &stk[0].windows[..]),
        (
            1,
            &["Poker_Flat", "Aura"].map(String::from)[..],
            &[(at("2016-07-01T00:10:00.5"), at("2016-07-01T00:20"))][..]
        )
    );
    assert_eq!(
        (gmat.len(), &gmat[0].windows, &gmat[1].names[1][..], gmat[1].windows.len()),
        (2, &stk[0].windows, "Arecibo", 0)
    );
    assert_refused(read(&STK_TEXT.replace("UTCG", "EpSec")), &["line 6", "UTCG"]);
}

pub fn oem() -> String {
    let span = Span::days(at("2020-01-01"), 0.005).unwrap();
    let satellite = blastoff::orbit::Satellite::from_orbit(
        "o",
        &blastoff::orbit::Orbit::circular(600.0, 50.0, span.start()),
    )
    .unwrap();
    let (ephemeris, mut text) = (
        blastoff::orbit::Ephemeris::new(vec![satellite.states(span, 60.0).collect()]).unwrap(),
        Vec::new(),
    );
    blastoff::formats::write_oem(&mut text, "one\nREF_FRAME = TEME", &ephemeris, span.start())
        .unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn an_oems_time_system_is_honoured_and_an_unknown_frame_is_refused() {
    let start = |text: String| {
        read_oem(&Source::new("t", text), &mut Vec::new()).map(|all| all[0].1.start())
    };
    assert_eq!(start(oem()).unwrap(), at("2020-01-01"));
    assert_eq!(start(oem().replace("= UTC", "= GPS")).unwrap(), at("2019-12-31T23:59:42"));
    assert_refused(start(oem().replace("EME2000", "RTN")), &["REF_FRAME is RTN"]);
}
