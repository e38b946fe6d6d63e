//! `example`: the files of `configs/`, for a binary without a checkout.

use ldpc_splice_base::text::suggestion;

use crate::{Error, Result, output};

/// Each name with its text, whose first line is a comment that describes it.
const EXAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

#[derive(clap::Args)]
#[command(after_help = "Example:  ldpc-splice example fig1 > fig1.toml")]
pub(crate) struct Args {
    /// The experiment to print; without it, all are listed
    name: Option<String>,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let names: Vec<&str> = EXAMPLES.iter().map(|&(name, _)| name).collect();
    let Some(wanted) = args.name else {
        let width = names.iter().map(|name| name.len()).max().unwrap_or(0);
        let line = |(name, text): &(&str, &str)| {
            let description = text.lines().next().unwrap_or_default().trim_start_matches("# ");
            format!("{name:width$}  {description}\n")
        };
        return output::print(&EXAMPLES.iter().map(line).collect::<String>());
    };
    match EXAMPLES.iter().find(|&&(name, _)| name == wanted.trim_end_matches(".toml")) {
        Some((_, text)) => output::print(text),
        None => {
            let (shown, advice) = (wanted.escape_debug(), suggestion(&wanted, &names));
            Err(Error::usage(format!("no example is named `{shown}`; {advice}")))
        }
    }
}
