//! `init`: the built-in study and its data, as files to edit.

use std::path::Path;

use crate::pipeline::Output;
use crate::pipeline::settings::BUILTIN_STUDY;
use crate::study::builtin;
use crate::tables::Pending;
use crate::{Error, Result};

pub fn command(folder: &Path) -> Result<Output> {
    let mut study = BUILTIN_STUDY.to_owned();
    let mut files = Vec::new();
    for data in builtin::DATA {
        let reference = format!("\"{}{}\"", builtin::PREFIX, data.name);
        if study.contains(&reference) {
            study = study.replace(&reference, &format!("\"{}\"", data.file));
            files.push((folder.join(data.file), data.content));
        }
    }
    let config = folder.join("study.toml");
    files.push((config.clone(), &study));
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.exists()) {
        return Err(Error::input("it already exists, and init overwrites nothing")
            .at(taken.display())
            .hint("choose another folder"));
    }
    std::fs::create_dir_all(folder).map_err(|cause| Error::io(folder, cause))?;
    files.iter().try_for_each(|(path, content)| Pending::replace(path, content.as_bytes()))?;
    let paths: Vec<_> = files.iter().map(|(path, _)| path.display().to_string()).collect();
    let text = format!(
        "Wrote {}.\nEdit them, then: blastoff run --config {}",
        paths.join(", "),
        config.display()
    );
    Ok(Output::new(&serde_json::json!({"files": paths}), text))
}
