//! The `version` field of hennie's JSON files.

use serde::{Deserialize, Serialize};

/// The value of a `version` field. It is written as 1, and any other number is refused on reading.
///
/// It holds no data, since there is only one version. Its `Default` lets a file leave the field
/// out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u64", into = "u64")]
pub(crate) struct Version;

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(number: u64) -> Result<Self, String> {
        if number == 1 {
            Ok(Version)
        } else {
            Err(format!("version {number} is not known; this hennie reads version 1"))
        }
    }
}

impl From<Version> for u64 {
    fn from(_: Version) -> u64 {
        1
    }
}
