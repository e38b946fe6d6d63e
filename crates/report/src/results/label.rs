//! Names that tell curves apart.

use ldpc_splice_base::Named;
use ldpc_splice_base::text::printable;
use ldpc_splice_simulate::{ErrorsOn, Interleaver, Link};

use super::curve::Setup;
use super::{Curve, Sizes};

/// What may differ between curves of one name, the most telling first. The file comes last.
const DISTINCTIONS: [fn(&Setup) -> String; 7] = [
    |setup| setup.link.as_ref().map(Link::to_string).unwrap_or_default(),
    |setup| setup.decoder.clone(),
    |setup| setup.link.as_ref().map_or("", |link| link.demapper.name()).to_owned(),
    |setup| match setup.link.as_ref().and_then(|link| link.interleaver) {
        Some(Interleaver::None) => "no interleaver".to_owned(),
        Some(interleaver) => format!("{} interleaver", interleaver.name()),
        None => String::new(),
    },
    |setup| setup.sizes.map(|sizes| format!("n = {}", sizes.n)).unwrap_or_default(),
    |setup| format!("{} rate", setup.rate_basis.name()),
    |setup| match setup.errors_on {
        ErrorsOn::Information => "errors on k bits".to_owned(),
        ErrorsOn::Codeword => "errors on n bits".to_owned(),
    },
];

/// For each curve its own label, or its name with its bits sent and k, and where others share those,
/// what sets it apart.
pub fn labels(curves: &[Curve]) -> Vec<String> {
    let mut names: Vec<_> = curves.iter().zip(link_names(curves)).map(name).collect();
    if !curves.iter().all(Curve::is_deep) {
        let deep = names.iter_mut().zip(curves).filter(|(_, c)| c.is_deep() && c.label.is_none());
        deep.for_each(|(name, _)| *name += ", deep");
    }
    let label = |(curve, name): (&Curve, &String)| {
        let namesakes = curves.iter().zip(&names).filter(|(_, other)| *other == name);
        let mut alike: Vec<_> = namesakes.map(|(other, _)| &other.setup).collect();
        let mut label = name.clone();
        for distinction in DISTINCTIONS {
            let (own, before) = (distinction(&curve.setup), alike.len());
            alike.retain(|other| distinction(other) == own);
            if alike.len() < before && !own.is_empty() {
                label = format!("{label}, {own}");
            }
        }
        if alike.len() > 1 {
            let (file, stem) = (&curve.setup.file, curve.setup.file.file_stem());
            let shared = alike.iter().filter(|other| other.file.file_stem() == stem).count() > 1;
            label =
                format!("{label}, {}", stem.filter(|_| !shared).unwrap_or(file.as_ref()).display());
        }
        printable(&label)
    };
    curves.iter().zip(&names).map(label).collect()
}

/// For each curve, what sets its channel apart from those of the others: its modulation, its model,
/// both or nothing.
pub(crate) fn link_names(curves: &[Curve]) -> Vec<String> {
    let links = || curves.iter().filter_map(Curve::link);
    let first = links().next();
    let modulations = links().any(|link| Some(&link.modulation) != first.map(|l| &l.modulation));
    let models = links().any(|link| Some(model_title(link)) != first.map(model_title));
    let name = |curve: &Curve| {
        let link = curve.link()?;
        let is_told =
            link.model.is_modulated() && link.custom.is_none() && !curve.setup.is_bpsk_assumed;
        let modulation = (modulations && is_told).then(|| link.modulation.to_string());
        let model = models.then(|| model_title(link).to_owned());
        Some(modulation.into_iter().chain(model).collect::<Vec<_>>().join(", "))
    };
    curves.iter().map(|curve| name(curve).unwrap_or_default()).collect()
}

fn model_title(link: &Link) -> &str {
    link.custom.as_deref().unwrap_or(link.model.title())
}

/// The channel is left out where the code's name already has it.
fn name((curve, link): (&Curve, String)) -> String {
    let code = curve.code();
    let name = match (&curve.label, curve.setup.sizes) {
        (Some(label), _) => return label.clone(),
        (None, None) => code.to_owned(),
        (None, Some(Sizes { sent, k, .. })) => format!("{code} ({sent}, {k})"),
    };
    let name = curve.setup.settings.iter().fold(name, |name, cell| format!("{name}, {cell}"));
    let bare = |text: &str| text.to_lowercase().replace('-', "");
    let unsaid = link.split(", ").filter(|word| !bare(code).contains(&bare(word)));
    unsaid.fold(name, |name, word| format!("{name}, {word}"))
}
