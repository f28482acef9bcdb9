//! Measured visits against the declared and the stated bound, on log-log axes.

use askama::Template;
use itertools::Itertools;

use crate::construction::Stated;
use crate::registry;
use crate::search::Findings;

const WIDTH: f64 = 230.0;
const HEIGHT: f64 = 160.0;

#[derive(Template)]
#[template(path = "plot.html")]
pub(super) struct Plot<'a> {
    name: &'a str,
    /// Each point with its n and its value.
    measured: Vec<((f64, f64), usize, u64)>,
    declared: Vec<(f64, f64)>,
    /// The line, and its O(nᵏ).
    stated: Option<(String, String)>,
    n_ticks: Vec<(f64, usize)>,
    visit_ticks: Vec<(f64, u32)>,
}

impl<'a> Plot<'a> {
    /// `None` where visits are no function of n, or none were measured.
    pub fn of(findings: &'a Findings) -> Option<Self> {
        let profile = registry::built_in(findings.name()).map(|subject| subject.profile());
        let sizes =
            findings.statistics.sizes.iter().filter(|(_, size)| size.max_visits > 0).collect_vec();
        let (&(&least, _), &(&most, at_most)) = sizes
            .first()
            .zip(sizes.last())
            .filter(|_| profile.is_none_or(|profile| profile.declared.is_some()))?;
        let highest =
            sizes.iter().map(|(_, size)| size.max_visits.max(size.claimed_visits)).max()?;
        let decades = highest.ilog10() + 1;
        let x = |n: usize| {
            if least == most {
                WIDTH / 2.0
            } else {
                (n as f64 / least as f64).log(most as f64 / least as f64) * WIDTH
            }
        };
        let y = |visits: f64| HEIGHT * (1.0 - visits.log10() / f64::from(decades));
        // O(nᵏ) has no constant, so its line is drawn through the last measurement.
        let stated = profile
            .and_then(|profile| profile.declared.as_ref()?.stated.visits)
            .filter(|_| least < most)
            .map(|degree| {
                let at = |n: usize| {
                    at_most.max_visits as f64 * (n as f64 / most as f64).powi(degree as i32)
                };
                (
                    format!("0,{:.1} {WIDTH},{:.1}", y(at(least)), y(at(most))),
                    Stated::show(Some(degree)),
                )
            });
        let declared = sizes.iter().filter(|(_, size)| size.claimed_visits > 0);
        Some(Plot {
            name: findings.name(),
            measured: sizes
                .iter()
                .map(|&(&n, size)| ((x(n), y(size.max_visits as f64)), n, size.max_visits))
                .collect(),
            declared: declared.map(|&(&n, size)| (x(n), y(size.claimed_visits as f64))).collect(),
            stated,
            n_ticks: sizes
                .iter()
                .step_by(sizes.len().div_ceil(8))
                .map(|&(&n, _)| (x(n), n))
                .collect(),
            visit_ticks: (0..=decades)
                .step_by(decades.div_ceil(7) as usize)
                .map(|power| (y(10_f64.powi(power as i32)), power))
                .collect(),
        })
    }
}
