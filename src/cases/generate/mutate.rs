//! Small random changes to a case, for the fuzzers. A *case* is an automaton with one word.
//!
//! A fuzzer keeps the cases that did something new, and mutates them. The mutations here know what
//! a case is, so each leaves a valid automaton of the same kind and a word over its alphabet.
//!
//! A mutation need not check the transitions that it adds. [`Mutant::case`] drops those that the
//! paper's model forbids, such as a move left from ⊢. For a deterministic kind, it keeps only the
//! first move from each state on each symbol.

use itertools::Itertools;

use super::drawn::Drawn;
use super::ordinary_sizes::{AlphabetSizes, state_count};
use super::sampler::{Sampler, WordVerdict};
use super::{ordinary, words};
use crate::model::{Automaton, Case, Choices, Direction, Draft, Kind, Scanned, Transition, Word};
use crate::oracle;

/// A case that is being changed.
pub(crate) struct Mutant {
    /// The automaton's kind, which every mutation keeps.
    kind: Kind,
    draft: Draft,
    word: Word,
}

type Mutation = fn(&mut Mutant, &mut dyn Choices);

/// Each mutation, with its weight: how often it is picked, relative to the others.
const MUTATIONS: [(Mutation, usize); 15] = [
    (Mutant::add_a_transition, 5),
    (Mutant::add_another_target, 3),
    (Mutant::drop_a_transition, 3),
    (Mutant::redirect_a_transition, 4),
    (Mutant::add_a_detour, 5),
    (Mutant::change_an_initial_or_final_state, 2),
    (Mutant::draw_an_accepted_word, 3),
    (Mutant::split_a_state, 2),
    (Mutant::merge_two_states, 2),
    (Mutant::split_a_letter, 2),
    (Mutant::insert_or_replace_a_letter, 3),
    (Mutant::cut_the_word, 3),
    (Mutant::pump_the_word, 2),
    (Mutant::pump_to_a_threshold, 1),
    (Mutant::draw_another_word, 2),
];

/// The most transitions that [`Mutant::drop_unneeded_transitions`] tries to drop. Each try asks the
/// oracle.
const MOST_DROPS_TRIED: usize = 12;

/// Draws a new case with up to `max_states` states, from the generators that a search uses.
pub(crate) fn draw_new_case(
    choices: &mut dyn Choices,
    kind: Kind,
    max_states: usize,
) -> Case<Automaton> {
    let n = state_count(choices, max_states);
    let drawn = ordinary::automaton(choices, kind, n, AlphabetSizes::ANY);
    let word = words::single(choices, &drawn);
    Case { input: drawn.input, word }
}

/// What a fuzzer calls.
impl Mutant {
    pub fn new(case: Case<Automaton>, kind: Kind) -> Self {
        Mutant { kind, draft: case.input.draft(), word: case.word }
    }

    /// The case after the changes so far.
    pub fn case(&self) -> Case<Automaton> {
        Case { input: self.automaton(), word: self.word.clone() }
    }

    /// Picks one of [`MUTATIONS`] by its weight, and applies it.
    pub fn mutate(&mut self, choices: &mut dyn Choices) {
        let mut weighted =
            MUTATIONS.iter().flat_map(|&(mutation, weight)| std::iter::repeat_n(mutation, weight));
        let total = MUTATIONS.iter().map(|(_, weight)| weight).sum();
        let mutation = weighted.nth(choices.below(total)).expect("the choice is below the total");
        mutation(self, choices);
    }

    /// Crosses this case with `other`. About half of the states get their moves from `other`, and
    /// also become final if they are final there. Half of the time the word gets its end from
    /// `other` too.
    pub fn splice(&mut self, other: &Case<Automaton>, choices: &mut dyn Choices) {
        let n = self.n().max(other.input.n());
        let letters = self.letters().max(other.input.letters());
        self.grow_to(n, letters);

        let is_from_other = (0..n).map(|_| choices.one_in(2)).collect_vec();
        self.draft.transitions.retain(|t| !is_from_other[t.from]);
        let taken = other.input.transitions().iter().filter(|t| is_from_other[t.from]);
        self.draft.transitions.extend(taken);
        for state in other.input.finals() {
            if is_from_other[state] {
                self.draft.finals[state] = true;
            }
        }

        if choices.one_in(2) {
            self.word.truncate(choices.between(0, self.word.len()));
            let start = choices.between(0, other.word.len());
            self.word.extend(&other.word[start..]);
        }
    }

    /// If the word is accepted, tries to drop some random transitions so that it stays accepted.
    ///
    /// The word then has fewer accepting runs. A machine that loses one of the remaining
    /// transitions is likelier to give the wrong verdict, where before another run would have
    /// hidden the fault.
    pub fn drop_unneeded_transitions(&mut self, choices: &mut dyn Choices) {
        if !oracle::accepts(&self.automaton(), &self.word) {
            return;
        }
        let all = self.draft.transitions.clone();
        for index in choices.permutation(all.len()).into_iter().take(MOST_DROPS_TRIED) {
            let dropped = all[index];
            self.draft.transitions.retain(|&t| t != dropped);
            if !oracle::accepts(&self.automaton(), &self.word) {
                self.draft.transitions.push(dropped);
            }
        }
    }

    /// Shuffles the numbers of the states and the letters, in the word too. The runs stay the same,
    /// but a machine goes through the states and the letters in another order.
    pub fn renumber(&mut self, choices: &mut dyn Choices) {
        let new_states = choices.permutation(self.n()).into_iter().map(Some).collect_vec();
        let new_letters = choices.permutation(self.letters()).into_iter().map(Some).collect_vec();
        self.draft.map_states(&new_states, new_states.len());
        self.draft.map_letters(&new_letters, new_letters.len());
        self.draft.reset_names();
        self.word = self.word.iter().filter_map(|&letter| new_letters[letter]).collect();
    }

    /// Replaces the word by a shortest one that has at least `least_length` letters, and is
    /// accepted or rejected as `accepted` says.
    ///
    /// The new word has fewer than `least_length` + 4n letters. If no such word is found, the old
    /// word is [pumped](Self::pump) up to `least_length` instead.
    pub fn draw_a_word_of_at_least(
        &mut self,
        least_length: usize,
        accepted: bool,
        choices: &mut dyn Choices,
    ) {
        let verdict = if accepted { WordVerdict::Accepted } else { WordVerdict::Rejected };
        let sampler = Sampler::new(&self.automaton());
        let length = sampler.first_length(least_length..least_length + 4 * self.n(), verdict);
        match length.and_then(|length| sampler.word(choices, length, verdict)) {
            Some(word) => self.word = word,
            None => self.pump(choices, least_length.saturating_sub(self.word.len())),
        }
    }
}

/// The mutations of the automaton.
impl Mutant {
    /// Adds a random transition on a symbol that the tape has, since any other would change no run.
    fn add_a_transition(&mut self, choices: &mut dyn Choices) {
        let from = choices.below(self.n());
        let to = choices.below(self.n());
        let transition = if self.kind.is_two_way() {
            // Position 0 of the tape is ⊢, and the position after the word is ⊣.
            let read = Scanned::at(&self.word, choices.below(self.word.len() + 2));
            let direction = choices.pick(&[Direction::Left, Direction::Right]);
            Transition { from, read, direction, to }
        } else {
            // The empty word gives ⊣ here. A one-way automaton has no move on that, so `case` drops
            // the transition.
            let read = Scanned::at(&self.word, choices.between(1, self.word.len()));
            Transition { from, read, direction: Direction::Right, to }
        };
        // It goes first, so that for a deterministic kind it replaces the move that was there.
        self.draft.transitions.insert(0, transition);
    }

    /// Adds a copy of a transition with a random target, which gives the automaton one more choice.
    fn add_another_target(&mut self, choices: &mut dyn Choices) {
        let Some(index) = self.pick_a_transition(choices) else { return };
        let copy = Transition { to: choices.below(self.n()), ..self.draft.transitions[index] };
        self.draft.transitions.push(copy);
    }

    fn drop_a_transition(&mut self, choices: &mut dyn Choices) {
        if let Some(index) = self.pick_a_transition(choices) {
            self.draft.transitions.remove(index);
        }
    }

    /// Gives a transition a random target, or now and then a random source.
    fn redirect_a_transition(&mut self, choices: &mut dyn Choices) {
        let Some(index) = self.pick_a_transition(choices) else { return };
        let state = choices.below(self.n());
        if choices.one_in(3) {
            self.draft.transitions[index].from = state;
        } else {
            self.draft.transitions[index].to = state;
        }
    }

    /// Replaces one step of a shortest accepting run by three: one cell to the left, back again,
    /// and then the step as it was. If the automaton is one-way or rejects the word, this adds a
    /// random transition instead.
    fn add_a_detour(&mut self, choices: &mut dyn Choices) {
        let run = oracle::accepting_run(&self.automaton(), &self.word).unwrap_or_default();
        if !self.kind.is_two_way() || run.len() < 3 {
            self.add_a_transition(choices);
            return;
        }
        // The run's first configuration is on ⊢, and its last one makes no step.
        let step = choices.between(1, run.len() - 2);
        let here = run[step];
        let next = run[step + 1];
        if here.position == 0 {
            // The run has come back to ⊢, which has no cell to its left.
            return;
        }

        let read = Scanned::at(&self.word, here.position);
        let read_on_the_left = Scanned::at(&self.word, here.position - 1);
        let direction =
            if next.position > here.position { Direction::Right } else { Direction::Left };
        let state_on_the_left = choices.below(self.n());
        let state_on_return = choices.below(self.n());
        // The run has used this transition, so toggling removes it.
        self.draft.toggle_transition(Transition {
            from: here.state,
            read,
            direction,
            to: next.state,
        });
        self.draft.add(here.state, read, Direction::Left, state_on_the_left);
        self.draft.add(state_on_the_left, read_on_the_left, Direction::Right, state_on_return);
        self.draft.add(state_on_return, read, direction, next.state);
    }

    /// Makes a random state the initial one, or changes whether it is final.
    fn change_an_initial_or_final_state(&mut self, choices: &mut dyn Choices) {
        let state = choices.below(self.n());
        if choices.one_in(4) {
            self.draft.set_initial(state);
        } else {
            self.draft.finals[state] ^= true;
        }
    }

    /// Adds a copy of a random state, which takes over about half of the moves into that state.
    fn split_a_state(&mut self, choices: &mut dyn Choices) {
        let old = choices.below(self.n());
        let new = self.n();
        self.grow_to(new + 1, self.letters());
        self.draft.finals[new] = self.draft.finals[old];

        let leaving = self.draft.transitions.iter().filter(|t| t.from == old);
        let copies = leaving.map(|&t| Transition { from: new, ..t }).collect_vec();
        self.draft.transitions.extend(copies);
        for transition in self.draft.transitions.iter_mut().filter(|t| t.to == old) {
            transition.to = choices.pick(&[old, new]);
        }
    }

    /// Merges the last state into a random other state, if there is one.
    fn merge_two_states(&mut self, choices: &mut dyn Choices) {
        let remaining = self.n() - 1;
        if remaining == 0 {
            return;
        }
        let mut new_states = (0..remaining).map(Some).collect_vec();
        new_states.push(Some(choices.below(remaining)));
        self.draft.map_states(&new_states, remaining);
    }

    /// Adds a letter with the moves of a random old letter, and puts it in about half of that
    /// letter's places in the word. A unary automaton cannot gain a letter, so its word is pumped
    /// instead.
    fn split_a_letter(&mut self, choices: &mut dyn Choices) {
        if self.kind == Kind::Unary {
            self.pump_the_word(choices);
            return;
        }
        let old = choices.below(self.letters());
        let new = self.letters();
        self.grow_to(self.n(), new + 1);

        let on_old = self.draft.transitions.iter().filter(|t| t.read == Scanned::Letter(old));
        let copies = on_old.map(|&t| Transition { read: Scanned::Letter(new), ..t }).collect_vec();
        self.draft.transitions.extend(copies);
        for letter in self.word.iter_mut().filter(|letter| **letter == old) {
            *letter = choices.pick(&[old, new]);
        }
    }
}

/// The mutations of the word.
impl Mutant {
    fn insert_or_replace_a_letter(&mut self, choices: &mut dyn Choices) {
        let place = choices.between(0, self.word.len());
        let letter = choices.below(self.letters());
        let replaces = choices.below(2) == 1;
        if replaces && place < self.word.len() {
            self.word[place] = letter;
        } else {
            self.word.insert(place, letter);
        }
    }

    /// Deletes a random stretch of the word.
    fn cut_the_word(&mut self, choices: &mut dyn Choices) {
        let start = choices.between(0, self.word.len());
        let end = choices.between(start, self.word.len());
        self.word.drain(start..end);
    }

    /// Makes the word a few letters longer.
    fn pump_the_word(&mut self, choices: &mut dyn Choices) {
        let more = choices.between(1, 6);
        self.pump(choices, more);
    }

    /// Cuts or pumps the word to within one letter of a [threshold](words::thresholds), which is a
    /// length at which one of the paper's machines changes its behaviour.
    fn pump_to_a_threshold(&mut self, choices: &mut dyn Choices) {
        let length = choices.pick(&words::thresholds(self.n())) + choices.below(3) - 1;
        self.word.truncate(length);
        self.pump(choices, length - self.word.len());
    }

    fn draw_an_accepted_word(&mut self, choices: &mut dyn Choices) {
        let least_length = choices.below(self.n() + 2);
        let accepted = true;
        self.draw_a_word_of_at_least(least_length, accepted, choices);
    }

    fn draw_another_word(&mut self, choices: &mut dyn Choices) {
        self.word = words::single(choices, &Drawn::new(self.automaton()));
    }
}

/// What the mutations share.
impl Mutant {
    fn automaton(&self) -> Automaton {
        self.draft.clone().finish_as(self.kind)
    }

    /// The number of states.
    fn n(&self) -> usize {
        self.draft.states.len()
    }

    /// The number of letters in the alphabet.
    fn letters(&self) -> usize {
        self.draft.alphabet.len()
    }

    /// Adds states and letters with no moves, up to these numbers. All states are renamed `q0`,
    /// `q1`, …, and all letters `a`, `b`, ….
    fn grow_to(&mut self, n: usize, letters: usize) {
        self.draft.states.resize(n, String::new());
        self.draft.finals.resize(n, false);
        self.draft.alphabet.resize(letters, String::new());
        self.draft.reset_names();
    }

    /// The index of a random transition, or `None` if there is no transition.
    fn pick_a_transition(&self, choices: &mut dyn Choices) -> Option<usize> {
        let count = self.draft.transitions.len();
        if count == 0 { None } else { Some(choices.below(count)) }
    }

    /// *Pumps* the word: repeats a piece of up to three letters in place, until the word has gained
    /// `more` letters. The empty word gets random letters instead.
    fn pump(&mut self, choices: &mut dyn Choices, more: usize) {
        if self.word.is_empty() {
            self.word = choices.word(self.letters(), more);
            return;
        }
        let last = self.word.len() - 1;
        let start = choices.between(0, last);
        let end = last.min(start + choices.below(3));
        let piece = self.word[start..=end].to_vec();
        self.word.splice(start..start, piece.into_iter().cycle().take(more));
    }
}
