//! Reads point sets from instance files and CSV.

use crate::{
    Error, Feature, Instance,
    draw::{font, scene},
    generate::RADIUS,
};

/// A point set, ready to solve.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    /// The points in their disk.
    pub instance: Instance,
    /// What was skipped or assumed, in whole sentences.
    pub warnings: Vec<String>,
}

/// Reads an instance as JSON, or a CSV file with the columns name, latitude and longitude.
///
/// # Errors
/// Names the file and the cause.
pub fn read_points(file_name: &str, bytes: &[u8]) -> Result<Points, Error> {
    let fail = |cause: String| Error::input(file_name, cause);
    let instance: Instance = if bytes.trim_ascii_start().starts_with(b"{") {
        serde_json::from_slice(bytes).map_err(|e| fail(e.to_string()))?
    } else {
        let rows: Result<Vec<(String, f64, f64)>, _> =
            csv::Reader::from_reader(bytes).deserialize().collect();
        let rows = rows.map_err(|e| fail(e.to_string()))?;
        let count = rows.len() as f64;
        let (lat, lon) = rows.iter().fold((0.0, 0.0), |sum, row| {
            (sum.0 + row.1 / count, sum.1 + row.2 / count)
        });
        let mut features: Vec<_> = (rows.into_iter())
            .map(|(name, y, x)| {
                let size = scene::label_length(font::width(&name) * 13.3);
                Feature {
                    name,
                    x: (x - lon) * libm::cos(lat.to_radians()),
                    y: y - lat,
                    size,
                }
            })
            .collect();
        let reach = features
            .iter()
            .map(|f| libm::hypot(f.x, f.y))
            .fold(1e-12, f64::max);
        features
            .iter_mut()
            .for_each(|f| (f.x, f.y) = (f.x * 160.0 / reach, f.y * 160.0 / reach));
        Instance {
            radius: RADIUS,
            features,
        }
    };
    instance
        .validate()
        .map_err(|error| error.in_file(file_name))?;
    Ok(Points {
        instance,
        warnings: Vec::new(),
    })
}
