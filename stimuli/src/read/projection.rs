//! The way from a file's coordinates into the disk.

type Point = (f64, f64);

fn on_sphere((lon, lat): Point) -> [f64; 3] {
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (libm::sincos(lon.to_radians()), libm::sincos(lat.to_radians()));
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
}

/// The distance between two places on the globe, in degrees of a great circle.
pub(super) fn arc_degrees(a: Point, b: Point) -> f64 {
    let chord = on_sphere(a).iter().zip(on_sphere(b)).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
    2.0 * libm::asin((chord / 2.0).min(1.0)).to_degrees()
}

/// The azimuthal equidistant projection, which knows no antimeridian. Its unit is the globe's radius.
#[derive(Clone, Copy, Debug)]
pub(super) struct Azimuthal {
    /// Longitude and latitude of the centre, in radians.
    centre: Point,
}

impl Azimuthal {
    /// Around the mean of the places on the sphere.
    pub fn around(degrees: &[Point]) -> Self {
        let vectors: Vec<[f64; 3]> = degrees.iter().copied().map(on_sphere).collect();
        let [x, y, z] = [0, 1, 2].map(|axis| vectors.iter().map(|vector| vector[axis]).sum::<f64>());
        Self { centre: (libm::atan2(y, x), libm::atan2(z, libm::hypot(x, y))) }
    }

    /// The place that becomes the whole rim, in degrees.
    pub fn antipode(self) -> Point {
        let (lon, lat) = (self.centre.0.to_degrees(), self.centre.1.to_degrees());
        (lon - 180.0_f64.copysign(lon), -lat)
    }

    pub fn project(self, degrees: Point) -> Point {
        let [x, y, z] = on_sphere(degrees);
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (libm::sincos(self.centre.0), libm::sincos(self.centre.1));
        let (east, outward) = (y * cos_lon - x * sin_lon, x * cos_lon + y * sin_lon);
        let (north, up) = (z * cos_lat - outward * sin_lat, z * sin_lat + outward * cos_lat);
        let arc = libm::atan2(libm::hypot(east, north), up);
        let (sin, cos) = libm::sincos(libm::atan2(north, east));
        (arc * cos, arc * sin)
    }
}

/// Moves `centre` to the origin, and scales a distance of `from` to `to`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Zoom {
    pub centre: Point,
    pub from: f64,
    pub to: f64,
}

impl Zoom {
    pub fn apply(self, (x, y): Point) -> Point {
        ((x - self.centre.0) / self.from * self.to, (y - self.centre.1) / self.from * self.to)
    }
}

/// A projection, if the file has degrees, and then zooms. The default leaves points as they are.
#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    pub projection: Option<Azimuthal>,
    pub zooms: Vec<Zoom>,
}

impl Frame {
    pub fn place(&self, point: Point) -> Point {
        self.zoom(self.projection.map_or(point, |projection| projection.project(point)))
    }

    pub fn zoom(&self, projected: Point) -> Point {
        self.zooms.iter().fold(projected, |point, zoom| zoom.apply(point))
    }

    /// Adds a zoom, and applies it to points that have come this far.
    pub fn then(&mut self, zoom: Zoom, points: &mut [Point]) {
        points.iter_mut().for_each(|point| *point = zoom.apply(*point));
        self.zooms.push(zoom);
    }
}
