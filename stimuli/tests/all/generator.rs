//! Generated instances follow the paper's description.

use orbital_stimuli::{Distribution, Feature, Labels, generate};

fn sample(distribution: Distribution) -> Vec<Vec<Feature>> {
    (0..300).map(|seed| generate(20, distribution, Labels::Nonuniform, seed).unwrap().features).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

#[test]
fn features_keep_their_limits() {
    for features in Distribution::ALL.into_iter().flat_map(sample) {
        assert_eq!(features.len(), 20);
        for (index, a) in features.iter().enumerate() {
            assert!(a.x.hypot(a.y) <= 150.0 && (1.0..=5.0).contains(&a.size));
            for b in &features[..index] {
                assert!((a.x - b.x).hypot(a.y - b.y) >= 5.0);
                assert!((a.x.hypot(a.y) - b.x.hypot(b.y)).abs() > 1e-4);
            }
        }
    }
}

#[test]
fn uniform_means_uniform_in_radius_not_in_area() {
    let features = sample(Distribution::U).concat();
    // By area the mean would be 100. Keeping features apart adds a little to 75.
    assert!((74.0..79.0).contains(&mean(features.iter().map(|f| f.x.hypot(f.y)))));
    assert!((2.9..3.1).contains(&mean(features.iter().map(|f| f.size))));
}

#[test]
fn the_clustered_share_moves_the_centroid_off_centre() {
    let centroid =
        |features: &Vec<Feature>| mean(features.iter().map(|f| f.x)).hypot(mean(features.iter().map(|f| f.y)));
    let [u, uo, o] = Distribution::ALL.map(|distribution| mean(sample(distribution).iter().map(centroid)));
    assert!(u + 5.0 < uo && uo + 10.0 < o, "{u} {uo} {o}");
}

#[test]
fn a_seed_decides_the_points_whatever_the_labels() {
    let draw = |labels, seed| generate(9, Distribution::Uo, labels, seed).unwrap();
    assert_eq!(draw(Labels::Nonuniform, 5).with_labels(Labels::Uniform), draw(Labels::Uniform, 5));
    assert_ne!(draw(Labels::Uniform, 5), draw(Labels::Uniform, 6));
}

#[test]
fn counts_out_of_range_are_refused() {
    for n in [0, 1501, usize::MAX] {
        assert!(generate(n, Distribution::U, Labels::Uniform, 0).is_err());
    }
}
