//! Orthonormal contrasts among the combinations of several factors' levels.
//!
//! A term is a set of factors, with a bit for each. The empty term is the grand mean.

#[derive(Clone, Debug)]
pub struct Factor {
    pub name: String,
    pub levels: usize,
}

pub struct Layout<'a> {
    factors: &'a [Factor],
}

impl<'a> Layout<'a> {
    pub fn new(factors: &'a [Factor]) -> Self {
        Self { factors }
    }

    pub fn size(&self) -> usize {
        self.factors.iter().fold(1, |size, factor| size.saturating_mul(factor.levels))
    }

    /// Where a combination of levels stands. The last factor varies fastest.
    pub fn place(&self, levels: &[usize]) -> usize {
        self.factors.iter().zip(levels).fold(0, |place, (factor, level)| place * factor.levels + level)
    }

    fn varied(&self) -> impl DoubleEndedIterator<Item = &'a Factor> + use<'a> {
        self.factors.iter().filter(|factor| factor.levels > 1)
    }

    /// Main effects first, then interactions of rising order.
    pub fn terms(&self) -> Vec<usize> {
        let mut terms: Vec<usize> = (0..1 << self.varied().count()).collect();
        terms.sort_by_key(|term| term.count_ones());
        terms
    }

    pub fn names(&self, term: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.varied().enumerate().filter(move |(bit, _)| term >> bit & 1 == 1).map(|(_, factor)| factor.name.as_str())
    }

    /// The places in [`Self::rotated`] that belong to a term.
    pub fn contrasts(&self, term: usize) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(move |&place| {
            let step = |(rest, own): (usize, usize), factor: &Factor| {
                (rest / factor.levels, own << 1 | usize::from(rest % factor.levels > 0))
            };
            self.varied().rev().fold((place, 0), step).1 == term
        })
    }

    /// Turns values into scores on Helmert's contrasts, factor by factor. Along each factor the
    /// first score is the scaled mean, and each other sets a level against those before it.
    pub fn rotated(&self, mut values: Vec<f64>) -> Vec<f64> {
        let mut stride = 1;
        for factor in self.varied().rev() {
            for block in values.chunks_mut(stride * factor.levels) {
                for first in 0..stride {
                    let mut sum = block[first];
                    for level in 1..factor.levels {
                        let (value, before) = (block[first + level * stride], level as f64);
                        block[first + level * stride] = (before * value - sum) / (before * (before + 1.0)).sqrt();
                        sum += value;
                    }
                    block[first] = sum / (factor.levels as f64).sqrt();
                }
            }
            stride *= factor.levels;
        }
        values
    }
}

/// The type III sum of squares of a between term, summed over several rows of group `means`, and
/// the term's degrees of freedom.
pub fn explained(layout: &Layout, term: usize, sizes: &[f64], means: &[Vec<f64>]) -> (f64, usize) {
    // Scaled by the roots of the groups' sizes all means are equally precise, and the sum of
    // squares is the squared length of their projection on the term's contrasts.
    let unit = |group: usize| layout.rotated((0..sizes.len()).map(|other| f64::from(other == group)).collect());
    let units: Vec<_> = (0..sizes.len()).map(unit).collect();
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for place in layout.contrasts(term) {
        let mut contrast: Vec<f64> = units.iter().zip(sizes).map(|(unit, size)| unit[place] / size.sqrt()).collect();
        for earlier in &basis {
            let overlap = product(&contrast, earlier);
            contrast.iter_mut().zip(earlier).for_each(|(own, other)| *own -= overlap * other);
        }
        let length = product(&contrast, &contrast).sqrt();
        basis.push(contrast.into_iter().map(|weight| weight / length).collect());
    }
    let squares = means.iter().map(|means| {
        let scaled: Vec<f64> = means.iter().zip(sizes).map(|(mean, size)| mean * size.sqrt()).collect();
        basis.iter().map(|contrast| product(contrast, &scaled).powi(2)).sum::<f64>()
    });
    (squares.sum(), basis.len())
}
