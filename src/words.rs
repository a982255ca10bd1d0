//! Counts and lists as messages spell them.

use crate::{Error, Result};

/// "1 station", "2 stations".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// To so many significant `figures`, so that it prints with no more.
pub(crate) fn rounded(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// "a", "a or b", "a, b or c", with this `conjunction`.
pub(crate) fn listed_with(conjunction: &str, items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        _ => items.concat(),
    }
}

/// A name without its case, spaces and punctuation.
pub(crate) fn simplify(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether `name` fits `pattern`, in which `*` stands for any run of characters. Case is ignored.
pub(crate) fn fits(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.trim().to_ascii_lowercase(), name.trim().to_ascii_lowercase());
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail));
    let found = |between| {
        middle.split('*').try_fold(between, |rest: &str, part| Some(rest.split_once(part)?.1))
    };
    between.and_then(found).is_some()
}

/// Where `name` stands among the `known` names of `what`: as it is written, or else in any case.
pub(crate) fn find_name<'a>(
    what: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize> {
    let exact = known.clone().position(|other| other == name);
    let loose = || known.clone().position(|other| other.eq_ignore_ascii_case(name));
    exact.or_else(loose).ok_or_else(|| Error::unknown(what, name, known.clone()))
}

/// Adds `alike` warnings. Many become one line, with a count of `what` they are and the first few.
pub(crate) fn warn_of_all(warnings: &mut Vec<String>, mut alike: Vec<String>, what: &str) {
    const SHOWN: usize = 3;
    if alike.len() <= SHOWN {
        return warnings.append(&mut alike);
    }
    let first: Vec<String> = alike[..SHOWN].iter().map(|text| text.replace("\n  ", "; ")).collect();
    warnings.push(format!("{} {what}, such as: {}", alike.len(), first.join(" | ")));
}
