//! A construction whose answer is an automaton: `cargo run --example determinize`.
//!
//! It is the subset construction. hennie proves that each answer has the language of its input.

use std::collections::BTreeSet;

use hennie::{
    Automaton, BuildError, Built, Construction, Direction, Kind, Scanned, Search, Transition,
};

struct Determinize;

impl Construction for Determinize {
    fn name(&self) -> &str {
        "determinize"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, nfa: &Automaton) -> Result<Built, BuildError> {
        let (mut subsets, mut transitions) = (vec![BTreeSet::from([nfa.initial()])], Vec::new());
        let (mut from, direction) = (0, Direction::Right);
        while let Some(subset) = subsets.get(from).cloned() {
            if subsets.len() > 1_000 {
                return Err(BuildError::TooLarge("it has over 1,000 subsets".to_owned()));
            }
            for read in (0..nfa.alphabet().len()).map(Scanned::Letter) {
                let next = subset.iter().flat_map(|&q| nfa.targets(q, read, direction)).collect();
                let to = subsets.iter().position(|known| *known == next).unwrap_or_else(|| {
                    subsets.push(next);
                    subsets.len() - 1
                });
                transitions.push(Transition { from, read, direction, to });
            }
            from += 1;
        }
        let is_final = |&number: &usize| subsets[number].iter().any(|&q| nfa.is_final(q));
        let finals: Vec<_> = (0..subsets.len()).filter(is_final).collect();
        let dfa = Automaton::over_alphabet_of(
            nfa,
            Kind::OneWay,
            subsets.len(),
            0,
            &finals,
            &transitions,
        )?;
        Ok(Built::from_automaton(&dfa, nfa).claiming_determinism())
    }
}

fn main() -> Result<(), BuildError> {
    let findings = Search::new(&Determinize).run()?;
    findings.assert_holds();
    println!("determinize holds on {} automata", findings.inputs());
    Ok(())
}
