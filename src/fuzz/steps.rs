//! The bytes of the target `steps`: which step of a proof, on which automaton, from which start.
//!
//! They are a recipe of a few bytes: a size, a seed for the automaton, some moves to add or drop,
//! and a seed for the start. So a mutation can change one move and keep all the rest.
//!
//! Lemma 1's counters are gone through for a whole machine, so a theorem stands in for that step.

use super::time_shares::TimeShares;
use crate::cases::generate::{AlphabetSizes, dense};
use crate::check::AnySubject;
use crate::model::{Case, Choices, Direction, Scanned, SeededChoices, Transition, Word};

#[derive(Clone)]
pub(super) struct EncodedStepCase {
    /// The [`Recipe::mark`] of the step, n − 1, the turn, and three bytes for each seed.
    head: [u8; 9],
    /// The source, the symbol, the direction and the target of each move to add or drop.
    flips: Vec<[u8; 4]>,
}

impl EncodedStepCase {
    const MOST_FLIPS: usize = 24;

    pub fn read(bytes: &[u8]) -> Self {
        let head = std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
        let (flips, _) = bytes.get(head.len()..).unwrap_or_default().as_chunks();
        EncodedStepCase {
            head,
            flips: flips.iter().copied().take(EncodedStepCase::MOST_FLIPS).collect(),
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        [&self.head, self.flips.as_flattened()].concat()
    }

    /// The byte that picks `step`. It comes from the name, so it means the same whichever other steps
    /// are fuzzed.
    fn mark(step: &AnySubject) -> u8 {
        step.name().bytes().fold(0, |mark: u8, byte| mark.wrapping_mul(31).wrapping_add(byte))
    }

    /// The index among `steps` of the one that this is for, and n.
    pub fn class(&self, steps: &[AnySubject]) -> Option<(usize, usize)> {
        let any = || usize::from(self.head[0]).checked_rem(steps.len());
        let index = steps
            .iter()
            .position(|step| EncodedStepCase::mark(step) == self.head[0])
            .or_else(any)?;
        Some((index, 1 + usize::from(self.head[1]) % most_states(&steps[index])))
    }

    /// The one of `steps` that this is for, and its case. `None` if it has no start on this automaton.
    pub fn case<'s, 'a>(&self, steps: &'s [AnySubject<'a>]) -> Option<(&'s AnySubject<'a>, Case)> {
        let (index, n) = self.class(steps)?;
        let (subject, kind) = (&steps[index], steps[index].profile().kind?);
        let [_, _, turn, a, b, c, x, y, z] = self.head;
        let seeded = |seed: [u8; 3]| {
            SeededChoices::new(u32::from_le_bytes([seed[0], seed[1], seed[2], 0]).into(), 0)
        };

        let mut automaton =
            dense::automaton(&mut seeded([a, b, c]), kind, n, AlphabetSizes::ANY, None);
        if !self.flips.is_empty() {
            let (mut draft, symbols) =
                (automaton.draft(), Vec::from_iter(Scanned::all(automaton.letters())));
            for [from, read, way, to] in self.flips.iter().map(|flip| flip.map(usize::from)) {
                let direction = [Direction::Right, Direction::Left][way % 2];
                draft.flip(Transition {
                    from: from % n,
                    read: symbols[read % symbols.len()],
                    direction,
                    to: to % n,
                });
            }
            automaton = draft.finish_as(kind);
        }
        let Some(step) = subject.step() else {
            return Some((subject, Case { input: automaton.into(), word: Word::new() }));
        };
        let turn = usize::from(turn).checked_rem(step.turns(&automaton))?;
        let start = step.draw(&automaton, turn, &mut seeded([x, y, z]));
        Some((subject, Case::of_step(&automaton, start)))
    }

    /// A small change if its class has room, or else a new recipe for the class that is next.
    pub fn mutated(
        mut self,
        steps: &[AnySubject],
        shares: &TimeShares,
        choices: &mut dyn Choices,
    ) -> Self {
        let random: [u8; 9] = std::array::from_fn(|_| choices.below(256) as u8);
        let has_room = self.class(steps).is_some_and(|(step, n)| shares.has_room(step, n));
        match choices.below(8) {
            0 if has_room && self.flips.len() < EncodedStepCase::MOST_FLIPS => {
                self.flips.push([random[0], random[1], random[2], random[3]]);
            }
            1 if has_room => {
                (self.head[2], self.head[6], self.head[7]) = (random[2], random[6], random[7])
            }
            _ => {
                let class = shares.next();
                self = EncodedStepCase { head: random, flips: Vec::new() };
                self.head[0] = EncodedStepCase::mark(&steps[class.subject]);
                self.head[1] =
                    (choices.between(*class.states.start(), *class.states.end()) - 1) as u8;
            }
        }
        self
    }
}

/// The largest n to fuzz. For a step it is twice what a search draws. For a whole machine it is the
/// largest at which every counter can be gone through.
pub(super) fn most_states(subject: &AnySubject) -> usize {
    if subject.step().is_some() { (2 * subject.profile().boundary_states).clamp(1, 256) } else { 6 }
}
