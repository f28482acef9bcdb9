//! Web pages: a report, and one run to step through. Each is one file that needs no network.
//!
//! The real runner records a [`recording`] of a run, and the page's script only plays it back. A
//! [`player`] is a recording with its controls and the automaton, cut to the bytes that the page can spare.

mod counterexample_view;
mod feature_curve;
mod file_results_page;
mod growth_page;
mod player;
mod plot;
mod recording;
mod report_page;
mod run_page;

use base64::Engine;
use sha2::{Digest, Sha256};

use crate::format::text::{LONGEST_NAME, shortened};
pub(crate) use growth_page::{growth_page, growth_picture};
pub(crate) use report_page::report_page;
pub(crate) use run_page::run_page;

/// A page's players are cut short to keep it under 2 MB.
const PAGE_BYTES: usize = 1_950_000;

const STYLE: &str = include_str!("../../../templates/page.css");
const SCRIPT: &str = include_str!("../../../templates/player.js");

/// A policy under which no script runs but ours, and nothing is fetched.
fn content_security_policy() -> String {
    // A browser hashes the script after it has made every line end a line feed.
    let hash = Sha256::digest(SCRIPT.replace("\r\n", "\n"));
    let hash = base64::engine::general_purpose::STANDARD.encode(hash);
    format!(
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{hash}'"
    )
}
