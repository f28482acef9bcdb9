//! What all web pages share: the limit on their size, their style sheet and their script.
//!
//! Every page's template extends `templates/page.html`, which embeds the style sheet and the script
//! so that the page is a single file.

use base64::Engine;
use sha2::{Digest, Sha256};

/// The size that a page may reach by adding players, which let the user step through runs. The
/// players are cut short to fit, so as to keep the page under the 2 MB that
/// `tests/command/pages.rs` allows.
pub(super) const MAX_PAGE_BYTES: usize = 1_950_000;

/// The CSS of every page.
pub(super) const STYLE: &str = include_str!("../../../templates/page.css");

/// The JavaScript of every page, which plays recorded runs back.
pub(super) const SCRIPT: &str = include_str!("../../../templates/player.js");

/// The Content Security Policy of every page.
///
/// A page shows names from the user's files. The policy has the browser fetch nothing, and run no
/// script but [`SCRIPT`], which it recognizes by its hash.
pub(super) fn content_security_policy() -> String {
    // A browser turns each line ending into a line feed before it hashes the script.
    let hash = Sha256::digest(SCRIPT.replace("\r\n", "\n"));
    let hash = base64::engine::general_purpose::STANDARD.encode(hash);
    format!(
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{hash}'"
    )
}
