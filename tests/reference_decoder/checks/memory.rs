//! Channels with memory: the page's example, and everything that is written over random rules.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use fastrand::Rng;
use ulcz::message::Sender;
use ulcz::repair::Repair;
use ulcz::{Builder, Effort, Format, Method, Options, Sample, Symbols, Weights};

use super::data::{
    assert_decodes_to, compress, decode, fixture, options, primed_with, random_text,
};
use super::machines::{extreme_rules, random_rules, to_toml};
use crate::alphabet::Alphabet;
use crate::codebook::Codebook;
use crate::memory::returns;
use crate::memory::rules::Rules;
use crate::message::{self, Source};
use crate::{Decoded, Feature, Given, container, memory, names, repair, stream};

/// Rules that are valid, and what each side makes of them.
struct Channel {
    rules: Rules,
    toml: String,
    ours: Alphabet,
    library: ulcz::Alphabet,
}

const TRIED: usize = 160;

static CHANNELS: LazyLock<Vec<Channel>> = LazyLock::new(|| {
    let mut rng = Rng::with_seed(13);
    let random = (0..TRIED).filter_map(|_| Channel::new(random_rules(&mut rng)));
    extreme_rules().map(|rules| Channel::new(rules).unwrap()).into_iter().chain(random).collect()
});

impl Channel {
    /// Asserts that both sides take the rules, or that neither does.
    fn new(rules: Rules) -> Option<Self> {
        let toml = to_toml(&rules);
        match (memory::alphabet(&rules), ulcz::Alphabet::from_toml(toml.as_bytes())) {
            (Ok(ours), Ok(library)) => Some(Self { rules, toml, ours, library }),
            (Err(_), Err(_)) => None,
            (ours, library) => panic!("{toml}\n{:?}, but {:?}", ours.err(), library.err()),
        }
    }

    fn options(&self) -> Options {
        Options::new().alphabet(self.library.clone())
    }

    #[track_caller]
    fn round_trip(&self, data: &[u8], options: Options, given: Given) -> BTreeSet<Feature> {
        let file = compress(data, options.clone().format(Format::Ulc));
        assert_decodes_to(container::decode(&file, given), data, &self.toml);
        let text = compress(data, options.format(Format::Letters));
        assert_decodes_to(stream::decode(&text, &self.ours, given), data, &self.toml).features
    }

    fn codebook(&self, text: &[u8]) -> (ulcz::Codebook, Codebook) {
        let weights = Weights::from_sample(text, Symbols::Utf8).unwrap();
        let listing = weights.build(&self.library, Builder::GolinLi, Effort::default());
        let mut json = Vec::new();
        listing.unwrap().write_json(&mut json).unwrap();
        (ulcz::Codebook::parse(&json).unwrap(), Codebook::parse(&json))
    }
}

#[test]
fn the_example_on_the_page() {
    let alphabet = names::built_in("forbid:11").unwrap();
    let edges = |state: usize| {
        Vec::from_iter(alphabet.graph[state].edges.iter().map(|it| (it.sign, it.next, it.share)))
    };
    let frequencies = Vec::from_iter(alphabet.graph.iter().map(|state| state.frequency));
    assert_eq!(frequencies, [3_107_867_531, 1_187_099_764]);
    assert_eq!(edges(0), [(0, 0, 2_654_435_769), (1, 1, 1_640_531_526)]);
    assert_eq!(edges(1), [(0, 0, 4_294_967_296)]);
    assert_eq!(alphabet.letters(9), [vec![0], vec![1, 0]]);
}

#[test]
fn the_random_rules_are_of_every_kind() {
    let mut counts = [0; 7];
    for Channel { rules, ours, .. } in CHANNELS.iter() {
        let parts = rules.legal_states(ours).unwrap().parts();
        let spellings = BTreeSet::from_iter(ours.signs.iter().map(|sign| &sign.spelling));
        let has_few_returns = returns::count(&ours.graph).is_some();
        let kinds = [
            parts.len() > 1,
            parts.into_iter().any(|part| part.outline.len() > part.merged().outline.len()),
            spellings.len() < ours.signs.len(),
            ours.is_spaced(),
            rules.entries.iter().any(|entry| entry.cost.contains('.')),
            has_few_returns,
            !has_few_returns,
        ];
        counts.iter_mut().zip(kinds).for_each(|(count, is_one)| *count += usize::from(is_one));
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
    assert!(TRIED - CHANNELS.len() >= 20, "too few are refused");
}

#[test]
fn decodes_streams_over_random_rules() {
    let mut rng = Rng::with_seed(14);
    let mut features = BTreeSet::new();
    for (channel, &builder) in CHANNELS.iter().zip(Builder::ALL.iter().cycle()) {
        let data = random_text(&mut rng, 150);
        for method in [Method::Prefix, Method::Ans, Method::Raw] {
            let options = channel.options().method(method).builder(builder);
            features.extend(channel.round_trip(&data, options, Given::default()));
        }
        features.extend(channel.round_trip(b"aaa", channel.options(), Given::default()));
    }
    let expected = [Feature::ShapedBody, Feature::Levels, Feature::OneWord, Feature::Ans];
    assert!(features.is_superset(&expected.into()), "{features:?}");
}

#[test]
fn decodes_a_shaped_body_of_several_runs_by_a_kept_table() {
    let data = [&b"a".repeat(99)[..], b"b"].concat().repeat(5500);
    for format in [Format::Ulc, Format::Letters] {
        let file = compress(&data, options("shannon").format(format));
        let Decoded { features, .. } =
            assert_decodes_to(decode(&file, "shannon", format), &data, "shannon");
        assert!(features.is_superset(&[Feature::ShapedBody, Feature::KeptTable].into()));
    }
}

#[test]
fn decodes_by_codebooks_over_random_rules() {
    let mut rng = Rng::with_seed(15);
    for channel in CHANNELS.iter() {
        let known = random_text(&mut rng, 60);
        let (library, codebook) = channel.codebook(&known);
        let given = Given { codebook: Some(&codebook), sample: None };
        let options = Options::new().codebook(library.clone());
        assert!(channel.round_trip(&known, options.clone(), given).contains(&Feature::Codebook));
        let novel = [&known[..], b"0123456789"].concat();
        assert!(channel.round_trip(&novel, options, given).contains(&Feature::Escapes));

        let mut sender = Sender::new(&ulcz::message::Options::new().codebook(library)).unwrap();
        let letters = sender.send("then 9").unwrap().letters;
        let found = message::decode(&letters, &channel.ours, &Source::Codebook(codebook), 8);
        assert_eq!(found.as_deref(), Ok(&b"then 9"[..]), "{}", channel.toml);
    }
}

#[test]
fn decodes_messages_over_random_rules() {
    let sample = fixture("greeting.txt");
    let (library, source) = (Sample::parse(&sample).unwrap(), primed_with(&sample));
    for (channel, edits) in CHANNELS.iter().zip((0..=3u8).cycle()) {
        let options = ulcz::message::Options::new().alphabet(channel.library.clone());
        let options = options.sample(library.clone());
        let options = if edits > 0 { options.repair(edits) } else { options };
        let mut sender = Sender::new(&options).unwrap_or_else(|it| panic!("{}{it}", channel.toml));
        for line in ["", "Fog at 9"] {
            let letters = sender.send(line).unwrap().letters;
            let found = match edits {
                0 => message::decode(&letters, &channel.ours, &source, 8),
                _ => message::decode_repairable(&letters, &channel.ours, &source, 8, edits.into()),
            };
            assert_eq!(found.as_deref(), Ok(line.as_bytes()), "{}", channel.toml);
        }
    }
}

#[test]
fn decodes_repairable_text_over_random_rules() {
    let data = fixture("greeting.txt");
    for (channel, errors) in CHANNELS.iter().zip([10, 37, 100].into_iter().cycle()) {
        let options = channel.options().repair(Repair::new(errors as f64 / 100.0).unwrap());
        let found = repair::decode(&compress(&data, options), &channel.ours, errors, None)
            .and_then(|bytes| container::decode_carried(&bytes, &channel.ours, Given::default()));
        assert_decodes_to(found, &data, &channel.toml);
    }
}
