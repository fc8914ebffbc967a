//! Which name a misspelt one was meant to be.

use std::cmp::Reverse;

/// Comparing two names takes the product of their lengths.
const MAX_LENGTH: usize = 100;

/// The candidate that is the fewest slips away, if it is near enough. A wrong case is half a slip.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (allowed, lower) = (name.len().div_ceil(3).min(3), name.to_lowercase());
    let is_comparable = |other: &&str| {
        *other != name && name.len() <= MAX_LENGTH && other.len().abs_diff(name.len()) <= allowed
    };
    let distance = |other: &'a str| {
        (
            strsim::osa_distance(&lower, &other.to_lowercase()),
            strsim::osa_distance(name, other),
            // Slips are likelier at the end of a name.
            Reverse(name.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count()),
            other,
        )
    };
    let (slips, .., best) = candidates.filter(is_comparable).map(distance).min()?;
    (slips <= allowed && 2 * slips < name.len()).then_some(best)
}
