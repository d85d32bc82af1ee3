//! The least-squares fit of a table with gaps, as the sum of row effects and item effects.

use std::collections::HashMap;

/// Complete lists need two rounds. Stopping early only draws the items' effects together.
const MOST_ROUNDS: usize = 200;
const TOLERANCE: f64 = 1e-20;

/// A cell of the table. It is small because the fit reads all cells in every round.
pub struct Link {
    pub row: u32,
    pub column: u32,
    pub value: f64,
    pub weight: f64,
}

impl Link {
    fn place(&self) -> (usize, usize) {
        (self.row as usize, self.column as usize)
    }
}

/// Row effects plus item effects, by weighted least squares. Item effects sum to zero in each list.
pub struct Table {
    pub rows: Vec<f64>,
    pub items: Vec<f64>,
    row_weights: Vec<f64>,
    pub item_weights: Vec<f64>,
    /// The list of each row, then of each item.
    pub lists: Vec<usize>,
    list_sizes: Vec<f64>,
}

impl Table {
    pub fn fit(links: &[Link], rows: usize, items: usize) -> Self {
        let mut table = Self {
            rows: vec![0.0; rows],
            items: vec![0.0; items],
            row_weights: vec![0.0; rows],
            item_weights: vec![0.0; items],
            lists: connect(rows + items, links.iter().map(Link::place).map(|(row, column)| (row, rows + column))),
            list_sizes: vec![0.0; rows + items],
        };
        for link in links {
            let (row, column) = link.place();
            table.row_weights[row] += link.weight;
            table.item_weights[column] += link.weight;
        }
        table.alternate(links);
        let mut sums = vec![0.0; rows + items];
        for (effect, &list) in table.items.iter().zip(&table.lists[rows..]) {
            table.list_sizes[list] += 1.0;
            sums[list] += effect;
        }
        let centre = |list: usize| sums[list] / table.list_sizes[list].max(1.0);
        table.rows.iter_mut().zip(&table.lists).for_each(|(effect, &list)| *effect += centre(list));
        table.items.iter_mut().zip(&table.lists[rows..]).for_each(|(effect, &list)| *effect -= centre(list));
        table
    }

    fn alternate(&mut self, links: &[Link]) {
        for _ in 0..MOST_ROUNDS {
            self.rows.fill(0.0);
            for link in links {
                let (row, column) = link.place();
                self.rows[row] += link.weight * (link.value - self.items[column]) / self.row_weights[row];
            }
            let mut items = vec![0.0; self.items.len()];
            for link in links {
                let (row, column) = link.place();
                items[column] += link.weight * (link.value - self.rows[row]) / self.item_weights[column];
            }
            let change: f64 = items.iter().zip(&self.items).map(|(new, old)| (new - old).powi(2)).sum();
            self.items = items;
            if change <= TOLERANCE * self.items.iter().map(|effect| effect * effect).sum::<f64>() {
                break;
            }
        }
    }

    /// Each item's distance from the mean of its list and class, and the number of items there.
    pub fn deviations(&self, class: impl Fn(usize) -> usize) -> Vec<(f64, f64)> {
        let key = |column: usize| (self.lists[self.rows.len() + column], class(column));
        let mut totals: HashMap<_, (f64, f64)> = HashMap::new();
        for (column, effect) in self.items.iter().enumerate() {
            let (sum, count) = totals.entry(key(column)).or_default();
            (*sum, *count) = (*sum + effect, *count + 1.0);
        }
        let deviation = |(column, effect): (usize, &f64)| {
            let (sum, count) = totals[&key(column)];
            (effect - sum / count, count)
        };
        self.items.iter().enumerate().map(deviation).collect()
    }

    pub fn parameters(&self) -> usize {
        let used = |sizes: &[f64]| sizes.iter().filter(|&&size| size > 0.0).count();
        used(&self.row_weights) + self.items.len() - used(&self.list_sizes)
    }
}

/// Gives each node the least of the nodes that it is connected with.
fn connect(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    fn root(parents: &mut [usize], mut node: usize) -> usize {
        while parents[node] != node {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        node
    }
    let mut parents: Vec<usize> = (0..nodes).collect();
    for (a, b) in edges {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        parents[a.max(b)] = a.min(b);
    }
    (0..nodes).map(|node| root(&mut parents, node)).collect()
}
