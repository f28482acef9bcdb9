//! A construction of your own, in Rust: the powerset DFA of a 1NFA, as a Turing machine.

use hennie::{
    Automaton, BuildError, Built, Claims, Construction, Direction, Kind, Machine, Scanned,
    StateView, Step, Symbol, Tracks,
};

/// The construction.
pub struct Powerset;

impl Construction for Powerset {
    fn name(&self) -> &str {
        "powerset"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        let n = automaton.states().len();
        if n >= 64 {
            return Err(BuildError::TooLarge("a subset must fit in 63 bits".to_owned()));
        }
        let mut claims = Claims::default();
        (claims.weight_reducing, claims.visits, claims.states) = (true, Some(1), Some(1 << n));
        Ok(Built::new(Sweep(automaton.clone()), claims))
    }
}

/// Its state is a subset, as bits. It crosses out each letter, and halts on the blank.
struct Sweep(Automaton);

fn members(subset: u64) -> impl Iterator<Item = usize> {
    (0..64).filter(move |state| subset >> state & 1 == 1)
}

impl Machine for Sweep {
    type State = u64;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> u64 {
        1 << self.0.initial()
    }

    fn is_final(&self, subset: u64) -> bool {
        members(subset).any(|state| self.0.is_final(state))
    }

    fn step(&self, subset: u64, scanned: Symbol<()>) -> Option<Step<u64, ()>> {
        let Symbol::Input(letter) = scanned else { return None };
        let targets = members(subset)
            .flat_map(|state| self.0.targets(state, Scanned::Letter(letter), Direction::Right));
        Some(Step::right(Symbol::Work(()), targets.fold(0, |next, state| next | 1 << state)))
    }

    // These two are optional. They say how traces and web pages show a run.
    fn state_view(&self, subset: u64) -> StateView {
        let names = members(subset).map(|state| &self.0.states()[state]);
        names.fold(StateView::new("sweep"), |view, name| view.with_state("member", name))
    }

    fn tracks(&self, (): (), _alphabet: &[String]) -> Tracks {
        vec![("input".to_owned(), "×".to_owned())]
    }
}
