//! The numbered inputs that a plan has for one subject.
//!
//! Input number i, its words and its budget depend only on the subject, the plan and i. So workers,
//! shards and restarts may take the numbers in any order, and still check the same cases.
//!
//! An input is one of these:
//!
//! - A *fixed* input comes from a list, which is either an *enumeration* of all the inputs of one
//!   size, or the inputs that the user gave. Given inputs are used in rotation if more inputs are
//!   asked for than were given, with other words each time.
//! - A *costly* input is a case of one of the subject's [costly families](super::costly).
//! - Any other input is *drawn* from the seed. It is *generated* if the subject's own generator
//!   draws it, and the alternative is a uniform draw, as a baseline. Most generated inputs are
//!   small. The [`SizeSchedule`] says which numbers get a *large* input, with many states, many
//!   letters or long words, and which numbers get a costly one.
//!
//! This file sets an [`InputSupply`] up and counts its inputs. `suitability` refuses a subject that
//! does not fit the plan, `draw` makes input number i, and `budget` says what its check may spend.

mod budget;
mod draw;
mod suitability;

use std::sync::Arc;

use super::costly;
use super::error::SearchError;
use super::plan::{GivenDocuments, InputOptions, InputSource, Plan};
use crate::cases::generate::sizes::{LargeSizes, SizeLimit, SizeSchedule, StateProgression};
use crate::check::{AnySubject, Enumeration, EnumerationSize, InputOrigin, UnsupportedRequest};
use crate::model::{Case, Document, Kind, Operands};
use crate::tuning;

/// A subject, with the inputs that a plan has for it.
pub(super) struct InputSupply<'a> {
    pub subject: AnySubject<'a>,
    pub plan: Arc<Plan>,
    /// The kind of automaton to draw, or `None` if the subject takes no automata.
    kind: Option<Kind>,
    /// The list of inputs, if they are given or enumerated. It is `None` if they are drawn.
    fixed_inputs: Option<Enumeration<Document>>,
    /// For each given input that the subject takes: its index among all the given inputs. It is
    /// empty unless the inputs are given.
    given_positions: Vec<usize>,
    /// The cases of the subject's costly families, smallest first. It is empty unless the inputs
    /// are generated and their words are sampled.
    costly_cases: Vec<Case>,
    /// Which input numbers are large, and which are costly.
    sizes: SizeSchedule,
}

/// One use of an input that the user gave.
pub(super) struct GivenInputUse {
    /// The index of the input among all the given inputs.
    pub position: usize,
    /// Whether the input is used for the first time, and not in a later round of the rotation.
    pub is_first: bool,
}

impl<'a> InputSupply<'a> {
    /// The inputs that `plan` has for `subject`.
    ///
    /// # Errors
    /// If the subject does not suit the plan, or the plan asks for an enumeration and sets no
    /// number of states.
    pub fn new(subject: AnySubject<'a>, plan: Arc<Plan>) -> Result<Self, SearchError> {
        let kind = suitability::check(&subject, &plan).map_err(|why| unsuited(&subject, why))?;

        let mut fixed_inputs = None;
        let mut given_positions = Vec::new();
        let mut costly_cases = Vec::new();
        match plan.inputs.source() {
            InputSource::Generated if !plan.checks.all_words => {
                costly_cases = costly::starting_cases(&subject, &plan.inputs, kind);
            }
            InputSource::Generated | InputSource::Uniform => {}
            &InputSource::Exhaustive { letters } => {
                fixed_inputs = Some(enumerate(&subject, &plan.inputs, letters, kind)?);
            }
            InputSource::Given(given) => {
                let (positions, taken) = given_inputs_taken_by(&subject, given)?;
                given_positions = positions;
                fixed_inputs = Some(rotation_of_given_inputs(&subject, &plan, taken));
            }
        }

        let sizes = size_schedule(&subject, &plan, kind);
        Ok(InputSupply { subject, plan, kind, fixed_inputs, given_positions, costly_cases, sizes })
    }

    fn origin(&self) -> InputOrigin {
        self.plan.inputs.origin()
    }

    /// How many fixed inputs there are, or `None` if the inputs are drawn.
    fn fixed_count(&self) -> Option<u64> {
        self.fixed_inputs.as_ref().map(|fixed| fixed.count)
    }

    /// How many inputs to check over all the shards, in a search that can go on until something
    /// stops it, such as a time limit. `requested` is the number that the user asked for, if any.
    /// The result is `None` if there is no end to the inputs.
    pub fn open_ended_total(&self, requested: Option<u64>) -> Option<u64> {
        let Some(fixed_count) = self.fixed_count() else { return requested };
        if self.origin() == InputOrigin::Enumerated {
            Some(requested.unwrap_or(fixed_count).min(fixed_count))
        } else if self.proves() {
            // Each given input is proved once, since a second proof would be the same.
            Some(fixed_count)
        } else {
            // Each given input is used at least once.
            requested.map(|requested| requested.max(fixed_count))
        }
    }

    /// As [`InputSupply::open_ended_total`], for a search that must come to an end by itself. By
    /// default it checks each fixed input once, or draws the subject's default number of inputs.
    pub fn finite_total(&self, requested: Option<u64>) -> u64 {
        let default = self.fixed_count().unwrap_or(self.subject.profile().inputs);
        self.open_ended_total(requested).unwrap_or(default)
    }

    /// How many inputs must be checked, over all the shards, for the work to count as finished.
    ///
    /// Every fixed input is required. Further inputs are only a sample, so a search that is no
    /// campaign may stop short of them. A campaign can always be resumed, so it must reach the
    /// `requested` number.
    pub fn planned_inputs(&self, requested: Option<u64>, is_a_campaign: bool) -> u64 {
        let fixed_count = self.fixed_count().unwrap_or(0);
        if is_a_campaign {
            fixed_count.max(self.open_ended_total(requested).unwrap_or(0))
        } else {
            fixed_count
        }
    }

    /// How many inputs the enumeration has, or `None` if the inputs are not enumerated.
    pub fn enumeration_size(&self) -> Option<u64> {
        if self.origin() == InputOrigin::Enumerated { self.fixed_count() } else { None }
    }

    /// Which given input has the input number `number`. The result is `None` if the inputs are not
    /// given, and for an input that was [derived](rotation_of_given_inputs) from a given one.
    pub fn given_input_use(&self, number: u64) -> Option<GivenInputUse> {
        let count = self.fixed_count()?;
        let position = *self.given_positions.get((number % count) as usize)?;
        Some(GivenInputUse { position, is_first: number < count })
    }

    /// Whether each machine is to be proved right on all words, in place of being run on a sample.
    /// A lemma is sampled even if the plan asks for proofs. A result that the user gave as a file,
    /// such as an automaton, is always proved unless it is a machine. That is what the subject's
    /// `must_be_proved` says.
    pub fn proves(&self) -> bool {
        let plan_asks_for_proofs =
            self.plan.checks.all_words || self.origin() == InputOrigin::Enumerated;
        self.subject.must_be_proved || (plan_asks_for_proofs && !self.subject.profile().is_lemma)
    }

    /// Whether `input` is within the scope of this search: the subject takes it, and it is among
    /// the given inputs, or else the options allow it to be drawn or enumerated.
    pub fn could_produce(&self, input: &Document) -> bool {
        let is_in_scope = match &self.fixed_inputs {
            Some(Enumeration { count, nth }) if self.origin() == InputOrigin::Given => {
                (0..*count).any(|index| is_same_input_or_automaton(&nth(index), input))
            }
            _ if self.kind == Some(Kind::WeightReducing) => {
                self.plan.inputs.allows_weight_reducing_machine(input)
            }
            _ => {
                let has_the_empty_set =
                    input.as_operands().is_some_and(Operands::has_the_empty_set);
                self.plan.inputs.allows(input)
                    && (self.subject.profile().draws_the_empty_set || !has_the_empty_set)
            }
        };
        is_in_scope && self.subject.takes(input).is_ok()
    }

    /// The costly case that input `number` starts from, or `None` if that input is not costly.
    ///
    /// Each costly case is used once. If the user claims a bound, the search climbs from each case
    /// towards that bound. The cases with few states are then used again in rotation, since each
    /// climb from them may end somewhere else.
    fn costly_case(&self, number: u64) -> Option<&Case> {
        let index = usize::try_from(self.sizes.costly_index(number)?).ok()?;
        if let Some(case) = self.costly_cases.get(index) {
            return Some(case);
        }
        // Without a claim there is no climb, so a second round would only repeat the same inputs.
        // The cases with many states get no second round, since one run on such a case can take
        // seconds.
        let small_count = self
            .costly_cases
            .partition_point(|case| case.input.states() <= tuning::MOST_STATES_OF_A_SMALL_INPUT);
        let user_claims_a_bound = !self.subject.bounded_resources().is_empty();
        if small_count == 0 || !user_claims_a_bound {
            return None;
        }
        self.costly_cases.get(index % small_count)
    }

    /// The sizes that are large for input `number`. Only a generated input has any.
    fn large_sizes(&self, number: u64) -> LargeSizes {
        if self.origin() == InputOrigin::Generated {
            self.sizes.large_sizes_of(number)
        } else {
            LargeSizes::default()
        }
    }
}

fn unsuited(subject: &AnySubject, why: UnsupportedRequest) -> SearchError {
    SearchError::Unsuited { subject: subject.name().to_owned(), why }
}

/// Whether the two are equal, or hold the same automaton. The input of a step of a proof may be an
/// automaton together with a start configuration, and then matches that automaton alone.
fn is_same_input_or_automaton(given: &Document, input: &Document) -> bool {
    given == input
        || (given.underlying_automaton().is_some()
            && given.underlying_automaton() == input.underlying_automaton())
}

/// All the inputs of `subject` that have the size which `options` set. `letters` is the size of the
/// alphabet that was given to [`Search::exhaustive`](crate::Search::exhaustive), if any.
fn enumerate(
    subject: &AnySubject,
    options: &InputOptions,
    letters: Option<usize>,
    kind: Option<Kind>,
) -> Result<Enumeration<Document>, SearchError> {
    let states = options.states.or(options.max_states).ok_or(SearchError::NoSize)?;
    if let Some(letters) = letters {
        suitability::check_max_letters(letters, options).map_err(|why| unsuited(subject, why))?;
    }
    let mut letters = letters.or(options.letters);
    // The default alphabet has at most two letters, so only a limit of one letter can change it.
    if letters.is_none() && options.max_letters == Some(1) {
        letters = Some(1);
    }
    let size = EnumerationSize { states, letters, kind };
    subject.enumerate(size).map_err(|why| unsuited(subject, why))
}

/// The `given` inputs that `subject` takes, as two parallel lists: their indices among all the
/// given inputs, and the inputs themselves. It is an error if the subject takes none.
fn given_inputs_taken_by(
    subject: &AnySubject,
    given: &GivenDocuments,
) -> Result<(Vec<usize>, Vec<Document>), SearchError> {
    let (positions, taken): (Vec<usize>, Vec<Document>) =
        given.inputs().enumerate().filter(|(_, input)| subject.takes(input).is_ok()).unzip();
    if taken.is_empty() {
        return Err(unsuited(subject, UnsupportedRequest::NoneGiven(subject.profile().takes)));
    }
    Ok((positions, taken))
}

/// The list that a search of given inputs goes through: those that `subject` has `taken`, and after
/// them any inputs that are derived from them for the sake of the user's claims.
///
/// Only Lemma 3 has such inputs. It checks a given automaton within Theorem 1's machine, whereas a
/// claim about the lemma bounds the table update alone. So one input is derived for each letter,
/// with just the automaton's moves on that letter.
fn rotation_of_given_inputs(
    subject: &AnySubject,
    plan: &Plan,
    mut taken: Vec<Document>,
) -> Enumeration<Document> {
    if suitability::has_claims(subject, plan) {
        let mut derived = Vec::new();
        for input in &taken {
            for letter in input.alphabet().iter() {
                // This gives the update's input for `letter`. Any other subject gives an error.
                if let Ok(on_one_letter) = subject.input_to_show(input.clone(), Some(letter)) {
                    derived.push(on_one_letter);
                }
            }
        }
        taken.extend(derived);
    }
    Enumeration::new(taken.len() as u64, move |number| taken[number as usize].clone())
}

/// The schedule of large inputs that `plan` has for `subject`, whose inputs are of this `kind`.
fn size_schedule(subject: &AnySubject, plan: &Plan, kind: Option<Kind>) -> SizeSchedule {
    let options = &plan.inputs;
    let profile = subject.profile();

    // A proof takes time exponential in the size, whereas a run does not. So a search of proofs
    // gets no large sizes but those that the user has asked for.
    let proves = plan.checks.all_words && !profile.is_lemma;
    // The progression is the order in which the large inputs take their numbers of states.
    let progression = if proves || options.states.is_some() {
        StateProgression::None
    } else {
        subject.state_progression()
    };

    // Unless the user sets a limit, the limits start at those of a *default search*, which checks
    // the subject's default number of inputs. They double as a search goes on beyond that.
    // `boundary_states` is the subject's most states in a default search, and `PAST_A_BYTE`, which
    // is 257, is the most letters.
    let states = if options.states.is_some() {
        SizeLimit::NeverLarge
    } else if let Some(most) = options.max_states {
        SizeLimit::AtMost(most)
    } else {
        SizeLimit::GrowingFrom(profile.boundary_states)
    };

    let alphabet_is_fixed = options.letters.is_some() || matches!(kind, None | Some(Kind::Unary));
    let limits_on_letters = [options.max_letters, kind.and_then(Kind::most_letters)];
    let letters = if alphabet_is_fixed {
        SizeLimit::NeverLarge
    } else if let Some(most) = limits_on_letters.into_iter().flatten().min() {
        SizeLimit::AtMost(most)
    } else {
        SizeLimit::GrowingFrom(SizeSchedule::PAST_A_BYTE)
    };

    SizeSchedule {
        seed: options.seed(),
        progression,
        default_inputs: profile.inputs,
        states,
        letters,
    }
}
