//! A weight-reducing machine as the input of a subject: how one is drawn, and how the subject's
//! result is compared with it on one word.

use crate::cases::generate::{self, Drawn, names, weight_reducing};
use crate::check::{Draw, Expectation, InputOrigin, Reference};
use crate::construction::Profile;
use crate::model::{Claims, Kind, Letter, Run, Runner, Table};
use crate::oracle::EndlessRunsAllowed;

/// The most states of a drawn machine, unless the user asks for more.
const DEFAULT_MAX_STATES: usize = 4;

/// The profile of a subject with this `name` that takes weight-reducing machines.
pub(in crate::subjects) fn machine_profile(name: &str) -> Profile {
    Profile {
        max_states: DEFAULT_MAX_STATES,
        // No unusually large machines are drawn.
        boundary_states: 0,
        ..Profile::of_automata(name, Kind::WeightReducing)
    }
}

/// Draws a weight-reducing machine at random, with the numbers of states and letters and the sort
/// of names that the search asks for in `draw`.
pub(in crate::subjects) fn draw_machine(draw: &mut Draw) -> Drawn<Table> {
    let allowed_letter_counts = draw.alphabet_sizes();
    let letters = generate::letter_count(draw.choices, allowed_letter_counts, Kind::WeightReducing);
    let mut machine = if draw.origin == InputOrigin::Uniform {
        weight_reducing::any_machine(draw.choices, draw.states, letters)
    } else {
        weight_reducing::machine(draw.choices, draw.states, letters)
    };
    if let Some(name_choices) = &mut draw.name_choices {
        machine = names::renamed_machine(*name_choices, &machine);
    }
    Drawn::new(machine)
}

/// The reference of a result that must accept the words that an input machine accepts.
pub(in crate::subjects) struct InputMachine {
    runner: Runner,
    endless_runs: EndlessRunsAllowed,
}

impl InputMachine {
    /// `endless_runs` says on which words the result may run for ever.
    pub fn new(machine: &Table, endless_runs: EndlessRunsAllowed) -> Self {
        InputMachine { runner: Runner::new(machine.clone()), endless_runs }
    }
}

impl Reference for InputMachine {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, max_steps: u64) -> Expectation {
        let input_run = self.runner.run(word, max_steps);
        Expectation {
            halts: !self.endless_runs.allows_one_beside(input_run.ending),
            verdict: input_run.accepted(),
            ..Expectation::new(claims)
        }
    }
}
