//! Prints a web page with 72 stimuli like those of the default study, and the London example.
//!
//! `cargo run -p orbital-stimuli --example contact_sheet > sheet.html`

use orbital_stimuli::study::{Appearance, Request, Source, draw, example, make_pair, standalone};
use orbital_stimuli::{Distribution, Error, Labels, Leader, Task};

fn main() -> Result<(), Error> {
    let appearance = Appearance::default();
    // One file with the font in it lends the font to the whole page.
    println!("<!doctype html><meta charset=utf-8><title>Stimuli</title>");
    println!("<div hidden>{}</div>", standalone("<svg></svg>"));
    let mut seed = 0;
    for labels in Labels::ALL {
        for n in [10, 15, 20] {
            for distribution in Distribution::ALL {
                for task in Task::ALL {
                    seed += 1;
                    let pair = make_pair(&Request {
                        source: Source::Generated { n, distribution },
                        labels,
                        seed,
                        mirrored: Some(Leader::ALL[seed as usize % 2]),
                        target: None,
                        appearance: appearance.clone(),
                    })?;
                    for stimulus in [pair.sl, pair.or] {
                        println!("{}", draw(&stimulus, Some(task), &appearance).svg);
                    }
                }
            }
        }
    }
    for labels in Labels::ALL {
        for leader in Leader::ALL {
            println!("{}", draw(&example(leader, labels)?, None, &appearance).svg);
        }
    }
    Ok(())
}
