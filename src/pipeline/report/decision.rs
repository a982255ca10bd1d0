//! One answer in plain words, as the report and the terminal show it.

use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Decision {
    pub question: &'static str,
    pub answer: String,
    pub detail: String,
    pub confidence: String,
}

impl std::fmt::Display for Decision {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { question, answer, detail, confidence } = self;
        writeln!(out, "{question}\n  {answer}. {detail}\n  How sure: {confidence}")
    }
}
