//! A shapefile's attributes: the rows of its `.dbf`, in their code page.

use std::io::Cursor;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use shapefile::dbase::{self, FieldValue};

use crate::Result;
use crate::formats::source::guarded;

/// Each field's name and text.
type Properties = Vec<(String, String)>;

/// Where the header has its own length, the length of a row, and the language driver.
const HEADER_LENGTH: usize = 8;
const ROW_LENGTH: usize = 10;
const LANGUAGE: usize = 29;
/// Each code page that can be read but is not called `windows-N`, and its name.
const PAGE_NAMES: [(&str, &str); 7] = [
    ("65001", "utf-8"),
    ("932", "shift_jis"),
    ("936", "gbk"),
    ("949", "euc-kr"),
    ("950", "big5"),
    ("866", "ibm866"),
    ("20866", "koi8-r"),
];
/// The code pages of dBase's language drivers.
const LANGUAGES: [(&[u8], &str); 12] = [
    (&[0x03, 0x57, 0x58, 0x59], "1252"),
    (&[0x13, 0x7b], "932"),
    (&[0x4d, 0x7a], "936"),
    (&[0x4e, 0x79], "949"),
    (&[0x4f, 0x78], "950"),
    (&[0x50, 0x7c], "874"),
    (&[0x26, 0x65], "866"),
    (&[0xc8], "1250"),
    (&[0xc9], "1251"),
    (&[0xca], "1254"),
    (&[0xcb], "1253"),
    (&[0xcc], "1257"),
];

fn length_at(table: &[u8], at: usize) -> usize {
    table.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]).into())
}

/// Each row, or `None` for one that is marked as deleted. The `label` is the `.cpg` file.
pub(super) fn read(
    table: &[u8],
    label: Option<&[u8]>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Option<Properties>>> {
    let encoding = encoding(label, table, warnings);
    let (header, row) = (length_at(table, HEADER_LENGTH), length_at(table, ROW_LENGTH));
    let mut table = with_text_fields(table);
    // The crate passes over deleted rows, and the shapes would then not be told apart.
    let marks = table.iter_mut().skip(header).step_by(row.max(1));
    let deleted: Vec<bool> = marks.map(|mark| std::mem::replace(mark, b' ') == b'*').collect();
    guarded(".dbf file", || {
        let builder =
            dbase::ReaderBuilder::new().with_encoding(dbase::encoding::EncodingRs::from(encoding));
        let mut reader = builder.build(Cursor::new(table)).map_err(|cause| cause.to_string())?;
        let names: Vec<String> =
            reader.fields().iter().map(|field| field.name().to_owned()).collect();
        let row = |(index, record): (usize, std::result::Result<dbase::Record, dbase::Error>)| {
            let record = record.map_err(|cause| cause.to_string())?;
            let cell =
                |name: &String| (name.clone(), record.get(name).and_then(text).unwrap_or_default());
            Ok((deleted.get(index) != Some(&true)).then(|| names.iter().map(cell).collect()))
        };
        reader.iter_records().enumerate().map(row).collect()
    })
}

/// From a name as in `UTF-8`, or a number as in `932`, `ANSI 1251` and, for ISO 8859-2, `88592`.
fn code_page(label: &str) -> Option<&'static Encoding> {
    let digits: String = label.chars().filter(char::is_ascii_digit).collect();
    let name = match PAGE_NAMES.iter().find(|(page, _)| *page == digits) {
        Some((_, name)) => (*name).to_owned(),
        None => match digits.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{part}"),
            None => format!("windows-{digits}"),
        },
    };
    let found = [label, &name].into_iter().find_map(|name| Encoding::for_label(name.as_bytes()));
    found.filter(|encoding| encoding.is_ascii_compatible())
}

/// Whether each byte past ASCII is a lone accented letter. Other scripts have runs of such bytes.
fn looks_western(text: &[u8]) -> bool {
    let mut runs = text.split(u8::is_ascii);
    runs.all(|run| matches!(run, [] | [0xc0..=0xff]))
}

fn encoding(label: Option<&[u8]>, table: &[u8], warnings: &mut Vec<String>) -> &'static Encoding {
    let label = String::from_utf8_lossy(label.unwrap_or_default());
    let label = label.trim().trim_start_matches('\u{feff}');
    let rows = table.get(length_at(table, HEADER_LENGTH)..).unwrap_or_default();
    let driver = table.get(LANGUAGE).filter(|_| label.is_empty());
    let by_driver = LANGUAGES.iter().find(|(codes, _)| driver.is_some_and(|id| codes.contains(id)));
    code_page(label)
        .or_else(|| std::str::from_utf8(rows).is_ok().then_some(UTF_8))
        .or_else(|| code_page(by_driver?.1))
        .or_else(|| (label.is_empty() && looks_western(rows)).then_some(WINDOWS_1252))
        .unwrap_or_else(|| {
            let cause = match label.chars().take(20).collect::<String>() {
                label if label.is_empty() => "it names no code page".to_owned(),
                label => format!("its code page, {label:?}, cannot be read"),
            };
            warnings.push(format!(
                "{cause}, so its text is read as Windows-1252; export it as UTF-8 if names look wrong"
            ));
            WINDOWS_1252
        })
}

/// Dates, numbers and flags are stored as text, and are marked as such here. Otherwise one null
/// date, which is `00000000`, would refuse the file, and long numbers would lose digits.
fn with_text_fields(table: &[u8]) -> Vec<u8> {
    /// The header and each field's description are this long. A carriage return follows the last.
    const ENTRY: usize = 32;
    const TYPE: usize = 11;
    const DECIMALS: usize = 17;
    let mut table = table.to_vec();
    let fields = table.chunks_exact_mut(ENTRY).skip(1).take_while(|entry| entry[0] != b'\r');
    for field in fields.filter(|field| b"DNFLM".contains(&field[TYPE])) {
        field[TYPE] = b'C';
        field[DECIMALS] = 0;
    }
    table
}

fn text(value: &FieldValue) -> Option<String> {
    let is_null = |text: &String| text == "00000000" || text.bytes().all(|b| b == b'*');
    match value {
        FieldValue::Character(text) => text.clone().filter(|text| !is_null(text)),
        FieldValue::Integer(number) => Some(number.to_string()),
        FieldValue::Currency(number) | FieldValue::Double(number) => Some(number.to_string()),
        FieldValue::DateTime(moment) => {
            let (date, clock) = (moment.date(), moment.time());
            let day = format!("{}-{:02}-{:02}", date.year(), date.month(), date.day());
            Some(format!("{day} {}:{:02}:{:02}", clock.hours(), clock.minutes(), clock.seconds()))
        }
        _ => None,
    }
}
