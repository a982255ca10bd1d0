//! JSON and XML, parsed with the line of any fault and a limit on their depth.

use roxmltree::{Document, Node};
use serde_json::Value;

use super::source::on_line;
use crate::{Error, Result, limits};

/// Several values, one to a line, become a list. The parser itself refuses deep nesting.
pub(super) fn json(text: &str) -> Result<Value> {
    let values: serde_json::Result<Vec<Value>> =
        serde_json::Deserializer::from_str(text).into_iter().collect();
    let mut values = values.map_err(|cause| {
        let hint = match cause.to_string() {
            _ if cause.is_eof() => "the file is cut off: download it again".to_owned(),
            why if why.contains("recursion") => {
                format!("nesting is limited to {}", limits::NESTING)
            }
            _ => "mend the JSON, or export it again".to_owned(),
        };
        on_line(cause.line())(Error::input(format!("invalid JSON: {cause}")).hint(hint))
    })?;
    Ok(if values.len() == 1 { values.remove(0) } else { Value::Array(values) })
}

/// Whether the text opens as JSON does. A title above a table may begin with a bracket too.
pub(super) fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let after_bracket = text.strip_prefix('[').map(str::trim_start);
    text.starts_with('{')
        || after_bracket.is_some_and(|rest| rest.is_empty() || rest.starts_with(['{', '[', ']']))
}

/// A JSON value as the text of a cell.
pub(super) fn json_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().to_owned(),
        other => other.to_string(),
    }
}

/// The records of a document: itself if `is_record`, or else the longest list of them in it.
pub(super) fn records<'a>(
    document: &'a Value,
    is_record: &impl Fn(&Value) -> bool,
) -> Vec<&'a Value> {
    let inner: Vec<&Value> = match document {
        Value::Array(items) => return items.iter().collect(),
        Value::Object(members) => members.values().collect(),
        _ => return Vec::new(),
    };
    // Records may also stand under their ids.
    if inner.len() > 1 && inner.iter().all(|value| is_record(value)) {
        return inner;
    } else if is_record(document) {
        return vec![document];
    }
    let lists = inner.into_iter().map(|value| records(value, is_record));
    lists
        .filter(|list| list.iter().any(|value| is_record(value)))
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

pub(super) fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

pub(super) fn xml(text: &str) -> Result<Document<'_>> {
    let opening: String =
        text.trim_start().chars().take(200).flat_map(char::to_lowercase).collect();
    if opening.contains("<!doctype html") || opening.contains("<html") {
        return Err(
            Error::input("it is a web page").hint("download the file that the page links to")
        );
    }
    // The parser recurses, so depth is checked before it runs. Quoted markup is not counted.
    let mut depth = 0_usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        let quoting = [("![CDATA[", "]]>"), ("!--", "-->"), ("?", "?>")];
        if let Some((_, end)) = quoting.iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let inside = tag.split(['<', '>']).next().unwrap_or_default();
        let is_empty = inside.ends_with('/') && inside.matches(['"', '\'']).count() % 2 == 0;
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!is_empty)
        };
        limits::check_nesting(depth)?;
        rest = tag;
    }
    Document::parse(text.trim_start()).map_err(|cause| {
        Error::input(format!("invalid XML: {cause}"))
            .hint("the file may be cut off: download it again")
    })
}

/// The elements of this `name` within `node`, in any namespace.
pub(super) fn elements<'a, 'x>(
    node: Node<'a, 'x>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |inner| inner.tag_name().name() == name)
}

/// Each child element's name and text.
pub(super) fn fields<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let children = node.children().filter(Node::is_element);
    children.map(|child| (child.tag_name().name(), child.text().unwrap_or_default().trim()))
}
