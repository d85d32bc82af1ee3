//! Any text as LaTeX that every engine accepts, and how wide it will be.

use crate::input::composed;

/// The size of a table's text, in points.
pub const SIZE: f64 = 8.0;

/// Engines that know Unicode get the first argument, and pdfTeX the second.
pub const CHOICE: &str = "\\unitext";
pub const CHOICE_DEFINITION: &str = "% XeLaTeX and LuaLaTeX set the letters as they are, given a font that has them; pdfLaTeX a transcription.\n\
    \\providecommand{\\unitext}[2]{\\ifdefined\\Umathcode#1\\else#2\\fi}";

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
    varsigma sigma tau upsilon varphi chi psi omega";
const CAPITAL_GREEK: &str = "mathrm{A} mathrm{B} Gamma Delta mathrm{E} mathrm{Z} mathrm{H} Theta mathrm{I} mathrm{K} \
    Lambda mathrm{M} mathrm{N} Xi mathrm{O} Pi mathrm{P} Sigma Sigma mathrm{T} Upsilon Phi mathrm{X} Psi Omega";
/// What LaTeX's first font encoding lacks, and its second has.
const IN_T1: &str = "ÐðÞþĄąĘęĮįŲųĐđŊŋ«»‹›„‚";

fn command(c: char) -> Option<String> {
    let nth =
        |names: &str, first: char| Some(format!("$\\{}$", names.split_whitespace().nth(c as usize - first as usize)?));
    let command = match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => return Some(format!("\\{c}")),
        'α'..='ω' => return nth(GREEK, 'α'),
        'Α'..='Ω' => return nth(CAPITAL_GREEK, 'Α'),
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        '`' => "\\textasciigrave{}",
        '"' => "{''}",
        '\u{a0}' | '\u{202f}' => "~",
        '−' => "$-$",
        '±' => "$\\pm$",
        '×' => "$\\times$",
        '÷' => "$\\div$",
        '≤' => "$\\le$",
        '≥' => "$\\ge$",
        '≠' => "$\\ne$",
        '≈' => "$\\approx$",
        '→' => "$\\rightarrow$",
        '←' => "$\\leftarrow$",
        '↑' => "$\\uparrow$",
        '↓' => "$\\downarrow$",
        '·' => "$\\cdot$",
        '∞' => "$\\infty$",
        '′' => "$'$",
        '°' => "$^\\circ$",
        'µ' => "$\\mu$",
        '²' => "$^2$",
        '³' => "$^3$",
        '₂' => "$_2$",
        _ => return None,
    };
    Some(command.to_owned())
}

/// Whether pdfLaTeX sets a letter without any package.
fn is_known(c: char) -> bool {
    let is_latin = matches!(c, ' '..='~' | 'À'..='ž') && !IN_T1.contains(c) && !"ĦħĸĿŀŉŦŧ".contains(c);
    is_latin || "ȘșȚț–—‘’“”…¡¿£€§©®™•".contains(c) || command(c).is_some()
}

/// A generous width in points, going by Computer Modern, which is wider than the fonts of journals.
pub fn width(text: &str) -> f64 {
    let ems = |c: char| match c {
        'i' | 'j' | 'l' | 'f' | '.' | ',' | ':' | ';' | '!' | '\'' | '’' | '[' | ']' => 0.32,
        ' ' | '\u{a0}' | '-' | 'I' => 0.38,
        't' | 'r' | 's' | '(' | ')' => 0.42,
        'c' | 'e' | 'z' => 0.48,
        '0'..='9' | 'a' | 'g' | 'o' | '–' => 0.535,
        'm' | '%' | '#' | '&' | '@' | 'w' => 0.89,
        'M' | 'W' | 'Æ' | 'Œ' | '…' | '—' | '™' | '©' | '®' => 1.2,
        _ if !is_known(c) => (0.6 * deunicode::deunicode_char(c).map_or(3, str::len) as f64).max(0.7),
        _ if c.is_lowercase() => 0.6,
        _ => 0.84,
    };
    text.chars().map(ems).sum::<f64>() * SIZE
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c == ' ' || c.is_control()).filter(|word| !word.is_empty())
}

/// How many lines the text takes in a column of that width.
pub fn lines(text: &str, room: f64) -> usize {
    let (mut lines, mut used) = (0, f64::INFINITY);
    for word in words(text).map(width) {
        used += width(" ") + word;
        if used > room + 0.01 {
            let full = ((word - 0.01) / room).floor().max(0.0);
            (lines, used) = (lines + 1 + full as usize, word - full * room);
        }
    }
    lines.max(1)
}

/// Words that are wider than `room` may be broken anywhere.
pub fn escape(text: &str, room: f64) -> String {
    let text = composed(text);
    let word = |word: &str| {
        if width(word) <= room + 0.01 {
            return escape_word(word);
        }
        let letters: Vec<char> = word.chars().collect();
        letters.chunks(3).map(|piece| escape_word(&String::from_iter(piece))).collect::<Vec<_>>().join("\\allowbreak{}")
    };
    let escaped = words(&text).map(word).collect::<Vec<_>>().join(" ");
    // After `\\` these would start its optional argument or starred form, and after a rule its trimming.
    if escaped.starts_with(['[', '*', '(']) { format!("{{}}{escaped}") } else { escaped }
}

fn escape_word(word: &str) -> String {
    let mut escaped = String::new();
    let letters: Vec<char> = word.chars().collect();
    for run in letters.chunk_by(|a, b| !is_known(*a) && !is_known(*b) && IN_T1.contains(*a) == IN_T1.contains(*b)) {
        match (run[0], command(run[0])) {
            (_, Some(command)) => escaped += &command,
            // Two hyphens would become a dash.
            ('-', _) if escaped.ends_with('-') => escaped += "{}-",
            (c, _) if is_known(c) => escaped.push(c),
            (c, _) => {
                let letters = String::from_iter(run);
                let other = if IN_T1.contains(c) {
                    format!("{{\\fontencoding{{T1}}\\selectfont {letters}}}")
                } else {
                    escape_word(&deunicode::deunicode(&letters).replace(|c: char| c.is_control(), " "))
                };
                escaped += &format!("{CHOICE}{{{letters}}}{{{other}}}");
            }
        }
    }
    escaped
}
