//! The programs and commands in the manual print what it shows.
//!
//! A `rust` block is a whole program, and the next block must be a `text` block with its output. In
//! a `console` block, each line that starts with `$` is a command, and its output follows it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::run::{Folder, library};

const PAGES: [&str; 8] = [
    "README.md",
    "docs/tutorial.md",
    "docs/guide.md",
    "docs/deciders.md",
    "docs/long-words.md",
    "docs/choosing.md",
    "docs/figures.md",
    "docs/command-line.md",
];

/// A fenced block of a page.
struct Block {
    page: &'static str,
    /// The line of the opening fence, from 1.
    line: usize,
    language: String,
    text: String,
}

impl Block {
    fn place(&self) -> String {
        format!("{}:{}", self.page, self.line)
    }
}

/// A file of the repository.
pub fn read(file: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap()
}

fn blocks(page: &'static str) -> Vec<Block> {
    let text = read(page);
    let mut lines = text.lines().zip(1..);
    let mut blocks = Vec::new();
    while let Some((fence, line)) = lines.find(|(text, _)| text.contains("```")) {
        // A misspelt language would let a program go unchecked.
        let language = fence.trim_start_matches('`');
        let known = ["rust", "text", "console", "sh", "toml", "python", "latex"];
        assert!(known.contains(&language), "{page}:{line}: unknown {fence}");
        let inside = lines.by_ref().take_while(|(text, _)| *text != "```");
        blocks.push(Block {
            page,
            line,
            language: language.to_owned(),
            text: inside.map(|(text, _)| format!("{text}\n")).collect(),
        });
    }
    blocks
}

/// Each program of a page, with the output that the page shows for it.
fn programs(page: &'static str) -> Vec<(Block, String)> {
    let mut blocks = blocks(page).into_iter();
    let mut programs = Vec::new();
    while let Some(program) = blocks.find(|block| block.language == "rust") {
        match blocks.next() {
            Some(output) if output.language == "text" && !output.text.is_empty() => {
                programs.push((program, output.text));
            }
            _ => panic!("{}: the program shows no output", program.place()),
        }
    }
    programs
}

/// Builds all programs as modules of one executable, whose argument is the index of the one to run.
fn compile(programs: &[(Block, String)], folder: &Path) -> PathBuf {
    let (mut modules, mut arms) = (String::new(), String::new());
    for (index, (program, _)) in programs.iter().enumerate() {
        // The compiler's messages then name the page and its line.
        let file = format!("{}.{index}.rs", program.page.replace('/', "_"));
        fs::write(
            folder.join(&file),
            "\n".repeat(program.line) + &program.text,
        )
        .unwrap();
        modules +=
            &format!("mod p{index} {{ include!({file:?}); pub fn run() {{ main().unwrap() }} }}\n");
        arms += &format!("\"{index}\" => p{index}::run(),\n");
    }
    let choice = "std::env::args().nth(1).unwrap().as_str()";
    let main = format!("{modules}fn main() {{ match {choice} {{ {arms} _ => panic!() }} }}");
    fs::write(folder.join("main.rs"), main).unwrap();

    let executable = folder.join(format!("manual{}", std::env::consts::EXE_SUFFIX));
    let dependencies = std::env::current_exe().unwrap().with_file_name("");
    let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .arg(folder.join("main.rs"))
        // One program calls its own function 2^26 times.
        .args(["--edition=2024", "--deny=warnings", "-Copt-level=1"])
        .arg(format!("--extern=hypocode={}", library().display()))
        .arg(format!("-Ldependency={}", dependencies.display()))
        .arg("-o")
        .arg(&executable)
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{messages}");
    executable
}

/// A folder with the file that the guide's Python program writes.
fn folder_with_table() -> Folder {
    let folder = Folder::new();
    folder.write("learned.txt", &read("docs/learned.txt"));
    folder
}

#[test]
fn every_program_prints_what_its_page_shows() {
    let programs: Vec<_> = PAGES.into_iter().flat_map(programs).collect();
    assert!(!programs.is_empty());
    let folder = folder_with_table();
    let executable = compile(&programs, folder.path());

    let mut faults = String::new();
    for (index, (program, shown)) in programs.iter().enumerate() {
        let printed = folder.run_program(&executable, &index.to_string()).text();
        if printed != *shown {
            faults += &format!("{} prints:\n{printed}\n", program.place());
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn every_command_prints_what_its_page_shows() {
    let mut sessions: Vec<Block> = PAGES.into_iter().flat_map(blocks).collect();
    sessions.retain(|block| block.language == "console");
    assert!(!sessions.is_empty());

    let folder = folder_with_table();
    for session in sessions {
        let lines = session.text.lines();
        let printed: String = lines
            .filter_map(|line| line.strip_prefix("$ "))
            .map(|command| format!("$ {command}\n{}", folder.run(command).text()))
            .collect();
        let place = session.place();
        assert!(printed == session.text, "{place} prints:\n{printed}");
    }
}
