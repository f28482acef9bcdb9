//! Writing a long list without first collecting it, which for a table of millions of rows would
//! take as much memory again.

use serde::{Serialize, Serializer};

/// Serializes as the list of the items that its closure yields.
///
/// It holds a closure that makes the iterator, and not the iterator itself, because serde gives
/// `serialize` only a shared reference.
pub(crate) struct LazyList<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for LazyList<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let LazyList(make_items) = self;
        serializer.collect_seq(make_items())
    }
}
