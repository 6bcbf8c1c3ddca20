//! What was seen of the reads before any was decoded, which may explain a failure.

#[derive(Default)]
pub(super) struct Tally {
    pub given: u64,
    /// Whether reads have come with the primers on, so that those with none are of another pool.
    pub has_primers: bool,
    pub of_other_primers: u64,
    /// Of the rest, those that lack a tenth of a strand or more.
    pub short: u64,
}

impl Tally {
    /// Why too few strands were found. `usual` is what is said if the reads look right.
    pub fn explain(&self, usual: &str, flaw: Option<&str>) -> String {
        let Self { given, of_other_primers: others, short, .. } = *self;
        let cause = if given == 0 {
            "the input holds no reads"
        } else if others == given {
            "no read has these primers"
        } else if 2 * short > given - others {
            "most reads are shorter than a strand, and must cover it alone or in overlapping pairs"
        } else {
            usual
        };
        let mut notes = format!("reads given: {given}");
        if others > 0 {
            notes += &format!("; with other primers: {others}");
        }
        if let Some(flaw) = flaw {
            notes += &format!("; then the file has a flaw: {flaw}");
        }
        format!("{cause} ({notes})")
    }
}
