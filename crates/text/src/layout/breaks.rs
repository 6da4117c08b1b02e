//! Where a line may end.

/// For each byte of a paragraph, and for its end, whether a line may break before it.
pub(super) fn opportunities(paragraph: &str) -> Vec<bool> {
    let mut may_break = vec![false; paragraph.len() + 1];
    unicode_linebreak::linebreaks(paragraph).for_each(|(offset, _)| may_break[offset] = true);
    #[cfg(feature = "word-breaks")]
    if paragraph.contains(needs_dictionary) {
        for offset in
            icu_segmenter::LineSegmenter::new_dictionary(Default::default()).segment_str(paragraph)
        {
            let (before, after) = paragraph.split_at(offset);
            may_break[offset] |=
                before.ends_with(needs_dictionary) && after.starts_with(needs_dictionary);
        }
    }
    may_break
}

/// Thai, Lao, Khmer and Burmese have no spaces between words.
fn needs_dictionary(character: char) -> bool {
    unicode_linebreak::break_property(character.into())
        == unicode_linebreak::BreakClass::ComplexContext
}

/// Whether a line is stretched beside this character, for want of spaces.
pub(super) fn is_written_solid(character: char) -> bool {
    use unicode_linebreak::BreakClass::Ideographic;
    needs_dictionary(character)
        || unicode_linebreak::break_property(character.into()) == Ideographic
}
