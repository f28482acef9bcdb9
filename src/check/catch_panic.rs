//! Turning a construction's panic into a failure that says where it happened.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::failure::{Failure, Fault};
use super::property::Property;

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
    /// The file and the line of the last guarded panic, which its payload does not hold.
    static PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `work`. A panic in it prints nothing and becomes the error. Other panics print as before.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| match GUARDED.get() {
            true => PLACE.set(info.location().map(ToString::to_string)),
            false => previous(info),
        }));
    });
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    GUARDED.set(outer);
    result.map_err(|payload| {
        let owned = || payload.downcast_ref::<String>().map(String::as_str);
        let message = payload.downcast_ref::<&str>().copied().or_else(owned);
        let mut failure = Failure::of_fault(Property::Panic, Fault::Panic { place: PLACE.take() });
        failure.observed += &format!(": {}", message.unwrap_or("no message"));
        failure
    })
}
