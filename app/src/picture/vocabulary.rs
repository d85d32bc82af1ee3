//! The elements and attributes of SVG that only draw. Everything else stays out of a participant's copy.

const DRAWING: &str = "svg g use path rect circle ellipse line polyline polygon text tspan textPath image switch \
    linearGradient radialGradient stop filter feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix \
    feDiffuseLighting feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR \
    feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight feSpecularLighting feSpotLight \
    feTile feTurbulence";

/// Their content shows only where it is referred to.
const TEMPLATES: &str = "defs symbol clipPath mask pattern marker";

/// They draw nothing, so that no one misses them.
const UNSEEN: &str = "title desc metadata style view";

const ATTRIBUTES: &str = "x y x1 y1 x2 y2 cx cy r rx ry fx fy fr dx dy d points width height rotate transform \
    transform-origin viewBox preserveAspectRatio pathLength textLength lengthAdjust startOffset method spacing side \
    lang offset gradientUnits gradientTransform spreadMethod patternUnits patternContentUnits patternTransform \
    clipPathUnits maskUnits maskContentUnits markerUnits markerWidth markerHeight refX refY orient filterUnits \
    primitiveUnits in in2 result mode type values operator k1 k2 k3 k4 stdDeviation edgeMode radius scale order \
    kernelMatrix divisor bias targetX targetY preserveAlpha surfaceScale diffuseConstant specularConstant \
    specularExponent azimuth elevation z pointsAtX pointsAtY pointsAtZ limitingConeAngle xChannelSelector \
    yChannelSelector baseFrequency numOctaves seed stitchTiles tableValues slope intercept amplitude exponent \
    systemLanguage requiredExtensions alignment-baseline baseline-shift clip-path clip-rule color color-interpolation \
    color-interpolation-filters direction display dominant-baseline fill fill-opacity fill-rule filter flood-color \
    flood-opacity font-family font-size font-size-adjust font-stretch font-style font-variant font-weight \
    image-rendering letter-spacing lighting-color marker-end marker-mid marker-start mask mask-type opacity overflow \
    paint-order shape-rendering stop-color stop-opacity stroke stroke-dasharray stroke-dashoffset stroke-linecap \
    stroke-linejoin stroke-miterlimit stroke-opacity stroke-width text-anchor text-decoration text-rendering \
    unicode-bidi vector-effect visibility word-spacing writing-mode";

/// They would act on the page around the picture, or on the pointer.
const ACTIVE_PROPERTIES: [&str; 7] =
    ["position", "z-index", "cursor", "pointer-events", "animation", "transition", "zoom"];

static SETS: std::sync::LazyLock<[std::collections::HashSet<&str>; 4]> =
    std::sync::LazyLock::new(|| [DRAWING, TEMPLATES, UNSEEN, ATTRIBUTES].map(|words| words.split(' ').collect()));

pub fn draws(element: &str) -> bool {
    SETS[0].contains(element) || is_template(element)
}

pub fn is_template(element: &str) -> bool {
    SETS[1].contains(element)
}

pub fn is_unseen(element: &str) -> bool {
    SETS[2].contains(element)
}

pub fn is_attribute(name: &str) -> bool {
    SETS[3].contains(name)
}

pub fn is_property(name: &str) -> bool {
    let editor_s_own = name.starts_with('-') && !name.starts_with("--");
    !editor_s_own && !ACTIVE_PROPERTIES.iter().any(|active| name.to_ascii_lowercase().starts_with(active))
}
