//! How a subject refuses an input or an option that does not suit it.
//!
//! The refusal is an error in the request, and says nothing against the subject.

/// Why a subject cannot do what was asked.
///
/// It displays as the rest of a sentence, and the caller puts the subject's name in front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum UnsupportedRequest {
    /// The input is of the wrong type. The text describes the inputs that the subject takes.
    #[error("takes {0}")]
    WrongInputType(&'static str),
    /// The user gave inputs, and the subject takes none of them. The text describes what it takes.
    #[error("takes {0}, and none was given")]
    NoneGiven(&'static str),
    /// The subject has no way to list its inputs for an exhaustive search.
    #[error("takes inputs that hennie cannot list; leave out --exhaustive to draw them")]
    NotEnumerated,
    /// The subject has too many inputs with the requested numbers of states and letters for an
    /// exhaustive search to go through.
    #[error("has too many inputs of this size to go through")]
    TooMany,
    /// More than one letter was asked for, and the subject's automata are unary.
    #[error("is tried on one letter")]
    OneLetter,
    /// `--letters` asks for more letters than `--max-letters` allows.
    #[error("cannot be tried on more --letters than --max-letters")]
    OverMaxLetters,
    /// The user added a claim, and the subject is a step of a proof.
    #[error("is a step of a proof, and has no whole runs to hold to a claim")]
    NoClaims,
    /// The subject is of the kind `wrdtm`, but its type takes automata.
    #[error("is of the kind wrdtm, and only a `MachineRoutine` can take machines")]
    NoMachines,
    /// `--symbol`, which picks σ, was given to a subject other than Lemma 3's table update.
    #[error("takes no --symbol, which is only for the table update")]
    NoSymbol,
    /// `--symbol` names neither a letter of the input automaton nor ⊣.
    #[error("needs a --symbol that is one of the automaton's letters, or ⊣")]
    UnknownSymbol,
    /// `--letters` was given, and the subject's inputs are not automata.
    #[error("takes no automata, and so no --letters")]
    NoLetters,
    /// More letters were asked for than the 52 of `a` to `z` and `A` to `Z`, and the subject's
    /// inputs are regular expressions.
    #[error("is tried on at most 52 letters, which are those of ASCII")]
    AsciiLetters,
    /// The subject has been narrowed to inputs with this many letters, and the input has another
    /// number.
    #[error("is held to alphabets of size {0}, and got an input with another")]
    OtherAlphabetSize(usize),
}
