//! Generators of inputs and words that are likely to show a fault.
//!
//! Uniformly random 2NFAs nearly all accept everything or nothing, and seldom need a left move. So
//! automata come from *families*, each built around a run or a language that is hard in some way:
//! the run is long, or turns often, or needs every state.
//!
//! Each generator is written once, over a source of [`Choices`], which is a seeded random stream or
//! a fuzzer's bytes. What a seed draws depends on the number and the order of all the calls on that
//! source. A change to either must raise `InputOptions::GENERATORS`.
//!
//! | to draw | see |
//! |---|---|
//! | the sizes of an input | [`ordinary_sizes`], and [`sizes`] for the large inputs |
//! | an *ordinary* automaton, as most inputs are | [`ordinary`], which uses [`families`] and [`dfa`] |
//! | a large automaton that is cheap to check | [`large`] |
//! | an automaton for a part of a proof | [`dense`] |
//! | an input that tests a claimed bound | [`costly`] for the paper's machines, and [`hard`] for a user's construction or routine |
//! | an input for one of the lemmas | [`lemmas`] |
//! | the operands of a user's routine | [`operands`] and [`expression`], [`questions`] if it answers yes or no, and [`nfa_extensions`] for ε-moves and several initial states |
//! | a machine for a user's routine | [`weight_reducing`], which like [`lemmas`] uses [`machine_style`] |
//! | unusual names for states and letters | [`names`] |
//! | words | [`words`] and [`needed`], which use [`sampler`] for a word of a given length and verdict |
//! | a fuzzer's cases | [`fuzzer_bytes`] and [`mutate`] |
//!
//! [`exhaustive`] numbers all the automata of a size, and [`uniform`] is the baseline that the
//! other generators are measured against. [`drawn`] has what a generator gives, and
//! [`empty_drafts`] what it starts from.

pub(crate) mod costly;
pub(crate) mod dense;
mod dfa;
mod drawn;
mod empty_drafts;
pub(crate) mod exhaustive;
pub(crate) mod expression;
mod families;
pub(crate) mod fuzzer_bytes;
pub(crate) mod hard;
pub(crate) mod large;
pub(crate) mod lemmas;
mod machine_style;
pub(crate) mod mutate;
pub(crate) mod names;
pub(crate) mod needed;
pub(crate) mod nfa_extensions;
pub(crate) mod operands;
mod ordinary;
mod ordinary_sizes;
pub(crate) mod questions;
mod sampler;
pub(crate) mod sizes;
pub(crate) mod uniform;
pub(crate) mod weight_reducing;
pub(crate) mod words;

pub use crate::model::Choices;
pub(crate) use crate::model::{InputDecision, SeededChoices};
pub(crate) use costly::CostlyCase;
pub(crate) use dense::Density;
pub use drawn::Drawn;
pub(crate) use ordinary::{any_automaton, automaton};
pub(crate) use ordinary_sizes::{AlphabetSizes, letter_count, state_count};
pub(crate) use sizes::Boundary;
