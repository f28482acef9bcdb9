//! Puts a construction of your own on trial: `cargo run --release --example powerset`.
//!
//! In a crate of your own, `main` would be a test, and `Cargo.toml` would have these lines to make it fast:
//!
//! ```toml
//! [profile.dev.package.hennie]
//! opt-level = 2
//! ```

mod construction;

use construction::Powerset;
use hennie::{BuildError, Search};

fn main() -> Result<(), BuildError> {
    let findings = Search::new(&Powerset).max_states(8).run()?;
    findings.assert_holds();
    println!("powerset holds on {} cases", findings.cases());
    Ok(())
}
