//! Sound experiment files: the paper's figures, the examples of the docs, and the stored sample.

use std::path::{Path, PathBuf};

use ldpc_splice_base::Silent;
use ldpc_splice_matrix::{Matrix, ReadOptions};

use crate::export::{exported, words};
use crate::support::{Folder, ROOT};

/// A path from the root of the checkout, which must exist.
fn in_checkout(path: &str) -> PathBuf {
    Path::new(ROOT).join(path).canonicalize().unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn built(folder: &Folder, source: &Path, name: &str) -> Matrix {
    exported(folder, &[source.to_str().unwrap(), "--code", name]);
    let bytes = std::fs::read(folder.path().join("out.qc")).unwrap();
    ldpc_splice_matrix::read(&bytes, &ReadOptions::default()).unwrap().matrix
}

fn dimension(code: &Matrix) -> usize {
    code.n() - code.find_rank(&Silent).unwrap()
}

#[test]
#[ignore = "reads ../shared"]
fn the_figures_export_the_seven_independently_built_matrices() {
    let paper = in_checkout("../shared/paper");
    let folder = Folder::new();
    for (figure, names) in [("fig1", "GCD PS-D PS-T PS-H"), ("fig2", "GCD PS-T PS-H")] {
        let config = in_checkout(&format!("configs/{figure}.toml"));
        for name in names.split(' ') {
            let expected = paper.join(format!("{figure}-{}.qc", name.to_lowercase()));
            let expected = words(&std::fs::read_to_string(expected).unwrap());
            assert_eq!(exported(&folder, &[config.to_str().unwrap(), "--code", name]), expected);
        }
    }
}

#[test]
fn the_ten_codes_of_the_figures_have_the_papers_sizes_weights_and_girths() {
    let configs = in_checkout("configs");
    let folder = Folder::new();
    for (figure, name, n, k, girth) in [
        ("fig1", "GCD", 2048, Some(1044), 8),
        ("fig1", "PS-D", 2048, Some(1072), 8),
        ("fig1", "PS-T", 2048, Some(1052), 8),
        ("fig1", "PS-H", 2048, Some(1046), 8),
        ("fig1", "Quad. cong.", 2056, Some(1031), 6),
        ("fig2", "GCD", 5184, Some(3484), 8),
        ("fig2", "PS-T", 5184, Some(3484), 8),
        ("fig2", "PS-H", 5184, Some(3484), 8),
        ("fig2", "Quad. cong.", 5196, Some(3467), 6),
        ("fig2", "QC-PEG", 5184, None, 8),
    ] {
        let code = built(&folder, &configs.join(figure).with_extension("toml"), name);
        assert_eq!((code.n(), code.girth()), (n, Some(girth)), "{figure} {name}");
        match k {
            Some(k) => assert_eq!(dimension(&code), k, "{figure} {name}"),
            None => {
                assert_eq!((code.block_rows(), code.block_columns(), code.lift()), (12, 36, 144))
            }
        }
        assert_eq!(code.column_weights(), [(4, n)].into());
        assert_eq!(code.row_weights(), [(if figure == "fig1" { 8 } else { 12 }, code.m())].into());
    }
}

/// Builds each code that has a `name` line, and holds it to the `# (n, k), girth g` on that line.
fn build_named_codes(folder: &Folder, text: &str) -> usize {
    folder.write("x.toml", text);
    let named = text.lines().filter_map(|line| line.strip_prefix("name = \"")?.split_once('"'));
    let check = |(name, comment): (&str, &str)| {
        let code = built(folder, Path::new("x.toml"), name);
        let pair = comment.split(['(', ')']).nth(1).filter(|pair| pair.contains(", "));
        if let Some(pair) = pair {
            assert_eq!(pair, format!("{}, {}", code.n(), dimension(&code)), "{name}");
        }
        for (word, actual) in [("girth ", code.girth()), ("length ", Some(code.n()))] {
            if let Some((_, rest)) = comment.split_once(word) {
                assert_eq!(rest.split(' ').next().unwrap().parse().ok(), actual, "{name}");
            }
        }
    };
    named.map(check).count()
}

#[test]
fn every_example_in_the_docs_builds_the_code_that_it_says() {
    for (page, least) in [("constructions.md", 14), ("experiments.md", 1), ("standards.md", 1)] {
        let text = std::fs::read_to_string(in_checkout("docs").join(page)).unwrap();
        let examples = Vec::from_iter(text.split("```").filter_map(|b| b.strip_prefix("toml\n")));
        assert!(examples.len() >= least, "{page}");
        for example in examples {
            assert!(build_named_codes(&Folder::new(), example) > 0, "{example}");
        }
    }
}

#[test]
fn every_comparison_builds_the_codes_that_it_says() {
    let configs = in_checkout("configs");
    for stem in ["lengthen", "coupling", "special-case", "large-girth"] {
        let text = std::fs::read_to_string(configs.join(stem).with_extension("toml")).unwrap();
        assert!(text.starts_with("# ") && build_named_codes(&Folder::new(), &text) >= 3, "{stem}");
    }
}
