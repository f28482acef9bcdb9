//! Holds the proof's verdicts to those of an enumeration, and shows that its own checks can fire.
//!
//! `faults/proofs.py` does the same on the real machines, with mistakes planted in their source.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::AtomicU64;

use itertools::{Itertools, iproduct};

use super::obligation::{ObligationContext, ObligationError, ObligationResult};
use super::outline::{BranchOutline, UnfoldedOutline, by_length, check_claims};
use super::question::{QuestionAsker, SolverQuestion};
use super::tables::RowQuestions;
use super::window::{self, ProvableUpdate};
use crate::cases::generate::exhaustive::AutomatonSpace;
use crate::check::catch_panic;
use crate::model::induction::{Bench, ProofStep, Start, StepError};
use crate::model::{Automaton, Bits, Claims, Deadline, Direction, Scanned, StateView, Tracks};
use crate::paper::lemma2_fold::FoldStyle;
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate, TableUpdater};
use crate::paper::{Poly, SizeBounds, StatedDegrees, theorem5_powerset};
use crate::subjects::proof_step::window::{WindowProofStep, start_with_tables};
use crate::symbolic::{BitEncoding, Circuit, Resources, UnknownAutomaton, Wire};

fn with_asker(
    work: impl FnOnce(&ObligationContext, &mut QuestionAsker) -> ObligationResult,
) -> ObligationResult {
    let context = ObligationContext {
        name: "test",
        resources: &Resources::new(Deadline::default(), usize::MAX),
        dimacs_folder: None,
        decided_questions: &AtomicU64::new(0),
        show_progress: &|| {},
    };
    work(&context, &mut QuestionAsker::new(&context))
}

/// What is wrong with a [`Damaged`] update.
#[derive(Clone, Copy, Debug)]
enum Damage {
    /// A few rows of the update's table, which this seed picks, flip a bit of the cell that they
    /// write.
    Rows { seed: u64 },
    /// The update declares this many visits to a cell.
    Visits(u64),
}

thread_local! {
    /// The symbolic run and the plain ones are all made on the thread of the test.
    static DAMAGE: Cell<Damage> = const { Cell::new(Damage::Rows { seed: 0 }) };
}

/// The update `U` with the thread's [`DAMAGE`].
struct Damaged<U>(U);

impl<U: TableUpdater> TableUpdater for Damaged<U> {
    type Automaton = U::Automaton;
    type State = U::State;
    type Cell = U::Cell;

    const STATED: StatedDegrees = U::STATED;

    fn new(automaton: U::Automaton) -> Self {
        Damaged(U::new(automaton))
    }

    fn size(n: Poly) -> SizeBounds {
        match DAMAGE.get() {
            Damage::Visits(visits) => SizeBounds { visits: Poly::constant(visits), ..U::size(n) },
            Damage::Rows { .. } => U::size(n),
        }
    }

    fn step(&self, state: U::State, cell: &mut U::Cell) -> Option<(Direction, U::State)> {
        let Damage::Rows { seed } = DAMAGE.get() else { return self.0.step(state, cell) };
        let mut hasher = DefaultHasher::new();
        (seed, state, *cell).hash(&mut hasher);
        let next = self.0.step(state, cell);
        // A higher seed damages fewer rows, so that some of the damage is harmless.
        let mut bits_to_skip = hasher.finish() % (400 * (seed + 1));
        cell.for_each_bit(&mut |bit| {
            *bit ^= bits_to_skip == 0;
            bits_to_skip = bits_to_skip.wrapping_sub(1);
        });
        next
    }

    fn load(&self, sigma: Scanned, position: usize, bit: bool) -> U::Cell {
        self.0.load(sigma, position, bit)
    }

    fn cell_between_updates(bit: bool) -> U::Cell {
        U::cell_between_updates(bit)
    }

    fn bit(cell: U::Cell) -> bool {
        U::bit(cell)
    }

    fn start(&self, sigma: Scanned) -> U::State {
        self.0.start(sigma)
    }

    fn phase(state: U::State) -> u64 {
        U::phase(state)
    }

    fn state_view(&self, state: U::State) -> StateView {
        self.0.state_view(state)
    }

    fn tracks(cell: U::Cell) -> Tracks {
        U::tracks(cell)
    }
}

impl<U: ProvableUpdate> ProvableUpdate for Damaged<U> {
    type Plain = Damaged<U::Plain>;

    const NAME: &str = U::NAME;
    const STEP: &str = U::STEP;
    const ENCODING: BitEncoding = U::ENCODING;
    const QUESTIONS: RowQuestions = U::QUESTIONS;

    /// Damage may add turns to a loop and yet do no harm.
    fn most_turns(n: usize) -> usize {
        U::most_turns(n) + 4
    }
}

/// Whether the work on one letter is right for every 2NFA with two states, under `damage`. The
/// proof and an enumeration of plain runs must give the same answer.
fn is_right_despite<U: ProvableUpdate>(damage: Damage) -> bool {
    const N: usize = 2;
    DAMAGE.set(damage);
    let step = WindowProofStep::<Damaged<U::Plain>>::new("damaged");
    let fails = |automaton: &Automaton, start: &Start| {
        let result = catch_panic(|| step.check(automaton, start, &mut Bench::new(u64::MAX)));
        matches!(result, Err(_) | Ok(Err(StepError::Broken { .. })))
    };

    let automata = AutomatonSpace::of_moves(N).unwrap();
    let automata = (0..automata.len()).map(|number| automata.nth(number)).collect_vec();
    let every_tables = (0..N + N * N).map(|_| [false, true]).multi_cartesian_product();
    let starts = every_tables.map(|tables| start_with_tables(&tables, N, vec![0])).collect_vec();
    let is_right = !iproduct!(&automata, &starts).any(|(automaton, start)| fails(automaton, start));

    let proof = with_asker(|context, asker| {
        window::prove_work_on::<Damaged<U>>(Scanned::Letter(0), N, context, asker)
    });
    match proof {
        Ok(()) => assert!(is_right, "{damage:?} is proved, but a plain run fails"),
        Err(ObligationError::Departure { what, candidates }) => {
            assert!(!is_right, "{damage:?} is harmless, but {what}");
            assert!(
                candidates.iter().any(|case| fails(&case.automaton, &case.start)),
                "{damage:?}"
            );
        }
        Err(error) => panic!("{error:?}"),
    }
    is_right
}

fn both_verdicts_agree_with_the_enumeration<U: ProvableUpdate>() {
    let verdicts = (0..24).map(|seed| is_right_despite::<U>(Damage::Rows { seed })).counts();
    assert!(verdicts.len() == 2 && verdicts.values().all(|&count| count >= 3), "{verdicts:?}");
}

#[test]
fn damage_to_the_papers_update_is_refuted_just_if_the_enumeration_fails() {
    both_verdicts_agree_with_the_enumeration::<PaperUpdate<UnknownAutomaton>>();
}

#[test]
fn damage_to_the_lean_update_is_refuted_just_if_the_enumeration_fails() {
    both_verdicts_agree_with_the_enumeration::<LeanUpdate<UnknownAutomaton>>();
}

#[test]
fn a_bound_on_visits_is_refuted_just_if_the_enumeration_breaks_it() {
    let is_kept =
        |visits| is_right_despite::<PaperUpdate<UnknownAutomaton>>(Damage::Visits(visits));
    let verdicts = (56..68).step_by(2).map(is_kept).dedup().collect_vec();
    assert_eq!(verdicts, [false, true]);
}

#[test]
fn a_question_whose_premises_cannot_hold_proves_nothing() {
    let circuit = Circuit::new();
    let [a, b] = [circuit.new_input(), circuit.new_input()];
    let premises = circuit.and(circuit.and(a, b), circuit.xor(a, b));
    let question = SolverQuestion { what: "it rains".to_owned(), premises, goes_wrong: Wire::TRUE };
    let result = with_asker(|_, asker| asker.ask(&circuit, vec![question]).map(drop));
    assert!(
        matches!(result, Err(ObligationError::Departure { what, .. }) if what.contains("premises"))
    );
}

#[test]
fn pieces_that_do_not_fit_together_prove_nothing() {
    const N: usize = 3;
    let window = UnfoldedOutline::of_window::<PaperUpdate<UnknownAutomaton>>;
    assert!(window(N).creased(N * N, N).is_ok());
    assert!(window(N).creased(N * N + 1, N).is_err());
    assert!(window(N).folded(FoldStyle::Tagged).is_err());
    assert!(UnfoldedOutline::of_powerset(N).folded(FoldStyle::Untagged).is_err());

    let folded = || UnfoldedOutline::of_powerset(N).folded(FoldStyle::Tagged).unwrap();
    let claims = theorem5_powerset::bounds().claims(N, 2);
    let complaint =
        |branches: &[BranchOutline], claims| check_claims(branches, &claims, None).unwrap_err();
    assert_eq!(check_claims(&[folded()], &claims, None), Ok(()));
    assert!(complaint(&[folded()], Claims { agrees_from: N - 1, ..claims }).contains("too short"));
    let fewer_visits = claims.visits.map(|visits| visits - 1);
    assert!(complaint(&[folded()], Claims { visits: fewer_visits, ..claims }).contains("visits"));
    assert!(complaint(&[UnfoldedOutline::of_powerset(N).by_itself()], claims).contains("blanks"));

    let too_few_lengths = BranchOutline::for_short_words(Vec::new(), 0..N - 1, 1_u8.into());
    let branches = by_length(N, vec![too_few_lengths], vec![folded()]);
    assert!(complaint(&branches, Claims { visits: Some(u64::MAX), ..claims }).contains("length 2"));
}
