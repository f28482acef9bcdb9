//! The plan of a search: the options that decide which inputs are checked, and how.
//!
//! The inputs of a subject are numbered from 0. [`InputOptions`] determine what input number i is,
//! and [`CheckOptions`] determine how that input is checked. The number of inputs, the workers and
//! the time limit are not in the plan, since they only decide how far and how fast a search goes.
//!
//! Each option is declared here once. The methods of [`Search`](crate::Search) set these fields,
//! and a campaign stores the same fields in its folder. An option that was not given is `None` or
//! `false`. A new search then [fills in the defaults](Plan::with_seed_and_defaults), whereas a
//! campaign that resumes uses the plan from its folder.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::check::InputOrigin;
use crate::model::{Automaton, Claim, Document, Kind, Table};
use crate::tuning::Budget;

/// How many letters the automata of an enumeration have, if the user gave no number.
const DEFAULT_ENUMERATED_LETTERS: usize = 2;

/// Which inputs a search checks, and how. It is stored as one flat JSON object.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    #[serde(flatten)]
    pub inputs: InputOptions,
    #[serde(flatten)]
    pub checks: CheckOptions,
}

/// The options that determine what input number i of a subject is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct InputOptions {
    /// The value that [`InputOptions::GENERATORS`] had when the search began.
    pub generators: u32,
    pub seed: Option<u64>,
    pub source: Option<InputSource>,
    /// Narrows the automata that a construction takes to this kind.
    pub kind: Option<Kind>,
    /// The exact number of states of an input.
    pub states: Option<usize>,
    /// The most states of an input. If `states` is not set either, the subject's default applies.
    pub max_states: Option<usize>,
    /// The exact number of letters of an input.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub letters: Option<usize>,
    /// The most letters of an input.
    pub max_letters: Option<usize>,
    /// Whether all states are called `q0`, `q1`, … and all letters `a`, `b`, … Otherwise half of
    /// the generated inputs get names that are easy to confuse.
    pub plain_names: bool,
}

/// The options that determine how each input is checked.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct CheckOptions {
    /// The machine steps that all the words of one input share.
    pub max_steps: Option<u64>,
    /// The steps that an input gets on top of `max_steps`, for its *needed* words alone. Those are
    /// one accepted and one rejected word from each range of lengths in which the machine works in
    /// one way. No option sets the reserve: see [`Plan::with_seed_and_defaults`].
    pub reserve: u64,
    /// Whether each machine is proved right on all words, in place of being run on a sample.
    pub all_words: bool,
    /// Whether [walks](crate::Walk) are taken step by step on all inputs. Otherwise that is done
    /// only on inputs with few states.
    pub every_step: bool,
    /// The bounds that the user adds to each subject. A lemma or a step that is checked only as a
    /// part of another subject's proof does not get them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<Claim>,
}

impl Plan {
    /// The plan of a new search: this plan with `seed`, and with its defaults written down. So a
    /// campaign keeps those values even if a later release has other defaults.
    ///
    /// Inputs that the user gave get a reserve of steps, unless the user has limited the steps.
    pub fn with_seed_and_defaults(mut self, seed: u64) -> Self {
        let Plan { inputs, checks } = &mut self;
        if checks.max_steps.is_none() && inputs.origin() == InputOrigin::Given {
            checks.reserve = Budget::GIVEN_INPUT_RESERVE;
        }
        inputs.generators = InputOptions::GENERATORS;
        inputs.seed = Some(seed);
        inputs.source = Some(inputs.source().clone());
        checks.max_steps = Some(checks.max_steps());
        self
    }

    /// Each option's name on the command line, with its value as text, or `None` if it is not set.
    /// A campaign that resumes compares two such lists, and quotes from them if they differ.
    ///
    /// The source is left out, since it may hold all the given automata and is too large to quote.
    pub fn command_options(&self) -> [(&'static str, Option<String>); 11] {
        // These patterns have no `..`, so a new field does not compile until it is handled here.
        let InputOptions {
            generators: _,
            seed,
            source: _,
            kind,
            states,
            max_states,
            letters,
            max_letters,
            plain_names,
        } = &self.inputs;
        let CheckOptions { max_steps, reserve: _, all_words, every_step, claims: _ } = &self.checks;
        [
            ("--seed", value_text(seed)),
            ("--max-states", value_text(max_states)),
            ("--max-letters", value_text(max_letters)),
            ("--plain-names", flag_text(*plain_names)),
            ("--states", value_text(states)),
            ("--letters", value_text(letters)),
            ("--max-steps", value_text(max_steps)),
            ("--kind", value_text(kind)),
            ("--all-words", flag_text(*all_words)),
            ("--every-step", flag_text(*every_step)),
            ("--claim", self.checks.canonical_claims()),
        ]
    }
}

fn value_text(value: &Option<impl ToString>) -> Option<String> {
    value.as_ref().map(ToString::to_string)
}

/// A flag as the value of an option. A flag that is off counts as not set.
fn flag_text(is_on: bool) -> Option<String> {
    if is_on { Some("true".to_owned()) } else { None }
}

impl CheckOptions {
    /// The steps that the words of one input share, with the default filled in.
    pub fn max_steps(&self) -> u64 {
        self.max_steps.unwrap_or(Budget::QUICK.steps)
    }

    /// The claims as one text, or `None` if there are none. Two lists of claims get the same text
    /// if they differ only in order, repeats and spaces.
    fn canonical_claims(&self) -> Option<String> {
        if self.claims.is_empty() {
            return None;
        }
        let texts = self.claims.iter().map(|claim| claim.to_string().replace(' ', ""));
        Some(texts.sorted().dedup().join(", "))
    }
}

impl InputOptions {
    /// The version of the generators. Increase it with any change to the cases that a seed gives.
    /// A campaign that began under another version then says so when it resumes.
    pub const GENERATORS: u32 = 6;

    /// The seed, which is 0 by default.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(0)
    }

    /// Where the inputs come from. By default they are generated.
    pub fn source(&self) -> &InputSource {
        self.source.as_ref().unwrap_or(&InputSource::Generated)
    }

    /// The variant of [`InputOptions::source`], without its data.
    pub fn origin(&self) -> InputOrigin {
        match self.source() {
            InputSource::Generated => InputOrigin::Generated,
            InputSource::Uniform => InputOrigin::Uniform,
            InputSource::Exhaustive { .. } => InputOrigin::Enumerated,
            InputSource::Given(_) => InputOrigin::Given,
        }
    }

    /// Whether `other` gives the same input for each number. Two inputs that differ only in the
    /// names of their states and letters count as the same, so `plain_names` is ignored.
    pub fn has_same_inputs_as(&self, other: &InputOptions) -> bool {
        *self == InputOptions { plain_names: self.plain_names, ..other.clone() }
    }

    /// Whether these options let `input` be drawn or enumerated. A search replays an archived case
    /// only if they do.
    pub fn allows(&self, input: &Document) -> bool {
        self.allows_states_of(input)
            && self.allows_kind_of(input)
            && self.allows_names_of(input)
            && self.allows_letters_of(input)
            && self.enumerates_enough_letters_for(input)
    }

    /// As [`InputOptions::allows`], for a subject of the kind `wrdtm`. Unlike the inputs of a
    /// lemma, its machines are drawn with the letters and the names that these options ask for.
    pub fn allows_weight_reducing_machine(&self, input: &Document) -> bool {
        let has_plain_names =
            input.as_machine().is_some_and(|machine| machine.parts().has_standard_names());
        self.allows_states_of(input)
            && self.allows_letter_count(input.alphabet().len())
            && (has_plain_names || self.draws_unusual_names())
    }

    fn allows_states_of(&self, input: &Document) -> bool {
        let exact_states = match self.source() {
            // An enumeration has one size, which is `max_states` if `states` is not set.
            InputSource::Exhaustive { .. } => self.states.or(self.max_states),
            _ => self.states,
        };
        let n = input.states();
        exact_states.is_none_or(|states| n == states)
            && self.max_states.is_none_or(|most| n <= most)
    }

    /// Whether `input` is of the chosen kind. Only automata have a kind, so all else is allowed.
    /// The start of a proof step is checked by its *underlying* automaton, which is the one that it
    /// holds.
    fn allows_kind_of(&self, input: &Document) -> bool {
        match (self.kind, input.underlying_automaton()) {
            (Some(kind), Some(automaton)) => kind.includes(automaton),
            _ => true,
        }
    }

    /// Whether the source can give the names that the states and letters of `input` have. The
    /// *standard* names are those of `plain_names`. The options choose names only for automata and
    /// operands, so all else is allowed.
    fn allows_names_of(&self, input: &Document) -> bool {
        let has_plain_names = if let Some(automaton) = input.underlying_automaton() {
            automaton.has_standard_names()
        } else if let Some(operands) = input.as_operands() {
            operands.list.iter().all(|operand| operand.nonstandard_name_count() == 0)
        } else {
            return true;
        };
        has_plain_names || self.draws_unusual_names()
    }

    fn draws_unusual_names(&self) -> bool {
        !self.plain_names && self.origin() == InputOrigin::Generated
    }

    /// Whether the alphabet of `input` meets `letters` and `max_letters`. An input whose alphabet
    /// the options do not choose counts as having one letter. So it meets any `max_letters`, and is
    /// left out if the user asks for exactly two letters or more.
    pub fn allows_letters_of(&self, input: &Document) -> bool {
        let letters =
            if options_choose_the_alphabet_of(input) { input.alphabet().len() } else { 1 };
        self.allows_letter_count(letters)
    }

    fn allows_letter_count(&self, letters: usize) -> bool {
        self.letters.is_none_or(|exactly| letters == exactly)
            && self.max_letters.is_none_or(|most| letters <= most)
    }

    /// Whether the alphabet of the enumeration is at least as large as that of `input`. It is
    /// `true` if the inputs are not enumerated.
    fn enumerates_enough_letters_for(&self, input: &Document) -> bool {
        let &InputSource::Exhaustive { letters } = self.source() else { return true };
        let most = letters.or(self.letters).unwrap_or(DEFAULT_ENUMERATED_LETTERS);
        !options_choose_the_alphabet_of(input) || input.alphabet().len() <= most
    }
}

/// Whether the options about letters apply to `input`. They apply to automata and to the operands
/// of a routine, and not to other inputs such as a machine.
fn options_choose_the_alphabet_of(input: &Document) -> bool {
    input.underlying_automaton().is_some() || input.as_operands().is_some()
}

/// Where the inputs come from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum InputSource {
    /// The inputs are drawn from the seed by the subject's own generator.
    Generated,
    /// The inputs and their words are drawn uniformly from the seed, as a baseline with which to
    /// compare the generators.
    Uniform,
    /// Every input of one size is taken in order. `letters` is the size of the alphabet. If it is
    /// `None`, [`InputOptions::letters`] applies, or else the default.
    Exhaustive { letters: Option<usize> },
    /// The user has supplied the inputs.
    Given(GivenDocuments),
}

/// The inputs that the user has supplied, grouped by type as a campaign's folder holds them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GivenDocuments {
    pub automata: Vec<Automaton>,
    pub machines: Vec<Table>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    others: Vec<Document>,
}

impl GivenDocuments {
    /// The rank of the group that `input` goes into. A stable sort by this key puts inputs in the
    /// order of [`GivenDocuments::inputs`].
    pub fn sort_key(input: &Document) -> u8 {
        match input {
            Document::Automaton(_) => 0,
            Document::Machine(_) => 1,
            _ => 2,
        }
    }

    /// The automata, then the machines, then the others, each group in the order in which it was
    /// given. The *position* of a given input is its index in this sequence.
    pub fn inputs(&self) -> impl Iterator<Item = Document> + '_ {
        let automata = self.automata.iter().cloned().map(Document::from);
        let machines = self.machines.iter().cloned().map(Document::from);
        automata.chain(machines).chain(self.others.iter().cloned())
    }
}

impl FromIterator<Document> for GivenDocuments {
    fn from_iter<I: IntoIterator<Item = Document>>(inputs: I) -> Self {
        let mut given = GivenDocuments::default();
        for input in inputs {
            match input {
                Document::Automaton(automaton) => given.automata.push(automaton),
                Document::Machine(table) => given.machines.push(table),
                other => given.others.push(other),
            }
        }
        given
    }
}
