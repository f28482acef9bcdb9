//! Reading the formula of a claim.

use hennie::Claim;
use rstest::rstest;

use crate::support::one_way;

#[rstest]
#[case("1 + 2*n^2*s", 37)]
#[case("2^s^n", 256)]
#[case("( n+1 )^(s)", 16)]
#[case("n^n^n^n", u64::MAX)]
#[case("1^n^n^n^n", 1)]
#[case("99999999999999999999999 + 1", u64::MAX)]
#[case("10 - n - s + 1", 6)]
#[case("(s - n) * (1 - n)", 2)]
#[case("7 / s * s + (0 - 7) / s", 2)]
#[case("2^n!/s!^2", 16)]
#[case("binom(2*n, n + 1) + binom(s, n) + binom(n, 0 - 1)", 15)]
#[case("log(1) + log(n) + log(4) + log(5)", 7)]
#[case("sqrt(0) + sqrt(s) + sqrt(n^2) + sqrt(10)*s", 13)]
#[case("sqrt(n^n^n^n)", u64::MAX)]
#[case("100!/99! + 2^200 - 4^100", 100)]
#[case("binom(10^30, 10^30 - 1) / 10^29", 10)]
#[case("(10^9)! - n", u64::MAX)]
#[case("binom(n^n^n^n, 10^9) / s", u64::MAX)]
#[case("0 * n^n^n^n + (0 - 1)^(10^40)", 1)]
fn formulas_bind_as_in_mathematics_and_saturate(#[case] bound: &str, #[case] value: u64) {
    let claim: Claim = format!(" states ≤ {bound} ").parse().unwrap();
    assert_eq!(claim.at(3, 2), value);
}

#[rstest]
#[case(
    "steps <= 1",
    1,
    "visits, states, symbols, transitions, blanks or agrees_from, or else deterministic, minimal, halting or weight-reducing"
)]
#[case("visits < 1", 8, "<=")]
#[case("visits ≤ 2n", 11, "an operator or the end")]
#[case("visits <= n!!", 13, "an operator or the end")]
#[case("visits <= 2 * m", 15, "a whole number, n, s, binom, log, sqrt or (")]
#[case("visits <= (n", 13, "an operator or )")]
#[case("visits <= log n", 15, "(")]
#[case("visits <= binom(n)", 18, "an operator or a comma")]
#[case(&"(".repeat(9_999), 201, "the end, since a claim has at most 200 characters")]
fn an_error_names_the_column_and_what_should_stand_there(
    #[case] text: &str,
    #[case] column: usize,
    #[case] expected: &str,
) {
    let error = text.parse::<Claim>().unwrap_err().to_string();
    assert_eq!(error, format!("at column {column} of the claim, expected {expected}"));
}

#[rstest]
#[case("n / (n - 3)", "divides by zero")]
#[case("n^n^n^n - n^n^n^n", "overflows")]
#[case("n^n^n^n / n^n^n^n", "overflows")]
#[case("log(n^n^n^n)", "overflows")]
#[case("(1 - n) * n^n^n^n", "overflows")]
#[case("n - 4", "has a negative number as its value")]
#[case("2^(n - 4)", "has a negative number as an exponent")]
#[case("(n - 4)!", "has a negative number as the operand of !")]
#[case("sqrt(n - 4)", "has a negative number as the operand of sqrt")]
#[case("log(n - 3)", "takes the logarithm of a number below 1")]
fn a_formula_without_a_value_is_an_error(#[case] bound: &str, #[case] cause: &str) {
    let claim = format!("states <= {bound}");
    let subject = hennie::subject("theorem5").unwrap().claiming(claim.parse().unwrap());
    let error = subject.build(&one_way(3, 2, &[], &[]).into()).err().unwrap().to_string();
    assert!(
        error.starts_with(&format!("at n = 3 and s = 2, the claim `{claim}` {cause}")),
        "{error}"
    );
}
