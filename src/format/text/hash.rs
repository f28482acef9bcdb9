//! A short hash, for naming something such as a file after its content.

use sha2::{Digest, Sha256};

/// How many bytes of the SHA-256 hash a digest keeps. Each makes two hexadecimal digits.
const DIGEST_BYTES: usize = 8;

/// Returns sixteen hexadecimal digits that stand for `bytes` in a name.
pub(crate) fn digest(bytes: &[u8]) -> String {
    let hash = Sha256::digest(bytes);
    hash.iter().take(DIGEST_BYTES).map(|byte| format!("{byte:02x}")).collect()
}
