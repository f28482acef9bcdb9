//! The options for measuring growth: which sizes to measure, and how much work each may take.
//!
//! A *size* is a value of n, the number of an input's states. The measuring itself is in
//! [`measure`](super::measure).

use std::ops::RangeInclusive;

use crate::check::AnySubject;
use crate::construction::BuildError;
use crate::format::Limits;
use crate::format::text::format_count;
use crate::tuning;

/// The options for measuring a subject's [`Growth`](super::Growth).
///
/// ```
/// let mut gauge = hennie::growth::Gauge::default();
/// gauge.sizes = 2..=6;
/// let after_each_size = || {};
/// let growth = gauge.measure(&hennie::subject("1nfa-wrdhm-long")?, &after_each_size)?;
/// // `stated` is what the paper says, and `exactly` is the polynomial through the measurements.
/// assert_eq!((growth.visits.stated.as_str(), growth.violations().len()), ("O(n²)", 0));
/// assert_eq!(growth.states.exactly.unwrap().to_string(), "96n² − 66n + 25");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gauge {
    /// The values of n, the number of an input's states, to measure.
    pub sizes: RangeInclusive<usize>,
    /// Whether to skip the sizes past 10, except for 12 and the multiples of 8. That is far
    /// quicker.
    pub skips_sizes: bool,
    /// The exact number of letters of each input, which is also the `s` of a claim. With `None`,
    /// the default, the measured inputs have up to two letters, and a claim on a construction of
    /// your own is also tried on more.
    pub letters: Option<usize>,
    /// The seed of the search for the inputs whose machines are largest or slowest.
    pub seed: u64,
    /// A run is given up after this many steps.
    pub max_steps: u64,
    /// The most entries, which are pairs of a state and a symbol, of a table that may be held in
    /// memory. A machine's states and symbols are counted by trying the entries of its table. Such
    /// a count stores no rows, so it goes on for up to twelve times this many entries.
    pub table_size: usize,
    /// The largest n that may be measured beyond `sizes`. If extrapolation says that a bound first
    /// fails at an n up to this, that one n is measured too, in order to get a counterexample. With
    /// 0, the default, no such n is measured.
    pub furthest: usize,
    /// After an outside construction has been measured, an ordinary [search](super::claim_search)
    /// tries to break the user's claims on larger inputs. This is the most states of those inputs,
    /// and `None` leaves that to the search's default.
    pub(crate) max_states: Option<usize>,
}

impl Default for Gauge {
    fn default() -> Self {
        Gauge {
            sizes: 2..=6,
            skips_sizes: false,
            letters: None,
            seed: 0,
            max_steps: 2_000_000_000,
            // This is half of the usual limit, since several tables may be in memory at once.
            table_size: Limits::DEFAULT.table_size / 2,
            furthest: 0,
            max_states: None,
        }
    }
}

impl Gauge {
    /// The values of n to measure, in rising order: those of `sizes` that are not skipped.
    pub(crate) fn each_size(&self) -> impl Iterator<Item = usize> + '_ {
        self.sizes.clone().filter(move |&n| !self.skips_sizes || is_never_skipped(n))
    }

    /// A copy of `subject` that takes only inputs with the [`letters`](Gauge::letters) that are
    /// asked for.
    ///
    /// # Errors
    /// If the subject cannot be measured on that many letters.
    pub(crate) fn narrowed<'a>(
        &self,
        subject: &AnySubject<'a>,
    ) -> Result<AnySubject<'a>, BuildError> {
        if let Some(letters) = self.letters
            && let Some(why) = why_not_on_letters(subject, letters)
        {
            let name = subject.name();
            let letters = format_count(letters as u64, "letter");
            return Err(BuildError::Failed(format!(
                "{name} cannot be measured on {letters}: {why}"
            )));
        }
        let mut narrowed = subject.clone();
        narrowed.exact_letters = self.letters;
        Ok(narrowed)
    }

    /// The most entries, which are pairs of a state and a symbol, to try in counting one table.
    pub(super) fn entries_to_count(&self) -> u64 {
        (self.table_size as u64).saturating_mul(tuning::COUNT_LIMIT_MULTIPLIER)
    }
}

/// The reason why `subject` cannot be measured on inputs with exactly this many `letters`, as a
/// clause for an error message. It is `None` if the subject can be.
fn why_not_on_letters(subject: &AnySubject, letters: usize) -> Option<String> {
    let profile = subject.profile();
    if letters == 0 {
        return Some("no drawn automaton is without letters".to_owned());
    }
    // No lemma has a number of letters to choose. Lemma 3 does take automata, but its machine is
    // built from their moves on one symbol, so the other letters change nothing that is measured.
    let Some(kind) = profile.kind.filter(|_| !profile.is_lemma) else {
        return Some("what is measured of it has no alphabet to choose".to_owned());
    };
    let most = kind.most_letters()?;
    if letters > most {
        return Some(format!("its inputs have at most {}", format_count(most as u64, "letter")));
    }
    None
}

/// Whether `n` is measured even with [`Gauge::skips_sizes`]. The consecutive small sizes give the
/// polynomial through the measurements, and the larger ones show the slope on logarithmic axes.
fn is_never_skipped(n: usize) -> bool {
    n <= 10 || n == 12 || n.is_multiple_of(8)
}
