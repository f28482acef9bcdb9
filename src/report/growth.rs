//! What `hennie bounds` prints: the verdict, and then one line or one table for each subject.

use anstyle::Style;
use itertools::{Itertools, chain};

use super::grid::Grid;
use super::terminal::with_legend;
use super::text::styled;
use crate::check::Verdict;
use crate::format::columns::wrapped;
use crate::format::text::{escape_invisible, format_count, format_number};
use crate::growth::{Growth, GrowthPoint, Quantity};

const OVERVIEW_LEGEND: &str = "The automaton has n states. Stated is the paper's bound, or ours for a \
lean machine. Measured is the leading term of the polynomial that gives each count, with ≥ that of a \
part of the table, and with ~ the slope between the two largest sizes. Lemma 1's counters are left out. \
Name a construction with -c to see its counts.";

const TABLE_LEGEND: &str = "The automaton has n states and |Σ| letters. The stated growth is the paper's, \
or ours for a lean machine, and the checks use the declared bound. An exact polynomial gives each \
count. Where there is none, the fitted growth is that of all the counts, and the top growth that of \
the two largest sizes. Lemma 1's counters are left out. Visits with * are added up from single \
letters, ≥ marks a lower bound, and – is none, or over the budget.";

/// The verdict on all of `growths`, in a sentence.
pub(super) fn headline(growths: &[Growth]) -> (Verdict, String) {
    let verdict = growths.iter().map(Growth::verdict).max().unwrap_or(Verdict::Undecided);
    let sizes = growths.iter().flat_map(|growth| &growth.states.points).map(|point| point.n);
    let broken = growths.iter().flat_map(Growth::violations).count() as u64;
    let open = growths.iter().filter(|growth| growth.verdict() == Verdict::Undecided).count();
    let mut text = match sizes.minmax().into_option() {
        _ if broken > 0 => format!("Found {}", format_count(broken, "broken bound")),
        Some((least, most)) => {
            format!("No bound is broken, as measured from n = {least} to {most}")
        }
        None => "Nothing could be measured".to_owned(),
    };
    if open > 0 {
        text += &format!(
            ", with {open} of {} undecided",
            format_count(growths.len() as u64, "construction")
        );
    }
    (verdict, text + ".")
}

/// What was broken, and what became of each other claim.
pub(super) fn findings(growth: &Growth) -> Vec<String> {
    let mut sentences = growth.violations();
    if let Some(why) = growth.why_undecided(None) {
        sentences.push(format!("{}: undecided: {why}", growth.name));
    }
    for (what, quantity) in growth.all_quantities() {
        for claim in growth.claims_on(what) {
            let is_broken = growth.is_over_its_bound(quantity)
                || (what == "visits" && growth.grows_with_the_word.is_some())
                || growth.counterexamples.iter().any(|find| find.claim() == Some(claim));
            let outcome = match growth.why_undecided(Some(claim)) {
                _ if is_broken => continue,
                Some(why) => &format!("is undecided: {why}"),
                None if quantity.exactly.is_some() => {
                    "holds on what was measured, and by extrapolation for every n"
                }
                None => "holds on what was measured",
            };
            sentences.push(format!("{}: the claim `{claim}` {outcome}", growth.name));
        }
    }
    sentences.into_iter().map(|sentence| sentence + ".").collect()
}

/// The whole text. With `in_full` each subject gets its tables, and otherwise one line.
pub(crate) fn bounds_lines(growths: &[Growth], in_full: bool) -> Vec<String> {
    let (verdict, headline) = headline(growths);
    let headline = wrapped(&headline, "", "").into_iter().map(|line| styled(verdict, &line));
    let findings = growths
        .iter()
        .flat_map(findings)
        .flat_map(|text| wrapped(&escape_invisible(&text), "", "  "));
    let mut paragraphs = vec![chain!(headline, findings).collect_vec()];
    let finds = growths.iter().flat_map(|growth| &growth.counterexamples);
    paragraphs.extend(finds.map(|find| find.to_string().lines().map(str::to_owned).collect()));
    paragraphs.push(match in_full {
        true => with_legend(growths.iter().flat_map(growth_lines).collect(), TABLE_LEGEND),
        false => with_legend(overview(growths), OVERVIEW_LEGEND),
    });
    paragraphs.join(&String::new())
}

fn overview(growths: &[Growth]) -> Vec<String> {
    let cells = |(_, quantity): (_, &Quantity)| {
        let measured = match (&quantity.polynomial, &quantity.at_least, quantity.top_exponent) {
            (Some(exactly), ..) => exactly.leading_term(),
            (_, Some(least), _) => format!("≥ {}", least.leading_term()),
            (.., top) => top.map_or("–".to_owned(), |top| format!("~n^{top:.2}")),
        };
        [quantity.stated.replace("polynomial", "poly."), measured]
    };
    let row = |growth: &Growth| {
        chain!([growth.name.clone()], growth.quantities().into_iter().flat_map(cells)).collect()
    };
    let header = [
        "construction",
        "visits\nstated",
        "measured",
        "states\nstated",
        "measured",
        "symbols\nstated",
        "measured",
    ];
    Grid::new(&header, growths.iter().map(row)).fitted(|_| false)
}

/// The formulas and the counts of one subject.
pub(crate) fn growth_lines(growth: &Growth) -> Vec<String> {
    let is_wanted = |&(what, quantity): &(&str, &Quantity)| {
        let is_usual = growth.quantities().iter().any(|&(usual, _)| usual == what);
        !quantity.points.is_empty() && (is_usual || growth.claims_on(what).next().is_some())
    };
    let shown = growth.all_quantities().filter(is_wanted).collect_vec();
    let bold = Style::new().bold();
    let mut lines = vec![format!("{bold}{}{bold:#}", escape_invisible(&growth.name))];
    let width = shown.iter().map(|(what, _)| what.len() + 2).max().unwrap_or(0);
    for (what, quantity) in &shown {
        lines.extend(wrapped(&formulas(quantity), &format!("{what:<width$}"), &" ".repeat(width)));
    }
    if let Some(growing) = &growth.grows_with_the_word {
        lines.extend(wrapped(&escape_invisible(&growing.to_string()), "", "  "));
    }
    let sizes = shown.iter().flat_map(|(_, quantity)| &quantity.points).map(|point| point.n);
    let row = |n: usize| {
        let cells = shown.iter().flat_map(|(_, quantity)| {
            let point = quantity.points.iter().find(|point| point.n == n);
            [point.and_then(measured), point.and_then(bound)]
                .map(|cell| cell.unwrap_or("–".to_owned()))
        });
        chain!([n.to_string()], cells).collect()
    };
    let header = chain!(["n"], shown.iter().flat_map(|&(what, _)| [what, "bound"])).collect_vec();
    lines.extend(Grid::new(&header, sizes.sorted().dedup().map(row)).fitted_lines());
    lines.push(String::new());
    lines
}

fn formulas(quantity: &Quantity) -> String {
    let power = |exponent: Option<f64>| exponent.map(|k| format!("n^{k:.2}"));
    let unless_empty = |formula: &String| Some(formula.clone()).filter(|text| !text.is_empty());
    let measured = match (&quantity.exactly, quantity.fitted_base) {
        (Some(exactly), _) => vec![("exactly", Some(exactly.to_string()))],
        (None, Some(base)) => vec![("fitted", Some(format!("{base:.2}ⁿ")))],
        (None, None) => vec![
            ("at least", quantity.at_least.as_ref().map(ToString::to_string)),
            ("fitted", power(quantity.fitted_exponent)),
            ("top", power(quantity.top_exponent)),
        ],
    };
    let parts = chain!(
        [("stated", unless_empty(&quantity.stated))],
        measured,
        [("declared", unless_empty(&quantity.declared))]
    );
    parts.filter_map(|(name, formula)| Some(format!("{name} {}", formula?))).join(", ")
}

fn bound(point: &GrowthPoint) -> Option<String> {
    (point.declared < u64::MAX).then(|| format_number(point.declared))
}

fn measured(point: &GrowthPoint) -> Option<String> {
    let mark = match point {
        GrowthPoint { exact: false, .. } => "≥ ",
        GrowthPoint { from_single_letters: true, .. } => "* ",
        _ => "",
    };
    Some(format!("{mark}{}", format_number(point.measured?)))
}
