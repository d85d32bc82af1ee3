//! Recognises the columns of a table by their headings.

use unicode_normalization::UnicodeNormalization;

use super::{ReadOptions, quoted};

// In each list, an earlier word is preferred.
const NAME: &[&str] = &[
    "name",
    "label",
    "title",
    "nom",
    "nombre",
    "nome",
    "naam",
    "namn",
    "navn",
    "nazwa",
    "bezeichnung",
    "название",
    "наименование",
    "名称",
    "名前",
    "이름",
    "city",
    "town",
    "place",
    "station",
    "stadt",
    "ort",
    "ville",
    "город",
    "text",
];
const LATITUDE: &[&str] =
    &["latitude", "lat", "latitud", "latitudine", "breitengrad", "breite", "широта", "緯度", "纬度", "위도"];
const LONGITUDE: &[&str] = &[
    "longitude",
    "lon",
    "lng",
    "long",
    "longitud",
    "longitudine",
    "längengrad",
    "länge",
    "долгота",
    "経度",
    "经度",
    "경도",
];
const X: &[&str] = &["x", "easting", "xcoord", "rechtswert"];
const Y: &[&str] = &["y", "northing", "ycoord", "hochwert"];
const BOTH: &[&str] = &[
    "latlon",
    "latlng",
    "latlong",
    "lonlat",
    "lnglat",
    "wkt",
    "coordinates",
    "coords",
    "geopoint",
    "geopoint2d",
    "geolocation",
    "geometry",
    "thegeom",
    "geom",
    "point",
    "shape",
    "location",
    "position",
];

/// Where a table keeps its positions.
#[derive(Clone, Copy)]
pub(super) enum Position {
    Geographic {
        lon: usize,
        lat: usize,
    },
    Plane {
        x: usize,
        y: usize,
    },
    /// "latitude, longitude" or `POINT (longitude latitude)` in one cell.
    Joined(usize),
}

impl Position {
    pub fn is_geographic(self) -> bool {
        !matches!(self, Self::Plane { .. })
    }
}

pub(super) struct Columns {
    pub position: Position,
    pub name: Option<usize>,
    pub size: Option<usize>,
}

impl Columns {
    /// The error is a cause that lists the headings.
    pub fn find(header: &[String], options: &ReadOptions) -> Result<Self, String> {
        let headings = Headings::new(header);
        Self::around(headings.position(options)?, header, options)
    }

    /// Finds the other columns of a table whose positions are known.
    pub fn around(position: Position, header: &[String], options: &ReadOptions) -> Result<Self, String> {
        let headings = Headings::new(header);
        let name = headings.named(options.name.as_deref())?.or_else(|| headings.like(NAME));
        let size = headings.named(options.size.as_deref())?.or_else(|| headings.exactly(&["size", "labelsize"]));
        Ok(Self { position, name, size })
    }
}

struct Headings<'a> {
    header: &'a [String],
    /// The lower-case words of each heading: `WGS84_LAT` and `decimalLatitude` have two.
    words: Vec<Vec<String>>,
}

fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower_case = false;
    for letter in heading.nfkc().take(200) {
        if after_lower_case && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_lower_case = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

impl<'a> Headings<'a> {
    fn new(header: &'a [String]) -> Self {
        Self { header, words: header.iter().map(|heading| words(heading)).collect() }
    }

    fn exactly(&self, known: &[&str]) -> Option<usize> {
        known.iter().find_map(|known| self.words.iter().position(|words| words.concat() == *known))
    }

    /// A heading that is a known word or else, being short, contains one.
    fn like(&self, known: &[&str]) -> Option<usize> {
        let contains = |known: &&str| {
            self.words.iter().position(|words| words.len() <= 3 && words.iter().any(|word| word == known))
        };
        self.exactly(known).or_else(|| known.iter().find_map(contains))
    }

    fn named(&self, name: Option<&str>) -> Result<Option<usize>, String> {
        let Some(name) = name else { return Ok(None) };
        let as_written = self.header.iter().position(|heading| heading.trim() == name);
        let found = as_written.or_else(|| self.exactly(&[&words(name).concat()]));
        found.map(Some).ok_or_else(|| format!("there is no column {} among {}", quoted(name), self.list()))
    }

    fn position(&self, options: &ReadOptions) -> Result<Position, String> {
        let [lat, lon, x, y] =
            [&options.lat, &options.lon, &options.x, &options.y].map(|name| self.named(name.as_deref()));
        let (lat, lon, x, y) = (lat?, lon?, x?, y?);
        let (says_geographic, says_plane) = (lat.or(lon).is_some(), x.or(y).is_some());
        let geographic = || match (lon.or_else(|| self.like(LONGITUDE))?, lat.or_else(|| self.like(LATITUDE))?) {
            (lon, lat) if lon != lat => Some(Position::Geographic { lon, lat }),
            (both, _) => (says_geographic || self.words[both].len() == 2 && self.header.len() > 1)
                .then_some(Position::Joined(both)),
        };
        let plane = || {
            let (x, y) = (x.or_else(|| self.like(X))?, y.or_else(|| self.like(Y))?);
            (x != y).then_some(Position::Plane { x, y })
        };
        let found = match (says_geographic, says_plane) {
            (true, true) => {
                return Err("name either latitude and longitude or x and y, not both".into());
            }
            (true, false) => geographic(),
            (false, true) => plane(),
            (false, false) => geographic().or_else(plane).or_else(|| self.exactly(BOTH).map(Position::Joined)),
        };
        found.ok_or_else(|| {
            format!(
                "no columns of coordinates were recognised among {}; head them lat and lon or x and y, or name them with --lat and --lon or --x and --y",
                self.list()
            )
        })
    }

    fn list(&self) -> String {
        let shown: Vec<_> = self.header.iter().take(30).map(|heading| quoted(heading)).collect();
        shown.join(", ") + if self.header.len() > shown.len() { " and more" } else { "" }
    }
}
