use super::manual::read;
use super::run::{Folder, run};

#[test]
fn the_manual_has_its_figure_and_some_of_its_rows() {
    let folder = Folder::new();
    let csv = folder.run("other_noise --plot figure.svg").text();
    let page = read("docs/choosing.md");
    for level in ["0.01", "0.03", "0.1", "0.35", "0.5"] {
        let row = (csv.lines()).find_map(|row| row.strip_prefix(&format!("{level},")));
        let rounded = |cell: &str| format!("{:.4}", cell.parse::<f64>().unwrap());
        let cells: Vec<String> = row.unwrap().split(',').map(rounded).collect();
        let row = format!("| {level} | {} |", cells.join(" | "));
        assert!(page.contains(&row), "docs/choosing.md lacks {row}");
    }
    assert!(folder.read("figure.svg").contains("optimal decider"));
    run("other_noise --plot figure.pdf").assert_error(".tex");
}
