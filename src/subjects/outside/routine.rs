//! A library's routine on trial: it takes one or two automata, and is held to an operation on their languages.

use std::ops::Range;
use std::sync::Arc;

use itertools::{Itertools, chain};

use super::draw::draw_operands;
use super::{CommandConstruction, Response};
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Choices, CostlyCase, Drawn, costly, hard, operands};
use crate::check::{
    AnySubject, Builder, Draw, Enumeration, EnumerationSize, Reference, UnsupportedRequest,
};
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::Limits;
use crate::model::{
    Automaton, Case, ClaimedShape, Claims, Document, Kind, Nfa, NfaExtensions, Operand, Operands,
    Operation,
};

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
    profile: Profile,
    operation: Operation,
    forms: NfaExtensions,
    /// Whether it takes the two-way operands that it is given, though it draws one-way ones.
    also_takes_2nfas: bool,
    shapes: Vec<ClaimedShape>,
    answer: Arc<RoutineFn<'a>>,
}

type RoutineFn<'a> = dyn Fn(&Operands) -> Result<Built, BuildError> + Send + Sync + 'a;

impl<'a> Routine<'a> {
    /// `routine` gets 1NFAs, and may answer with any [`Nfa`]. Letters are matched by name.
    pub fn new(
        name: &str,
        operation: Operation,
        routine: impl Fn(&[Nfa]) -> Nfa + Send + Sync + 'a,
    ) -> Self {
        Routine::of(name, Kind::OneWay, operation, move |operands| Ok(routine(operands.automata())))
    }

    /// `routine` gets operands of any `kind`, and gives any [`Response`]. It may also
    /// [skip](BuildError::Skipped) an input, or report an error. This simplifier of expressions takes
    /// `(x+)?` for `x?`:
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
        let answer = move |operands: &Operands| {
            let input = &operands.clone().into();
            let result = routine(operands)?.into().into_built(input)?;
            super::response::check_result_fits_input(&result, input)?;
            Ok(result)
        };
        Routine::with(Profile::of_automata(name, kind), operation, Arc::new(answer))
    }

    /// `command` gets one operand to a line, or a JSON array of two. They are of its kind if that is
    /// `dfa`, `2dfa` or `regex`, and else 1NFAs. [`Routine::on`] chooses another kind.
    pub(crate) fn of_command(command: &'a CommandConstruction, operation: Operation) -> Self {
        let answer = Arc::new(|operands: &Operands| command.answer(&operands.clone().into()));
        let routine = Routine::with(Construction::profile(command), operation, answer);
        match command.kind() {
            Kind::Deterministic | Kind::TwoWayDeterministic | Kind::Regex => routine,
            kind => Routine { also_takes_2nfas: kind == Kind::TwoWay, ..routine.on(Kind::OneWay) },
        }
    }

    fn with(profile: Profile, operation: Operation, answer: Arc<RoutineFn<'a>>) -> Self {
        Routine {
            profile,
            operation,
            forms: NfaExtensions::NONE,
            also_takes_2nfas: false,
            shapes: Vec::new(),
            answer,
        }
    }

    /// Its operands may have ε-moves.
    pub fn epsilon_moves(mut self) -> Self {
        self.forms.epsilon_moves = true;
        self
    }

    /// Its operands may have several initial states.
    pub fn initial_states(mut self) -> Self {
        self.forms.initial_states = true;
        self
    }

    /// Its operands are DFAs, partial or complete, and so have no ε-moves and one initial state.
    pub fn on_dfas(self) -> Self {
        self.on(Kind::Deterministic)
    }

    /// Its operands are of this kind. Only 1NFAs have ε-moves or several initial states.
    pub fn on(self, kind: Kind) -> Self {
        let Profile { name, identity, .. } = self.profile;
        let profile = Profile { identity, ..Profile::of_automata(&name, kind) };
        Routine { profile, also_takes_2nfas: false, ..self }
    }

    /// See [`Built::claiming_determinism`].
    pub fn claiming_determinism(mut self) -> Self {
        self.shapes.push(ClaimedShape::Deterministic);
        self
    }

    /// See [`Built::claiming_minimality`].
    pub fn claiming_minimality(mut self) -> Self {
        self.shapes.push(ClaimedShape::Minimal);
        self
    }

    /// See [`Built::claiming_to_halt`].
    pub fn claiming_to_halt(mut self) -> Self {
        self.shapes.push(ClaimedShape::Halting);
        self
    }

    /// The same routine, for the operation and the forms of stored `operands`.
    pub(crate) fn configured_for(self, operands: &Operands) -> Self {
        let (epsilon_moves, initial_states) =
            (operands.has_epsilon_moves(), operands.lists_initial);
        let forms = NfaExtensions { epsilon_moves, initial_states };
        let routine = if operands.expressions().is_empty() { self } else { self.on(Kind::Regex) };
        Routine { operation: operands.operation(), forms, ..routine }
    }

    /// Automata or expressions of your own as its input, for [`Search::given`](crate::Search::given).
    ///
    /// # Errors
    /// If they are not of its kind, or not as many as the operation takes.
    pub fn operands(&self, automata: &[Document]) -> Result<Operands, BuildError> {
        let has_a_2nfa =
            automata.iter().flat_map(Document::as_automaton).any(Automaton::is_two_way);
        let list = |document: &Document| match document {
            Document::Automaton(one) if has_a_2nfa || self.kind().is_two_way() => {
                Some(vec![one.to_two_way().into()])
            }
            Document::Automaton(one) => Some(vec![one.clone().into()]),
            other => other.as_operands().map(|operands| operands.list.to_vec()),
        };
        let all: Option<Vec<_>> = automata.iter().map(list).collect();
        let operands = all.and_then(|all| Operands::of(self.operation, all.concat()).ok());
        let operands = operands.filter(|operands| self.has_its_form(&operands.list[0]));
        let Profile { name, takes, .. } = self.profile();
        let operands =
            operands.ok_or_else(|| BuildError::Failed(format!("{name} takes {takes}")))?;
        Ok(operands.with_initial_as_list(self.forms().initial_states))
    }

    fn has_its_form(&self, operand: &Operand) -> bool {
        match operand {
            Operand::OneWay(_) => matches!(self.kind(), Kind::OneWay | Kind::Deterministic),
            Operand::TwoWay(_) => {
                self.kind().is_two_way()
                    || (self.also_takes_2nfas && self.forms == NfaExtensions::NONE)
            }
            Operand::Expression(..) => self.kind() == Kind::Regex,
        }
    }

    fn kind(&self) -> Kind {
        self.profile.kind.unwrap_or(Kind::OneWay)
    }

    fn forms(&self) -> NfaExtensions {
        if self.kind() == Kind::OneWay { self.forms } else { NfaExtensions::NONE }
    }

    fn assemble(&self, list: Vec<Operand>) -> Operands {
        let operands = Operands::of(self.operation, list).expect("what is drawn is whole");
        operands.with_initial_as_list(self.forms().initial_states)
    }
}

impl<'a> From<Routine<'a>> for AnySubject<'a> {
    fn from(routine: Routine<'a>) -> Self {
        AnySubject::of_builder(routine)
    }
}

impl Builder for Routine<'_> {
    type Input = Operands;

    fn profile(&self) -> Profile {
        let NfaExtensions { epsilon_moves, initial_states } = self.forms();
        let options = [(epsilon_moves, " --epsilon-moves"), (initial_states, " --initial-states")];
        let options: String =
            options.into_iter().filter_map(|(is_on, name)| is_on.then_some(name)).collect();
        let with_options =
            |line: &String| format!("{line} --operation {}{options}", self.operation);
        let takes = match (self.operation.arity(), self.kind()) {
            (1, _) => self.profile.takes,
            (_, Kind::OneWay) => "two 1NFAs",
            (_, Kind::TwoWay) => "two 2NFAs",
            (_, Kind::Unary) => "two unary 2NFAs",
            (_, Kind::Deterministic) => "two DFAs",
            (_, Kind::TwoWayDeterministic) => "two 2DFAs",
            (_, Kind::Regex) => "two regular expressions",
        };
        Profile {
            takes,
            // A witness is hard to find only if it is long, and each of its letters takes a state.
            max_states: if self.operation.is_a_question() { 12 } else { self.profile.max_states },
            identity: self.profile.identity.as_ref().map(with_options),
            ..self.profile.clone()
        }
    }

    fn takes(&self, operands: &Operands) -> bool {
        let kind = if self.also_takes_2nfas { Kind::TwoWay } else { self.kind() };
        operands.operation() == self.operation
            && operands.lists_initial == self.forms().initial_states
            && (self.forms().epsilon_moves || !operands.has_epsilon_moves())
            && self.has_its_form(&operands.list[0])
            && kind.includes_all(operands)
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Operands> {
        Drawn::new(self.assemble(draw_operands(draw, self.operation, self.forms())))
    }

    fn words(&self, drawn: &Drawn<Operands>, draw: &mut Draw, _: Claims) -> DrawnWords {
        let words = DrawnWords::new(operands::words(draw.choices, &drawn.input));
        DrawnWords {
            needed: operands::needed_words(draw.choices, &drawn.input, draw.needed_lengths),
            ..words
        }
    }

    /// Nothing is known of its thresholds, so all lengths are alike.
    fn needed_lengths(&self, _: &Operands, built: &Built) -> Vec<Range<usize>> {
        Vec::from_iter(std::iter::once(
            built.claims_without_counters.agrees_from.max(1)..usize::MAX,
        ))
    }

    fn enumerate(
        &self,
        extent: EnumerationSize,
    ) -> Result<Enumeration<Operands>, UnsupportedRequest> {
        if self.forms() != NfaExtensions::NONE {
            return Err(UnsupportedRequest::NotEnumerated);
        }
        let (Enumeration { count, nth }, operation) =
            (Enumeration::of_automata(extent, self.kind())?, self.operation);
        let all = count.checked_pow(operation.arity() as u32).ok_or(UnsupportedRequest::TooMany)?;
        Ok(Enumeration::new(all, move |number| {
            let digits = [number % count, number / count].into_iter().take(operation.arity());
            let list = digits.map(|digit| nth(digit).into()).collect();
            Operands::of(operation, list).expect("they are of one kind")
        }))
    }

    fn build(&self, operands: &Operands) -> Result<Built, BuildError> {
        Ok(self.shapes.iter().copied().fold((self.answer)(operands)?, Built::claiming_shape))
    }

    fn reference(&self, operands: &Operands) -> Box<dyn Reference> {
        Box::new(operands.clone())
    }

    /// A second operand has its letters in the other order, as in most worst cases of two automata.
    fn costly_families(&self, n: usize) -> Vec<CostlyCase<Operands>> {
        let member = |CostlyCase { family, case }: CostlyCase<Automaton>| {
            let case = case.map(|automaton| {
                let (mut second, letters) = (automaton.draft(), automaton.letters());
                let mut image = (0..letters).map(Some).collect_vec();
                image.swap(0, 1 % letters);
                second.map_letters(&image, letters);
                second.rename();
                let both = [automaton.into(), second.finish().into()];
                self.assemble(both[..self.operation.arity()].to_vec())
            });
            CostlyCase { family, case }
        };
        chain!(costly::automata(self.kind(), n), hard::automata(self.kind(), n))
            .map(member)
            .collect()
    }

    fn next_costly_case(
        &self,
        _: usize,
        from: Option<Case<Operands>>,
        choices: &mut dyn Choices,
    ) -> Option<Case<Operands>> {
        let Case { input, word } = from?;
        let mut list = Some(input.list.to_vec()).filter(|_| input.expressions().is_empty())?;
        let one = &mut list[choices.below(input.list.len())];
        *one =
            costly::changed(choices, &one.to_automaton(&Limits::DEFAULT).ok()?, self.kind()).into();
        Some(Case { input: self.assemble(list), word })
    }
}
