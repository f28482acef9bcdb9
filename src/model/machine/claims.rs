//! What one machine promises about itself, as plain numbers and flags.
//!
//! A construction gives [`Claims`] with each machine that it builds, and the checks compare the
//! machine with them. The user can add promises as formulas in the size of the input. Each formula
//! is a [`Claim`](crate::Claim), in the singular: it is evaluated for the input, and merged in with
//! [`Claims::lowered_to`].

/// The promises that a machine is checked against. A bound of `None` is no promise, and is not
/// checked.
///
/// ```
/// let mut claims = hennie::Claims::default();
/// claims.weight_reducing = true;
/// claims.visits = Some(3);
/// assert_eq!(claims.agrees_from, 0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claims {
    /// Whether the symbols can be ordered so that every step, except on an end-marker, writes a
    /// lower symbol than it reads.
    pub weight_reducing: bool,
    /// The machine gives the automaton's verdict on all words of at least this length.
    pub agrees_from: usize,
    /// The most steps taken on any one cell.
    pub visits: Option<u64>,
    /// The most blanks overwritten in one run.
    pub blank_cells: Option<u64>,
    /// The most states.
    pub states: Option<u64>,
    /// The most working symbols, apart from the letters, the markers and the blank.
    pub symbols: Option<u64>,
    /// The most transitions.
    pub transitions: Option<u64>,
    /// How many of `blank_cells` may lie right of the word. The rest may lie left of it. With
    /// `None`, only the total is bounded.
    pub(crate) right_blank_cells: Option<u64>,
    /// A pair `(length, bound)`: on words of fewer than `length` letters, the visit bound is
    /// `bound` in place of `visits`. A machine that has this pair must have a bound `visits` too.
    pub(crate) short_words: Option<(usize, u64)>,
    /// Whether each of [`ClaimedShape::ALL`] is claimed.
    pub(crate) shapes: [bool; 3],
}

/// A property that can be claimed of a result which is an automaton. Of a machine, only
/// [`ClaimedShape::Halting`] can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClaimedShape {
    /// The automaton never has a choice of moves.
    Deterministic,
    /// The automaton is a DFA in which every state is reachable and no two are equivalent. It need
    /// not be complete, so it may have a dead state or leave that out.
    Minimal,
    /// No run on any word is endless.
    Halting,
}

impl ClaimedShape {
    /// Every shape, in the order of declaration, so that `shape as usize` is its index here.
    pub const ALL: [ClaimedShape; 3] =
        [ClaimedShape::Deterministic, ClaimedShape::Minimal, ClaimedShape::Halting];

    /// The name of this shape in the text of a claim.
    pub fn name(self) -> &'static str {
        match self {
            ClaimedShape::Deterministic => "deterministic",
            ClaimedShape::Minimal => "minimal",
            ClaimedShape::Halting => "halting",
        }
    }
}

/// A quantity that a claim can bound from above. Each has a field in [`Claims`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Resource {
    Visits,
    States,
    Symbols,
    Transitions,
    Blanks,
    /// The length of word from which the machine's verdicts must be right. A machine does not use
    /// this up, but the user bounds it in the same way as the others.
    AgreesFrom,
}

impl Resource {
    pub const ALL: [Resource; 6] = [
        Resource::Visits,
        Resource::States,
        Resource::Symbols,
        Resource::Transitions,
        Resource::Blanks,
        Resource::AgreesFrom,
    ];

    /// The name of this resource in the text of a claim.
    pub fn name(self) -> &'static str {
        match self {
            Resource::Visits => "visits",
            Resource::States => "states",
            Resource::Symbols => "symbols",
            Resource::Transitions => "transitions",
            Resource::Blanks => "blanks",
            Resource::AgreesFrom => "agrees_from",
        }
    }

    /// The words for this resource in the message of a failure.
    pub fn noun(self) -> &'static str {
        match self {
            Resource::Visits => "visits to a cell",
            Resource::States => "states",
            Resource::Symbols => "working symbols",
            Resource::Transitions => "transitions",
            Resource::Blanks => "blanks overwritten",
            Resource::AgreesFrom => "letters before the verdict counts",
        }
    }
}

impl Claims {
    /// The default as a constant: no bound and no shape is claimed. The verdict must still be right
    /// on all words, since `agrees_from` is 0.
    pub(crate) const ONLY_AGREEMENT: Claims = Claims {
        weight_reducing: false,
        agrees_from: 0,
        visits: None,
        blank_cells: None,
        states: None,
        symbols: None,
        transitions: None,
        right_blank_cells: None,
        short_words: None,
        shapes: [false; 3],
    };

    /// Claims that promise nothing at all, not even a right verdict on any word. So
    /// `claims.lowered_to(NOTHING)` is `claims`.
    pub(crate) const NOTHING: Claims = Claims { agrees_from: usize::MAX, ..Claims::ONLY_AGREEMENT };

    /// These claims, made stricter by `other`. Each bound becomes the lesser of the two, and
    /// whatever else either of them claims is claimed.
    ///
    /// Of `other`, the fields `right_blank_cells` and `short_words` are ignored.
    pub(crate) fn lowered_to(self, other: Claims) -> Claims {
        let blank_cells = lesser_bound(self.blank_cells, other.blank_cells);
        // The split of the blanks into left and right holds only for the total that it came with.
        let right_blank_cells =
            if blank_cells == self.blank_cells { self.right_blank_cells } else { None };
        // The other visit bound is for words of every length, so it applies to short words too.
        let short_words = self
            .short_words
            .map(|(length, visits)| (length, visits.min(other.visits.unwrap_or(u64::MAX))));
        Claims {
            weight_reducing: self.weight_reducing || other.weight_reducing,
            agrees_from: self.agrees_from.min(other.agrees_from),
            visits: lesser_bound(self.visits, other.visits),
            states: lesser_bound(self.states, other.states),
            symbols: lesser_bound(self.symbols, other.symbols),
            transitions: lesser_bound(self.transitions, other.transitions),
            blank_cells,
            right_blank_cells,
            short_words,
            shapes: ClaimedShape::ALL.map(|shape| self.has_shape(shape) || other.has_shape(shape)),
        }
    }

    pub(crate) fn has_shape(&self, shape: ClaimedShape) -> bool {
        self.shapes[shape as usize]
    }

    /// The claimed bound on `resource`, if there is one. For visits, that is `visits`, and not the
    /// bound in `short_words`. [`Resource::AgreesFrom`] always gives `None`, since it is no count
    /// that a machine could exceed.
    pub(crate) fn bound_on(&self, resource: Resource) -> Option<u64> {
        match resource {
            Resource::Visits => self.visits,
            Resource::States => self.states,
            Resource::Symbols => self.symbols,
            Resource::Transitions => self.transitions,
            Resource::Blanks => self.blank_cells,
            Resource::AgreesFrom => None,
        }
    }

    /// The visit bound on words of this length.
    pub(crate) fn visits_on(&self, length: usize) -> Option<u64> {
        match self.short_words {
            Some((below, visits)) if length < below => Some(visits),
            _ => self.visits,
        }
    }

    /// Whether a run may overwrite `left` blanks left of the word and `right` blanks right of it.
    pub(crate) fn allows_blanks(&self, left: u64, right: u64) -> bool {
        let Some(total) = self.blank_cells else { return true };
        if left + right > total {
            return false;
        }
        let Some(most_right) = self.right_blank_cells else { return true };
        right <= most_right && left <= total - most_right
    }

    /// The visit bound that holds on every word, which is the greater of the bounds for long and
    /// for short words.
    pub(crate) fn visits_on_all_words(&self) -> Option<u64> {
        // `max` takes `None` as least, so without a bound for short words this gives `visits`.
        self.visits.max(self.short_words.map(|(_, visits)| visits))
    }
}

/// The stricter of two upper bounds, where `None` is no bound.
fn lesser_bound(one: Option<u64>, other: Option<u64>) -> Option<u64> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}
