//! Tests a user's construction that starts from a Turing machine.
//!
//! The construction is a Rust closure, a command, or a candidate file that gives one answer to
//! every input. Its result is a machine or an automaton, and must accept the words that the input
//! machine accepts.

use std::sync::Arc;

use super::candidate::CandidateAnswer;
use super::command::CommandConstruction;
use super::response::Response;
use crate::cases::generate::Drawn;
use crate::check::{AnySubject, Builder, Draw, Reference};
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::model::Table;
use crate::oracle::{EndlessRunsAllowed, Language};
use crate::subjects::machine::{InputMachine, draw_machine, language_of, machine_profile};
use crate::tuning::Budget;

/// A construction that starts from a weight-reducing Turing machine.
///
/// A search draws such machines, with and without end-markers. Some of them run for ever on some
/// words, which they then reject. The result must accept the same words as its input, and may run
/// for ever only where the input does. With the [claim](crate::Claim) `halting` it must halt on
/// every word.
///
/// This routine makes a machine halt, by stopping it once it has read a blank or an end-marker more
/// often than it has states. That is too soon:
///
/// ```
/// use hennie::{Built, Claims, Machine, MachineRoutine, Property, Search, Step, Symbol, Table};
///
/// struct Stopped(Table);
///
/// impl Machine for Stopped {
///     /// The input's state, and how many more blanks and end-markers it may read.
///     type State = (u32, usize);
///     type Work = u32;
///
///     fn end_marked(&self) -> bool { self.0.end_marked() }
///     fn initial(&self) -> (u32, usize) { (self.0.initial(), self.0.states().len() + 1) }
///     fn is_final(&self, (state, left): (u32, usize)) -> bool { left > 0 && self.0.is_final(state) }
///     fn step(&self, (state, left): (u32, usize), read: Symbol<u32>) -> Option<Step<(u32, usize), u32>> {
///         let step = self.0.step(state, read).filter(|_| left > 0)?;
///         let is_counted = !matches!(read, Symbol::Input(_) | Symbol::Work(_));
///         let next = (step.next, left - usize::from(is_counted));
///         Some(Step { next, write: step.write, direction: step.direction })
///     }
/// }
///
/// let make_halt = MachineRoutine::new("make-halt", |machine| {
///     Ok(Built::new(Stopped(machine.clone()), Claims::default()))
/// });
/// let findings = Search::over([make_halt.into()]).claim("halting".parse()?).run()?;
/// assert_eq!(findings.counterexamples()[0].property(), Property::Agreement);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct MachineRoutine<'a> {
    profile: Profile,
    /// The words on which the result may run for ever.
    endless_runs: EndlessRunsAllowed,
    call: Arc<MachineRoutineFn<'a>>,
}

/// Gets the result for one machine from the user's closure, command or file.
type MachineRoutineFn<'a> = dyn Fn(&Table) -> Result<Built, BuildError> + Send + Sync + 'a;

impl<'a> MachineRoutine<'a> {
    /// A routine that turns a machine into another machine. The result's letters have the same
    /// numbers as the input's.
    pub fn new(
        name: &str,
        routine: impl Fn(&Table) -> Result<Built, BuildError> + Send + Sync + 'a,
    ) -> Self {
        MachineRoutine {
            profile: machine_profile(name),
            endless_runs: EndlessRunsAllowed::WhereBothAreEndless,
            call: Arc::new(routine),
        }
    }

    /// A routine that turns a machine into an automaton or an expression, whose letters are matched
    /// with those of the machine by name.
    pub fn giving_automata<R: Into<Response>>(
        name: &str,
        routine: impl Fn(&Table) -> Result<R, BuildError> + Send + Sync + 'a,
    ) -> Self {
        MachineRoutine::new(name, move |machine| {
            let response: Response = routine(machine)?.into();
            response.into_checked_result(&machine.clone().into())
        })
    }

    /// The routine that `command` computes. Each line that the command is sent has one machine.
    pub(crate) fn of_command(command: &'a CommandConstruction) -> Self {
        let call = |machine: &Table| command.answer(&machine.clone().into());
        let mut routine = MachineRoutine::new(command.name(), call);
        routine.profile.identity = command.profile().identity;
        routine
    }

    /// The routine that answers any machine with `candidate`. The question is only whether the two
    /// accept the same words, so the candidate may reject a word by running for ever.
    ///
    /// `profile` is the candidate's. The caller has it already, and making it again would digest
    /// the whole of a candidate machine a second time.
    pub(super) fn of_candidate(candidate: &'a CandidateAnswer, profile: Profile) -> Self {
        MachineRoutine {
            profile,
            endless_runs: EndlessRunsAllowed::Anywhere,
            call: Arc::new(|machine| candidate.over(machine.alphabet())),
        }
    }
}

impl Builder for MachineRoutine<'_> {
    type Input = Table;

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    /// A candidate, which alone has a fixed answer, is compared with any machine. Any other routine
    /// may rely on weight reduction.
    fn takes(&self, machine: &Table) -> bool {
        self.profile.has_a_fixed_answer || machine.reduces_weight()
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Table> {
        draw_machine(draw)
    }

    fn language(&self, machine: &Table, budget: Budget) -> Option<Language> {
        Some(language_of(machine, self.endless_runs, budget))
    }

    fn build(&self, machine: &Table) -> Result<Built, BuildError> {
        (self.call)(machine)
    }

    fn reference(&self, machine: &Table) -> Box<dyn Reference> {
        Box::new(InputMachine::new(machine, self.endless_runs))
    }
}

impl<'a> From<MachineRoutine<'a>> for AnySubject<'a> {
    fn from(routine: MachineRoutine<'a>) -> Self {
        AnySubject::of_builder(routine)
    }
}
