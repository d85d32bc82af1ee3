//! Minimum-weight matching of features to evenly spaced ports, by shortest augmenting paths.
//!
//! With uniform labels this is the optimum: exchanging the ports of two leaders that cross makes
//! them shorter, so the lightest matching has no crossing (Bonerath et al., as cited in the paper).
//! With tolls it may have one, and is only a lower bound.

use crate::problem::Problem;

const FREE: usize = usize::MAX;

/// The shortest order if all labels were equally wide. Takes O(n³) time and O(n²) memory.
pub(super) fn order(problem: &Problem) -> Vec<usize> {
    let n = problem.len();
    let port = |slot: usize| (slot as f64 + 0.5) * problem.span / n as f64;
    let costs: Vec<f64> = (0..n * n).map(|k| problem.link(k / n, port(k % n)).length).collect();
    assign(&costs, n)
}

/// For each column of a square matrix, its row in the assignment of least cost.
fn assign(costs: &[f64], n: usize) -> Vec<usize> {
    let mut row_of = vec![FREE; n];
    let mut price = vec![0.0; n];
    let mut distance = vec![0.0; n];
    let mut came_from = vec![FREE; n];
    let mut columns: Vec<usize> = (0..n).collect();
    for new_row in 0..n {
        // Dijkstra over columns; `columns[..open]` are those not yet reached.
        distance.fill(f64::INFINITY);
        let (mut open, mut column, mut row, mut base) = (n, FREE, new_row, 0.0);
        while row != FREE {
            let row_costs = &costs[row * n..][..n];
            let (mut nearest, mut least) = (0, f64::INFINITY);
            for (position, &next) in columns[..open].iter().enumerate() {
                let through_row = base + row_costs[next] - price[next];
                if through_row < distance[next] {
                    distance[next] = through_row;
                    came_from[next] = column;
                }
                if distance[next] < least {
                    (nearest, least) = (position, distance[next]);
                }
            }
            column = columns[nearest];
            open -= 1;
            columns.swap(nearest, open);
            row = row_of[column];
            if row != FREE {
                base = least - (costs[row * n + column] - price[column]);
            }
        }
        for &reached in &columns[open..] {
            price[reached] += distance[reached] - distance[column];
        }
        while came_from[column] != FREE {
            row_of[column] = row_of[came_from[column]];
            column = came_from[column];
        }
        row_of[column] = new_row;
    }
    row_of
}
