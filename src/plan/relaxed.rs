//! A request with some of its limits relaxed, in words and as flags.

use super::origin::Origin;
use super::request::Request;
use crate::access::Lighting;

#[derive(Clone)]
pub(super) struct RelaxedRequest {
    pub request: Request,
    pub inclination_deg: Option<f64>,
    pub words: Vec<String>,
    pub flags: Vec<String>,
}

impl RelaxedRequest {
    pub fn and(&self, words: String, flags: String, change: impl FnOnce(&mut Request)) -> Self {
        let mut relaxed = self.clone();
        change(&mut relaxed.request);
        relaxed.words.push(words);
        relaxed.flags.push(flags);
        relaxed
    }

    pub fn with_days(&self, days: u32) -> Self {
        let words = format!("it can be kept up for {days} days");
        self.and(words, format!("--collect-days {days}"), |request| request.collect_days = days)
    }

    pub fn with_one_pass(&self) -> Option<Self> {
        let flags = format!("--passes 1 --collect-days {}", self.request.collect_days);
        (self.request.passes == 2)
            .then(|| self.and("one pass a day".to_owned(), flags, |request| request.passes = 1))
    }

    pub fn with_any_lighting(&self) -> Option<Self> {
        let relaxed = || {
            self.and("any lighting".to_owned(), "--lighting any".to_owned(), |request| {
                request.lighting = Lighting::Any
            })
        };
        (self.request.lighting != Lighting::Any).then(relaxed)
    }

    pub fn with_either_heading(&self) -> Option<Self> {
        let (words, flag) = ("either heading".to_owned(), "--heading any".to_owned());
        self.request.heading.map(|_| self.and(words, flag, |request| request.heading = None))
    }

    pub fn with_inclination(&self, words: String, inclination_deg: f64) -> Self {
        Self { inclination_deg: Some(inclination_deg), ..self.and(words, String::new(), |_| {}) }
    }

    pub fn say(&self, origin: &Origin) -> String {
        let mut flags: Vec<String> =
            self.flags.iter().filter(|flag| !flag.is_empty()).cloned().collect();
        if let (Some(inclination_deg), Origin::Designed(_)) = (self.inclination_deg, origin) {
            flags.push(format!("--inclination {inclination_deg}"));
        }
        let words = self.words.join(" with ");
        let verb = if words.starts_with("it can") { "" } else { " works" };
        let flags =
            if flags.is_empty() { String::new() } else { format!(" ({})", flags.join(" ")) };
        format!("{words}{verb}{flags}")
    }
}
