//! How a [`Fuzzer`](crate::fuzz::Fuzzer) mutates its inputs, and shrinks those that fail. Here an
//! *input* is libFuzzer's word for the bytes that stand for one case.
//!
//! What it may spend on the check of one input is in [`Budget::FUZZ`](super::Budget::FUZZ).

use std::time::Duration;

/// How many mutations of one input are tried, to find one whose run is expected to stay within the
/// fuzzer's budget. The last is taken whatever it is expected to cost, so that the fuzzer never
/// stalls.
pub const MUTATIONS_TRIED: u32 = 12;

/// How many failing inputs one fuzzing process shrinks and archives for each fault. A fuzzer meets
/// the same fault again and again, so later inputs are only counted. Two failures count as the same
/// fault if they have the same subject, the same property and, for panics, the same place.
pub const SHRUNK_PER_FAULT: u32 = 3;

/// The most time for shrinking one failing input. Fuzzing stands still meanwhile.
pub const FUZZER_SHRINK_TIME: Duration = Duration::from_secs(20);
