//! Williams designs: orders in which each thing takes each place, and follows each other, equally often.

/// More orders than this are not worth balancing jointly.
const MOST_ORDERS: usize = 240;

/// An odd number of things needs each row backwards as well.
fn rows(n: usize) -> usize {
    if n > 1 && n % 2 == 1 { 2 * n } else { n.max(1) }
}

/// Row 0 is 0, 1, n-1, 2, n-2, …, and each further row adds 1. Rows repeat after the last.
pub(crate) fn row(n: usize, row: usize) -> Vec<usize> {
    let row = row % rows(n);
    let mut order: Vec<usize> =
        (0..n).map(|place| (row + if place % 2 == 1 { place.div_ceil(2) } else { n - place / 2 }) % n).collect();
    if row >= n {
        order.reverse();
    }
    order
}

pub(crate) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// How many consecutive rows hold whole designs for each of these numbers of things.
pub(crate) fn orders(sizes: impl Iterator<Item = usize>) -> usize {
    sizes.map(rows).fold(1, |common, rows| {
        Some(common / gcd(common, rows) * rows).filter(|joint| *joint <= MOST_ORDERS).unwrap_or(common.max(rows))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashMap;

    #[test]
    fn each_block_takes_each_place_and_follows_each_other_equally_often() {
        for n in 1..=12 {
            let count = orders([n].into_iter());
            let (mut places, mut neighbours) = (HashMap::new(), HashMap::new());
            for order in (0..count).map(|index| row(n, index)) {
                order.iter().enumerate().for_each(|(place, block)| *places.entry((place, *block)).or_insert(0) += 1);
                order.windows(2).for_each(|pair| *neighbours.entry((pair[0], pair[1])).or_insert(0) += 1);
            }
            assert_eq!((places.len(), neighbours.len()), (n * n, n * (n - 1)), "{n}");
            assert!(places.values().chain(neighbours.values()).all(|times| *times == count / n), "{n}");
        }
        assert_eq!(orders([3, 4, 1].into_iter()), 12);
    }
}
