//! The cactus plot: for each run, the time limit that it needs to solve so many problems.

use std::path::Path;

use anyhow::ensure;
use plotters::prelude::*;

use super::runs::Run;
use super::tables::RESOLUTION;

/// Okabe and Ito's colours, which the colour-blind can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

/// More points than this in a curve only make the file larger.
const POINTS: usize = 1000;

/// Refuses a name that promises another format. The ends of `run.2` and `tmp.Xk3Lp0aQ` promise none.
pub fn check_name(path: &Path) -> anyhow::Result<()> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let names_a_format = extension.len() <= 5 && extension.starts_with(char::is_alphabetic);
    ensure!(
        !names_a_format || ["svg", "xml", "tmp"].contains(&&*extension),
        "--plot draws only SVG, not .{extension}; name the file {}",
        path.with_extension("svg").display()
    );
    Ok(())
}

pub fn cactus(runs: &[Run]) -> anyhow::Result<String> {
    let mut curves: Vec<_> = runs
        .iter()
        .zip(COLOURS.iter().cycle())
        .map(|(run, colour)| (run, run.times(), colour))
        .collect();
    curves.sort_by_key(|(_, times, _)| std::cmp::Reverse(times.len()));
    let most = curves.first().map_or(0, |(_, times, _)| times.len());
    let slowest =
        curves.iter().filter_map(|(_, times, _)| times.last()).fold(0.0, |a, &b| b.max(a));
    let top = slowest.max(10.0 * RESOLUTION) * 1.25;

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (760, 460)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(68)
        .build_cartesian_2d(0..most + most / 30 + 1, (RESOLUTION..top).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .label_style(("sans-serif", 16))
        .y_label_formatter(&|seconds| format!("{}", (seconds * 1e3).round() / 1e3))
        .x_desc("problems solved")
        .y_desc("seconds for each problem")
        .draw()?;
    for (run, times, colour) in &curves {
        let style = colour.stroke_width(2);
        let stride = times.len().div_ceil(POINTS).max(1);
        // Counted from the end, so that the curve ends at the last problem solved.
        let points = times.iter().enumerate().rev().step_by(stride);
        chart
            .draw_series(LineSeries::new(
                points.map(|(n, &time)| (n + 1, time.max(RESOLUTION))),
                style,
            ))?
            .label(format!("{} ({})", run.name, times.len()))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 17))
        .background_style(WHITE.mix(0.85))
        .draw()?;
    area.present()?;
    drop((chart, area));
    Ok(svg)
}
