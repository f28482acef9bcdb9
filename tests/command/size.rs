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
    assert!(caveats.to_string().contains("the size of 1 machine is not proved"), "{caveats}");

    let claim = "--claim 'states <= 10^9'";
    assert_eq!(size(&desk.json(&format!("{line} {claim}"), 3))["status"], "undecided");
    let proof = desk.json(&format!("prove all.att -c theorem2-lean {claim} --memory 1"), 3);
    assert_eq!(proof["evidence"]["size"]["status"], "undecided");
}

#[test]
fn bounds_gives_the_exact_polynomial_and_holds_it_to_a_claim_for_every_n() {
    let (desk, line) = (Desk::new(), "bounds -c theorem5 --max-states 6");
    let growth = &desk.json(line, 0)["constructions"][0];
    let exactly = ["visits", "states", "symbols"].map(|what| &growth[what]["exactly"]);
    assert_eq!(exactly, [&json!([4, -1, 4]), &json!([25, -66, 96]), &json!([53])]);

    let holds = desk.run(&format!("{line} --claim 'states <= 96*n^2'")).ends_with(0).stdout;
    assert!(holds.starts_with("No bound is broken") && holds.contains("`states <= 96*n^2` holds"));
    let outgrown = desk.json(&format!("{line} --claim 'states <= 10^9*n*log(n)'"), 1);
    assert!(outgrown["violations"][0].as_str().unwrap().contains("By extrapolation"));
    assert_eq!(outgrown["constructions"][0]["states"]["outgrows"]["from"], "302083335");
    assert_eq!(desk.files("counterexamples"), [""; 0]);
}

#[test]
fn a_table_too_large_to_count_is_held_by_its_window_and_never_shrinks() {
    let line =
        "bounds -c theorem2-lean --max-states 7 --limit-table-size 100000 --max-steps 900000";
    let report = Desk::new().json(&format!("{line} --claim 'states <= 10^6*n'"), 1);
    let states = &report["constructions"][0]["states"];
    assert_eq!([&states["exactly"], &states["at_least"]], [&Value::Null, &json!([0, 15, 51])]);
    assert!(list(&states["points"]).iter().map(|point| number(&point["measured"])).is_sorted());
    Desk::new().json(&format!("{line} --claim 'symbols <= 10^9'"), 3);
}

#[test]
fn bounds_shrinks_and_archives_a_broken_claim() {
    let desk = Desk::new();
    let report = desk.json("bounds -c theorem5 --max-states 4 --claim 'states <= 200*n'", 1);
    let find = &report["constructions"][0]["counterexamples"][0];
    assert_eq!([&find["claim"], &find["property"]], ["states <= 200*n", "size"]);
    assert!(list(&find["automaton"]["transitions"]).len() < 18, "{find}");
    desk.json("replay counterexamples", 1);
}

#[test]
#[ignore = "long"]
fn the_first_size_that_breaks_a_polynomial_is_measured() {
    let report = Desk::new().json("bounds -c theorem5 --claim 'states <= 3000*n' --attempts 0", 1);
    let find = &report["constructions"][0]["counterexamples"][0];
    assert_eq!(list(&find["automaton"]["states"]).len(), 32);
}

#[test]
fn an_outside_answer_has_its_sizes_plotted() {
    let desk = Desk::new();
    let line =
        "bounds --kind 1nfa --command cat --max-states 5 --max-steps 20000000 --html page.html";
    assert_eq!(desk.json(line, 0)["constructions"][0]["states"]["exactly"], json!([0, 1]));
    assert!(desk.read("page.html").contains("n = 5: 5 states"));
}

#[rstest]
#[case("states <= 1000", "is proved for each automaton tried", 0)]
#[case("visits <= 1000", "held on the cases tried", 0)]
#[case("states <= 10", "is broken", 1)]
fn the_report_names_each_claim(#[case] claim: &str, #[case] outcome: &str, #[case] status: i32) {
    let line =
        format!("verify ends-in-ab.jff -c theorem5 --seed 1 --claim '{claim}' --html page.html");
    let desk = Desk::new();
    assert!(desk.run(&line).ends_with(status).stdout.contains(&format!("`{claim}` {outcome}.")));
    assert!(desk.read("page.html").contains(outcome));
}

#[test]
fn list_bounds_and_the_manual_agree_on_each_size() {
    let (desk, manual) = (Desk::new(), include_str!("../../docs/paper.md"));
    let measured = desk.json("bounds --max-states 1 --max-steps 900000 --limit-table-size 999", 0);
    let listed = desk.json("list", 0);
    for growth in list(&measured["constructions"]) {
        let entry = list(&listed["constructions"]).iter().find(|it| it["name"] == growth["name"]);
        let [stated, ours] = ["stated", "declared_growth"].map(|whose| &entry.unwrap()[whose]);
        assert_eq!(growth["states"]["stated"], stated["states"]);
        assert_eq!(growth["states"]["declared"], entry.unwrap()["declared"]["states"]);
        let [name, stated, ours] =
            [&growth["name"], &stated["states"], &ours["states"]].map(|it| it.as_str().unwrap());
        if !name.contains("lean") && name != "table-update" {
            let row = manual.lines().find(|line| line.contains(&format!("| `{name}` |"))).unwrap();
            assert!(row.contains(&format!("| {stated} | {ours}")), "{row}");
        }
    }
}
