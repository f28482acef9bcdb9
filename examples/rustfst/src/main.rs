//! Puts the routines of the crate rustfst on trial: `cargo run [ROUTINE…]`.
//!
//! An automaton becomes an acceptor whose weights are all one. Its letter i has the label i + 1,
//! because the label 0 is ε.

use std::process::ExitCode;

use anyhow::Result;
use hennie::{AnySubject, Nfa, Operation, Routine, Search};
use rustfst::algorithms::closure::{ClosureType, closure};
use rustfst::algorithms::compose::compose;
use rustfst::algorithms::concat::concat;
use rustfst::algorithms::determinize::determinize;
use rustfst::algorithms::rm_epsilon::rm_epsilon;
use rustfst::algorithms::union::union;
use rustfst::algorithms::{connect, minimize, optimize, reverse, tr_sort};
use rustfst::prelude::*;

type Acceptor = VectorFst<TropicalWeight>;

fn to_acceptor(nfa: &Nfa) -> Result<Acceptor> {
    let mut fst = Acceptor::new();
    fst.add_states(nfa.states.len());
    fst.set_start(nfa.initial[0] as StateId)?;
    for &state in &nfa.finals {
        fst.set_final(state as StateId, TropicalWeight::one())?;
    }
    for &(from, letter, to) in &nfa.moves {
        let label = letter.map_or(EPS_LABEL, |letter| letter as Label + 1);
        fst.add_tr(from as StateId, Tr::new(label, label, TropicalWeight::one(), to as StateId))?;
    }
    // `compose` asks for sorted labels.
    tr_sort(&mut fst, ILabelCompare {});
    Ok(fst)
}

fn to_nfa(fst: &Acceptor, alphabet: &[String]) -> Result<Nfa> {
    let mut nfa = Nfa::new(alphabet, fst.num_states());
    nfa.initial.extend(fst.start().map(|state| state as usize));
    nfa.finals.extend(fst.final_states_iter().map(|state| state as usize));
    for from in fst.states_iter() {
        for tr in fst.get_trs(from)?.trs() {
            let letter = (tr.ilabel as usize).checked_sub(1);
            nfa.moves.push((from as usize, letter, tr.nextstate as usize));
        }
    }
    Ok(nfa)
}

/// `change` leaves its result in place of the first operand. If it fails, that is a `panic` counterexample.
fn routine(
    name: &str,
    operation: Operation,
    change: fn(&mut Acceptor, &[Acceptor]) -> Result<()>,
) -> Routine<'static> {
    let answer = move |operands: &[Nfa]| {
        let others: Vec<_> = operands[1..].iter().map(to_acceptor).collect::<Result<_>>()?;
        let mut fst = to_acceptor(&operands[0])?;
        change(&mut fst, &others)?;
        to_nfa(&fst, &operands[0].alphabet)
    };
    Routine::new(name, operation, move |operands| answer(operands).expect("rustfst gives a result"))
}

fn subjects() -> Result<Vec<AnySubject<'static>>> {
    use Operation::{Concatenation, Identity, Intersection, Reverse, Star, Union};
    let with_epsilon_moves = [
        routine("connect", Identity, |fst, _| connect(fst)),
        routine("rm_epsilon", Identity, |fst, _| rm_epsilon(fst)),
        routine("optimize", Identity, |fst, _| optimize(fst)),
        routine("reverse", Reverse, |fst, _| reverse(fst).map(|result| *fst = result)),
        routine("closure", Star, |fst, _| {
            closure(fst, ClosureType::ClosureStar);
            Ok(())
        }),
        routine("union", Union, |fst, other| union(fst, &other[0])),
        routine("concat", Concatenation, |fst, other| concat(fst, &other[0])),
        routine("compose", Intersection, |fst, other| {
            *fst = compose::<_, Acceptor, Acceptor, _, _, _>(&*fst, &other[0])?;
            Ok(())
        }),
    ];
    // `determinize` takes ε for a letter, so it gets none.
    let subsets =
        routine("determinize", Identity, |fst, _| determinize(fst).map(|result| *fst = result));
    let minimal = routine("minimize", Identity, |fst, _| minimize(fst));
    let others = [
        AnySubject::from(subsets.claiming_determinism()).claiming("states <= 2^n".parse()?),
        minimal.on_dfas().claiming_minimality().into(),
    ];
    let with_epsilon_moves = with_epsilon_moves.map(|routine| routine.epsilon_moves().into());
    Ok(with_epsilon_moves.into_iter().chain(others).collect())
}

fn main() -> Result<ExitCode> {
    let named: Vec<_> = std::env::args().skip(1).collect();
    let mut status = ExitCode::SUCCESS;
    for subject in subjects()? {
        let name = subject.profile().name.clone();
        if named.is_empty() || named.contains(&name) {
            let findings = Search::over([subject]).seed(1).fail_fast(true).run()?;
            println!("{name}: {}", findings.evidence().verdict());
            if let Some(counterexample) = findings.counterexamples().first() {
                println!("{counterexample}");
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}
