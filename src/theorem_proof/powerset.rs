//! Proves the induction of Theorem 5 for every 1NFA with n states.
//!
//! The machine is [`Powerset`], before Lemma 2 folds it. γ is the set of states that the automaton
//! can be in after the letters so far.
//!
//! **The invariant.** When the head reaches a new symbol, one of the two tracks of the n cells just
//! left of it holds γ, and the other is clear. The state says which track that is, and whether γ
//! has a final state. The proof starts from *any* γ on either track, so it covers every word.

use super::machine_proof::{LETTERS_TO_PROVE, MachineProof, alphabet_size_for};
use super::obligation::{Obligation, ObligationContext, ObligationResult};
use super::question::{QuestionAsker, SolverQuestion};
use super::tables::image;
use crate::model::induction::Start;
use crate::model::{AutomatonQueries, Direction, Letter, Machine, Scanned, Symbol};
use crate::paper::theorem5_powerset::Powerset;
use crate::subjects::proof_step::powerset as plain_step;
use crate::subjects::proof_step::visit_totals::VISITS_TO_WRITE_THE_FIRST_GAMMA;
use crate::symbolic::{
    BitEncoding, SnapshotOf, SymbolicMachine, SymbolicSnapshot, SymbolicValue, UnknownAutomaton,
    Unknowns, Wire,
};

type UnknownPowerset = Powerset<UnknownAutomaton>;

/// The obligations of the proof: the work on each letter, and the work at the end of the word.
pub(super) fn obligations(n: usize) -> Vec<Obligation> {
    let mut obligations = Vec::new();
    for letter in LETTERS_TO_PROVE {
        let name = format!("powerset-letter{letter}-n{n}");
        obligations
            .push(Obligation::new(name, move |context| prove_work_on(Some(letter), n, context)));
    }
    let name = format!("powerset-end-n{n}");
    obligations.push(Obligation::new(name, move |context| prove_work_on(None, n, context)));
    obligations
}

/// Proves the work on the letter `sigma`, or at the end of the word if that is `None`.
fn prove_work_on(sigma: Option<Letter>, n: usize, context: &ObligationContext) -> ObligationResult {
    let letters = alphabet_size_for(sigma);
    let is_two_way = false;
    let unknowns = Unknowns::new(UnknownAutomaton::new(is_two_way, n, letters));
    let symbolic = SymbolicMachine {
        machine: Powerset::new(&unknowns.automaton),
        unknowns: &unknowns,
        encoding: BitEncoding::Gates,
        // Each sweep has states of its own, so no point comes twice.
        most_turns: 1,
        resources: context.resources,
    };
    let machine = MachineProof { symbolic, build_plain: Powerset::new, step: "powerset-step" };
    let proof = PowersetProof { machine, sigma, finals: unknowns.final_states() };

    let asker = &mut QuestionAsker::new(context);
    proof.prove_base(asker)?;
    for track in [0, 1] {
        proof.prove_step(track, asker)?;
    }
    Ok(())
}

/// The proof of the work on one symbol.
struct PowersetProof<'a> {
    machine: MachineProof<'a, UnknownPowerset, Powerset>,
    /// The letter, or `None` for the blank at the end of the word.
    sigma: Option<Letter>,
    finals: Vec<Wire>,
}

impl PowersetProof<'_> {
    fn n(&self) -> usize {
        self.finals.len()
    }

    /// The configuration with the head on σ, and `gamma` on `track` of the cells before it.
    fn before_sigma(
        &self,
        gamma: &[Wire],
        track: usize,
        says_accepting: Wire,
    ) -> SnapshotOf<Powerset> {
        let mut snapshot = just_past(gamma, track, says_accepting);
        snapshot
            .tape
            .push(SymbolicValue::constant(self.sigma.map_or(Symbol::Blank, Symbol::Input)));
        snapshot
    }

    /// Proves the work on σ if it is the first symbol.
    fn prove_base(&self, asker: &mut QuestionAsker) -> ObligationResult {
        let symbolic = &self.machine.symbolic;
        let gamma = symbolic.unknowns.set_of_states(|automaton, q| automaton.initial() == q);
        // The machine does not note whether the first γ has a final state, since a letter follows.
        let track = 0;
        let with_first_gamma = self.before_sigma(&gamma, track, Wire::FALSE);

        let mut initial = with_first_gamma.clone();
        initial.state = SymbolicValue::constant(symbolic.machine.initial());
        initial.tape[..self.n()].fill(SymbolicValue::constant(Symbol::Blank));

        let mut questions = Vec::new();
        if let Some(letter) = self.sigma {
            let shares = vec![VISITS_TO_WRITE_THE_FIRST_GAMMA; initial.tape.len()];
            let run = self.machine.run(
                &initial,
                Powerset::is_between_letters,
                &shares,
                &mut questions,
            )?;
            let goes_wrong = run.misses_checkpoint(&with_first_gamma, self.machine.circuit());
            questions.push(SolverQuestion::new("the first γ is written wrongly", goes_wrong));
            questions.extend(self.questions_about_letter(
                letter,
                &with_first_gamma,
                &gamma,
                track,
            )?);
        } else {
            questions.extend(self.questions_about_end(&initial, &gamma)?);
        }
        self.machine.rule_out(questions, asker, |_| Start::on(Vec::from_iter(self.sigma)))
    }

    /// Proves the work on σ if it is a later symbol, with any γ on `track`.
    fn prove_step(&self, track: usize, asker: &mut QuestionAsker) -> ObligationResult {
        let circuit = self.machine.circuit();
        let gamma = circuit.new_inputs(self.n());
        let before = self.before_sigma(&gamma, track, circuit.intersects(&gamma, &self.finals));
        let questions = match self.sigma {
            Some(letter) => self.questions_about_letter(letter, &before, &gamma, track)?,
            None => self.questions_about_end(&before, &gamma)?,
        };
        self.machine.rule_out(questions, asker, |values| {
            plain_step::start_with_gamma(&values.get_all(&gamma), track, Vec::from_iter(self.sigma))
        })
    }

    /// The questions about the end of the word, from the configuration `before`, which stands for
    /// `gamma`. The state knows the verdict, so the machine must halt at once, and overwrite no
    /// blank.
    fn questions_about_end(
        &self,
        before: &SnapshotOf<Powerset>,
        gamma: &[Wire],
    ) -> ObligationResult<Vec<SolverQuestion>> {
        let mut questions = Vec::new();
        let shares = vec![0; before.tape.len()];
        let run =
            self.machine.run(before, Powerset::is_between_letters, &shares, &mut questions)?;
        questions.push(self.machine.gives_wrong_verdict(&run, gamma));
        Ok(questions)
    }

    /// The questions about the work on `letter`, from the configuration `before`, which has `gamma`
    /// on `track`.
    fn questions_about_letter(
        &self,
        letter: Letter,
        before: &SnapshotOf<Powerset>,
        gamma: &[Wire],
        track: usize,
    ) -> ObligationResult<Vec<SolverQuestion>> {
        let circuit = self.machine.circuit();
        let mut questions = Vec::new();
        let shares = Powerset::visits_for_a_letter(self.n());
        let run =
            self.machine.run(before, Powerset::is_between_letters, &shares, &mut questions)?;
        // The bits are read off the first end, since all the ends have the same wires. A run with
        // no end commits a breach, which is among the questions already.
        let Some(end) = run.ends.first() else { return Ok(questions) };

        // The new γ lies one cell further right, on the other track.
        let new_track = 1 - track;
        let moves = self.machine.symbolic.unknowns.moves(Scanned::Letter(letter), Direction::Right);
        let mut written_gamma = Vec::new();
        for (q, expected_bit) in image(circuit, gamma, &moves).into_iter().enumerate() {
            let cell = end.snapshot.tape[q + 1];
            let bit =
                cell.satisfies(circuit, |it| matches!(it, Symbol::Work(bits) if bits[new_track]));
            let what = format!("the new γ is wrong about state {q}");
            questions.push(SolverQuestion::new(what, circuit.xor(bit, expected_bit)));
            written_gamma.push(bit);
        }

        // The cell that γ has left must be clear.
        let bits = [&[Wire::FALSE], &written_gamma[..]].concat();
        let expected =
            just_past(&bits, new_track, circuit.intersects(&written_gamma, &self.finals));
        let what = "the machine is not ready for the next symbol";
        questions.push(SolverQuestion::new(what, run.misses_checkpoint(&expected, circuit)));
        Ok(questions)
    }
}

/// The configuration between two letters whose cells have `bits` on `track`, with the head just
/// past the last of those cells.
fn just_past(bits: &[Wire], track: usize, says_accepting: Wire) -> SnapshotOf<Powerset> {
    let mut tape = Vec::new();
    for &bit in bits {
        tape.push(SymbolicValue::depending_on(bit, |bit| {
            Powerset::cell_between_letters(track, bit)
        }));
    }
    let state =
        SymbolicValue::depending_on(says_accepting, |it| Powerset::between_letters(track, it));
    SymbolicSnapshot { state, tape, head: bits.len() }
}
