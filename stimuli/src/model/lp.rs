//! Writes the CPLEX LP format.

use std::ops::{Add, Mul, Sub};

/// A constant plus multiples of variables, each variable once. A "variable" may also be a product,
/// written `a * b`.
#[derive(Clone, Default)]
pub(super) struct Sum {
    terms: Vec<(f64, String)>,
    constant: f64,
}

impl Sum {
    pub fn of(variable: String) -> Self {
        Self { terms: vec![(1.0, variable)], constant: 0.0 }
    }

    /// The terms, a few to a line as readers limit its length, with products in brackets.
    fn written(&self) -> String {
        let part = |products: bool| -> String {
            let terms = self.terms.iter().filter(|(factor, name)| *factor != 0.0 && name.contains('*') == products);
            let term = |(k, (factor, name)): (usize, &(f64, String))| {
                let gap = if k > 0 && k % 5 == 0 { "\n   " } else { " " };
                format!("{gap}{} {:?} {name}", if *factor < 0.0 { '-' } else { '+' }, factor.abs())
            };
            terms.enumerate().map(term).collect()
        };
        match part(true) {
            none if none.is_empty() => part(false),
            products => format!("{} + [{products} ]", part(false)),
        }
    }
}

impl Add for Sum {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self + other.constant
    }
}

impl Add<f64> for Sum {
    type Output = Self;

    fn add(self, constant: f64) -> Self {
        Self { constant: self.constant + constant, ..self }
    }
}

impl Sub for Sum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other.mul(-1.0))
    }
}

impl Mul<f64> for Sum {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.0 *= factor);
        self.constant *= factor;
        self
    }
}

/// A minimisation, collected section by section.
#[derive(Default)]
pub(super) struct Program {
    comments: String,
    objective: Sum,
    rows: String,
    bounds: String,
    integers: String,
    binaries: String,
}

impl Program {
    /// `line` must not contain a line break.
    pub fn comment(&mut self, line: &str) {
        self.comments += &format!("\\ {line}\n");
    }

    pub fn real(&mut self, name: String, least: f64, most: f64) -> Sum {
        self.bounds += &format!(" {least:?} <= {name} <= {most:?}\n");
        Sum::of(name)
    }

    pub fn integer(&mut self, name: String, least: f64, most: f64) -> Sum {
        self.integers += &format!(" {name}\n");
        self.real(name, least, most)
    }

    pub fn binary(&mut self, name: String) -> Sum {
        self.binaries += &format!(" {name}\n");
        Sum::of(name)
    }

    /// Adds to the objective. A constant needs a fixed variable, since not all readers accept one.
    pub fn minimise(&mut self, sum: Sum) {
        self.objective = std::mem::take(&mut self.objective) + sum;
    }

    pub fn row(&mut self, name: &str, sum: Sum, relation: &str, value: f64) {
        self.rows += &format!(" {name}:{} {relation} {:?}\n", sum.written(), value - sum.constant);
    }

    pub fn between(&mut self, name: &str, least: f64, sum: Sum, most: f64) {
        self.row(&format!("{name}_low"), sum.clone(), ">=", least);
        self.row(&format!("{name}_high"), sum, "<=", most);
    }

    pub fn finish(self) -> String {
        let section = |title: &str, lines: &str| {
            if lines.is_empty() { String::new() } else { format!("{title}\n{lines}") }
        };
        [
            self.comments,
            format!("Minimize\n total_length:{}\n", self.objective.written()),
            section("Subject To", &self.rows),
            section("Bounds", &self.bounds),
            section("General", &self.integers),
            section("Binary", &self.binaries),
            "End\n".into(),
        ]
        .concat()
    }
}
