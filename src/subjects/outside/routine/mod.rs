//! Tests a routine of an automata library against the operation on languages that it computes.
//!
//! A routine takes one or two *operands*, which are automata or regular expressions. Its
//! [`Operation`] says what the right result is: a language, such as the union of the operands', or
//! for a *question*, such as emptiness, yes or no. The routine is a Rust closure or a *command*,
//! which is a user's program that is sent the operands as JSON.
//!
//! This file has the type [`Routine`] and the methods that configure it. [`builder`] is how a
//! search uses a routine, and [`draw`] draws its operands. [`features`] says what those may have,
//! such as ε-moves.

mod builder;
mod draw;
mod features;

use std::sync::Arc;

use super::command::CommandConstruction;
use super::response::Response;
use crate::check::{AnySubject, Builder};
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::text::excerpt;
use crate::model::{
    Automaton, AutomatonError, ClaimedShape, Document, Kind, Nfa, NfaExtensions, Operand, Operands,
    Operation,
};
pub(crate) use features::OperandFeatures;

/// A routine of an automata library, such as its union, its complement or its minimizer.
///
/// A search draws its operands, proves each answer right on all words or finds a wrong one, and
/// shrinks the operands. This reverse forgets to turn its ε-moves round:
///
/// ```
/// use hennie::{Nfa, Operation, Routine, Search};
///
/// let reverse = Routine::new("reverse", Operation::Reverse, |operands: &[Nfa]| {
///     let mut nfa = operands[0].clone();
///     std::mem::swap(&mut nfa.initial, &mut nfa.finals);
///     for (from, _, to) in nfa.moves.iter_mut().filter(|(_, letter, _)| letter.is_some()) {
///         std::mem::swap(from, to);
///     }
///     nfa
/// });
/// Search::over([reverse.clone().into()]).automata(100).run()?.assert_holds();
///
/// let findings = Search::over([reverse.epsilon_moves().into()]).run()?;
/// assert_eq!(findings.counterexamples()[0].case().input.states(), 2);
/// # Ok::<(), hennie::BuildError>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Routine<'a> {
    /// The routine's name and the kind of its operands. [`Builder::profile`] adds to this whatever
    /// depends on the operation and the features.
    base_profile: Profile,
    operation: Operation,
    /// What the user has allowed the operands to have. Each feature applies only to some kinds and
    /// operations, so most code wants [`Routine::features`].
    requested_features: OperandFeatures,
    /// Whether the routine takes 2NFAs that the user gives it, although only 1NFAs are drawn for
    /// it.
    also_takes_2nfas: bool,
    /// What is claimed of every automaton that the routine returns, such as that it is minimal.
    claimed_shapes: Vec<ClaimedShape>,
    call: Arc<RoutineFn<'a>>,
}

/// Calls the user's closure or command on some operands, and converts its result for the checks.
type RoutineFn<'a> = dyn Fn(&Operands) -> Result<Built, BuildError> + Send + Sync + 'a;

impl<'a> Routine<'a> {
    /// A routine that gets 1NFAs, and may answer with any [`Nfa`]. The letters of the answer are
    /// matched with those of the operands by name.
    pub fn new(
        name: &str,
        operation: Operation,
        routine: impl Fn(&[Nfa]) -> Nfa + Send + Sync + 'a,
    ) -> Self {
        Routine::of(name, Kind::OneWay, operation, move |operands| Ok(routine(operands.automata())))
    }

    /// A routine that gets operands of any `kind`, and gives any [`Response`]. It may also
    /// [skip](BuildError::Skipped) an input, or report an error. This simplifier of expressions
    /// wrongly takes `(x+)?` for `x?`:
    ///
    /// ```
    /// use hennie::Expression::{Maybe, Plus};
    /// use hennie::{Kind, Operation, Routine, Search};
    ///
    /// let simplify = Routine::of("simplify", Kind::Regex, Operation::Identity, |operands| {
    ///     let given = operands.expressions()[0];
    ///     if let Maybe(part) = given && let Plus(inner) = &**part {
    ///         return Ok(Maybe(inner.clone()));
    ///     }
    ///     Ok(given.clone())
    /// });
    /// let findings = Search::over([simplify.into()]).run()?;
    /// let operands = findings.counterexamples()[0].case().input.as_operands().unwrap();
    /// assert_eq!(operands.expressions()[0].to_string(), "(a+)?");
    /// # Ok::<(), hennie::BuildError>(())
    /// ```
    pub fn of<R: Into<Response>>(
        name: &str,
        kind: Kind,
        operation: Operation,
        routine: impl Fn(&Operands) -> Result<R, BuildError> + Send + Sync + 'a,
    ) -> Self {
        let call = Arc::new(move |operands: &Operands| {
            let response: Response = routine(operands)?.into();
            response.into_checked_result(&operands.clone().into())
        });
        Routine::with_defaults(Profile::of_automata(name, kind), operation, call)
    }

    /// The routine that `command` computes. Each line that the command is sent has one operand, or
    /// a JSON array of two.
    ///
    /// A command's *kind* is the kind of input that the user says it takes. The operands are of
    /// that kind if it is `dfa`, `2dfa`, `regex` or `wrdtm`. Otherwise 1NFAs are drawn, and a
    /// command of the kind `2nfa`, which is the default, also takes given 2NFAs. [`Routine::on`]
    /// chooses another kind.
    pub(crate) fn of_command(command: &'a CommandConstruction, operation: Operation) -> Self {
        let call = Arc::new(|operands: &Operands| command.answer(&operands.clone().into()));
        let routine = Routine::with_defaults(Construction::profile(command), operation, call);
        match command.kind() {
            Kind::Deterministic
            | Kind::TwoWayDeterministic
            | Kind::Regex
            | Kind::WeightReducing => routine,
            Kind::OneWay | Kind::Unary => routine.on(Kind::OneWay),
            Kind::TwoWay => Routine { also_takes_2nfas: true, ..routine.on(Kind::OneWay) },
        }
    }

    /// A routine with the plainest operands and no claims.
    fn with_defaults(
        base_profile: Profile,
        operation: Operation,
        call: Arc<RoutineFn<'a>>,
    ) -> Self {
        Routine {
            base_profile,
            operation,
            requested_features: OperandFeatures::default(),
            also_takes_2nfas: false,
            claimed_shapes: Vec::new(),
            call,
        }
    }

    /// Lets the operands have ε-moves.
    pub fn epsilon_moves(mut self) -> Self {
        self.requested_features.extensions.epsilon_moves = true;
        self
    }

    /// Lets the operands have several initial states.
    pub fn initial_states(mut self) -> Self {
        self.requested_features.extensions.initial_states = true;
        self
    }

    /// Lets the two operands have different alphabets. The result is then held to the operation
    /// over the letters of both.
    ///
    /// Each [`Nfa`] numbers its letters by its own `alphabet`, so match them by name. Operands of
    /// your own keep their alphabets. This has no effect on one operand, or on unary automata.
    pub fn two_alphabets(mut self) -> Self {
        self.requested_features.two_alphabets = true;
        self
    }

    /// Lets drawn expressions have ∅, which is an [`Or`](crate::Expression::Or) with no parts.
    /// Those for [`Operation::IsEmpty`] always may.
    pub fn empty_set(mut self) -> Self {
        self.requested_features.empty_set = true;
        self
    }

    /// Lets the operands have these `features`, and no others.
    pub(crate) fn with_features(self, features: OperandFeatures) -> Self {
        Routine { requested_features: features, ..self }
    }

    /// Makes the operands DFAs, partial or complete, which have no ε-moves and one initial state.
    pub fn on_dfas(self) -> Self {
        self.on(Kind::Deterministic)
    }

    /// Makes the operands of this kind. Only 1NFAs have ε-moves or several initial states.
    pub fn on(self, kind: Kind) -> Self {
        // The `identity` tells subjects of one name apart, as the command line of a program does.
        let Profile { name, identity, .. } = self.base_profile;
        let base_profile = Profile { identity, ..Profile::of_automata(&name, kind) };
        Routine { base_profile, also_takes_2nfas: false, ..self }
    }

    /// Claims that every result is deterministic. See [`Built::claiming_determinism`].
    pub fn claiming_determinism(mut self) -> Self {
        self.claimed_shapes.push(ClaimedShape::Deterministic);
        self
    }

    /// Claims that every result is a minimal DFA. See [`Built::claiming_minimality`].
    pub fn claiming_minimality(mut self) -> Self {
        self.claimed_shapes.push(ClaimedShape::Minimal);
        self
    }

    /// Claims that no result has an endless run. See [`Built::claiming_to_halt`].
    pub fn claiming_to_halt(mut self) -> Self {
        self.claimed_shapes.push(ClaimedShape::Halting);
        self
    }

    /// Configures the routine so that it takes the `operands` of a stored counterexample. It gets
    /// their operation and the features that they use. If they are regular expressions, its kind
    /// becomes [`Kind::Regex`].
    pub(crate) fn configured_for(mut self, operands: &Operands) -> Self {
        self.operation = operands.operation();
        self.requested_features = OperandFeatures::of(operands);
        if operands.expressions().is_empty() { self } else { self.on(Kind::Regex) }
    }

    /// Makes an input for the routine from automata or expressions of your own, for
    /// [`Search::given`](crate::Search::given).
    ///
    /// # Errors
    /// If they are not of the routine's form, which is one-way automata, two-way automata or
    /// expressions, or are not as many as its operation takes. Also if an expression has no text
    /// that a library would read as hennie does.
    pub fn operands(&self, automata: &[Document]) -> Result<Operands, BuildError> {
        let Some(operands) = self.collect_operands(automata) else {
            let Profile { name, takes, .. } = self.profile();
            return Err(BuildError::Failed(format!("{name} takes {takes}")));
        };
        let list = operands.as_sent.iter().map(reread_for_sending).collect::<Result<_, _>>()?;
        Ok(operands.with_operands(list).expect("they are still of one kind"))
    }

    /// Puts the automata or expressions in `documents` together as the operands of one call. Gives
    /// `None` if the routine cannot take them.
    fn collect_operands(&self, documents: &[Document]) -> Option<Operands> {
        // The operands of one call are all one-way or all two-way.
        let has_a_2nfa =
            documents.iter().flat_map(Document::as_automaton).any(Automaton::is_two_way);
        let needs_two_way = has_a_2nfa || self.kind().is_two_way();

        let mut list: Vec<Operand> = Vec::new();
        for document in documents {
            match document {
                Document::Automaton(automaton) if needs_two_way => {
                    list.push(automaton.to_two_way().into());
                }
                Document::Automaton(automaton) => list.push(automaton.clone().into()),
                other => list.extend_from_slice(&other.as_operands()?.as_sent),
            }
        }
        let operands = self.input_from(list).ok()?;
        if self.takes_variant_of(&operands.list[0]) { Some(operands) } else { None }
    }

    /// The routine's input with the operands in `list`.
    ///
    /// # Errors
    /// If they are not as many as the operation takes, or not all of one variant.
    fn input_from(&self, list: Vec<Operand>) -> Result<Operands, AutomatonError> {
        let features = self.features();
        let operands = if features.two_alphabets {
            Operands::with_own_alphabets(self.operation, list)?
        } else {
            Operands::of(self.operation, list)?
        };
        // A routine that allows several initial states always gets them as a list in JSON, even if
        // there is just one.
        Ok(operands.with_initial_as_list(features.extensions.initial_states))
    }

    /// Whether the routine takes operands of the same variant as `operand`: one-way automata,
    /// two-way automata or expressions. It does not look at details such as determinism.
    fn takes_variant_of(&self, operand: &Operand) -> bool {
        match operand {
            Operand::OneWay(_) => matches!(self.kind(), Kind::OneWay | Kind::Deterministic),
            Operand::TwoWay(_) => {
                self.kind().is_two_way()
                    || (self.also_takes_2nfas
                        && self.requested_features.extensions == NfaExtensions::NONE)
            }
            Operand::Expression(..) => self.kind() == Kind::Regex,
        }
    }

    /// The kind of the operands that are drawn.
    fn kind(&self) -> Kind {
        self.base_profile.kind.unwrap_or(Kind::OneWay)
    }

    /// The requested features that apply to the routine's kind and operation.
    fn features(&self) -> OperandFeatures {
        self.requested_features.possible_for(self.kind(), self.operation)
    }

    /// The features that drawn operands may have. An expression without ∅ always has a word, so the
    /// question of emptiness needs ∅, whether or not that was requested.
    fn drawn_features(&self) -> OperandFeatures {
        let mut features = self.features();
        features.empty_set |= self.operation == Operation::IsEmpty;
        features
    }
}

/// `operand` with the meaning that it has over the alphabet that it is sent with. That is a new
/// language if it is an expression with a wildcard, and has gained letters.
///
/// # Errors
/// If it is an expression whose text would mean something else to a library.
fn reread_for_sending(operand: &Operand) -> Result<Operand, BuildError> {
    let Some(given) = operand.as_expression() else { return Ok(operand.clone()) };
    match given.over_its_alphabet() {
        Ok(expression) if expression.is_read_alike_by_libraries() => Ok(expression.into()),
        Err(error) if error.is_about_a_limit() => Err(BuildError::Failed(error.to_string())),
        _ => Err(BuildError::Failed(format!(
            "a library would not read the text {} as hennie does. Each letter must be one \
             character other than \\, and one of . [ {{ ^ $ needs a \\ before it",
            excerpt(&given.text)
        ))),
    }
}

impl<'a> From<Routine<'a>> for AnySubject<'a> {
    fn from(routine: Routine<'a>) -> Self {
        AnySubject::of_builder(routine)
    }
}
