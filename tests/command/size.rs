//! One size in every command, and what `bounds` makes of the sizes.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, list, number};

fn size(report: &Value) -> &Value {
    &report["constructions"][0]["evidence"]["size"]
}

#[rstest]
#[case("states")]
#[case("symbols")]
#[case("transitions")]
fn every_command_counts_the_table_that_convert_writes(#[case] quantity: &str) {
    let (desk, on_trial) = (Desk::new(), "ends-in-ab.jff -c theorem5");
    desk.run(&format!("convert {on_trial} --no-counters -o table.json")).ends_with(0);
    let table: Value = serde_json::from_str(&desk.read("table.json")).unwrap();
    let rows = list(&table["transitions"]);
    let distinct = |columns: [usize; 2]| {
        let names = rows.iter().flat_map(|row| columns.map(|at| row[at].as_str().unwrap()));
        names.filter(|name| name.starts_with(['s', 't'])).collect::<std::collections::BTreeSet<_>>()
    };
    let written = match quantity {
        "states" => distinct([0, 2]).len(),
        "symbols" => distinct([1, 3]).len(),
        _ => rows.len(),
    };
    for (bound, status) in [(written, 0), (written - 1, 1)] {
        let claim = format!("--claim '{quantity} <= {bound}'");
        desk.json(&format!("prove {on_trial} {claim}"), status);
        desk.json(&format!("prove ends-in-ab.jff --machine table.json {claim}"), status);
        let options = "--seed 1 --attempts 0 --memory 0 --max-steps 3000000";
        let report = desk.json(&format!("verify {on_trial} {claim} {options}"), status);
        assert_eq!(size(&report)["status"], ["proved", "failed"][status as usize]);
        assert_eq!(number(&size(&report)["nearest"]["measured"]), written as u64);
    }
}

#[test]
fn a_count_out_of_reach_is_undecided_for_a_claim_and_a_caveat_for_a_declared_size() {
    let desk = Desk::new();
    desk.write("all.att", "0 1 a\n1 0 b\n0\n");
    let line = "verify all.att -c theorem2-lean --seed 1 --max-steps 300000";
    let report = desk.json(line, 0);
    assert_eq!(size(&report)["status"], "sampled");
    let caveats = &report["constructions"][0]["caveats"];
    assert!(
        list(caveats).contains(&json!("it left the size of 1 table open, as too large to count"))
    );

    let claim = "--claim 'states <= 10^9'";
    assert_eq!(size(&desk.json(&format!("{line} {claim}"), 3))["status"], "undecided");
    let proof = desk.json(&format!("prove all.att -c theorem2-lean {claim} --memory 1"), 3);
    assert_eq!(proof["evidence"]["size"]["status"], "undecided");
}
