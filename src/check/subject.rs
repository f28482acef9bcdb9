//! The public trait for a user's construction whose inputs are not automata.
//!
//! [`Subject`] is the part of the crate's own [`Builder`] that a user must supply. The adapter
//! [`SubjectBuilder`] fills in the rest with the defaults.

use itertools::Itertools;

use super::builder::Builder;
use super::draw::Draw;
use super::input::Input;
use super::reference::Reference;
use crate::cases::generate::Drawn;
use crate::cases::generate::words::{self, DrawnWords};
use crate::construction::{BuildError, Built, Profile};
use crate::model::Claims;

/// Something that builds machines from inputs of its own type, so that a search can test it.
///
/// A search draws an input, builds its machine, and compares the machine's runs with the reference.
/// Several threads use one subject at once. Each method should depend only on its arguments, so
/// that a seed gives the same cases again and a counterexample can be replayed.
///
/// For a construction from automata, implement the smaller [`Construction`](crate::Construction).
/// This trait is for anything else. Here the input is a number k, and the machine must accept the
/// words whose length is a multiple of k. It counts in two bits, so it is wrong from k = 5 on.
///
/// ```
/// use hennie::subject::{Draw, Drawn, Expectation, Input, Reference};
/// use hennie::{AnySubject, BuildError, Built, Claims, Document, Machine, Profile, Run, Search};
/// use hennie::{Step, Subject, Symbol};
///
/// #[derive(Clone)]
/// struct Modulus(usize);
///
/// impl Input for Modulus {
///     fn to_document(&self) -> Document {
///         let alphabet = vec!["a".to_owned()];
///         let size = self.0;
///         Document::custom(&self.0, alphabet, size)
///     }
///     fn from_document(document: &Document) -> Option<Self> {
///         document.custom_value().map(Modulus)
///     }
/// }
///
/// impl Machine for Modulus {
///     type State = usize;
///     type Work = ();
///     fn end_marked(&self) -> bool { false }
///     fn initial(&self) -> usize { 0 }
///     fn is_final(&self, count: usize) -> bool { count == 0 }
///     fn step(&self, count: usize, scanned: Symbol<()>) -> Option<Step<usize, ()>> {
///         let next = (count + 1) % self.0 % 4;
///         (scanned == Symbol::Input(0)).then(|| Step::right(Symbol::Work(()), next))
///     }
/// }
///
/// impl Reference for Modulus {
///     fn expect(&mut self, word: &[usize], _: &Run, claims: Claims, _steps: u64) -> Expectation {
///         Expectation::new(claims).with_verdict(word.len() % self.0 == 0)
///     }
/// }
///
/// struct Multiples;
///
/// impl Subject for Multiples {
///     type Input = Modulus;
///     // The profile has the subject's name, and says in words what its inputs are.
///     fn profile(&self) -> Profile { Profile::of_lemma("multiples", "a modulus") }
///     // `draw.states` is the size of input that the search wants.
///     fn draw(&self, draw: &mut Draw) -> Drawn<Modulus> { Drawn::new(Modulus(draw.states)) }
///     fn build(&self, k: &Modulus) -> Result<Built, BuildError> {
///         Ok(Built::new(k.clone(), Claims::default()))
///     }
///     fn reference(&self, k: &Modulus) -> Box<dyn Reference> { Box::new(k.clone()) }
/// }
///
/// let findings = Search::over([AnySubject::new(Multiples)]).run()?;
/// assert_eq!(findings.counterexamples()[0].case().input.custom_value(), Some(5));
/// # Ok::<(), BuildError>(())
/// ```
pub trait Subject: Send + Sync {
    /// The type of the inputs that the subject builds its machines from.
    type Input: Input;

    /// The subject's name, where it comes from, and how many inputs of what size a search draws by
    /// default.
    fn profile(&self) -> Profile;

    /// Whether the subject can build a machine from `input`. By default it takes every input.
    fn takes(&self, _input: &Self::Input) -> bool {
        true
    }

    /// One random input of the size that `draw` asks for. All chance must come from `draw`.
    ///
    /// The input's machine is run on up to 15 of the shortest words, on a random word of each
    /// length from 4 to 12, and on any [witnesses](Drawn::witnesses), which are words that come
    /// with the input. A witness must have only letters of the input's alphabet, or the search
    /// panics.
    fn draw(&self, draw: &mut Draw) -> Drawn<Self::Input>;

    /// The machine for an input that the subject takes. A panic here or in the machine is a
    /// counterexample.
    ///
    /// # Errors
    /// If there is no machine to check.
    fn build(&self, input: &Self::Input) -> Result<Built, BuildError>;

    /// What the machine for `input` is compared with. It must share no code with that machine.
    fn reference(&self, input: &Self::Input) -> Box<dyn Reference>;
}

/// A user's [`Subject`], seen as a [`Builder`].
pub(super) struct SubjectBuilder<S>(pub S);

impl<S: Subject> Builder for SubjectBuilder<S> {
    type Input = S::Input;

    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn takes(&self, input: &S::Input) -> bool {
        self.0.takes(input)
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<S::Input> {
        self.0.draw(draw)
    }

    /// The default words of a builder, and the input's witnesses too.
    fn words(&self, drawn: &Drawn<S::Input>, draw: &mut Draw, _: Claims) -> DrawnWords {
        let document = drawn.input.to_document();
        let usual = words::short_and_longer(draw.choices, document.alphabet().len());
        for witness in &drawn.witnesses {
            if let Err(why) = document.validate_word(witness) {
                panic!("{} drew a witness that cannot be run: {why}", self.0.profile().name);
            }
        }
        DrawnWords::new(usual.into_iter().chain(drawn.witnesses.clone()).unique().collect())
    }

    fn build(&self, input: &S::Input) -> Result<Built, BuildError> {
        self.0.build(input)
    }

    fn reference(&self, input: &S::Input) -> Box<dyn Reference> {
        self.0.reference(input)
    }
}
