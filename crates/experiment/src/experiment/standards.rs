//! The families of the standards' codes, and the list that `codes` prints.

use ldpc_splice_construct::standards::{self, Nr};
use ldpc_splice_matrix::Blueprint;

use super::description::{Constructed, Description, Family, Made, family};
use crate::Result;
use crate::document::Field;

/// A family of codes that a standard defines.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Standard {
    /// The word for `family`.
    pub family: &'static str,
    /// The system, and the document that defines its codes.
    pub title: &'static str,
    /// The keys and their values, as lines for a person.
    pub keys: &'static [&'static str],
    /// The keys of one code, as they follow `FAMILY:` in a source.
    pub example: &'static str,
    pub(super) built_by: Family,
}

/// The standards whose codes are built in.
pub const STANDARDS: &[Standard] = &[
    Standard {
        family: "nr",
        title: "5G NR (3GPP TS 38.212)",
        keys: &[
            "k = the message of one code block, with any CRC, up to 8448",
            "sent = the bits after rate matching",
            "optionally base_graph = 1, 2 and rv = 0, 1, 2, 3",
            "or base_graph and lift alone, for the whole code",
        ],
        example: "k=1024,sent=2048",
        built_by: family(&["k", "sent", "base_graph", "rv", "lift"], nr),
    },
    Standard {
        family: "wifi",
        title: "Wi-Fi (IEEE 802.11n)",
        keys: &["n = 648, 1296, 1944", "rate = 1/2, 2/3, 3/4, 5/6"],
        example: "n=1944,rate=1/2",
        built_by: family(&["n", "rate"], |code| sized(code, "n", standards::wifi)),
    },
    Standard {
        family: "wimax",
        title: "WiMAX (IEEE 802.16e)",
        keys: &[
            "n = 576 to 2304 in steps of 96",
            "rate = 1/2, 2/3A, 2/3B, 3/4A, 3/4B, 5/6, 5/6alt",
        ],
        example: "n=2304,rate=3/4A",
        built_by: family(&["n", "rate"], |code| sized(code, "n", standards::wimax)),
    },
    Standard {
        family: "dvb-s2",
        title: "DVB-S2 (ETSI EN 302 307-1), without the outer BCH code",
        keys: &[
            "n = 16200, 64800",
            "rate = 1/4, 1/3, 2/5, 1/2, 3/5, 2/3, 3/4, 4/5, 5/6, 8/9, and at n = 64800 also 9/10",
        ],
        example: "n=16200,rate=2/3",
        built_by: family(&["n", "rate"], dvb_s2),
    },
    Standard {
        family: "ar4ja",
        title: "AR4JA for deep space (CCSDS 131.0-B-5)",
        keys: &["k = 1024, 4096, 16384", "rate = 1/2, 2/3, 4/5"],
        example: "k=1024,rate=1/2",
        built_by: family(&["k", "rate"], |code| sized(code, "k", standards::ar4ja)),
    },
    Standard {
        family: "ccsds-c2",
        title: "The (8176, 7156) code C2 for near-Earth links (CCSDS 131.0-B-5)",
        keys: &[
            "k = 7154 for the standard's encoder, 7136 for its shortened (8160, 7136) form",
            "or no key, for all codewords of H",
        ],
        example: "k=7136",
        built_by: family(&["k"], |code| {
            let k = code.table.get("k")?;
            code.made(k.map_or_else(standards::ccsds_c2, standards::ccsds_c2_with_k))
        }),
    },
    Standard {
        family: "ccsds-tc",
        title: "Telecommand, at rate 1/2 (CCSDS 231.1-O-1)",
        keys: &["n = 128, 256, 512"],
        example: "n=128",
        built_by: family(&["n"], |code| code.made(standards::ccsds_tc(code.size("n")?))),
    },
    Standard {
        family: "10gbase-t",
        title: "The (2048, 1723) code of 10GBASE-T Ethernet (IEEE 802.3, Clause 55)",
        keys: &[],
        example: "",
        built_by: family(&[], |code| code.made(standards::ten_gbase_t())),
    },
];

type BySize = fn(usize, &str) -> Constructed<Blueprint>;

/// A code that is named by one size and a rate.
fn sized(code: &Description, size: &str, build: BySize) -> Result<Made> {
    let (size, rate) = (code.size(size)?, code.table.require::<Field>("rate")?);
    // No standard names a rate by a decimal, but its refusal tells the name that is nearest.
    let rate = match rate.read::<f64>() {
        Ok(number) => number.to_string(),
        Err(_) => rate.read::<&str>().map_err(|_| rate.expected("a name such as \"3/4\""))?.into(),
    };
    code.made(build(size, &rate))
}

fn dvb_s2(code: &Description) -> Result<Made> {
    let made = sized(code, "n", standards::dvb_s2)?;
    let (matrix, rate) = (made.blueprint.matrix(), code.table.require::<Field>("rate")?);
    let (n, k, name) = (matrix.n(), matrix.n() - matrix.m(), rate.read::<&str>()?);
    let terms: Vec<usize> = name.split('/').flat_map(str::parse).collect();
    if matches!(terms[..], [above, below] if above * n != below * k) {
        let true_rate = k as f64 / n as f64;
        rate.note(format_args!(
            "{name} is only the name of this short frame: it has k = {k}, and rate {true_rate:.4}"
        ));
    }
    Ok(made)
}

fn nr(code: &Description) -> Result<Made> {
    let table = code.table;
    if table.value("k").is_none() && table.value("sent").is_none() && table.value("lift").is_some()
    {
        code.refuse("rv", "without `k` and `sent`")?;
        return code.made(standards::nr_whole(code.size("base_graph")?, code.size("lift")?));
    }
    if let Some(lift) = table.value("lift") {
        return Err(lift.error(
            "the lift follows from `k`; give either `k` and `sent`, or `base_graph` and `lift`",
        ));
    }
    let (k, sent, rv) = (code.size("k")?, code.size("sent")?, table.get("rv")?.unwrap_or(0));
    let block = code.locate(Nr::new(k, sent, table.get("base_graph")?, rv))?;
    let chosen = [
        ("base_graph", block.base_graph()),
        ("lift", block.lift()),
        ("fillers", block.fillers()),
        ("rv", rv),
        ("k0", block.start()),
    ];
    let chosen = chosen.map(|(key, value)| (key.to_owned(), value)).to_vec();
    Ok(Made { blueprint: code.locate(block.blueprint())?, chosen })
}
