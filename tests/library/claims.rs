//! Reading the formula of a claim.

use hennie::Claim;
use rstest::rstest;

#[rstest]
#[case("1 + 2*n^2*s", 37)]
#[case("2^s^n", 256)]
#[case("( n+1 )^(s)", 16)]
#[case("n^n^n^n", u64::MAX)]
#[case("1^n^n^n^n", 1)]
#[case("99999999999999999999999 + 1", u64::MAX)]
fn formulas_bind_as_in_mathematics_and_saturate(#[case] bound: &str, #[case] value: u64) {
    let claim: Claim = format!(" states ≤ {bound} ").parse().unwrap();
    assert_eq!(claim.at(3, 2), value);
}

#[rstest]
#[case("steps <= 1", 1, "visits, states, symbols, blanks or agrees_from")]
#[case("visits < 1", 8, "<=")]
#[case("visits ≤ 2n", 11, "+, *, ^ or the end")]
#[case("visits <= n - 1", 13, "+, *, ^ or the end")]
#[case("visits <= 2 * m", 15, "a whole number, n, s or (")]
#[case("visits <= (n", 13, "+, *, ^ or )")]
#[case(&"(".repeat(9_999), 201, "the end, since a claim has at most 200 characters")]
fn an_error_names_the_column_and_what_should_stand_there(
    #[case] text: &str,
    #[case] column: usize,
    #[case] expected: &str,
) {
    let error = text.parse::<Claim>().unwrap_err().to_string();
    assert_eq!(error, format!("at column {column} of the claim, expected {expected}"));
}
