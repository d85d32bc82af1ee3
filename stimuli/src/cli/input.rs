//! The flags that say how a file becomes an instance.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use orbital_stimuli::{Instance, Labels, MAX_FILE_BYTES, Map, Naming, ReadOptions, read_map};

use super::{Failure, note, one_of};

#[derive(clap::Args)]
pub struct Input {
    /// Non-uniform labels follow the file's sizes or, in a map without any, their text
    #[arg(long, value_parser = one_of(Labels::ALL, Labels::as_str), ignore_case = true, default_value = "nonuniform")]
    pub labels: Labels,
    /// The column or property with the labels' texts
    #[arg(long, value_name = "COLUMN", help_heading = "Reading maps")]
    name: Option<String>,
    /// The column with latitudes; give --lon the same if it holds "lat, lon". The numbers of a geometry are geometry.x and geometry.y
    #[arg(long, value_name = "COLUMN", help_heading = "Reading maps", conflicts_with_all = ["x", "y"])]
    lat: Option<String>,
    /// The column with longitudes
    #[arg(long, value_name = "COLUMN", help_heading = "Reading maps", conflicts_with_all = ["x", "y"])]
    lon: Option<String>,
    /// The column with plane coordinates that grow to the right
    #[arg(long, value_name = "COLUMN", help_heading = "Reading maps")]
    x: Option<String>,
    /// The column with plane coordinates that grow upwards
    #[arg(long, value_name = "COLUMN", help_heading = "Reading maps")]
    y: Option<String>,
    /// The column with the labels' relative lengths, or "none"
    #[arg(long, value_name = "COLUMN", help_heading = "Reading maps")]
    size: Option<String>,
    /// The file's encoding, such as windows-1251, if it is not recognised
    #[arg(long, help_heading = "Reading maps")]
    encoding: Option<String>,
}

impl Input {
    /// Reads a file, or standard input for `-`, and prints the reader's warnings.
    pub(super) fn read(&self, path: &Path) -> Result<Instance, Failure> {
        Ok(self.read_map(path)?.points.instance)
    }

    /// [`read`](Self::read), keeping what a background or a theme needs.
    pub(super) fn read_map(&self, path: &Path) -> Result<Map, Failure> {
        let file_name = path.display().to_string();
        let bytes = bytes(path)?;
        let options = ReadOptions {
            name: self.name.clone(),
            lat: self.lat.clone(),
            lon: self.lon.clone(),
            x: self.x.clone(),
            y: self.y.clone(),
            // Uniform labels have no use for a column that happens to be called "size".
            size: self.size.clone().or((self.labels == Labels::Uniform).then(String::new)),
            encoding: self.encoding.clone(),
        };
        let mut map = read_map(&file_name, &bytes, &options, Naming::Flags)?;
        warn(path, &map.points.warnings);
        map.points.instance = map.points.instance.with_labels(self.labels);
        Ok(map)
    }
}

/// The contents of a file, or of standard input for `-`.
pub(super) fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    contents(path).map_err(|error| Failure::BadInput.report(format_args!("cannot read {}: {error}", path.display())))
}

/// One byte more than the limit is enough for the reader to refuse a file.
fn contents(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn warn(path: &Path, warnings: &[String]) {
    for warning in warnings {
        note(format_args!("warning: {}: {warning}", path.display()));
    }
}
