//! Turning a panic of the code under test into a failure that says where it happened.
//!
//! `catch_unwind` alone is not enough. It gives the panic's message but not its place in the
//! source, and the standard panic hook would still print each panic. So the first call installs a
//! hook for the whole process. On a thread that is inside [`catch_panic`], that hook notes the
//! place and prints nothing. On any other thread it calls the hook that was there before.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::failure::{Failure, Fault};
use super::property::Property;

thread_local! {
    /// Whether this thread is inside a call of [`catch_panic`].
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    /// The place in the source of the panic that is being caught. The hook puts it here.
    static PLACE_OF_PANIC: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `work`. A panic in it prints nothing, and becomes a failure of [`Property::Panic`]. Calls
/// may be nested.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    install_hook_once();

    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);

    result.map_err(|payload| {
        let fault = Fault::Panic { place: PLACE_OF_PANIC.take() };
        let mut failure = Failure::of_fault(Property::Panic, fault);
        // `observed` is the text that says what happened. So far it is "a panic", with its place if
        // that is known.
        failure.observed += &format!(": {}", message_of(&*payload));
        failure
    })
}

fn install_hook_once() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let previous_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if IS_CATCHING.get() {
                PLACE_OF_PANIC.set(info.location().map(ToString::to_string));
            } else {
                previous_hook(info);
            }
        }));
    });
}

/// The text of a panic. `panic!` gives a `&str` for a plain literal, and otherwise a `String`.
fn message_of(payload: &(dyn Any + Send)) -> &str {
    if let Some(message) = payload.downcast_ref::<&str>() {
        message
    } else if let Some(message) = payload.downcast_ref::<String>() {
        message
    } else {
        "no message"
    }
}
