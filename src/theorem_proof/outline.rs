//! How the obligations of a proof add up to a theorem.
//!
//! A theorem's machine is a nest of wrappers, and its proof has the same shape. Each function here
//! is about one kind of machine. From what is known of the machines inside it, it gives what is
//! known of the whole, and adds the obligations on which that rests. The numbers that join two
//! machines, such as a threshold, are read from the real machine by the [caller](super::theorems).
//! At the end, [`check_claims`] compares the result with what the theorem claims.
//!
//! This is only arithmetic, and runs no machine. An error says which numbers do not fit.

use std::ops::Range;

use num_bigint::BigUint;

use super::obligation::Obligation;
use super::window::{self, ProvableUpdate};
use super::{powerset, wrappers};
use crate::model::Claims;
use crate::paper::lemma2_fold::FoldStyle;
use crate::subjects::proof_step::visit_totals;

/// The end of a range of lengths that has no end.
const NO_END: usize = usize::MAX;

/// What is known of a machine with no end-markers, once its `obligations` are proved. It halts on
/// every word, and writes only working symbols on the blanks.
pub(super) struct UnfoldedOutline {
    obligations: Vec<Obligation>,
    /// The machine gives the automaton's verdict on the words of at least this length.
    agrees_from: usize,
    /// A bound on the machine's visits to any one cell that holds a letter of the word at first, or
    /// lies to the right of the word.
    visits_on_word: BigUint,
    /// A bound on the machine's visits to any one cell that lies to the left of the word.
    visits_on_blanks: BigUint,
    /// How far left of the first letter the head may go.
    left_blanks: usize,
    /// Whether the machine overwrites the blank after the word. It can then be shown ⊣ there
    /// instead, and turns on that. Otherwise it halts on that blank.
    overwrites_right_blank: bool,
}

/// What is known of one branch of a theorem's machine, once its `obligations` are proved. It halts
/// on each word that it gets, and keeps to its markers if it has any.
pub(super) struct BranchOutline {
    pub obligations: Vec<Obligation>,
    /// The lengths of the words that the branch gets.
    pub lengths: Range<usize>,
    /// The branch gives the automaton's verdict on its words of at least this length.
    pub agrees_from: usize,
    /// The most visits to a cell.
    pub visits: BigUint,
    /// The most blanks that the branch overwrites left of the word, and right of it.
    pub blanks: [u64; 2],
}

impl UnfoldedOutline {
    /// Theorem 1's machine with the update `U`.
    pub fn of_window<U: ProvableUpdate>(n: usize) -> Self {
        let visits = visit_totals::window_machine::<U>(n);
        UnfoldedOutline {
            obligations: window::obligations::<U>(n),
            agrees_from: 0,
            visits_on_word: visits.clone(),
            visits_on_blanks: visits,
            // The window has n² + n cells. The last cell of the first window is the first letter,
            // and the others are blanks.
            left_blanks: n * n + n - 1,
            overwrites_right_blank: true,
        }
    }

    /// Theorem 5's machine before it is folded.
    pub fn of_powerset(n: usize) -> Self {
        let visits = visit_totals::powerset_machine(n);
        UnfoldedOutline {
            obligations: powerset::obligations(n),
            agrees_from: 0,
            visits_on_word: visits.clone(),
            visits_on_blanks: visits,
            left_blanks: n,
            overwrites_right_blank: false,
        }
    }

    /// This machine inside a crease at `distance`, for an automaton with `n` states.
    pub fn creased(mut self, distance: usize, n: usize) -> Result<Self, String> {
        if distance != n * n {
            return Err(format!("the crease is {distance} cells out, and not n²"));
        }
        if self.left_blanks > 2 * distance - 1 {
            return Err("the crease has no room for the blanks".to_owned());
        }
        self.obligations.push(wrappers::crease(n));
        Ok(UnfoldedOutline {
            // The crease halts on the empty word, whatever the automaton does.
            agrees_from: self.agrees_from.max(1),
            // Laying the crease visits the first letter once and each blank twice. Each of those
            // blanks then stands for two.
            visits_on_word: self.visits_on_word + 1_u8,
            visits_on_blanks: self.visits_on_blanks * 2_u8 + 2_u8,
            left_blanks: distance,
            ..self
        })
    }

    /// This machine inside Lemma 2's fold.
    pub fn folded(mut self, style: FoldStyle) -> Result<BranchOutline, String> {
        // With either of these styles, only the blanks on the left are folded.
        let suitable =
            if self.overwrites_right_blank { FoldStyle::LeftOnly } else { FoldStyle::Tagged };
        if style != suitable {
            return Err("the fold does not suit the way in which the machine ends".to_owned());
        }
        self.obligations.push(wrappers::fold());
        Ok(BranchOutline {
            obligations: self.obligations,
            lengths: 0..NO_END,
            // On a shorter word the fold may run out of room, and then rejects.
            agrees_from: self.agrees_from.max(self.left_blanks),
            // A cell stands for a letter and a blank. A marker is visited only straight after the
            // cell beside it, and ⊢ once more at the start.
            visits: self.visits_on_word + self.visits_on_blanks + 1_u8,
            blanks: [0, 0],
        })
    }

    /// This machine as a theorem's only branch.
    pub fn by_itself(self) -> BranchOutline {
        BranchOutline {
            obligations: self.obligations,
            lengths: 0..NO_END,
            agrees_from: self.agrees_from,
            visits: self.visits_on_word.max(self.visits_on_blanks),
            // On the empty word, the cell of the first letter is a blank too, and lies on the left.
            blanks: [self.left_blanks as u64 + 1, self.overwrites_right_blank.into()],
        }
    }
}

impl BranchOutline {
    /// An end-marked branch that `obligations` prove right on these `lengths`, within these
    /// `visits`.
    pub fn for_short_words(
        obligations: Vec<Obligation>,
        lengths: Range<usize>,
        visits: BigUint,
    ) -> Self {
        BranchOutline { obligations, lengths, agrees_from: 0, visits, blanks: [0, 0] }
    }
}

/// The branches of a machine that gives the words of fewer than `threshold` letters to the machine
/// with the branches `short`, and the others to the one with the branches `long`.
pub(super) fn by_length(
    threshold: usize,
    mut short: Vec<BranchOutline>,
    mut long: Vec<BranchOutline>,
) -> Vec<BranchOutline> {
    for branch in &mut short {
        branch.lengths.end = branch.lengths.end.min(threshold);
    }
    for branch in &mut long {
        branch.lengths.start = branch.lengths.start.max(threshold);
    }
    let mut branches = short;
    branches.extend(long);
    for branch in &mut branches {
        branch.obligations.push(wrappers::by_length(threshold));
        branch.visits += visit_totals::VISITS_TO_PICK_A_BRANCH;
    }
    branches
}

/// Checks that `branches` cover every length of word, and that each keeps to `claims`.
///
/// If a recursion decides the short words, `claims` has its bound on visits cut down to 64 bits.
/// `visits_on_short_words` is then the whole number.
pub(super) fn check_claims(
    branches: &[BranchOutline],
    claims: &Claims,
    visits_on_short_words: Option<&BigUint>,
) -> Result<(), String> {
    let mut covered_below = 0;
    for branch in branches.iter().filter(|branch| !branch.lengths.is_empty()) {
        if branch.lengths.start != covered_below {
            break;
        }
        covered_below = branch.lengths.end;
        check_claims_of_branch(branch, claims, visits_on_short_words)?;
    }
    if covered_below == NO_END {
        Ok(())
    } else {
        Err(format!("no branch is proved on the words of length {covered_below}"))
    }
}

fn check_claims_of_branch(
    branch: &BranchOutline,
    claims: &Claims,
    visits_on_short_words: Option<&BigUint>,
) -> Result<(), String> {
    let Range { start: shortest, end } = branch.lengths;
    let first_claimed = shortest.max(claims.agrees_from);
    if first_claimed < branch.agrees_from.min(end) {
        return Err(format!(
            "a branch gets words of length {first_claimed}, which are too short for it"
        ));
    }

    // A theorem claims one bound for short words and one for the others, so it is enough to check
    // the shortest and the longest word of the branch.
    for length in [shortest, end - 1] {
        let is_short = claims.short_words.is_some_and(|(limit, _)| length < limit);
        let claimed = if is_short {
            visits_on_short_words.cloned()
        } else {
            claims.visits.map(BigUint::from)
        };
        let claimed = claimed.ok_or("it claims no bound on its visits")?;
        if branch.visits > claimed {
            return Err(format!(
                "the visits add up to {}, and only {claimed} are claimed",
                branch.visits
            ));
        }
    }

    let [left, right] = branch.blanks;
    if claims.allows_blanks(left, right) {
        Ok(())
    } else {
        Err("it overwrites more blanks than are claimed".to_owned())
    }
}
