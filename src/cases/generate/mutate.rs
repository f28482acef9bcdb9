//! Small random changes to a case, each of which leaves an automaton of the same kind.

use super::sampler::Sampler;
use super::{Choices, Drawn, words};
use crate::model::{Automaton, Case, Direction, Draft, Kind, Scanned, Transition, Word};
use crate::oracle;

/// A case that is being changed.
pub(crate) struct Mutant {
    kind: Kind,
    draft: Draft,
    word: Word,
}

type Mutation = fn(&mut Mutant, &mut dyn Choices);

/// Each with its weight.
const MUTATIONS: [(Mutation, usize); 15] = [
    (Mutant::add_a_transition, 5),
    (Mutant::add_a_sibling, 3),
    (Mutant::drop_a_transition, 3),
    (Mutant::redirect_a_transition, 4),
    (Mutant::add_a_detour, 5),
    (Mutant::move_an_end, 2),
    (Mutant::draw_an_accepted_word, 3),
    (Mutant::split_a_state, 2),
    (Mutant::merge_two_states, 2),
    (Mutant::add_a_letter, 2),
    (Mutant::change_a_letter, 3),
    (Mutant::cut_the_word, 3),
    (Mutant::pump_the_word, 2),
    (Mutant::pump_to_a_threshold, 1),
    (Mutant::draw_another_word, 2),
];

/// A case from the generators that a search uses.
pub(crate) fn fresh(choices: &mut dyn Choices, kind: Kind, max_states: usize) -> Case<Automaton> {
    let n = super::state_count(choices, max_states);
    let drawn = super::automaton(choices, kind, n, super::AlphabetSizes::ANY);
    Case { word: words::single(choices, &drawn), input: drawn.input }
}

impl Mutant {
    pub fn new(case: Case<Automaton>, kind: Kind) -> Self {
        Mutant { kind, draft: case.input.draft(), word: case.word }
    }

    pub fn mutate(&mut self, choices: &mut dyn Choices) {
        let mut weighted =
            MUTATIONS.iter().flat_map(|&(mutation, weight)| std::iter::repeat_n(mutation, weight));
        let total = MUTATIONS.iter().map(|(_, weight)| weight).sum();
        weighted.nth(choices.below(total)).expect("the choice is below the total")(self, choices);
    }

    /// Takes the moves of some states from `other`, and perhaps the end of the word too.
    pub fn splice(&mut self, other: &Case<Automaton>, choices: &mut dyn Choices) {
        let (n, letters) =
            (self.n().max(other.input.n()), self.letters().max(other.input.letters()));
        self.grow(n, letters);
        let is_taken: Vec<_> = (0..n).map(|_| choices.one_in(2)).collect();
        self.draft.transitions.retain(|t| !is_taken[t.from]);
        self.draft
            .transitions
            .extend(other.input.transitions().iter().filter(|t| is_taken[t.from]));
        other.input.finals().for_each(|state| self.draft.finals[state] |= is_taken[state]);
        if choices.one_in(2) {
            self.word.truncate(choices.between(0, self.word.len()));
            self.word.extend(&other.word[choices.between(0, other.word.len())..]);
        }
    }

    pub fn case(&self) -> Case<Automaton> {
        Case { input: self.automaton(), word: self.word.clone() }
    }

    fn automaton(&self) -> Automaton {
        self.draft.clone().finish_as(self.kind)
    }

    fn n(&self) -> usize {
        self.draft.states.len()
    }

    fn letters(&self) -> usize {
        self.draft.alphabet.len()
    }

    fn grow(&mut self, n: usize, letters: usize) {
        self.draft.states.resize(n, String::new());
        self.draft.finals.resize(n, false);
        self.draft.alphabet.resize(letters, String::new());
        self.draft.rename();
    }

    /// The place of one, if there is any.
    fn any_transition(&self, choices: &mut dyn Choices) -> Option<usize> {
        let count = self.draft.transitions.len();
        (count > 0).then(|| choices.below(count))
    }

    /// The new transition reads a symbol that the word has, since any other would change nothing.
    fn add_a_transition(&mut self, choices: &mut dyn Choices) {
        let (from, to) = (choices.below(self.n()), choices.below(self.n()));
        let (read, direction) = match self.kind.is_two_way() {
            true => (
                Scanned::at(&self.word, choices.below(self.word.len() + 2)),
                choices.pick(&[Direction::Left, Direction::Right]),
            ),
            false => {
                (Scanned::at(&self.word, choices.between(1, self.word.len())), Direction::Right)
            }
        };
        self.draft.transitions.insert(0, Transition { from, read, direction, to });
    }

    /// One more choice where there is a move already.
    fn add_a_sibling(&mut self, choices: &mut dyn Choices) {
        let Some(index) = self.any_transition(choices) else { return };
        let sibling = Transition { to: choices.below(self.n()), ..self.draft.transitions[index] };
        self.draft.transitions.push(sibling);
    }

    fn drop_a_transition(&mut self, choices: &mut dyn Choices) {
        self.any_transition(choices).map(|index| self.draft.transitions.remove(index));
    }

    fn redirect_a_transition(&mut self, choices: &mut dyn Choices) {
        let Some(index) = self.any_transition(choices) else { return };
        let (state, transition) = (choices.below(self.n()), &mut self.draft.transitions[index]);
        *if choices.one_in(3) { &mut transition.from } else { &mut transition.to } = state;
    }

    /// One step of the accepting run now takes a step back and a step forth first.
    fn add_a_detour(&mut self, choices: &mut dyn Choices) {
        let run = oracle::accepting_run(&self.automaton(), &self.word).unwrap_or_default();
        if !self.kind.is_two_way() || run.len() < 3 {
            return self.add_a_transition(choices);
        }
        let at = choices.between(1, run.len() - 2);
        let (here, next) = (run[at], run[at + 1]);
        let Some(behind) = here.position.checked_sub(1) else { return };
        let (read, turn, back) = (
            Scanned::at(&self.word, here.position),
            choices.below(self.n()),
            choices.below(self.n()),
        );
        let direction =
            if next.position > here.position { Direction::Right } else { Direction::Left };
        self.draft.flip(Transition { from: here.state, read, direction, to: next.state });
        self.draft.add(here.state, read, Direction::Left, turn);
        self.draft.add(turn, Scanned::at(&self.word, behind), Direction::Right, back);
        self.draft.add(back, read, direction, next.state);
    }

    /// Drops transitions for as long as the word stays accepted. A machine that loses any one of the
    /// rest then gives the wrong verdict, where before another run would have hidden that.
    pub fn thin(&mut self, choices: &mut dyn Choices) {
        if !oracle::accepts(&self.automaton(), &self.word) {
            return;
        }
        let all = self.draft.transitions.clone();
        for index in choices.permutation(all.len()).into_iter().take(12) {
            self.draft.transitions.retain(|&t| t != all[index]);
            if !oracle::accepts(&self.automaton(), &self.word) {
                self.draft.transitions.push(all[index]);
            }
        }
    }

    /// Another initial state, or one final state more or less.
    fn move_an_end(&mut self, choices: &mut dyn Choices) {
        let state = choices.below(self.n());
        if choices.one_in(4) {
            self.draft.set_initial(state);
        } else {
            self.draft.finals[state] ^= true;
        }
    }

    /// The run stays, and the order in which a machine goes through the states and letters does not.
    pub fn renumber(&mut self, choices: &mut dyn Choices) {
        let mut image =
            |count| choices.permutation(count).into_iter().map(Some).collect::<Vec<_>>();
        let (states, letters) = (image(self.n()), image(self.letters()));
        self.draft.map_states(&states, states.len());
        self.draft.map_letters(&letters, letters.len());
        self.draft.rename();
        self.word = self.word.iter().filter_map(|&letter| letters[letter]).collect();
    }

    /// A new state has the moves of an old one, and takes over some of those into it.
    fn split_a_state(&mut self, choices: &mut dyn Choices) {
        let (old, new) = (choices.below(self.n()), self.n());
        self.grow(new + 1, self.letters());
        self.draft.finals[new] = self.draft.finals[old];
        let leaving = self.draft.transitions.iter().filter(|t| t.from == old);
        let copies: Vec<_> = leaving.map(|&t| Transition { from: new, ..t }).collect();
        self.draft.transitions.extend(copies);
        for transition in self.draft.transitions.iter_mut().filter(|t| t.to == old) {
            transition.to = choices.pick(&[old, new]);
        }
    }

    fn merge_two_states(&mut self, choices: &mut dyn Choices) {
        let Some(rest) = Some(self.n() - 1).filter(|&rest| rest > 0) else { return };
        let image: Vec<_> = (0..rest).chain([choices.below(rest)]).map(Some).collect();
        self.draft.map_states(&image, rest);
    }

    /// A new letter has the moves of an old one, and takes its place here and there in the word.
    fn add_a_letter(&mut self, choices: &mut dyn Choices) {
        if self.kind == Kind::Unary {
            return self.pump_the_word(choices);
        }
        let (old, new) = (choices.below(self.letters()), self.letters());
        self.grow(self.n(), new + 1);
        let on_it = self.draft.transitions.iter().filter(|t| t.read == Scanned::Letter(old));
        let copies: Vec<_> =
            on_it.map(|&t| Transition { read: Scanned::Letter(new), ..t }).collect();
        self.draft.transitions.extend(copies);
        for letter in self.word.iter_mut().filter(|letter| **letter == old) {
            *letter = choices.pick(&[old, new]);
        }
    }

    fn change_a_letter(&mut self, choices: &mut dyn Choices) {
        let (place, letter) = (choices.between(0, self.word.len()), choices.below(self.letters()));
        let replaced = place..(place + choices.below(2)).min(self.word.len());
        self.word.splice(replaced, [letter]);
    }

    fn cut_the_word(&mut self, choices: &mut dyn Choices) {
        let start = choices.between(0, self.word.len());
        let end = choices.between(start, self.word.len());
        self.word.drain(start..end);
    }

    fn pump_the_word(&mut self, choices: &mut dyn Choices) {
        let more = choices.between(1, 6);
        self.pump(choices, more);
    }

    fn pump_to_a_threshold(&mut self, choices: &mut dyn Choices) {
        let length = choices.pick(&words::thresholds(self.n())) + choices.below(3) - 1;
        self.word.truncate(length);
        self.pump(choices, length - self.word.len());
    }

    /// Repeats a piece of the word, until it has `more` further letters.
    fn pump(&mut self, choices: &mut dyn Choices, more: usize) {
        let Some(last) = self.word.len().checked_sub(1) else {
            return self.word.extend(choices.word(self.letters(), more));
        };
        let start = choices.between(0, last);
        let piece = self.word[start..=last.min(start + choices.below(3))].to_vec();
        self.word.splice(start..start, piece.into_iter().cycle().take(more));
    }

    fn draw_an_accepted_word(&mut self, choices: &mut dyn Choices) {
        let least = choices.below(self.n() + 2);
        self.draw_a_word_from(least, true, choices);
    }

    /// A shortest word with this verdict and at least `least` letters. Failing that, the word is pumped.
    pub fn draw_a_word_from(&mut self, least: usize, accepted: bool, choices: &mut dyn Choices) {
        let sampler = Sampler::new(&self.automaton());
        let length = sampler.first_length(least..least + 4 * self.n(), accepted);
        match length.and_then(|length| sampler.word(choices, length, accepted)) {
            Some(word) => self.word = word,
            None => self.pump(choices, least.saturating_sub(self.word.len())),
        }
    }

    fn draw_another_word(&mut self, choices: &mut dyn Choices) {
        self.word = words::single(choices, &Drawn::new(self.automaton()));
    }
}
