//! The few calls into HiGHS that its safe wrapper lacks. All of the crate's `unsafe` is here.
#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int, c_void};
use std::path::Path;

use highs::{Model, RowProblem, Sense, SolvedModel};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use crate::monitor::Stop;
use crate::{Error, Result};

/// `kHighsCallbackMipInterrupt` in HiGHS's C interface.
const MIP_INTERRUPT: c_int = 6;

/// Keeps HiGHS on this thread. Left alone, it starts a pool for each thread that calls it.
///
/// A thread's first solve fixes the size of its pool, and a later one that asks for another size
/// fails. So an empty model asks first: if the calling program has used HiGHS on this thread
/// already, its pool is kept.
pub(crate) fn keep_on_this_thread(mut model: Model) -> Model {
    thread_local!(static HAS_POOL_OF_ONE: bool = ask_for_pool_of_one());
    // Without a count, HiGHS reads the processor's layout from the system for every solve, which
    // takes longer than a small LP does.
    if HAS_POOL_OF_ONE.with(bool::clone) {
        model.set_option("threads", 1);
    }
    model
}

fn ask_for_pool_of_one() -> bool {
    RowProblem::default().try_optimise(Sense::Minimise).is_ok_and(|mut empty| {
        empty.set_option("threads", 1);
        empty.try_solve().is_ok()
    })
}

/// The model that minimises `lp`, to be solved on this thread.
pub(crate) fn minimising(lp: RowProblem) -> Result<Model> {
    lp.try_optimise(Sense::Minimise).map(keep_on_this_thread).map_err(failure)
}

/// Solves the model, giving up when `stop` is due.
pub(crate) fn solve(mut model: Model, stop: &Stop) -> Result<SolvedModel> {
    unsafe extern "C" fn poll(
        _: c_int,
        _: *const c_char,
        _: *const HighsCallbackDataOut,
        reply: *mut HighsCallbackDataIn,
        stop: *mut c_void,
    ) {
        // SAFETY: `stop` is the reference registered below, and HiGHS owns `reply` for this call.
        unsafe {
            if let Some(reply) = reply.as_mut() {
                reply.user_interrupt = (*stop.cast::<Stop>()).is_due().into();
            }
        }
    }
    if let Some(seconds) = stop.remaining_s() {
        model.set_option("time_limit", seconds);
    }
    // SAFETY: the model is live, and the callback is stopped before `stop` can go out of scope.
    unsafe {
        let data = std::ptr::from_ref(stop).cast_mut().cast();
        highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(poll), data);
        highs_sys::Highs_startCallback(model.as_mut_ptr(), MIP_INTERRUPT);
        let mut solved = model.try_solve().map_err(failure)?;
        highs_sys::Highs_stopCallback(solved.as_mut_ptr(), MIP_INTERRUPT);
        Ok(solved)
    }
}

/// Writes the model to a path that ends in `.mps`.
pub(crate) fn write_mps(model: &mut Model, path: &Path) -> Result<()> {
    let name = CString::new(path.as_os_str().as_encoded_bytes()).map_err(|e| Error::io(path, e))?;
    // SAFETY: the model is live, and the name ends in a NUL and outlives the call.
    match unsafe { highs_sys::Highs_writeModel(model.as_mut_ptr(), name.as_ptr()) } {
        highs_sys::STATUS_ERROR => Err(Error::io(path, "HiGHS could not write the model")),
        _ => Ok(()),
    }
}

/// Any status of HiGHS that was not the one hoped for.
pub(crate) fn failure(status: impl std::fmt::Debug) -> Error {
    Error::solver(format!("HiGHS failed with status {status:?}"))
}
