//! Turning a construction's panic into a failure that says where it happened.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::property::{Failure, Property};

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
    /// The file and the line of the last guarded panic, which its payload does not hold.
    static PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

const PANIC_AT: &str = "a panic at ";

/// Runs `work`. A panic in it prints nothing and becomes the error. Other panics print as before.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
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
        let what = PLACE.take().map_or("a panic".to_owned(), |place| format!("{PANIC_AT}{place}"));
        Failure::new(
            Property::Panic,
            "no panic",
            format!("{what}: {}", message.unwrap_or("no message")),
        )
    })
}

impl Failure {
    /// What tells one fault from another: the property, and for a panic its place in the source.
    pub(crate) fn fault(&self) -> (Property, Option<&str>) {
        let place = self.observed.strip_prefix(PANIC_AT).and_then(|rest| rest.split(": ").next());
        (self.property, place)
    }
}
