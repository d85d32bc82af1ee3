//! The forms of the design: factors of tables, and all about orbital trials.

use super::Choices::{Data, Fixed};
use super::Input::{Flag, Line, Lines, Many, Number, Numbers, One};
use super::{Field, List, Page, field, group};

pub const DESIGN: Page = Page {
    name: "design",
    title: "Design",
    lists: &[FACTORS, MAPS],
    groups: &[
        group("Orbital trials", ORBITAL).orbital(),
        group("Further orbital factors", FURTHER).orbital().folded(),
        group("Practice", TUTORIAL).orbital().folded(),
        group("Appearance", APPEARANCE).orbital().folded(),
    ],
};

const FACTORS: List = List {
    key: "factors",
    title: "Factors of your tables",
    noun: "factor",
    help: "A factor is a column whose values you want to compare.",
    columns: &[("Name", "name"), ("Levels", "levels"), ("Between participants", "between")],
    fresh: &[],
    orbital: false,
    groups: &[group("Factor", FACTOR)],
};

const FACTOR: &[Field] = &[
    field("name", "Column", Line, "Its heading in one or more tables."),
    field("between", "Each participant gets only one level", Flag, "Otherwise everyone gets all.").usual("false"),
    field("levels", "Levels", Lines, "One on each line, to fix their order. Empty: as in the table."),
];

const MAPS: List = List {
    key: "point_sets",
    title: "Your own maps",
    noun: "map",
    help: "Each adds a trial to every orbital block. Upload its file under Files first.",
    columns: &[("Name", "name"), ("File", "file")],
    fresh: &[("name", "map-#")],
    orbital: true,
    groups: &[group("Map", MAP), group("If its columns are not recognised", MAP_COLUMNS).folded()],
};

const MAP: &[Field] = &[
    field("name", "Name", Line, "For the export."),
    field("file", "File", One(Data), "From 4 to 30 named places, as a table, GeoJSON, KML or GPX."),
];

const MAP_COLUMNS: &[Field] = &[
    field("name_column", "Column of names", Line, ""),
    field("lat", "Column of latitudes", Line, ""),
    field("lon", "Column of longitudes", Line, ""),
    field("x", "Column of x", Line, "For points in a plane."),
    field("y", "Column of y", Line, ""),
    field("size_column", "Column of label sizes", Line, "Write none to use no such column."),
    field("encoding", "Encoding", Line, "Such as windows-1250, if letters look wrong."),
];

const LEADERS: &[(&str, &str)] = &[("sl", "Straight (SL)"), ("or", "Orbital-radial (OR)"), ("ror", "On tracks (ROR)")];
const LABELS: &[(&str, &str)] = &[("uniform", "Equal"), ("nonuniform", "Unequal")];
const TASKS: &[(&str, &str)] = &[("feature", "A feature is given"), ("label", "A label is given")];
const SPREADS: &[(&str, &str)] = &[("u", "Uniform"), ("uo", "Half and half"), ("o", "Off-centre")];
const ORDERS: &[(&str, &str)] = &[("balanced", "Balanced (Williams square)"), ("shuffled", "Shuffled")];

const ORBITAL: &[Field] = &[
    field(
        "design.leaders",
        "Leaders",
        Many(Fixed(LEADERS)),
        "A block is one combination of leader, label sizes and task.",
    )
    .usual("sl\nor"),
    field("design.labels", "Label sizes", Many(Fixed(LABELS)), "").usual("uniform\nnonuniform"),
    field("design.tasks", "Tasks", Many(Fixed(TASKS)), "").usual("feature\nlabel"),
    field("design.sizes", "Features in a map", Numbers, "Each from 4 to 30. Empty: only your own maps.")
        .usual("10, 15, 20"),
    field(
        "design.distributions",
        "Distributions",
        Many(Fixed(SPREADS)),
        "A block has a trial for each size, distribution and repetition.",
    )
    .usual("u\nuo\no"),
    field("design.repetitions", "Repetitions", Number, "Instances for each combination.").usual("1"),
    field("design.block_order", "Order of blocks", One(Fixed(ORDERS)), "").usual("balanced"),
    field("design.time_limit_s", "Time limit (s)", Number, "For each trial. A time-out counts as wrong."),
    field("design.mirror", "Mirror one showing of each instance", Flag, "So that it is not recognised.").usual("true"),
];

const ORIENTATIONS: &[(&str, &str)] = &[("along", "Along the ring"), ("upright", "Horizontal")];
const HIGHLIGHTS: &[(&str, &str)] = &[("colour", "Colour"), ("outline", "Colour and outline")];
const BETWEEN: &[(&str, &str)] = &[
    ("leaders", "Leaders"),
    ("labels", "Label sizes"),
    ("tasks", "Tasks"),
    ("sizes", "Features in a map"),
    ("distributions", "Distributions"),
    ("backgrounds", "Backgrounds"),
    ("orientations", "Orientations"),
    ("diameters_mm", "Diameters"),
    ("highlights", "Highlights"),
];

const FURTHER: &[Field] = &[
    field(
        "design.backgrounds",
        "Backgrounds",
        Lines,
        "One on each line: none, generated, or the path of a GeoJSON file.",
    ),
    field("design.orientations", "Orientations of names", Many(Fixed(ORIENTATIONS)), "None: along the ring."),
    field("design.diameters_mm", "Diameters (mm)", Numbers, "Participants then measure their screen with a bank card."),
    field("design.highlights", "Highlights", Many(Fixed(HIGHLIGHTS)), "How what is given is marked. None: by colour."),
    field(
        "design.between",
        "Vary between participants",
        Many(Fixed(BETWEEN)),
        "Each participant gets one level of these.",
    ),
    field(
        "design.instance_lists",
        "Lists of instances",
        Number,
        "So many independent sets of maps, one for each participant.",
    )
    .usual("1"),
];

const TUTORIAL: &[Field] = &[
    field("tutorial.enabled", "One practice task for each block", Flag, "").usual("true"),
    field("tutorial.size", "Features in a practice map", Number, "").usual("8"),
    field("tutorial.example", "Map of the introduction", One(Data), "None: London."),
];

const APPEARANCE: &[Field] = &[
    field("appearance.background", "Background", Line, "Colours are written like #336699.").usual("#ffffff"),
    field("appearance.label_fill", "Labels", Line, "").usual("#cfe6f5"),
    field("appearance.ink", "Lines and text", Line, "").usual("#333333"),
    field("appearance.highlight", "Highlight", Line, "").usual("#e00000"),
    field("appearance.font_pt", "Text size (pt)", Number, "").usual("10"),
    field("appearance.feature_px", "Diameter of a feature (px)", Number, "").usual("5"),
    field("appearance.leader_px", "Width of a leader (px)", Number, "").usual("1"),
    field("appearance.hit_radius_px", "Reach of a click (px)", Number, "A click picks the nearest feature within it.")
        .usual("12"),
];
