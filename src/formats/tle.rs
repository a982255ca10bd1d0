//! Two-line and three-line element sets.

use chrono::{NaiveDate, NaiveTime};

use super::source::{first_few, on_line};
use crate::orbit::ElementSet;
use crate::time::{DAY_S, Time, after};
use crate::{Error, Result};

/// Of each line, with its checksum.
const WIDTH: usize = 69;
/// Line 2 has all its elements by here. STK's `.tce` files leave out the rest.
const ELEMENTS_WIDTH: usize = 63;
/// The format's own limit, which only some programs exceed.
const LONGEST_NAME: usize = 24;
const LINE_KEYS: [&str; 4] = ["TLE1", "TLE2", "LINE1", "LINE2"];
/// Columns, from 1, that must be blank. A field that has slipped sideways lands on one.
const BLANKS: [&[usize]; 2] = [&[2, 9, 18, 33, 44, 53, 62], &[2, 8, 17, 26, 34, 43, 52]];

/// One checked line of a set.
struct Line<'a> {
    number: usize,
    text: &'a str,
}

/// A line without the key that tracking programs put before it, as in `TLE1=`.
fn without_key(line: &str) -> &str {
    match line.split_once('=') {
        Some((key, value))
            if LINE_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key.trim())) =>
        {
            value.trim()
        }
        _ => line,
    }
}

/// Whether it is meant as a line of a set, sound or not. A name may begin with a digit too, and a
/// bulletin's key to the format has letters for the number.
fn is_of_a_set(line: &str) -> bool {
    let has_number = line.get(2..7).is_some_and(|number| catalogue_number(number.trim()).is_some());
    let is_digits = |line: &str| 2 * line.bytes().filter(u8::is_ascii_digit).count() > line.len();
    (line.starts_with("1 ") || line.starts_with("2 "))
        && (line.len() > LONGEST_NAME && (has_number || is_digits(line))
            || has_number && line.contains("U "))
}

/// Whether some line of the text is a whole first line of a set.
pub(super) fn recognises(text: &str) -> bool {
    text.lines()
        .map(|line| without_key(line.trim()))
        .any(|line| line.len() >= WIDTH && line.starts_with("1 ") && is_of_a_set(line))
}

/// The name among the lines of text `above` a set, and the numbers of those that are something else.
fn name_in<'a>(above: &[(usize, &'a str)]) -> (Option<&'a str>, Vec<usize>) {
    let setting = |line: &'a str| {
        line.split_once('=').filter(|(key, _)| key.trim().eq_ignore_ascii_case("NAME"))
    };
    if let Some((_, name)) = above.iter().find_map(|(_, line)| setting(line)) {
        return (Some(name.trim()), Vec::new());
    }
    // Prose and markup are longer than a name, or end in a mark.
    let is_name = |line: &str| {
        (above.len() == 1 || line.len() <= LONGEST_NAME) && !line.ends_with([':', '>'])
    };
    let (name, others) = match above {
        [others @ .., (_, last)] if is_name(last) => {
            (Some(last.strip_prefix("0 ").unwrap_or(last).trim()), others)
        }
        _ => (None, above),
    };
    (name, others.iter().map(|(number, _)| *number).collect())
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Vec<ElementSet>> {
    let lines = (1..).zip(text.lines().map(|line| without_key(line.trim())));
    let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')).peekable();
    let (mut sets, mut stale, mut other_text) = (Vec::new(), Vec::new(), Vec::new());
    let mut short = Vec::new();
    while let Some(&(start, _)) = lines.peek() {
        let above: Vec<(usize, &str)> =
            std::iter::from_fn(|| lines.next_if(|(_, line)| !is_of_a_set(line))).collect();
        // In a file of nothing but sets, a last line that could be a name is one whose set is lost.
        let could_be_name = |line: &str| {
            line.len() <= LONGEST_NAME
                && line.starts_with(char::is_alphanumeric)
                && !line.contains('=')
        };
        let is_cut_off = other_text.is_empty()
            && above.len() <= 2
            && above.iter().all(|(_, line)| could_be_name(line));
        if lines.peek().is_none() && !sets.is_empty() && !is_cut_off {
            other_text.extend(
                above.iter().filter(|(_, line)| !line.contains('=')).map(|(number, _)| *number),
            );
            break;
        }
        let (name, others) = name_in(&above);
        other_text.extend(others);
        let mut take = |which: usize| match lines.next() {
            Some((number, text)) => Line::new(number, text, which).map_err(on_line(number)),
            None => Err(on_line(start)(
                Error::input(format!("the set that starts here has no line {which}"))
                    .hint("the file is cut off, or is not TLE or OMM: download it again"),
            )),
        };
        let (first, second) = (take(1)?, take(2)?);
        let (whole, cut): (Vec<_>, Vec<_>) =
            [&first, &second].into_iter().partition(|it| it.is_whole());
        stale.extend(whole.iter().filter(|line| !line.sums_up()).map(|line| line.number));
        // A download that ends just there has no line end, and may have lost more sets.
        if !cut.is_empty() && lines.peek().is_none() && !text.ends_with('\n') {
            let cause = format!("line {}: the file ends inside the line", second.number);
            return Err(Error::input(cause).hint("it may be cut off; if not, add a line end"));
        }
        short.extend(cut.iter().map(|line| line.number));
        sets.push(read_set(name, &first, &second)?);
    }
    if !other_text.is_empty() {
        let (count, lines) = (other_text.len(), first_few(&other_text));
        warnings.push(format!(
            "left out {count} lines of text that are no part of a set (lines {lines})"
        ));
    }
    if !stale.is_empty() {
        let (count, lines) = (stale.len(), first_few(&stale));
        warnings.push(format!(
            "the checksum is stale on {count} lines ({lines}); they are used as written"
        ));
    }
    if !short.is_empty() {
        warnings.push(format!(
            "line 2 lacks its revolution number and its checksum in {} sets (lines {}); their \
             elements are whole, and are used",
            short.len(),
            first_few(&short)
        ));
    }
    Ok(sets)
}

/// One set from its name and its two lines, as a record in another format holds them.
pub(super) fn read_lines(name: Option<&str>, first: &str, second: &str) -> Result<ElementSet> {
    read_set(name, &Line::new(1, first, 1)?, &Line::new(2, second, 2)?)
}

fn read_set(name: Option<&str>, first: &Line, second: &Line) -> Result<ElementSet> {
    let catalogue = |line: &Line| line.field(3, 7, "catalogue number", catalogue_number);
    let (number, other) = (catalogue(first)?, catalogue(second)?);
    if number != other {
        let cause = format!("line 2 is for satellite {other}, but line 1 is for {number}");
        return Err(on_line(second.number)(
            Error::input(cause).hint("a line is missing, or two sets are mixed"),
        ));
    }
    let up_to =
        |most: f64| move |text: &str| text.parse().ok().filter(|x| (0.0..=most).contains(x));
    Ok(ElementSet {
        name: name.map(str::to_owned),
        catalogue_number: Some(number),
        epoch: first.field(19, 32, "epoch", epoch)?,
        drag: first.field(54, 61, "drag term", implied_point)?,
        inclination_deg: second.field(9, 16, "inclination", up_to(180.0))?,
        raan_deg: second.field(18, 25, "node", up_to(360.0))?,
        eccentricity: second.field(27, 33, "eccentricity", |text| {
            Some(f64::from(text.parse::<u32>().ok()?) / 1e7)
        })?,
        perigee_deg: second.field(35, 42, "argument of perigee", up_to(360.0))?,
        mean_anomaly_deg: second.field(44, 51, "mean anomaly", up_to(360.0))?,
        revolutions_per_day: second.field(53, 63, "mean motion", up_to(100.0))?,
    })
}

impl<'a> Line<'a> {
    fn new(number: usize, text: &'a str, which: usize) -> Result<Self> {
        let fault = |cause: String, hint: &str| Err(Error::input(cause).hint(hint));
        let keep_spaces = "a TLE's columns are fixed: copy it again whole, with all its spaces";
        let blank = |column: &&usize| text.as_bytes()[**column - 1] == b' ';
        if !text.starts_with(&format!("{which} ")) && text != which.to_string() {
            let found: String = text.chars().take(30).collect();
            fault(
                format!("line {which} of a TLE should stand here, not {found:?}"),
                "a line is missing, or the file is not TLE or OMM",
            )
        } else if !text.is_ascii() {
            fault(
                "the line has a character that no TLE has".to_owned(),
                "look for a typographic dash",
            )
        } else if text.len() < WIDTH && (which, text.len()) != (2, ELEMENTS_WIDTH) {
            fault(
                format!("the line is cut off: it has {} characters, not {WIDTH}", text.len()),
                keep_spaces,
            )
        } else if text.len() > WIDTH && !text[WIDTH..].starts_with([' ', '\t']) {
            fault(format!("the line has {} characters, not {WIDTH}", text.len()), keep_spaces)
        } else if let Some(column) = BLANKS[which - 1].iter().find(|column| !blank(column)) {
            fault(format!("column {column} should be blank"), keep_spaces)
        } else if which == 1 && &text[62..63] == "4" {
            fault("these elements are for SGP4-XP".to_owned(), "get a set of ephemeris type 0")
        } else {
            Ok(Self { number, text })
        }
    }

    fn is_whole(&self) -> bool {
        self.text.len() >= WIDTH
    }

    fn sums_up(&self) -> bool {
        let worth = |c: char| c.to_digit(10).unwrap_or(u32::from(c == '-'));
        let sum: u32 = self.text[..WIDTH - 1].chars().map(worth).sum();
        self.text[WIDTH - 1..WIDTH].parse() == Ok(sum % 10)
    }

    /// Reads columns `from` to `to`, counted from 1.
    fn field<T>(
        &self,
        from: usize,
        to: usize,
        what: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<T> {
        let text = self.text[from - 1..to].trim();
        read(text).ok_or_else(|| {
            let error = Error::input(format!("{text:?} is not a valid {what}"))
                .hint("copy the set again from its source");
            on_line(self.number)(error.at(format!("columns {from}-{to}")))
        })
    }
}

/// Digits, or Alpha-5: a letter other than I and O for 10 to 33, and four digits.
pub(super) fn catalogue_number(text: &str) -> Option<u64> {
    text.parse().ok().or_else(|| {
        let (letter, digits) = text.split_at_checked(1).filter(|(_, digits)| digits.len() == 4)?;
        let tens = "ABCDEFGHJKLMNPQRSTUVWXYZ".find(letter)? as u64 + 10;
        Some(tens * 10_000 + digits.parse::<u64>().ok()?)
    })
}

fn epoch(text: &str) -> Option<Time> {
    let (year, day) = text.split_at_checked(2)?;
    let year = i32::from(year.parse::<u8>().ok()?);
    let day: f64 = day.trim().parse().ok().filter(|day| (0.0..367.0).contains(day))?;
    // The first satellite flew in 1957.
    let new_year = NaiveDate::from_yo_opt(year + if year < 57 { 2000 } else { 1900 }, 1)?;
    Some(after(new_year.and_time(NaiveTime::MIN).and_utc(), (day - 1.0) * DAY_S))
}

/// `-11606-4` is −0.11606e-4.
fn implied_point(text: &str) -> Option<f64> {
    if text.bytes().all(|b| b == b'0') {
        return Some(0.0);
    }
    let (mantissa, exponent) = text.split_at_checked(text.len().checked_sub(2)?)?;
    let exponent: i32 =
        exponent.trim().parse().ok().filter(|_| exponent.starts_with(['-', '+', ' ', '0']))?;
    Some(f64::from(mantissa.parse::<i32>().ok()?) / 1e5 * 10_f64.powi(exponent))
}
