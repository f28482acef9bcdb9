//! What `hennie bounds` tells the user: the verdict, and then a row or a table for each subject.
//!
//! The command measures how a subject's machines grow with n, the number of the automaton's states.
//! A [`Growth`] has the results for one subject. It holds a [`Quantity`] for each thing that grows,
//! such as the visits to a cell or the machine's states. The text sets three accounts of a quantity
//! side by side:
//!
//! - the *stated* growth is what the paper says, such as O(n²);
//! - the *declared* bound is the polynomial that the checks hold the machine to;
//! - the *measured* growth is a formula that was fitted to the counts at each n.
//!
//! A *lean* machine updates γ and τ by a routine that is not in the paper, so its stated growth is
//! this crate's own.

use itertools::Itertools;

use super::contents::{Block, Contents, Picture, Section};
use super::grid::{Grid, GridAlignment, NO_VALUE};
use super::summary::bounds::{headline, outcome_sentences, worst_verdict};
use crate::check::AnySubject;
use crate::format::text::format_number;
use crate::growth::{Growth, GrowthPoint, Quantity};

/// The legend below the table that has one row for each subject.
const OVERVIEW_LEGEND: &str = "The automaton has n states. Stated is the paper's bound, or ours for a \
lean machine. Measured is the leading term of the polynomial that gives each count, with ≥ that of a \
part of the table, and with ~ the slope between the two largest sizes. Lemma 1's counters are left out. \
Name a construction with -c to see its counts.";

/// The legend below the subjects' own tables.
const TABLE_LEGEND: &str = "The automaton has n states and |Σ| letters. The stated growth is the paper's, \
or ours for a lean machine, and the checks use the declared bound. An exact polynomial gives each \
count. Where there is none, the fitted growth is that of all the counts, and the top growth that of \
the two largest sizes. Lemma 1's counters are left out. Visits with * are added up from single \
letters, ≥ marks a lower bound, and – is none, or over the budget.";

/// A quantity with its name, such as "visits".
type NamedQuantity<'a> = (&'static str, &'a Quantity);

/// The result of `hennie bounds`, for a terminal or a web page.
///
/// With `in_full`, each subject gets its formulas and a table of its counts. Otherwise each subject
/// is one row of an overview. `subjects` are in the order of their `growths`.
pub(crate) fn bounds_contents<'a>(
    growths: &'a [Growth],
    subjects: &[AnySubject<'a>],
    in_full: bool,
) -> Contents<'a> {
    let mut contents = Contents::new(Some(worst_verdict(growths)), headline(growths));
    let outcomes = growths.iter().flat_map(outcome_sentences).collect();
    contents.opening.push(Block::Sentences(outcomes));
    contents.opening.push(Block::Picture(Picture::Growth(growths)));

    for (growth, subject) in growths.iter().zip(subjects) {
        for counterexample in &growth.counterexamples {
            let section = Section::of_counterexample(counterexample, Some(subject.clone()));
            contents.sections.push(section);
        }
    }

    if in_full {
        let mut tables = growths.iter().map(subject_section).collect_vec();
        // All the tables share one legend.
        if let Some(last) = tables.last_mut() {
            last.legend = Some(TABLE_LEGEND.to_owned());
        }
        contents.sections.extend(tables);
    } else {
        let overview = Section::of(Block::Table(overview_grid(growths)));
        contents.sections.push(overview.with_legend(OVERVIEW_LEGEND));
    }
    contents
}

/// A table with one row for each subject: the stated and the measured growth of its visits, states
/// and symbols.
fn overview_grid(growths: &[Growth]) -> Grid {
    let header = [
        "construction",
        "visits\nstated",
        "measured",
        "states\nstated",
        "measured",
        "symbols\nstated",
        "measured",
    ];
    Grid {
        alignment: GridAlignment::AllLeft,
        ..Grid::new(&header, growths.iter().map(overview_row))
    }
}

fn overview_row(growth: &Growth) -> Vec<String> {
    let mut row = vec![growth.name.clone()];
    for (_, quantity) in growth.quantities() {
        // Where the paper gives no degree, the stated growth is just the word "polynomial".
        row.push(quantity.stated.replace("polynomial", "poly."));
        row.push(measured_growth_cell(quantity));
    }
    row
}

/// The measured growth of `quantity` as a single term, from the best evidence that there is.
///
/// That is a polynomial that gives each count exactly. Failing that, it is a lower bound from the
/// part of the machine's table that could be counted, or else the exponent of the growth between
/// the two largest n.
fn measured_growth_cell(quantity: &Quantity) -> String {
    if let Some(exact) = &quantity.polynomial {
        exact.leading_term()
    } else if let Some(lower_bound) = &quantity.at_least {
        format!("≥ {}", lower_bound.leading_term())
    } else if let Some(exponent) = quantity.top_exponent {
        format!("~n^{exponent:.2}")
    } else {
        NO_VALUE.to_owned()
    }
}

/// The full account of one subject: the formulas of each quantity, and a table of the counts at
/// each n.
fn subject_section(growth: &Growth) -> Section<'static> {
    let quantities = growth.quantities_to_show();
    let formulas =
        quantities.iter().map(|&(name, quantity)| (name.to_owned(), formulas_phrase(quantity)));
    // Visits that grow with the length of the word are no function of n, and a sentence says so.
    let growing_visits = growth.grows_with_the_word.iter().map(ToString::to_string);

    Section::of(Block::Facts(formulas.collect()))
        .and(Block::Sentences(growing_visits.collect()))
        .and(Block::Table(counts_grid(&quantities)))
        .titled(&growth.name)
}

/// Lists the stated, measured and declared formulas of `quantity`, as far as it has them. Each
/// follows a word that [`TABLE_LEGEND`] explains, as in "stated O(n²), exactly 2n² + 1".
fn formulas_phrase(quantity: &Quantity) -> String {
    let mut formulas = Vec::new();
    if !quantity.stated.is_empty() {
        formulas.push(format!("stated {}", quantity.stated));
    }

    if let Some(polynomial) = &quantity.polynomial {
        formulas.push(format!("exactly {polynomial}"));
    } else if let Some(base) = quantity.fitted_base {
        // An exponential fits the counts better than any power of n.
        formulas.push(format!("fitted {base:.2}ⁿ"));
    } else {
        if let Some(polynomial) = &quantity.at_least {
            formulas.push(format!("at least {polynomial}"));
        }
        if let Some(exponent) = quantity.fitted_exponent {
            formulas.push(format!("fitted n^{exponent:.2}"));
        }
        if let Some(exponent) = quantity.top_exponent {
            formulas.push(format!("top n^{exponent:.2}"));
        }
    }

    if !quantity.declared.is_empty() {
        formulas.push(format!("declared {}", quantity.declared));
    }
    formulas.join(", ")
}

/// A table with a row for each n that was measured. Each of `quantities` has two columns, for its
/// count and its bound.
fn counts_grid(quantities: &[NamedQuantity]) -> Grid {
    let mut header = vec!["n"];
    for &(name, _) in quantities {
        header.extend([name, "bound"]);
    }

    let points = quantities.iter().flat_map(|(_, quantity)| &quantity.points);
    let mut rows = Vec::new();
    for n in points.map(|point| point.n).sorted().dedup() {
        let mut row = vec![n.to_string()];
        for (_, quantity) in quantities {
            match quantity.points.iter().find(|point| point.n == n) {
                Some(point) => row.extend([count_cell(point), bound_cell(point)]),
                None => row.extend([NO_VALUE.to_owned(), NO_VALUE.to_owned()]),
            }
        }
        rows.push(row);
    }
    Grid::new(&header, rows)
}

/// The count that was measured at `point`, or a dash if the run was over its budget.
///
/// A count that is only a lower bound is marked with ≥. Visits are marked with * if they were added
/// up from short runs that each process a single letter, and not counted on a whole run.
fn count_cell(point: &GrowthPoint) -> String {
    let Some(count) = point.measured else {
        return NO_VALUE.to_owned();
    };
    let count = format_number(count);
    if !point.exact {
        format!("≥ {count}")
    } else if point.from_single_letters {
        format!("* {count}")
    } else {
        count
    }
}

/// The least bound at `point` that the subject declares or the user claims, or a dash if there is
/// none.
fn bound_cell(point: &GrowthPoint) -> String {
    // A point stores `u64::MAX` in place of a missing bound.
    let has_a_bound = point.declared < u64::MAX;
    if has_a_bound { format_number(point.declared) } else { NO_VALUE.to_owned() }
}
