//! This study's effects on response time beside the published ones.

use super::measures::forest_parts;
use crate::document::{Cell, Document, Table};
use crate::error::Result;
use crate::figure::forest::Forest;
use crate::figure::{Look, Mark};
use crate::results::sample::Measure;
use crate::results::{Results, paper};

pub fn write(document: &mut Document, results: &Results) -> Result<()> {
    document.section("Beside the paper");
    if results.overall.seconds.difference.n == 0 {
        document.paragraph(
            "The paper’s effects are differences between SL and OR, and there are no times with \
             both leaders to set beside them.",
        );
        return Ok(());
    }
    document.paragraph(format!(
        "The published effects are those of {}, from {} participants. The paper gives them in \
         seconds and also says that it normalised each participant’s times by their median, so \
         their unit is uncertain. This study’s effects are shown both ways. Stimuli and targets \
         are not the paper’s, and a class holds only what this study’s design puts in it.",
        paper::CITATION,
        paper::PARTICIPANTS,
    ));
    let (rows, panels) = forest_parts(results, |result| {
        let published = result.paper.map(|paper| Mark { value: paper.mean, range: Some(paper.ci) });
        vec![Mark::of(&result.time.means.difference, 1.0), Mark::of(&result.seconds.difference, 1.0), published]
    });
    let series = [
        ("This study (× own median)", Look::BLACK),
        ("This study (s)", Look::SKY),
        ("Wallinger et al. (unit uncertain)", Look::RED),
    ];
    let figure = Forest {
        title: "How much longer an answer takes with OR than with SL",
        axis_title: "OR − SL (× own median, or s)",
        series: series.map(|(name, look)| (name.to_owned(), look)).to_vec(),
        rows,
        panels,
        band: None,
    };
    let caption = "Mean differences with 95% intervals. Right of zero, SL is faster. The paper \
        gives no effect for rows without a diamond.";
    document.figure("forest", caption, figure.draw(document.kind)?);

    let columns = ["Labels", "Class", "This study (× own median)", "This study (s)", "Paper"];
    let mut table = Table::new(
        "paper",
        "Response time, OR minus SL, with 95% intervals, in the classes that the paper reports.",
        &columns,
    )
    .grouped();
    for (result, paper) in results.classes.iter().filter_map(|result| Some((result, result.paper?))) {
        let own = [Measure::Time, Measure::Seconds].map(|measure| measure.cell(&result.means(measure).difference));
        table.row(result.name_cells().into_iter().chain(own).chain([Cell::Mean {
            value: paper.mean,
            ci: Ok(paper.ci),
            decimals: 2,
        }]));
    }
    document.table(table);
    Ok(())
}
