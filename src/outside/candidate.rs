//! One machine, to be compared with an automaton.

use crate::automaton::{Automaton, Kind};
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::text::digest;
use crate::machine::Table;

/// The construction that answers every automaton with the same machine: `--against FILE`.
///
/// ```
/// use hennie::{Automaton, GivenMachine, Search, Table, Verdict};
///
/// let even = Table::from_json(include_str!("../../examples/automata/even-length-machine.json"))?;
/// let two_or_three = Automaton::open("examples/automata/two-or-three.mata")?;
/// let findings = Search::new(&GivenMachine::new(even)).given([two_or_three]).run()?;
/// assert_eq!(findings.verdict(), Verdict::Fails);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct GivenMachine(Table);

impl GivenMachine {
    /// Its name in reports and archives.
    pub const NAME: &'static str = "the machine";

    /// The machine must have all the letters of each automaton that it is compared with.
    pub fn new(table: Table) -> Self {
        GivenMachine(table)
    }
}

impl Construction for GivenMachine {
    fn name(&self) -> &str {
        GivenMachine::NAME
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        Built::from_table(&self.0, automaton)
    }

    fn profile(&self) -> Profile {
        let identity = Some(format!("machine {}", digest(self.0.to_json().as_bytes())));
        Profile { identity, ..Profile::of_automata(self.name(), self.kind()) }
    }
}
