//! Any subject behind one type, so that a list can hold several and one driver can check them all.
//!
//! The input's type is erased here and nowhere else: going in, a [`Document`] becomes the subject's
//! own input, and coming out, that input becomes a document again.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::builder::Draw;
use super::builder::{Builder, Enumeration, EnumerationSize, UnsupportedRequest};
use super::failure::{Failure, Fault};
use super::input::Input;
use super::property::Property;
use super::reference::Reference;
use super::step_subject::StepSubject;
use crate::cases::generate::sizes::StateProgression;
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Choices, CostlyCase, Drawn};
use crate::cases::shrink::{self, SmallerCases};
use crate::construction::{BuildError, Built, Profile, ResultForm};
use crate::model::induction::ProofStep;
use crate::model::{Automaton, Case, Claim, Claims, Document, Resource};
use crate::oracle::Language;

/// Whatever is on trial: a construction, a routine, a lemma or a part of a proof. Cloning one is cheap.
///
/// Get one from [`subject`](fn@crate::subject), from [`AnySubject::new`], or with `into` from a
/// `&dyn` [`Construction`](crate::Construction).
#[derive(Clone)]
pub struct AnySubject<'a> {
    profile: Arc<Profile>,
    body: Arc<SubjectImpl<'a>>,
    /// The name cannot tell this, since an outside construction may have any name.
    pub(crate) is_built_in: bool,
    /// The steps and the lemmas that its proof rests on.
    pub(crate) proof_parts: Vec<AnySubject<'a>>,
    /// For a step or a lemma that is checked only as part of a proof: the construction that its
    /// failures count against.
    pub(crate) part_of: Option<Arc<str>>,
    /// The bounds that the user holds it to.
    pub(crate) claims: Vec<Claim>,
    /// The user's claims are only about inputs with at least this many states.
    pub(crate) min_states_for_claims: usize,
    /// Whether the length from which its machines claim to agree is ignored. Then only a claim of
    /// the user's frees any word.
    pub(crate) is_held_to_all_words: bool,
    /// Whether a search must prove it on each input, since words would settle nothing.
    pub(crate) must_be_proved: bool,
    /// What each of its machines goes through.
    pub(crate) alter: Option<Arc<dyn Fn(Built) -> Built + Send + Sync + 'a>>,
}

enum SubjectImpl<'a> {
    /// It builds a machine or an automaton from each input.
    Builds(Box<dyn Builder<Input = Document> + 'a>),
    Step(StepSubject),
}

impl From<StepSubject> for AnySubject<'_> {
    fn from(step: StepSubject) -> Self {
        AnySubject::of(step.profile(), SubjectImpl::Step(step))
    }
}

impl<'a> AnySubject<'a> {
    /// Hides the type of `builder` and of its inputs.
    pub(crate) fn of_builder(builder: impl Builder + 'a) -> Self {
        AnySubject::of(builder.profile(), SubjectImpl::Builds(Box::new(ErasedBuilder(builder))))
    }

    /// One step of a proof, to be checked on its own.
    pub fn of_step(step: Arc<dyn ProofStep>) -> Self {
        StepSubject::new(step).into()
    }

    fn of(profile: Profile, body: SubjectImpl<'a>) -> Self {
        AnySubject {
            profile: Arc::new(profile),
            body: Arc::new(body),
            is_built_in: false,
            proof_parts: Vec::new(),
            part_of: None,
            claims: Vec::new(),
            min_states_for_claims: 0,
            is_held_to_all_words: false,
            must_be_proved: false,
            alter: None,
        }
    }

    /// What builds its machines. A step of a proof has none.
    pub(crate) fn builder(&self) -> Option<&(dyn Builder<Input = Document> + 'a)> {
        if let SubjectImpl::Builds(subject) = &*self.body { Some(&**subject) } else { None }
    }

    /// The step, if it is one step of a proof.
    pub(crate) fn step(&self) -> Option<&Arc<dyn ProofStep>> {
        if let SubjectImpl::Step(of_step) = &*self.body { Some(&of_step.step) } else { None }
    }

    /// Whether it is a step that [slides a window](OfStep::slides_a_window).
    pub(crate) fn slides_a_window(&self) -> bool {
        matches!(&*self.body, SubjectImpl::Step(of_step) if of_step.slides_a_window)
    }

    /// The step of its proof that [slides a window](OfStep::slides_a_window).
    pub(crate) fn window_step(&self) -> Option<&dyn ProofStep> {
        let part = self.proof_parts.iter().find(|part| part.slides_a_window())?;
        part.step().map(|step| &**step)
    }

    /// With one more step of its proof. See [`Construction::steps`](crate::Construction::steps).
    #[must_use]
    pub fn with_step(mut self, step: Arc<dyn ProofStep>) -> Self {
        self.proof_parts.push(AnySubject::of_step(step));
        self
    }

    /// With one more bound that each of its machines is held to.
    #[must_use]
    pub fn claiming(mut self, claim: Claim) -> Self {
        if !self.claims.contains(&claim) {
            self.claims.push(claim);
        }
        self
    }

    /// With each machine passed through `alter`. Plant a fault this way, to see that a check finds it.
    /// The steps of its proof are left out, since they are about the machine as it was.
    ///
    /// ```
    /// let too_low = hennie::subject("1nfa-dhm")?.altering(|built| built.claiming_states(2));
    /// let findings = hennie::Search::over([too_low]).attempts(0).run()?;
    /// assert_eq!(findings.counterexamples()[0].property(), hennie::Property::Size);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn altering(self, alter: impl Fn(Built) -> Built + Send + Sync + 'a) -> Self {
        let earlier = self.alter.clone();
        let both = move |built| alter(earlier.iter().fold(built, |built, first| first(built)));
        AnySubject {
            alter: Some(Arc::new(both)),
            proof_parts: Vec::new(),
            is_built_in: false,
            ..self
        }
    }

    /// The claim that `failure` on `input` breaks, unless it breaks only what the machine promised itself.
    pub(crate) fn claim_broken_by(&self, input: &Document, failure: &Failure) -> Option<&Claim> {
        let bound = |claim: &Claim| claim.at(input.states(), input.alphabet().len());
        if failure.property == Property::Agreement {
            let on_lengths = |claim: &&Claim| claim.resource() == Some(Resource::AgreesFrom);
            return self.claims.iter().filter(on_lengths).min_by_key(|claim| bound(claim));
        }
        if let Fault::Shape(shape) = failure.fault {
            return self.claims.iter().find(|claim| claim.shape() == Some(shape));
        }
        let (resource, most) = failure.broken_bound()?;
        self.claims.iter().find(|claim| (claim.resource(), bound(claim)) == (Some(resource), most))
    }

    /// What each of the user's bounds is on.
    pub(crate) fn bounded_resources(&self) -> Vec<Resource> {
        self.claims.iter().filter_map(Claim::resource).collect()
    }

    /// The names of the steps and the lemmas that its proof rests on.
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

    /// Its name in reports and archives.
    pub fn name(&self) -> &str {
        &self.profile.name
    }

    /// Its origin, its bounds and its default workload.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Whether it can build a machine from `input`.
    ///
    /// # Errors
    /// With what it takes instead.
    pub(crate) fn takes(&self, input: &Document) -> Result<(), UnsupportedRequest> {
        let takes = match &*self.body {
            SubjectImpl::Builds(subject) => subject.takes(input),
            SubjectImpl::Step(step) => step.takes(input),
        };
        if takes { Ok(()) } else { Err(UnsupportedRequest::WrongInputType(self.profile.takes)) }
    }

    /// See [`Builder::focus`].
    ///
    /// # Errors
    /// If it does not take `input`, or the symbol picks nothing.
    pub(crate) fn input_to_show(
        &self,
        input: Document,
        symbol: Option<&str>,
    ) -> Result<Document, UnsupportedRequest> {
        self.takes(&input)?;
        match self.builder() {
            Some(subject) => subject.input_to_show(input, symbol),
            None => symbol.map_or(Ok(input), |_| Err(UnsupportedRequest::NoSymbol)),
        }
    }

    /// Whether the two are one subject, and not just two of one name.
    pub(crate) fn is_same_subject(&self, other: &AnySubject) -> bool {
        Arc::ptr_eq(&self.body, &other.body)
            && self.claims == other.claims
            && self.alter.is_none()
            && other.alter.is_none()
    }

    /// Each of `subjects` once, under a name of its own.
    pub(crate) fn dedup_with_unique_names(subjects: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for mut subject in subjects {
            if all.iter().any(|other| other.is_same_subject(&subject)) {
                continue;
            }
            let (name, mut number) = (subject.name().to_owned(), 1);
            while all.iter().any(|other| other.name() == subject.name()) {
                number += 1;
                Arc::make_mut(&mut subject.profile).name = format!("{name} ({number})");
            }
            all.push(subject);
        }
        all
    }

    /// What a proof holds its machine for `input` to. See [`Builder::language`].
    pub(crate) fn language(&self, input: &Document) -> Option<Language> {
        let of_operands = input.as_operands().filter(|_| !self.profile.is_lemma).cloned();
        self.builder()?.language(input).map(Language::Of).or(of_operands.map(Language::ResultOf))
    }

    pub(crate) fn state_progression(&self) -> StateProgression {
        match &*self.body {
            SubjectImpl::Builds(_) if self.profile.boundary_states == 0 => StateProgression::None,
            SubjectImpl::Builds(_) => StateProgression::PastPowersOfTwo,
            SubjectImpl::Step(step) => step.progression,
        }
    }

    pub(crate) fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        match &*self.body {
            SubjectImpl::Builds(subject) => subject.draw(draw),
            SubjectImpl::Step(step) => step.draw(draw),
        }
    }

    pub(crate) fn enumerate(
        &self,
        extent: EnumerationSize,
    ) -> Result<Enumeration<Document>, UnsupportedRequest> {
        match &*self.body {
            SubjectImpl::Builds(subject) => subject.enumerate(extent),
            SubjectImpl::Step(step) => step.enumerate(extent),
        }
    }

    pub(crate) fn costly_families(&self, n: usize) -> Vec<CostlyCase<Document>> {
        self.builder().map(|subject| subject.costly_families(n)).unwrap_or_default()
    }

    pub(crate) fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        match &*self.body {
            _ if self.profile.has_a_fixed_answer => {
                (pass == 0).then(|| shrink::word::smaller(case))
            }
            SubjectImpl::Builds(subject) => subject.smaller(case, pass),
            SubjectImpl::Step(step) => step.smaller(case, pass),
        }
    }

    /// The machine for `input`.
    ///
    /// # Errors
    /// If it does not take `input`, or gives no machine for it.
    pub fn build(&self, input: &Document) -> Result<Built, BuildError> {
        let built = self.builder_for(input)?.build(input)?;
        let mut built = self.alter.iter().fold(built, |built, alter| alter(built));
        if let ResultForm::WronglyBuilt(mistake) = built.form {
            return Err(BuildError::Failed(mistake));
        }
        let claims =
            if input.states() < self.min_states_for_claims { &[][..] } else { &self.claims };
        let added = Claim::combined_at(claims, input.states(), input.alphabet().len());
        let added = added.map_err(BuildError::Failed)?;
        if self.is_held_to_all_words {
            let frees_words = self.bounded_resources().contains(&Resource::AgreesFrom);
            built.claims_without_counters.agrees_from =
                if frees_words { added.agrees_from } else { 0 };
        }
        built.with_added_claims(added)
    }

    pub(crate) fn builder_for(
        &self,
        input: &Document,
    ) -> Result<&(dyn Builder<Input = Document> + 'a), BuildError> {
        let refusal = |why: &dyn fmt::Display| BuildError::Failed(format!("{} {why}", self.name()));
        self.takes(input).map_err(|why| refusal(&why))?;
        self.builder().ok_or_else(|| refusal(&"is a step of a proof, and has no whole machine"))
    }
}

impl fmt::Debug for AnySubject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AnySubject").field(&self.name()).finish()
    }
}

struct ErasedBuilder<S>(S);

/// The subject's own type of input, from a document that the subject drew or was seen to take.
fn typed<I: Input>(document: &Document) -> I {
    I::from_document(document).expect("an input can be read back from its own document")
}

fn own_case<I: Input>(case: Case) -> Case<I> {
    case.map(|document| typed(&document))
}

fn erased_case<I: Input>(case: Case<I>) -> Case {
    case.map(|input| input.to_document())
}

impl<S: Builder> Builder for ErasedBuilder<S> {
    type Input = Document;

    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn takes(&self, input: &Document) -> bool {
        S::Input::from_document(input).is_some_and(|input| self.0.takes(&input))
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        let Drawn { input, witnesses } = self.0.draw(draw);
        Drawn { input: input.to_document(), witnesses }
    }

    fn words(&self, drawn: &Drawn<Document>, draw: &mut Draw, claims: Claims) -> DrawnWords {
        let drawn = Drawn { input: typed(&drawn.input), witnesses: drawn.witnesses.clone() };
        self.0.words(&drawn, draw, claims)
    }

    fn needed_lengths(&self, input: &Document, built: &Built) -> Vec<Range<usize>> {
        self.0.needed_lengths(&typed(input), built)
    }

    fn language(&self, input: &Document) -> Option<Automaton> {
        self.0.language(&typed(input))
    }

    fn enumerate(
        &self,
        extent: EnumerationSize,
    ) -> Result<Enumeration<Document>, UnsupportedRequest> {
        let Enumeration { count, nth } = self.0.enumerate(extent)?;
        Ok(Enumeration::new(count, move |number| nth(number).to_document()))
    }

    fn build(&self, input: &Document) -> Result<Built, BuildError> {
        self.0.build(&typed(input))
    }

    fn reference(&self, input: &Document) -> Box<dyn Reference> {
        self.0.reference(&typed(input))
    }

    fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        Some(Box::new(self.0.smaller(&own_case(case.clone()), pass)?.map(erased_case)))
    }

    fn input_to_show(
        &self,
        input: Document,
        symbol: Option<&str>,
    ) -> Result<Document, UnsupportedRequest> {
        Ok(self.0.input_to_show(typed(&input), symbol)?.to_document())
    }

    fn costly_families(&self, n: usize) -> Vec<CostlyCase<Document>> {
        let erased = |CostlyCase { family, case }| CostlyCase { family, case: erased_case(case) };
        self.0.costly_families(n).into_iter().map(erased).collect()
    }

    fn next_costly_case(
        &self,
        n: usize,
        from: Option<Case>,
        choices: &mut dyn Choices,
    ) -> Option<Case> {
        self.0.next_costly_case(n, from.map(own_case), choices).map(erased_case)
    }
}
