//! Exact distances between leaders that run along rays and circles around the centre.

use std::f64::consts::TAU;

use super::turn;

/// The angles that a piece of a leader covers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep {
    /// From 0 to 2π.
    pub middle: f64,
    pub half: f64,
}

impl Sweep {
    pub fn ray(angle: f64) -> Self {
        Self { middle: angle, half: 0.0 }
    }

    /// The squared chord, on the unit circle, of the least angle between two sweeps.
    pub fn spread(self, other: Self) -> f64 {
        let between = turn(self.middle, other.middle).abs() - self.half - other.half;
        if between > 0.0 { (2.0 * libm::sin(between / 2.0)).powi(2) } else { 0.0 }
    }
}

/// The radii that a piece of a leader covers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Band {
    pub low: f64,
    pub high: f64,
}

impl Band {
    pub fn circle(radius: f64) -> Self {
        Self { low: radius, high: radius }
    }

    /// The squared distance between two pieces whose sweeps have this [`Sweep::spread`].
    pub fn squared_distance(self, other: Self, spread: f64) -> f64 {
        // Moving both points towards the centre brings them nearer, so one is at its band's low end.
        let from_low_end = |radius: f64, band: Self| {
            let nearest = (radius * (1.0 - spread / 2.0)).max(band.low).min(band.high);
            (radius - nearest) * (radius - nearest) + radius * nearest * spread
        };
        from_low_end(self.low, other).min(from_low_end(other.low, self))
    }
}

/// A leader in the unit disk, in three pieces: along the feature's ray to a track, along the track,
/// and out to the port. An OR leader has its feature's radius as its track.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Course {
    pub radius: f64,
    pub sweeps: [Sweep; 3],
}

impl Course {
    pub fn new(radius: f64, angle: f64, port: f64) -> Self {
        let half = turn(angle, port) / 2.0;
        let orbit = Sweep { middle: (angle + half).rem_euclid(TAU), half: half.abs() };
        Self { radius, sweeps: [Sweep::ray(angle), orbit, Sweep::ray(port)] }
    }

    /// The angle of the arc.
    pub fn bend(&self) -> f64 {
        2.0 * self.sweeps[1].half
    }

    pub fn bands(&self, track: f64) -> [Band; 3] {
        let to_track = Band { low: self.radius.min(track), high: self.radius.max(track) };
        [to_track, Band::circle(track), Band { low: track, high: 1.0 }]
    }

    pub fn length(&self, track: f64) -> f64 {
        (track - self.radius).abs() + track * self.bend() + 1.0 - track
    }

    /// How near it comes to the point at this radius and angle.
    pub fn distance(&self, track: f64, radius: f64, angle: f64) -> f64 {
        let to_point =
            |(band, sweep): (Band, Sweep)| band.squared_distance(Band::circle(radius), sweep.spread(Sweep::ray(angle)));
        self.bands(track).into_iter().zip(self.sweeps).map(to_point).fold(f64::INFINITY, f64::min).sqrt()
    }
}
