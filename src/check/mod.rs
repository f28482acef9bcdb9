//! Checking one subject on one input, and saying what that has established.
//!
//! A *subject* is whatever is under test: a construction, a lemma, a library's routine or one step
//! of a proof. Which inputs it is tried on is the business of `search`. One input goes this way:
//!
//! 1. The subject is an [`AnySubject`]. Its [`Builder`] builds a machine from the input, and names
//!    a [`Reference`] that knows what the machine must do. The result may also be an automaton, or
//!    an answer of yes or no.
//! 2. [`checker_for`] gives the [`Checker`] for that result. It checks each [`Property`] on single
//!    words, or has [`prove`] decide it for all words.
//! 3. The checker writes what it finds into a [`Checklist`], which also knows what has *not* been
//!    checked. The checklists of many inputs add up, and every [`Verdict`] is read from one.
//!
//! | to learn about | read |
//! |---|---|
//! | the kinds of subject | [`any_subject`], [`builder`], [`step_subject`]; the adapters [`construction_builder`], [`subject`], [`erased_builder`] |
//! | how a search has a subject draw its inputs, or go through them all | [`input`], [`draw`], [`enumeration`], [`automaton_cases`], [`fixed_alphabet`], [`unsupported_request`] |
//! | what is checked | [`property`], [`property_checks`], [`reference`](mod@reference), [`size_count`]; [`growing_visits`], for visits to a cell that keep rising with the word's length |
//! | who checks it | [`checker`], [`checkers`], [`case_source`], [`catch_panic`](mod@catch_panic) |
//! | proofs for all words | [`proof`], [`prove`]; [`survey`], for what a machine does on them |
//! | what a check gives | [`failure`], [`checked_run`], [`case_outcome`], [`input_results`], [`checklist`], [`feature`] |
//! | the public functions | [`one_case`], [`prover`] |
//!
//! # Terms
//!
//! - A *case* is one input with one word. For a step of a proof it is a *start*, which is the
//!   configuration that the step begins from.
//! - A run is *given up* if its steps or its time ran out before it ended. Its case is then
//!   *skipped*.
//! - An input is *left out* if the subject gave no result for it.
//! - A word is *compared* if the machine was held to its reference on that word. A machine claims
//!   to be right only from some word length on, its `agrees_from`. A shorter word is run but not
//!   compared.
//! - A machine's table is *listed* if it is written down whole, and *computed* if its rows are
//!   worked out on demand.

// The modules are in groups. Each may use only those in the groups before its own.

mod draw;
mod growing_visits;
mod input;
mod property;
mod size_count;
mod survey;
mod unsupported_request;

mod automaton_cases;
mod enumeration;
mod failure;

mod catch_panic;
mod checked_run;
mod reference;
mod step_subject;

mod builder;
mod checklist;
pub(crate) mod feature;

mod case_outcome;
mod construction_builder;
mod erased_builder;
mod fixed_alphabet;
mod proof;
mod property_checks;
mod subject;

mod any_subject;

mod input_results;

mod case_source;

mod checker;

pub(crate) mod prove;

mod checkers;

mod one_case;
pub(crate) mod prover;

pub use any_subject::AnySubject;
pub(crate) use automaton_cases::{draw_automaton, words_for_automaton};
pub(crate) use builder::Builder;
pub(crate) use case_outcome::CaseOutcome;
pub(crate) use case_source::CaseSource;
pub(crate) use catch_panic::catch_panic;
pub(crate) use checker::Checker;
pub(crate) use checkers::{
    MachineChecker, NoMachineReason, StepChecker, build_with_reference, check_case, checker_for,
};
pub use checklist::{Assessment, Evidence, Status, Verdict};
pub(crate) use checklist::{
    CheckTally, Checklist, ComparedCases, FrontEnd, NearestToBound, Obstacle, Remedy, UserSetting,
    WordOutOfReach, cause_with_remedies,
};
pub use draw::Draw;
pub(crate) use draw::InputOrigin;
pub(crate) use enumeration::{Enumeration, EnumerationSize};
pub use failure::Failure;
pub(crate) use failure::Fault;
pub(crate) use growing_visits::GrowingVisits;
pub use input::Input;
pub(crate) use input_results::{FailingCase, InputResults, Observation};
pub use one_case::{CheckError, check};
pub use property::Property;
pub(crate) use property_checks::{broken_rule, wrong_output};
pub use reference::{Expectation, Reference};
pub(crate) use size_count::{SizeCount, SizeCountLimits};
pub(crate) use step_subject::{EnumerateAutomataFn, StepSubject};
pub use subject::Subject;
pub(crate) use survey::{MachineSurvey, MostUsed};
pub(crate) use unsupported_request::UnsupportedRequest;
