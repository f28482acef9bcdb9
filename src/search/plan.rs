//! What a search checks. Each option stands here once, from the builder to a campaign's folder.
//!
//! An option that was not given is `None`. A new search [settles](Plan::settled) those that have a
//! default, and a campaign that resumes takes them from its folder.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::check::InputOrigin;
use crate::model::{Automaton, Claim, Document, Kind, Table};
use crate::tuning::Budget;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    #[serde(flatten)]
    pub inputs: InputOptions,
    #[serde(flatten)]
    pub checks: CheckOptions,
}

/// What input number i is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct InputOptions {
    /// Which edition of the generators drew the cases. See [`Inputs::GENERATORS`].
    pub generators: u32,
    pub seed: Option<u64>,
    pub source: Option<InputSource>,
    /// Narrows the automata that a construction takes to this kind.
    pub kind: Option<Kind>,
    /// Exactly this many states, or else at most `max_states`, or else the subject's default.
    pub states: Option<usize>,
    pub max_states: Option<usize>,
    /// Exactly this many letters, or else at most `max_letters`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub letters: Option<usize>,
    pub max_letters: Option<usize>,
    /// Whether states and letters have only plain names.
    pub plain_names: bool,
}

/// How each input is checked.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct CheckOptions {
    /// The steps that all the words of one input share.
    pub max_steps: Option<u64>,
    /// Further steps, for the words that the input needs most.
    pub reserve: u64,
    /// Whether a proof replaces the words.
    pub all_words: bool,
    /// Whether walks are taken step by step on large inputs too.
    pub every_step: bool,
    /// The bounds that the user adds to each listed subject.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<Claim>,
}

impl Plan {
    /// With this seed, and with its defaults written down, so that a later release keeps to them.
    pub fn with_seed_and_defaults(mut self, seed: u64) -> Self {
        let Plan { inputs, checks } = &mut self;
        if checks.max_steps.is_none() && inputs.origin() == InputOrigin::Given {
            checks.reserve = Budget::GIVEN_INPUT_RESERVE;
        }
        (inputs.generators, inputs.seed) = (InputOptions::GENERATORS, Some(seed));
        (inputs.source, checks.max_steps) =
            (Some(inputs.source().clone()), Some(checks.max_steps()));
        self
    }

    /// Each option as the command names it, with its value. The source is too large to show.
    pub fn command_options(&self) -> [(&'static str, Option<String>); 11] {
        // No field is left to `..`, so a new one cannot stay out.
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
        fn shown(value: &Option<impl ToString>) -> Option<String> {
            value.as_ref().map(ToString::to_string)
        }
        let flag = |is_on: &bool| is_on.then(|| "true".to_owned());
        [
            ("--seed", shown(seed)),
            ("--max-states", shown(max_states)),
            ("--max-letters", shown(max_letters)),
            ("--plain-names", flag(plain_names)),
            ("--states", shown(states)),
            ("--letters", shown(letters)),
            ("--max-steps", shown(max_steps)),
            ("--kind", shown(kind)),
            ("--all-words", flag(all_words)),
            ("--every-step", flag(every_step)),
            ("--claim", self.checks.canonical_claims()),
        ]
    }
}

impl CheckOptions {
    pub fn max_steps(&self) -> u64 {
        self.max_steps.unwrap_or(Budget::QUICK.steps)
    }

    /// One text for the claims, in which neither their order nor their spaces show.
    pub fn canonical_claims(&self) -> Option<String> {
        let texts = self.claims.iter().map(|claim| claim.to_string().replace(' ', "")).sorted();
        (!self.claims.is_empty()).then(|| texts.dedup().join(", "))
    }
}

impl InputOptions {
    /// Raise it with any change to the cases that a seed gives, so that reports can tell.
    pub const GENERATORS: u32 = 5;

    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(0)
    }

    pub fn source(&self) -> &InputSource {
        self.source.as_ref().unwrap_or(&InputSource::Generated)
    }

    pub fn origin(&self) -> InputOrigin {
        match self.source() {
            InputSource::Generated => InputOrigin::Generated,
            InputSource::Uniform => InputOrigin::Uniform,
            InputSource::Exhaustive { .. } => InputOrigin::Enumerated,
            InputSource::Given(_) => InputOrigin::Given,
        }
    }

    /// Whether `other` has the same input for each number. Other names do not make it another input.
    pub fn has_same_inputs_as(&self, other: &InputOptions) -> bool {
        *self == InputOptions { plain_names: self.plain_names, ..other.clone() }
    }

    /// Whether these options let `input` be drawn or enumerated.
    pub fn allows(&self, input: &Document) -> bool {
        let n = input.states();
        let (states, letters) = match *self.source() {
            InputSource::Exhaustive { letters } => {
                (self.states.or(self.max_states), letters.or(self.letters).or(Some(2)))
            }
            _ => (self.states, None),
        };
        // Only automata have a kind, and only theirs are the letters and the names that options choose.
        let names = match (input.automaton(), input.as_operands()) {
            (Some(automaton), _) => Some(automaton.has_plain_names()),
            (_, Some(operands)) => {
                Some(operands.list.iter().all(|one| one.nonstandard_name_count() == 0))
            }
            _ => None,
        };
        let has_other_names = !self.plain_names && self.origin() == InputOrigin::Generated;
        states.is_none_or(|states| n == states)
            && self.max_states.is_none_or(|most| n <= most)
            && self
                .kind
                .zip(input.automaton())
                .is_none_or(|(kind, automaton)| kind.includes(automaton))
            && names.is_none_or(|are_plain| {
                (are_plain || has_other_names)
                    && letters.is_none_or(|most| input.alphabet().len() <= most)
            })
            && self.allows_letters_of(input)
    }

    /// Only automata have letters that the options choose. Other inputs count as having one.
    pub fn allows_letters_of(&self, input: &Document) -> bool {
        let has_letters = input.automaton().is_some() || input.as_operands().is_some();
        let letters = if has_letters { input.alphabet().len() } else { 1 };
        self.letters.is_none_or(|exactly| letters == exactly)
            && self.max_letters.is_none_or(|most| letters <= most)
    }
}

/// Where the inputs come from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum InputSource {
    Generated,
    Uniform,
    Exhaustive { letters: Option<usize> },
    Given(GivenDocuments),
}

/// The user's inputs, as a campaign's folder holds them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GivenDocuments {
    pub automata: Vec<Automaton>,
    pub machines: Vec<Table>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    others: Vec<Document>,
}

impl GivenDocuments {
    /// [`Given::inputs`] has the inputs in the order of this key, and otherwise as they were given.
    pub fn sort_key(input: &Document) -> u8 {
        match input {
            Document::Automaton(_) => 0,
            Document::Machine(_) => 1,
            _ => 2,
        }
    }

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
