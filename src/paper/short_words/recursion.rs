//! A recursive function that decides a word, in a form that a Turing machine can run.
//!
//! The paper's `reachable` and `reachableOneWay` are such functions. A machine has no call stack
//! but the one that it keeps on its tape, so the function cannot call itself in Rust. It says what
//! it wants next instead: to read a symbol, to make an inner call, or to return. The
//! [`StackMachine`](super::stack::StackMachine) does that, and resumes the function with the
//! result.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use crate::model::{FactorName, Scanned};
use crate::paper::polynomial::Poly;

/// A recursive Boolean function on a word w of length m.
///
/// The machine asks [`root`](Self::root) for the outermost call, and [`enter`](Self::enter) how
/// each call begins. A call either returns at once, or returns after one [`read`](Self::read), or
/// makes inner calls. After each inner call, [`resume`](Self::resume) says how its caller goes on.
/// The word is accepted if the outermost call returns `true`.
///
/// A call has no local variables. A loop must recover its variables from the arguments of the inner
/// call that has just returned. Each method must be a pure function of its arguments, since the
/// machine may ask the same thing several times.
pub(crate) trait Recursion: 'static {
    /// The arguments of one call. They are its *activation record*, which the stack holds.
    type Call: Copy + Eq + Hash + Debug + Display;

    /// How many records one cell of the word holds, which is 1 or 2. The m cells must have room for
    /// the deepest stack. If they do not, the machine halts and rejects.
    const RECORDS_PER_CELL: usize;

    /// Each field of a [`Call`](Self::Call), with the most values that it takes. The product of
    /// those numbers bounds the number of different calls.
    const FIELDS: &[SizeFactor];

    /// The function is used only on words that are shorter than this polynomial in n.
    fn length_limit() -> Poly;

    /// The outermost call for a word of length `m`, or the verdict if that needs no call.
    fn root(&self, m: usize) -> CallOrReturn<Self::Call>;

    /// How `call` begins.
    fn enter(&self, call: Self::Call) -> CallStart<Self::Call>;

    /// The result of a `call` that began with [`CallStart::Reads`], if the position that it reads
    /// holds `scanned`.
    fn read(&self, call: Self::Call, scanned: Scanned) -> bool;

    /// How `call` goes on after its `inner` call has returned `result`, on a word of length `m`.
    fn resume(
        &self,
        call: Self::Call,
        inner: Self::Call,
        result: bool,
        m: usize,
    ) -> CallOrReturn<Self::Call>;

    /// The value of each field of `call` as a number, with exactly one for each entry of
    /// [`FIELDS`](Self::FIELDS) and in that order. The checks count the different values.
    fn field_values(call: Self::Call) -> impl IntoIterator<Item = usize>;
}

/// One factor of a machine's declared size: its name in reports, and a function that gives the most
/// values that it takes. It is a function because arithmetic on a [`Poly`] is not `const`.
pub(crate) type SizeFactor = (FactorName, fn() -> Poly);

/// The first thing that a call does, where `C` is the type of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CallStart<C> {
    /// It returns this result at once.
    Returns(bool),
    /// It makes this inner call.
    Calls(C),
    /// It reads the symbol at this position of ⊢w⊣, where ⊢ is at 0, and then returns.
    Reads(usize),
}

/// The next thing that the function does, where `C` is the type of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CallOrReturn<C> {
    /// It returns this result.
    Returns(bool),
    /// It makes this call.
    Calls(C),
}
