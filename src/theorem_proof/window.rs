//! Proves the induction of Theorem 1 for every 2NFA with n states.
//!
//! **The invariant.** When the head reaches a new symbol σ, the n + n² cells just left of it hold
//! the tables γ and τ of the letters so far. Those cells are the *window*. The proof starts from
//! *any* bits there, so it covers every word.
//!
//! The work on σ has two stages. The machine first *loads* the window, up to the first step of
//! Lemma 3's update, and then runs that *update*. There are several ways into the update: σ may be
//! the first symbol or a later one, and the word may end in a blank or, inside Theorem 2, in ⊣. The
//! update is by far the harder stage, so it is proved for one way in. Each other way is proved to
//! load the very same configuration, and the update is shown never to leave the window.

use itertools::Itertools;

use super::machine_proof::{LETTERS_TO_PROVE, MachineProof, alphabet_size_for};
use super::obligation::{Obligation, ObligationContext, ObligationError, ObligationResult};
use super::question::{QuestionAsker, SolverQuestion};
use super::tables::{RowQuestions, SymbolicTables, UpdateDefinition};
use crate::model::induction::Start;
use crate::model::{Automaton, AutomatonQueries, Direction, Machine, Scanned, Symbol, Word};
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate, TableUpdater};
use crate::paper::theorem1_window::{WindowMachine, WindowState};
use crate::subjects::proof_step::visit_totals::share_for_a_letter;
use crate::subjects::proof_step::window as plain_step;
use crate::symbolic::{
    BitEncoding, EndKind, SnapshotOf, SymbolicMachine, SymbolicRun, SymbolicSnapshot,
    SymbolicValue, UnknownAutomaton, Unknowns, Wire,
};

/// The most visits to a cell while the window is loaded: one sweep each way.
const VISITS_TO_LOAD: u64 = 2;

/// An update of the tables that is built for an unknown automaton, with the settings that make its
/// proof quick. No setting can make a wrong update pass.
pub(super) trait ProvableUpdate: TableUpdater<Automaton = UnknownAutomaton> + Sized {
    /// The same update, as users get it.
    type Plain: TableUpdater<Automaton = Automaton, State = Self::State, Cell = Self::Cell>;

    /// What the names of this update's obligations begin with.
    const NAME: &str;
    /// The name of the proof step that checks the same induction by plain runs.
    const STEP: &str;
    const ENCODING: BitEncoding;
    const QUESTIONS: RowQuestions;

    /// The most turns of any of the update's loops, for an automaton with `n` states.
    fn most_turns(n: usize) -> usize;
}

impl ProvableUpdate for PaperUpdate<UnknownAutomaton> {
    type Plain = PaperUpdate;

    const NAME: &str = "window";
    const STEP: &str = "window-step";
    const ENCODING: BitEncoding = BitEncoding::Gates;
    const QUESTIONS: RowQuestions = RowQuestions::BySearch;

    /// Each pass over Zₚ but the last adds a state, and Zₚ starts with one.
    fn most_turns(n: usize) -> usize {
        n
    }
}

impl ProvableUpdate for LeanUpdate<UnknownAutomaton> {
    type Plain = LeanUpdate;

    const NAME: &str = "lean-window";
    const STEP: &str = "window-step-lean";
    const ENCODING: BitEncoding = BitEncoding::Diagrams;
    const QUESTIONS: RowQuestions = RowQuestions::ByClosure;

    /// A round seeks each of up to n pending cells, and then seeks once more in vain.
    fn most_turns(n: usize) -> usize {
        n + 1
    }
}

/// The two obligations of the proof: the work for a letter, and the work at the end of the word.
pub(super) fn obligations<U: ProvableUpdate>(n: usize) -> Vec<Obligation> {
    let for_a_letter = Obligation::new(format!("{}-letter-n{n}", U::NAME), move |context| {
        let asker = &mut QuestionAsker::new(context);
        for letter in LETTERS_TO_PROVE {
            prove_work_on::<U>(Scanned::Letter(letter), n, context, asker)?;
        }
        Ok(())
    });
    let at_the_end = Obligation::new(format!("{}-end-n{n}", U::NAME), move |context| {
        prove_work_on::<U>(Scanned::RightMarker, n, context, &mut QuestionAsker::new(context))
    });
    vec![for_a_letter, at_the_end]
}

/// Proves the work on `sigma`, by each way into it.
pub(super) fn prove_work_on<U: ProvableUpdate>(
    sigma: Scanned,
    n: usize,
    context: &ObligationContext,
    asker: &mut QuestionAsker,
) -> ObligationResult {
    let word = match sigma {
        Scanned::Letter(letter) => vec![letter],
        _ => Word::new(),
    };
    let letters = alphabet_size_for(word.first().copied());
    let is_two_way = true;
    let unknowns = Unknowns::new(UnknownAutomaton::new(is_two_way, n, letters));
    let symbolic = SymbolicMachine {
        machine: WindowMachine::<U>::new(&unknowns.automaton.as_given()),
        unknowns: &unknowns,
        encoding: U::ENCODING,
        most_turns: U::most_turns(n),
        resources: context.resources,
    };
    let machine = MachineProof { symbolic, build_plain: WindowMachine::new, step: U::STEP };
    let proof = WindowProof { machine, n, word };

    let any_tables = unknowns.circuit.new_inputs(n + n * n);
    proof.prove_update(&any_tables, asker)?;

    // The base of the induction has no tables on its tape, and must load those of the prefix ⊢.
    let first_tables = tables_of_left_marker(&unknowns);
    let base = WayIn { tables: &first_tables, is_base: true, ends_in_marker: false };
    proof.prove_same_load(base, asker)?;
    if sigma == Scanned::RightMarker {
        // Theorem 2 never starts this machine on the empty word, so its base never sees ⊣.
        let on_marker = WayIn { tables: &any_tables, is_base: false, ends_in_marker: true };
        proof.prove_same_load(on_marker, asker)?;
    }
    Ok(())
}

/// The bits of γ and τ for the prefix ⊢. Each move on ⊢ goes right, so row p of τ has the moves of
/// p, and γ has those of the initial state.
fn tables_of_left_marker(unknowns: &Unknowns) -> Vec<Wire> {
    let gamma = unknowns.set_of_states(|automaton, q| {
        automaton.has_transition(automaton.initial(), Scanned::LeftMarker, Direction::Right, q)
    });
    [gamma, unknowns.moves(Scanned::LeftMarker, Direction::Right).concat()].concat()
}

/// One way in which the machine can come to σ.
#[derive(Clone, Copy)]
struct WayIn<'a> {
    /// The bits of the tables of all that is left of σ.
    tables: &'a [Wire],
    /// Whether σ is the first symbol. The tape then has blanks in place of the tables.
    is_base: bool,
    /// Whether the end of the word shows as ⊣, and not as a blank.
    ends_in_marker: bool,
}

impl<'a> WayIn<'a> {
    /// The way in for which the update is proved.
    fn ordinary(tables: &'a [Wire]) -> Self {
        WayIn { tables, is_base: false, ends_in_marker: false }
    }
}

/// The proof of the work on one σ.
struct WindowProof<'a, U: ProvableUpdate> {
    machine: MachineProof<'a, WindowMachine<U>, WindowMachine<U::Plain>>,
    n: usize,
    /// σ if it is a letter. This is empty at the end of the word.
    word: Word,
}

impl<U: ProvableUpdate> WindowProof<'_, U> {
    fn is_end_of_word(&self) -> bool {
        self.word.is_empty()
    }

    fn cell_holding(bit: Wire) -> SymbolicValue<Symbol<U::Cell>> {
        SymbolicValue::depending_on(bit, |bit| Symbol::Work(U::cell_between_updates(bit)))
    }

    /// Proves that the machine loads and updates any `tables` rightly, and then goes on to the next
    /// symbol or gives its verdict.
    fn prove_update(&self, tables: &[Wire], asker: &mut QuestionAsker) -> ObligationResult {
        let way_in = WayIn::ordinary(tables);
        let sigma = Scanned::at(&self.word, 1);
        let old = SymbolicTables::of_bits(tables, self.n);
        let definition = UpdateDefinition::new(self.machine.symbolic.unknowns, old, sigma);
        let loaded = self.load(way_in, asker)?;

        // At the end of the word, one more sweep looks for a final state in γ.
        let share = share_for_a_letter::<U>(self.n).saturating_sub(VISITS_TO_LOAD)
            + u64::from(self.is_end_of_word());
        let is_checkpoint = |state| matches!(state, WindowState::Read { .. });
        let mut questions = Vec::new();
        let run =
            self.machine.run(&loaded, is_checkpoint, &vec![share; tables.len()], &mut questions)?;

        // The bits are read off the first end, since all the ends have the same wires. A run with
        // no end commits a breach, which is among the questions already.
        if let Some(end) = run.ends.first() {
            let new_bits = end.snapshot.tape.iter().map(|cell| self.bit_on(cell)).collect_vec();
            let new = SymbolicTables::of_bits(&new_bits, self.n);
            questions.extend(definition.questions(&new, U::QUESTIONS));
            questions.push(if self.is_end_of_word() {
                self.machine.gives_wrong_verdict(&run, &new.gamma)
            } else {
                self.misses_next_symbol(&run, &new_bits)
            });
        }
        self.rule_out(questions, way_in, asker)
    }

    /// The bit of the tables that `cell` holds.
    fn bit_on(&self, cell: &SymbolicValue<Symbol<U::Cell>>) -> Wire {
        cell.satisfies(
            self.machine.circuit(),
            |it| matches!(it, Symbol::Work(work) if U::bit(work)),
        )
    }

    /// Whether `run` can end otherwise than on the next symbol, with just `new_bits` in the window.
    fn misses_next_symbol(
        &self,
        run: &SymbolicRun<WindowMachine<U>>,
        new_bits: &[Wire],
    ) -> SolverQuestion {
        let expected = SymbolicSnapshot {
            state: SymbolicValue::constant(WindowMachine::<U>::BETWEEN_LETTERS),
            tape: new_bits.iter().copied().map(Self::cell_holding).collect(),
            head: new_bits.len(),
        };
        let what = "the machine is not ready for the next symbol";
        SolverQuestion::new(what, run.misses_checkpoint(&expected, self.machine.circuit()))
    }

    /// Proves that `way_in` loads the same configuration as the ordinary way does with its tables.
    fn prove_same_load(&self, way_in: WayIn, asker: &mut QuestionAsker) -> ObligationResult {
        let expected = self.load(WayIn::ordinary(way_in.tables), asker)?;
        let differs = self.load(way_in, asker)?.differs_from(&expected, self.machine.circuit());
        let question = SolverQuestion::new("the window is loaded wrongly", differs);
        self.rule_out(vec![question], way_in, asker)
    }

    /// Runs the machine by `way_in` up to the update, and proves that every run gets to the same
    /// point. Gives that configuration, with only the cells of the window.
    fn load(
        &self,
        way_in: WayIn,
        asker: &mut QuestionAsker,
    ) -> ObligationResult<SnapshotOf<WindowMachine<U>>> {
        let start = self.configuration_on_sigma(way_in);
        let is_checkpoint = |state| matches!(state, WindowState::Update { .. });
        let shares = vec![VISITS_TO_LOAD; start.tape.len()];
        let mut questions = Vec::new();
        let run = self.machine.run(&start, is_checkpoint, &shares, &mut questions)?;

        let arrival = run.ends.into_iter().find(|end| end.kind == EndKind::AtCheckpoint);
        let arrives = arrival.as_ref().map_or(Wire::FALSE, |end| end.when);
        questions.push(SolverQuestion::new("the update does not begin as usual", !arrives));
        self.rule_out(questions, way_in, asker)?;
        let mut loaded =
            arrival.ok_or(ObligationError::departure("the update never begins"))?.snapshot;

        // The window ends on σ if that is a letter, and otherwise just before it.
        if self.is_end_of_word() {
            loaded.tape.pop();
        }
        let cells_left_behind = loaded.tape.len() - way_in.tables.len();
        loaded.tape.drain(..cells_left_behind);
        // A head left of the window wraps around, and the update then starts off its cells.
        loaded.head = loaded.head.wrapping_sub(cells_left_behind);
        Ok(loaded)
    }

    /// The configuration in which the head reaches σ, on just the cells that the machine may use.
    fn configuration_on_sigma(&self, way_in: WayIn) -> SnapshotOf<WindowMachine<U>> {
        let (state, mut tape) = if way_in.is_base {
            // The first letter is itself the last cell of the first window.
            let blanks = way_in.tables.len() - self.word.len();
            let initial = self.machine.symbolic.machine.initial();
            (initial, vec![SymbolicValue::constant(Symbol::Blank); blanks])
        } else {
            let cells = way_in.tables.iter().copied().map(Self::cell_holding);
            (WindowMachine::<U>::BETWEEN_LETTERS, cells.collect())
        };
        let head = tape.len();
        tape.push(SymbolicValue::constant(match self.word.first() {
            Some(&letter) => Symbol::Input(letter),
            None if way_in.ends_in_marker => Symbol::RightMarker,
            None => Symbol::Blank,
        }));
        SymbolicSnapshot { state: SymbolicValue::constant(state), tape, head }
    }

    /// Proves that no run by `way_in` goes wrong as one of `questions` describes.
    fn rule_out(
        &self,
        questions: Vec<SolverQuestion>,
        way_in: WayIn,
        asker: &mut QuestionAsker,
    ) -> ObligationResult {
        self.machine.rule_out(questions, asker, |values| {
            if way_in.is_base {
                return Start::on(self.word.clone());
            }
            let tables = values.get_all(way_in.tables);
            let start = plain_step::start_with_tables(&tables, self.n, self.word.clone());
            if way_in.ends_in_marker { start.with(plain_step::ENDS_IN_MARKER, 1) } else { start }
        })
    }
}
