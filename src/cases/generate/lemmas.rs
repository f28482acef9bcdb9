//! Inputs for the lemmas, of kinds that no theorem would give them.

use super::Choices;
use crate::model::{
    Automaton, Claims, Direction, Draft, Execution, Row, Scanned, Step, Symbol, Table, TableParts,
    Word, letter_name,
};

/// The moves on one letter. Half have a single left move for each state, which makes long chains.
pub(crate) fn moves(choices: &mut dyn Choices, n: usize) -> Automaton {
    let mut draft = Draft::new(true, n, 1);
    for direction in [Direction::Left, Direction::Right] {
        let bits = relation(choices, n).into_iter().enumerate();
        bits.filter(|&(_, bit)| bit == 1)
            .for_each(|(index, _)| draft.add(index / n, Scanned::Letter(0), direction, index % n));
    }
    draft.finish()
}

/// Any tables (γ, τ), whether or not some prefix has them.
pub(crate) fn tables(choices: &mut dyn Choices, n: usize) -> Word {
    let mut gamma = if choices.one_in(2) { choices.word(2, n) } else { vec![0; n] };
    gamma[choices.below(n)] = usize::from(!choices.one_in(8));
    [gamma, relation(choices, n)].concat()
}

/// n rows of n bits: a permutation, or of any density from empty to full.
fn relation(choices: &mut dyn Choices, n: usize) -> Word {
    if choices.one_in(2) {
        let image = choices.permutation(n);
        return (0..n * n).map(|index| usize::from(image[index / n] == index % n)).collect();
    }
    let per_row = choices.pick(&[1, 1, 1, 2, 0, n]);
    (0..n * n).map(|_| usize::from(choices.chance(per_row, n))).collect()
}

/// The busiest of a few [`machine`]s. Most random ones halt at once, or never see both sides.
/// Two draws in three look for one that halts, and the third for one that does not.
pub(crate) fn busy_machine(choices: &mut dyn Choices, n: usize, may_be_end_marked: bool) -> Table {
    let should_halt = !choices.one_in(3);
    let business = |table: &Table| {
        let mut execution = Execution::new(table, &[0; 3]);
        let halts = (0..100).any(|_| execution.step().is_none());
        let extent = execution.extent();
        (halts == should_halt, (1 - extent.start).min(2) + (extent.end - 4).min(2), execution.steps)
    };
    let candidates = (0..choices.between(1, 12)).map(|_| machine(choices, n, may_be_end_marked));
    candidates.max_by_key(business).expect("there is at least one")
}

/// A small DTM. Most states keep to one direction, so that runs sweep out onto the blanks and back,
/// and many never halt. Its claim of visits is for Lemma 1 to take as k: it need not be true.
pub(crate) fn machine(choices: &mut dyn Choices, n: usize, may_be_end_marked: bool) -> Table {
    let (letters, work) = (choices.between(1, 2), choices.between(1, 4) as u32);
    let (weight_reducing, end_marked) =
        (!choices.one_in(4), may_be_end_marked && choices.one_in(3));
    let ends: &[_] =
        if end_marked { &[Symbol::LeftMarker, Symbol::RightMarker] } else { &[Symbol::Blank] };
    let symbols = ends
        .iter()
        .copied()
        .chain((0..letters).map(Symbol::Input))
        .chain((0..work).map(Symbol::Work));
    let (gaps, restlessness) = (choices.between(0, 3), choices.between(1, 4));
    let headings: Vec<_> =
        (0..n).map(|_| choices.pick(&[Direction::Right, Direction::Left])).collect();
    let mut rows = Vec::new();
    for (state, read) in itertools::iproduct!(0..n, symbols) {
        let next = if choices.chance(restlessness, 4) { choices.below(n) } else { state };
        let heading = if choices.one_in(8) { headings[next].reversed() } else { headings[next] };
        // Working symbols are ordered by their numbers, below the letters and the blank.
        let lighter = if let (Symbol::Work(current), true) = (read, weight_reducing) {
            current
        } else {
            work
        };
        let (write, direction) = match read {
            Symbol::LeftMarker => (read, Direction::Right),
            Symbol::RightMarker => (read, Direction::Left),
            _ if lighter == 0 => continue,
            _ if !weight_reducing && choices.one_in(4) => {
                (Symbol::Input(choices.below(letters)), heading)
            }
            _ if choices.one_in(2) => {
                (Symbol::Work(choices.below(lighter as usize) as u32), heading)
            }
            _ => (Symbol::Work(lighter - 1), heading),
        };
        if !choices.chance(gaps, 10) {
            rows.push(Row {
                state: state as u32,
                read,
                step: Step { next: next as u32, write, direction },
            });
        }
    }
    Table::new(TableParts {
        end_marked,
        takes_any_letter: false,
        added_states: 0,
        alphabet: (0..letters).map(letter_name).collect(),
        blank: "_".to_owned(),
        work: (0..work).map(|symbol| format!("x{symbol}")).collect(),
        states: (0..n).map(|state| format!("s{state}")).collect(),
        initial: 0,
        finals: (0..n).map(|_| choices.one_in(2)).collect(),
        rows,
        claims: Claims {
            visits: may_be_end_marked.then(|| choices.between(1, 6) as u64),
            ..Claims::default()
        },
    })
}
