//! The one way into the stages, for the command line and for Python.

use std::path::PathBuf;

use super::console::Output;
use super::context::{self, Context};
use super::options::Common;
use super::settings::Settings;
use super::stages;
use super::unused::GivenFlags;
use crate::{Error, Result};

/// A command, with its settings and those of its flags that no study file has.
#[derive(Default)]
pub struct Invocation {
    pub given: GivenFlags,
    pub settings: Settings,
    pub tables: Option<PathBuf>,
    pub mps: Option<PathBuf>,
    pub validate: stages::validate::Flags,
    pub sweep_tables: bool,
}

impl Invocation {
    /// Warns of flags that have no use, and loads the study if the command has one.
    pub fn open(&mut self, common: &Common) -> Result<Option<Context>> {
        if self.given.command == "update-elements" {
            self.given.warn_without_study();
            return Ok(None);
        } else if self.tables.is_some() {
            self.given.warn_in_site(&context::given(common, self.settings.clone())?);
            return Ok(None);
        }
        let context = Context::open(&self.given.command, common, self.settings.clone())?;
        self.given.warn(&context).map(|()| Some(context))
    }

    /// Runs the command on the `context` that [`Invocation::open`] gave.
    pub fn answer(self, common: &Common, context: Option<&Context>) -> Result<Output> {
        let mps = self.mps.as_deref();
        let Some(context) = context else {
            return match &self.tables {
                Some(tables) => stages::site::command_on_tables(common, self.settings, tables, mps),
                None => stages::update_elements::command(common, self.settings),
            };
        };
        match self.given.command.as_str() {
            "propagate" => stages::propagate::command(context),
            "access" => stages::access::command(context),
            "coverage" => stages::coverage::command(context),
            "hindcast" => stages::hindcast::command(context),
            "segment" => stages::segment::command(context),
            "site" => stages::site::command(context, mps),
            "trade" => stages::trade::command(context),
            "design" => stages::design::command(context),
            "plan" => stages::plan::command(context),
            "system" => stages::system::command(context),
            "compare" => stages::compare::command(context),
            "validate" => stages::validate::command(context, &self.validate),
            "report" => stages::run::report(context),
            "run" => stages::run::command(context, self.sweep_tables),
            other => Err(Error::input(format!("there is no stage {other:?}"))),
        }
    }
}
