//! Options that several subcommands share, and small helpers for applying options.
//!
//! | file | its job |
//! |---|---|
//! | [`common`] | It has [`CommonOptions`], which a subcommand gets beside its own arguments. |
//! | [`reading`] | It reads a file, perhaps within `--time`, and prints any notes for the user. |
//! | [`words`] | It has `--words`, and parses the words that the user gives. |
//! | [`claims`] | It has `--claim`. |
//! | [`parsers`] | It parses the values of options: subjects, kinds, counts and durations. |

mod claims;
mod common;
mod parsers;
mod reading;
mod words;

use std::num::NonZeroUsize;

use crate::model::Runner;
use crate::search::Search;

pub(super) use claims::ClaimOptions;
pub(super) use common::CommonOptions;
pub(super) use parsers::{
    MOST_STATES_OR_LETTERS, SubjectParser, count_parser, jobs_parser, kind_parser, parse_duration,
};
pub(super) use reading::{parse_and_print_notes, read_in_time};
pub(super) use words::WordFileOption;

const BYTES_PER_MEBIBYTE: usize = 1 << 20;

/// The default of `--memory` for `run`, `verify` and `campaign`, where that option bounds the cache
/// of a machine's steps.
pub(super) const DEFAULT_RUNNER_MEBIBYTES: usize = Runner::MEMORY / BYTES_PER_MEBIBYTE;

/// The default of `--memory` for `prove`. The help of that option gives the same number.
pub(super) const DEFAULT_PROOF_MEBIBYTES: usize = 1024;

/// The default of `--archive` for `verify` and `prove`.
pub(super) const DEFAULT_ARCHIVE: &str = "counterexamples";

/// The number of workers, where `jobs` is the value of `--jobs`.
pub(super) fn jobs_or_all_cores(jobs: Option<u16>) -> usize {
    match jobs {
        Some(jobs) => usize::from(jobs),
        None => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
    }
}

/// Passes an option's `value` to the builder method `set`, if the user gave the option. Otherwise
/// `search` keeps its default.
pub(super) fn set_if_given<'a, T>(
    search: Search<'a>,
    value: Option<T>,
    set: fn(Search<'a>, T) -> Search<'a>,
) -> Search<'a> {
    match value {
        Some(value) => set(search, value),
        None => search,
    }
}

/// Converts the value of a `--memory` option to the bytes that the library counts in.
pub(super) fn mebibytes_to_bytes(mebibytes: usize) -> usize {
    mebibytes.saturating_mul(BYTES_PER_MEBIBYTE)
}
