//! Rounding numbers into coarse classes, so that cases which differ only a little have the same
//! features.

/// The class of `count` on a logarithmic scale. The numbers 0 to 3 are their own classes. After
/// that there is one class for each doubling: 4 for 4 to 7, 5 for 8 to 15, and so on.
pub(super) fn bucket(count: usize) -> usize {
    if count < 4 { count } else { 2 + count.ilog2() as usize }
}

/// The class of how near `used`, a run's most visits to a cell, is to the `bound` on them. The
/// scale is finer near the bound, so that a case which comes just a little nearer to breaking it
/// has a new feature.
///
/// Below half of the bound, where most runs are, there are four classes to each doubling, and they
/// are negative. From a half on, the class is the share in sixty-fourths. So 64 is met only by
/// reaching the bound itself.
pub(super) fn nearness(used: u64, bound: u64) -> i32 {
    let share = used as f64 / bound.max(1) as f64;
    if share >= 0.5 { (64.0 * share) as i32 } else { (4.0 * share.log2()) as i32 }
}
