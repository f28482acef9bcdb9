//! Any subject behind one type, so that a list can hold several and one driver can check them all.
//!
//! A *subject* is whatever is under test. There are two sorts. Most subjects build a machine, an
//! automaton, an expression or a yes or no from each input, and have a [`Builder`]. A step of a
//! proof builds nothing, and is a [`StepSubject`]. [`AnySubject`] passes each request on to
//! whichever it holds, and all the inputs that go in or out are [`Document`]s.
//!
//! It also carries what the user has added to a subject: further claims, further steps of its
//! proof, and any alteration of its machines. [`AnySubject::build`] applies the claims and the
//! alteration to each machine.

use std::fmt;
use std::sync::Arc;

use super::builder::Builder;
use super::construction_builder::ConstructionBuilder;
use super::draw::Draw;
use super::enumeration::{Enumeration, EnumerationSize};
use super::erased_builder::ErasedBuilder;
use super::failure::{Failure, Fault};
use super::fixed_alphabet;
use super::property::Property;
use super::step_subject::StepSubject;
use super::subject::{Subject, SubjectBuilder};
use super::unsupported_request::UnsupportedRequest;
use crate::cases::generate::sizes::StateProgression;
use crate::cases::generate::{CostlyCase, Drawn};
use crate::cases::shrink::{self, SmallerCases};
use crate::construction::{BuildError, Built, Construction, Profile, ResultForm, THEOREMS};
use crate::model::induction::ProofStep;
use crate::model::{Case, Claim, Document, Resource};
use crate::oracle::Language;
use crate::tuning::Budget;

/// Whatever is under test: a construction, a routine, a lemma or a part of a proof. Cloning one is
/// cheap.
///
/// Get one from [`subject`](fn@crate::subject), from [`AnySubject::new`], or with `into` from a
/// `&dyn` [`Construction`].
#[derive(Clone)]
pub struct AnySubject<'a> {
    profile: Arc<Profile>,
    /// All the clones of a subject share this, which tells them from other subjects of that name.
    implementation: Arc<SubjectImpl<'a>>,
    /// Whether this is one of hennie's own subjects, unaltered. The name cannot tell that, since an
    /// outside construction may have any name.
    pub(crate) is_built_in: bool,
    /// The steps and the lemmas that the subject's proof rests on. A search checks them too.
    pub(crate) proof_parts: Vec<AnySubject<'a>>,
    /// For a step or a lemma that is checked only as part of a proof: the name of the construction
    /// that its failures count against.
    pub(crate) part_of: Option<Arc<str>>,
    /// The claims that the user adds to those of each machine.
    pub(crate) claims: Vec<Claim>,
    /// The user's claims apply only to inputs with at least this many states.
    pub(crate) min_states_for_claims: usize,
    /// If this is set, the subject takes only inputs with exactly this many letters. Its costly
    /// families then have that many, and a counterexample keeps them when it is shrunk.
    pub(crate) exact_letters: Option<usize>,
    /// Whether to ignore a machine's own [`agrees_from`](crate::Claims::agrees_from), the word
    /// length from which it claims to be right. Short words are then exempt from agreement only if
    /// the user claims such a length.
    pub(crate) is_held_to_all_words: bool,
    /// Whether a search must prove the subject on each input, and may not just sample words. That
    /// is so if the user gave the result as a file, with `--against`, and that result is an
    /// automaton or an expression. Such a result counts as right only once it is proved to have the
    /// input's language.
    pub(crate) must_be_proved: bool,
    /// Whether the subject is an *answer* that is graded, so that reports call its input the
    /// *solution*.
    pub(crate) is_graded: bool,
    /// A function that is applied to each machine once it is built. See [`AnySubject::altering`].
    alter: Option<Arc<dyn Fn(Built) -> Built + Send + Sync + 'a>>,
}

/// The two sorts of subject.
enum SubjectImpl<'a> {
    /// The subject builds a result, such as a machine, from each input.
    Builds(Box<dyn Builder<Input = Document> + 'a>),
    /// The subject is one step of a proof.
    Step(StepSubject),
}

impl From<StepSubject> for AnySubject<'_> {
    fn from(step: StepSubject) -> Self {
        AnySubject::of_implementation(step.profile(), SubjectImpl::Step(step))
    }
}

impl<'a> From<&'a dyn Construction> for AnySubject<'a> {
    fn from(construction: &'a dyn Construction) -> Self {
        let mut subject = AnySubject::of_builder(ConstructionBuilder(construction));
        subject.is_built_in =
            THEOREMS.iter().any(|theorem| std::ptr::addr_eq(theorem, construction));
        for step in construction.steps() {
            subject = subject.with_step(step);
        }
        subject
    }
}

// Making a subject, and adding to it.
impl<'a> AnySubject<'a> {
    /// Hides the type of `subject` and of its inputs.
    pub fn new(subject: impl Subject + 'a) -> Self {
        AnySubject::of_builder(SubjectBuilder(subject))
    }

    /// Hides the type of `builder` and of its inputs.
    pub(crate) fn of_builder(builder: impl Builder + 'a) -> Self {
        let profile = builder.profile();
        AnySubject::of_implementation(
            profile,
            SubjectImpl::Builds(Box::new(ErasedBuilder(builder))),
        )
    }

    /// One step of a proof, to be checked on its own.
    pub fn of_step(step: Arc<dyn ProofStep>) -> Self {
        StepSubject::new(step).into()
    }

    fn of_implementation(profile: Profile, implementation: SubjectImpl<'a>) -> Self {
        AnySubject {
            profile: Arc::new(profile),
            implementation: Arc::new(implementation),
            is_built_in: false,
            proof_parts: Vec::new(),
            part_of: None,
            claims: Vec::new(),
            min_states_for_claims: 0,
            exact_letters: None,
            is_held_to_all_words: false,
            must_be_proved: false,
            is_graded: false,
            alter: None,
        }
    }

    /// This subject, with one more step of its proof. See [`Construction::steps`].
    #[must_use]
    pub fn with_step(mut self, step: Arc<dyn ProofStep>) -> Self {
        self.proof_parts.push(AnySubject::of_step(step));
        self
    }

    /// This subject, with one more bound that each of its machines is held to.
    #[must_use]
    pub fn claiming(mut self, claim: Claim) -> Self {
        if !self.claims.contains(&claim) {
            self.claims.push(claim);
        }
        self
    }

    /// This subject, with each machine passed through `alter`, after any earlier alterations. Plant
    /// a fault this way, to see that a check finds it. The steps of the subject's proof are left
    /// out, since they are about the machine as it was.
    ///
    /// ```
    /// let too_low = hennie::subject("1nfa-dhm")?.altering(|built| built.claiming_states(2));
    /// // With no attempts at shrinking, the failure is reported as it was found.
    /// let findings = hennie::Search::over([too_low]).attempts(0).run()?;
    /// assert_eq!(findings.counterexamples()[0].property(), hennie::Property::Size);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn altering(self, alter: impl Fn(Built) -> Built + Send + Sync + 'a) -> Self {
        let earlier = self.alter.clone();
        AnySubject {
            alter: Some(Arc::new(move |built| match &earlier {
                Some(earlier) => alter(earlier(built)),
                None => alter(built),
            })),
            proof_parts: Vec::new(),
            is_built_in: false,
            ..self
        }
    }
}

// What a subject is.
impl<'a> AnySubject<'a> {
    /// The subject's name in reports and archives.
    pub fn name(&self) -> &str {
        &self.profile.name
    }

    /// Where the subject comes from, such as `Theorem 1`, its bounds, and how many inputs of what
    /// sizes a search with default options draws.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// What builds the subject's machines. A step of a proof has no builder.
    pub(crate) fn builder(&self) -> Option<&(dyn Builder<Input = Document> + 'a)> {
        match &*self.implementation {
            SubjectImpl::Builds(builder) => Some(&**builder),
            SubjectImpl::Step(_) => None,
        }
    }

    /// The step, if the subject is one step of a proof.
    pub(crate) fn step(&self) -> Option<&Arc<dyn ProofStep>> {
        match &*self.implementation {
            SubjectImpl::Builds(_) => None,
            SubjectImpl::Step(subject) => Some(&subject.step),
        }
    }

    /// Whether the subject is a step that [slides a window](StepSubject::slides_a_window) on by one
    /// letter. The *window* is the stretch of cells in which a machine keeps what it knows of the
    /// letters read.
    pub(crate) fn slides_a_window(&self) -> bool {
        matches!(&*self.implementation, SubjectImpl::Step(step) if step.slides_a_window)
    }

    /// The step of the subject's proof that [slides a window](StepSubject::slides_a_window), if
    /// any.
    pub(crate) fn window_step(&self) -> Option<&dyn ProofStep> {
        let part = self.proof_parts.iter().find(|part| part.slides_a_window())?;
        part.step().map(|step| &**step)
    }

    /// The names of the steps and the lemmas that the subject's proof rests on.
    pub fn rests_on(&self) -> impl Iterator<Item = &str> {
        self.proof_parts.iter().map(AnySubject::name)
    }

    /// The steps and the lemmas that this subject rests on, marked so that their failures count
    /// against it.
    pub(crate) fn attributed_proof_parts(&self) -> impl Iterator<Item = AnySubject<'a>> {
        self.proof_parts
            .iter()
            .map(|part| AnySubject { part_of: Some(self.name().into()), ..part.clone() })
    }

    /// The resources that the user's claims bound, such as visits or states.
    pub(crate) fn bounded_resources(&self) -> Vec<Resource> {
        self.claims.iter().filter_map(Claim::resource).collect()
    }

    /// The user's claim that `failure` on `input` breaks. It is `None` if the failure breaks only
    /// what the machine promised itself.
    pub(crate) fn claim_broken_by(&self, input: &Document, failure: &Failure) -> Option<&Claim> {
        // The user may have claimed several lengths from which the machine is right. A wrong
        // verdict counts against the claim with the least length.
        if failure.property == Property::Agreement {
            let claims = self.claims.iter();
            let on_agreement =
                claims.filter(|claim| claim.resource() == Some(Resource::AgreesFrom));
            return on_agreement.min_by_key(|claim| bound_at(claim, input));
        }
        if matches!(failure.property, Property::Halting | Property::WeightReducing) {
            return self.claims.iter().find(|claim| Property::for_claim(claim) == failure.property);
        }
        // A shape is a claim that is no number, such as that an automaton is deterministic.
        if let Fault::Shape(shape) = failure.fault {
            return self.claims.iter().find(|claim| claim.shape() == Some(shape));
        }
        let (resource, bound) = failure.broken_bound()?;
        let mut claims = self.claims.iter();
        claims.find(|claim| claim.resource() == Some(resource) && bound_at(claim, input) == bound)
    }

    /// Whether the two are one subject with the same claims, and not just two of one name. An
    /// altered subject is the same as no other, since functions cannot be compared.
    pub(crate) fn is_same_subject(&self, other: &AnySubject) -> bool {
        Arc::ptr_eq(&self.implementation, &other.implementation)
            && self.claims == other.claims
            && self.alter.is_none()
            && other.alter.is_none()
    }

    /// Drops the repeats among `subjects`. If different subjects have one name, the later ones get
    /// " (2)", " (3)" and so on after it.
    pub(crate) fn dedup_with_unique_names(subjects: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut kept: Vec<Self> = Vec::new();
        for mut subject in subjects {
            if kept.iter().any(|other| other.is_same_subject(&subject)) {
                continue;
            }
            let name = subject.name().to_owned();
            let mut number = 1;
            while kept.iter().any(|other| other.name() == subject.name()) {
                number += 1;
                Arc::make_mut(&mut subject.profile).name = format!("{name} ({number})");
            }
            kept.push(subject);
        }
        kept
    }
}

// The methods by which a search gets a subject's inputs, and asks about them. Most pass the call on
// to the `Builder` method of the same name, which is documented in more detail.
impl AnySubject<'_> {
    /// Checks that the subject takes `input`.
    ///
    /// # Errors
    /// If it does not. The error says what it takes instead.
    pub(crate) fn takes(&self, input: &Document) -> Result<(), UnsupportedRequest> {
        let takes = match &*self.implementation {
            SubjectImpl::Builds(builder) => builder.takes(input),
            SubjectImpl::Step(step) => step.takes(input),
        };
        if !takes {
            return Err(UnsupportedRequest::WrongInputType(self.profile.takes));
        }
        if let Some(letters) = self.exact_letters
            && input.alphabet().len() != letters
        {
            return Err(UnsupportedRequest::OtherAlphabetSize(letters));
        }
        Ok(())
    }

    /// The input from which to build the one machine that `run` or `convert` shows. `symbol` is the
    /// value of their option `--symbol`. Only Lemma 3's table update takes that option, since it
    /// has one machine for each symbol. See [`Builder::input_to_show`].
    ///
    /// # Errors
    /// If the subject does not take `input`, or the symbol picks no machine.
    pub(crate) fn input_to_show(
        &self,
        input: Document,
        symbol: Option<&str>,
    ) -> Result<Document, UnsupportedRequest> {
        self.takes(&input)?;
        match self.builder() {
            Some(builder) => builder.input_to_show(input, symbol),
            None if symbol.is_some() => Err(UnsupportedRequest::NoSymbol),
            None => Ok(input),
        }
    }

    /// The language that the result for `input` must have, and with which the prover compares that
    /// result. Lemmas and steps usually have none.
    pub(crate) fn language(&self, input: &Document, budget: Budget) -> Option<Language> {
        self.builder()?.language(input, budget)
    }

    /// How the number of states rises among the unusually large inputs of a search.
    pub(crate) fn state_progression(&self) -> StateProgression {
        match &*self.implementation {
            // `boundary_states` is the most states of such an input in a default search. With 0,
            // the profile asks for no such inputs at all.
            SubjectImpl::Builds(_) if self.profile.boundary_states == 0 => StateProgression::None,
            // Sizes of 2ᵏ + 1 show a number that is kept in too few bits.
            SubjectImpl::Builds(_) => StateProgression::PastPowersOfTwo,
            SubjectImpl::Step(step) => step.progression,
        }
    }

    /// One random input.
    pub(crate) fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        match &*self.implementation {
            SubjectImpl::Builds(builder) => builder.draw(draw),
            SubjectImpl::Step(step) => step.draw(draw),
        }
    }

    /// Every input of one size, if the subject can enumerate them.
    pub(crate) fn enumerate(
        &self,
        size: EnumerationSize,
    ) -> Result<Enumeration<Document>, UnsupportedRequest> {
        match &*self.implementation {
            SubjectImpl::Builds(builder) => builder.enumerate(size),
            SubjectImpl::Step(step) => step.enumerate(size),
        }
    }

    /// The cases with `n` states that are designed to come near the bounds. A step has none.
    pub(crate) fn costly_families(&self, n: usize) -> Vec<CostlyCase<Document>> {
        let Some(builder) = self.builder() else { return Vec::new() };
        match self.exact_letters {
            Some(letters) => fixed_alphabet::costly_families(builder, n, letters),
            None => builder.costly_families(n),
        }
    }

    /// The cases that one pass of the shrinker tries in place of `case`, or `None` after the last
    /// pass. A *pass* is one group of edits, and the passes are numbered from 0.
    pub(crate) fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        // A subject with a fixed answer, such as the file of `--against`, gives one result whatever
        // its input. That result is not meant for a smaller input, so only the word can shrink.
        if self.profile.has_a_fixed_answer {
            return if pass == 0 { Some(shrink::word::smaller(case)) } else { None };
        }
        match &*self.implementation {
            SubjectImpl::Builds(builder) => builder.smaller(case, pass),
            SubjectImpl::Step(step) => step.smaller(case, pass),
        }
    }
}

// A subject's machines.
impl<'a> AnySubject<'a> {
    /// The machine for `input`, with any alteration applied and the user's claims added.
    ///
    /// # Errors
    /// If the subject does not take `input`, or gives no machine for it.
    pub fn build(&self, input: &Document) -> Result<Built, BuildError> {
        let mut built = self.builder_for(input)?.build(input)?;
        if let Some(alter) = &self.alter {
            built = alter(built);
        }
        // The constructors of `Built` return no `Result`. So one that is given something invalid
        // leaves its error in `form`.
        if let ResultForm::WronglyBuilt(mistake) = built.form {
            return Err(BuildError::Failed(mistake));
        }

        let n = input.states();
        let claims: &[Claim] = if n < self.min_states_for_claims { &[] } else { &self.claims };
        let added =
            Claim::combined_at(claims, n, input.alphabet().len()).map_err(BuildError::Failed)?;
        if self.is_held_to_all_words {
            let exempts_short_words = self.bounded_resources().contains(&Resource::AgreesFrom);
            built.claims_without_counters.agrees_from =
                if exempts_short_words { added.agrees_from } else { 0 };
        }
        built.with_added_claims(added)
    }

    /// The subject's builder, once it is certain that it can be given `input`.
    ///
    /// # Errors
    /// If the subject does not take `input`, or is a step of a proof.
    pub(crate) fn builder_for(
        &self,
        input: &Document,
    ) -> Result<&(dyn Builder<Input = Document> + 'a), BuildError> {
        self.takes(input).map_err(|why| self.refusal(why))?;
        self.builder().ok_or_else(|| self.refusal("is a step of a proof, and has no whole machine"))
    }

    /// An error that reads as the subject's name followed by `why`.
    fn refusal(&self, why: impl fmt::Display) -> BuildError {
        BuildError::Failed(format!("{} {why}", self.name()))
    }
}

impl fmt::Debug for AnySubject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AnySubject").field(&self.name()).finish()
    }
}

/// The value of the formula in `claim` for the states and the letters of `input`.
fn bound_at(claim: &Claim, input: &Document) -> u64 {
    claim.at(input.states(), input.alphabet().len())
}
