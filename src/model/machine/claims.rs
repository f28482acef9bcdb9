//! What a machine promises about itself.

/// The promises that the checks hold a machine to. Those not made are not checked.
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
    /// Some order on the symbols is lowered by every rewrite off the markers.
    pub weight_reducing: bool,
    /// The verdict is the automaton's on all words of at least this length.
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
    /// How many of `blank_cells` are for the right of the input. The rest are for its left.
    pub(crate) right_blank_cells: Option<u64>,
    /// Words shorter than `.0` have the visit bound `.1` in place of `visits`.
    pub(crate) short_words: Option<(usize, u64)>,
    /// For an automaton in place of a machine: whether it claims each [`Shape`].
    pub(crate) shapes: [bool; 3],
}

/// What an automaton can claim to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClaimedShape {
    Deterministic,
    /// A DFA with the fewest states, with or without one dead state.
    Minimal,
    /// No run on any word is endless.
    Halting,
}

impl ClaimedShape {
    pub const ALL: [ClaimedShape; 3] =
        [ClaimedShape::Deterministic, ClaimedShape::Minimal, ClaimedShape::Halting];

    pub fn name(self) -> &'static str {
        ["deterministic", "minimal", "halting"][self as usize]
    }
}

/// What a claim can bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Resource {
    Visits,
    States,
    Symbols,
    Transitions,
    Blanks,
    AgreesFrom,
}

impl Resource {
    /// What a claim calls it.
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

    /// What a failure calls it.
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
    pub(crate) const NONE: Claims = Claims {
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

    /// It lowers no bound of other claims.
    pub(crate) const UNBOUNDED: Claims = Claims { agrees_from: usize::MAX, ..Claims::NONE };

    /// These claims, with each bound lowered to that of `other` where that is less, and with its
    /// shapes too.
    pub(crate) fn lowered_to(self, other: Claims) -> Claims {
        let least = |one: Option<u64>, other: Option<u64>| one.into_iter().chain(other).min();
        let blank_cells = least(self.blank_cells, other.blank_cells);
        let on_short_words =
            |(below, visits): (usize, u64)| (below, visits.min(other.visits.unwrap_or(visits)));
        Claims {
            agrees_from: self.agrees_from.min(other.agrees_from),
            visits: least(self.visits, other.visits),
            states: least(self.states, other.states),
            symbols: least(self.symbols, other.symbols),
            transitions: least(self.transitions, other.transitions),
            blank_cells,
            right_blank_cells: self.right_blank_cells.filter(|_| blank_cells == self.blank_cells),
            short_words: self.short_words.map(on_short_words),
            shapes: ClaimedShape::ALL.map(|shape| self.has_shape(shape) || other.has_shape(shape)),
            ..self
        }
    }

    pub(crate) fn has_shape(&self, shape: ClaimedShape) -> bool {
        self.shapes[shape as usize]
    }

    /// For visits, it is the bound on long words.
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

    /// Whether a run may overwrite this many blanks on each side of the input.
    pub(crate) fn allows_blanks(&self, left: u64, right: u64) -> bool {
        let Some(total) = self.blank_cells else { return true };
        left + right <= total
            && self.right_blank_cells.is_none_or(|most| right <= most && left <= total - most)
    }

    /// The visit bound that holds on every word.
    pub(crate) fn visits_on_all_words(&self) -> Option<u64> {
        self.visits.max(self.short_words.map(|(_, visits)| visits))
    }
}
