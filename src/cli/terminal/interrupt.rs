//! Turning Ctrl-C and SIGTERM into a flag, so that a search or a shrinker can stop in good order
//! and still report what it has.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use signal_hook::consts::{SIGINT, SIGTERM};

/// The exit status of a process that a second Ctrl-C ends. As in a shell, it is 128 plus the number
/// of SIGINT.
const STATUS_AFTER_SIGINT: i32 = 130;

/// Installs the signal handlers, and returns the flag that they set. Later calls return the same
/// flag.
///
/// After this call, Ctrl-C and SIGTERM only set the flag, so the caller must poll it. A Ctrl-C that
/// comes when the flag is already set ends the process at once.
pub(crate) fn catch_interrupts() -> Arc<AtomicBool> {
    static IS_INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    Arc::clone(IS_INTERRUPTED.get_or_init(install_handlers))
}

/// Makes the flag and registers its handlers. Errors are ignored: where a handler cannot be set,
/// the signal keeps its default effect.
fn install_handlers() -> Arc<AtomicBool> {
    let flag = Arc::default();
    // Handlers run in the order of their registration. The handler that ends the process comes
    // first, so that on the first Ctrl-C it still finds the flag unset.
    let _ = signal_hook::flag::register_conditional_shutdown(
        SIGINT,
        STATUS_AFTER_SIGINT,
        Arc::clone(&flag),
    );
    for signal in [SIGINT, SIGTERM] {
        let _ = signal_hook::flag::register(signal, Arc::clone(&flag));
    }
    flag
}
