//! What `generate` gives.

use hennie::{
    Automaton, BuildError, Built, Construction, Direction, Kind, Proof, Word, accepts, prove,
};
use rstest::rstest;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::support::{Desk, list};

/// Gives one answer to every automaton, so that a proof compares the two.
struct Always(Automaton);

impl Construction for Always {
    fn name(&self) -> &str {
        "always"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        Ok(Built::from_automaton(&self.0, automaton))
    }
}

fn generate(options: &str) -> Vec<(Automaton, Vec<Word>)> {
    let line = |line: &str| {
        let line: Value = serde_json::from_str(line).unwrap();
        let automaton = Automaton::from_json(&line["automaton"].to_string()).unwrap();
        let letter =
            |name: &Value| automaton.alphabet().iter().position(|own| own == name).unwrap();
        let words = list(&line["words"])
            .iter()
            .map(|word| list(word).iter().map(letter).collect())
            .collect();
        (automaton, words)
    };
    Desk::new().run(&format!("generate {options}")).ends_with(0).stdout.lines().map(line).collect()
}

/// The percentages of automata that show both verdicts and that need left moves, and of words accepted.
fn bite(options: &str) -> [usize; 3] {
    let drawn = generate(&format!("--kind 2nfa --states 4 --count 1000 --seed 1 {options}"));
    let [mut both, mut left, mut accepted, mut all] = [0; 4];
    for (automaton, words) in &drawn {
        let rightwards: Vec<_> = automaton
            .transitions()
            .iter()
            .copied()
            .filter(|t| t.direction == Direction::Right)
            .collect();
        let finals: Vec<_> = (0..4).filter(|&state| automaton.is_final(state)).collect();
        let one_way = Automaton::new(
            Kind::TwoWay,
            4,
            automaton.alphabet().len(),
            automaton.initial(),
            &finals,
            &rightwards,
        )
        .unwrap();
        let verdicts = |automaton| {
            words
                .iter()
                .filter(|word| !word.is_empty())
                .take(40)
                .map(|word| accepts(automaton, word))
                .collect::<Vec<_>>()
        };
        let own = verdicts(automaton);
        both += usize::from(own.contains(&true) && own.contains(&false));
        left += usize::from(own != verdicts(&one_way));
        accepted += own.iter().filter(|&&verdict| verdict).count();
        all += own.len();
    }
    [100 * both / drawn.len(), 100 * left / drawn.len(), 100 * accepted / all]
}

#[test]
#[ignore = "long"]
fn two_way_automata_are_far_from_trivial() {
    let (ours, uniform) = (bite(""), bite("--uniform"));
    println!("both verdicts, left moves matter, accepted: ours {ours:?}, uniform {uniform:?}");
    assert!(ours[0] >= 70 && ours[1] >= 60 && (30..=70).contains(&ours[2]));
    assert!(uniform[0] < 50 && uniform[1] < 50);
}

#[rstest]
#[case(1)]
#[case(2)]
#[case(3)]
#[case(6)]
#[ignore = "long"]
#[case(30)]
fn every_automaton_has_its_size_and_words_at_each_threshold(
    #[values("1nfa", "2nfa", "unary-2nfa")] kind: &str,
    #[case] n: usize,
) {
    for (automaton, words) in generate(&format!("--kind {kind} --states {n} --count 40 --seed 2")) {
        assert_eq!((automaton.states().len(), automaton.is_two_way()), (n, kind != "1nfa"));
        assert!(kind != "unary-2nfa" || automaton.alphabet().len() == 1);
        for length in [n, n * n, n * n + n]
            .into_iter()
            .flat_map(|threshold| [threshold - 1, threshold, threshold + 1])
        {
            assert!(words.iter().any(|word| word.len() == length), "no word of length {length}");
        }
        assert!(words.iter().any(|word| word.len() >= 3 * (n * n + n)));
        assert_eq!(
            words.iter().filter(|word| word.len() == 2).count(),
            automaton.alphabet().len().pow(2)
        );
    }
}

/// If a change to the generators is meant, raise `InputOptions::GENERATORS` along with this digest.
#[test]
fn a_seed_gives_the_same_cases_on_every_platform() {
    let desk = Desk::new();
    let lines = ["1nfa", "2nfa", "unary-2nfa"]
        .map(|kind| desk.run(&format!("generate --kind {kind} --count 100 --seed 7")).stdout)
        .concat();
    let digest: String =
        Sha256::digest(lines).iter().take(8).map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(digest, "f667d394ad133cb6");
}

#[test]
fn dfas_are_partial_or_complete_with_unreachable_and_equivalent_states() {
    let mut counts = [0; 4];
    for (dfa, _) in generate("--kind dfa --states 5 --count 200 --seed 1") {
        assert!(Kind::Deterministic.includes(&dfa));
        let mut reached = vec![dfa.initial()];
        while let Some(t) =
            dfa.transitions().iter().find(|t| reached.contains(&t.from) && !reached.contains(&t.to))
        {
            reached.push(t.to);
        }
        let (letters, finals) =
            (dfa.alphabet().len(), (0..5).filter(|&q| dfa.is_final(q)).collect::<Vec<_>>());
        let from = |state| {
            Automaton::new(Kind::OneWay, 5, letters, state, &finals, dfa.transitions()).unwrap()
        };
        let is_equivalent =
            |p, q| matches!(prove(&Always(from(p)), &from(q)), Ok(Proof::Proved { .. }));
        let has_twins =
            reached.iter().any(|&p| reached.iter().any(|&q| p < q && is_equivalent(p, q)));
        let is_complete = dfa.transitions().len() == 5 * letters;
        for (count, is_so) in
            counts.iter_mut().zip([is_complete, reached.len() < 5, has_twins, !has_twins])
        {
            *count += usize::from(is_so);
        }
    }
    assert!(counts.iter().all(|count| (40..=160).contains(count)), "{counts:?}");
}

#[test]
#[ignore = "long"]
fn every_dfa_of_a_size_can_be_gone_through() {
    let report = Desk::new().json("verify -c 1nfa-dhm --kind dfa --exhaustive --states 2", 0);
    assert_eq!(report["constructions"][0]["proved"], 4 * 3_u32.pow(4));
}

#[test]
#[ignore = "long"]
fn each_shard_gets_boundaries_and_both_sorts_of_names() {
    let inputs =
        Desk::new().run("generate --kind 1nfa --count 2400 --max-states 9 --seed 1").stdout;
    let automata: Vec<Value> =
        inputs.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for shards in [2, 3, 4] {
        for shard in 0..shards {
            let own = || automata.iter().skip(shard).step_by(shards).map(|line| &line["automaton"]);
            assert!(own().any(|own| list(&own["alphabet"]).len() > 8), "{shard}/{shards}");
            assert!(
                own().any(|own| own["states"][0] == "q0")
                    && own().any(|own| own["states"][0] != "q0")
            );
        }
    }
}
