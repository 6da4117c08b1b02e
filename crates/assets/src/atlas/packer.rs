use std::collections::BTreeMap;

use koma_math::{UVec2, uvec2};

use crate::AtlasError;

/// Packs rectangles into pages, tallest first, each at the lowest place where it fits.
///
/// ```
/// # use koma_assets::Packer;
/// let packing = Packer::new().padding(2).pack([(30, 20), (10, 40), (16, 16)])?;
/// assert_eq!((packing.pages().len(), packing.placements().len()), (1, 3));
/// # Ok::<(), koma_assets::AtlasError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Packer {
    max_size: u32,
    padding: u32,
    width: Option<u32>,
}

/// Where a rectangle went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// Its page, from 0.
    pub page: usize,
    /// Its top-left corner there.
    pub corner: UVec2,
}

/// The result of [`Packer::pack`].
#[derive(Clone, Debug, PartialEq)]
pub struct Packing {
    placements: Vec<Placement>,
    pages: Vec<UVec2>,
    area: u64,
}

impl Packing {
    /// Where each rectangle went, in the order that they were given.
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// The size of each page, which is no larger than its contents need.
    pub fn pages(&self) -> &[UVec2] {
        &self.pages
    }

    /// The share of the pages that the rectangles cover, from 0 to 1.
    pub fn fill(&self) -> f32 {
        (self.area as f64 / self.pages.iter().map(|page| area(*page)).sum::<u64>().max(1) as f64)
            as f32
    }
}

fn area(size: UVec2) -> u64 {
    u64::from(size.x) * u64::from(size.y)
}

impl Packer {
    /// The largest side or padding that can be asked for.
    const LIMIT: u32 = 1 << 20;

    /// Pages of up to 2,048 pixels a side, which every GPU takes, with no padding.
    pub fn new() -> Self {
        Self { max_size: 2048, padding: 0, width: None }
    }

    /// The longest side that a page may have. What does not fit goes on further pages.
    pub fn max_size(self, max_size: u32) -> Self {
        Self { max_size: max_size.min(Self::LIMIT), ..self }
    }

    /// The gap between rectangles.
    pub fn padding(self, padding: u32) -> Self {
        Self { padding: padding.min(Self::LIMIT), ..self }
    }

    /// The width to fill, instead of the one that makes the result about square. It is raised to
    /// the widest rectangle's if need be.
    pub fn width(self, width: u32) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Places the rectangles. The same input always gives the same result.
    ///
    /// # Errors
    /// If one is larger than a page.
    pub fn pack(
        &self,
        sizes: impl IntoIterator<Item = impl Into<UVec2>>,
    ) -> Result<Packing, AtlasError> {
        let sizes: Vec<UVec2> = sizes.into_iter().map(Into::into).collect();
        if let Some((index, size)) =
            sizes.iter().enumerate().find(|(_, size)| size.max_element() > self.max_size)
        {
            return Err(AtlasError::TooLarge {
                name: format!("rectangle {index}"),
                size: *size,
                max_size: self.max_size,
            });
        }
        let mut packing = Packing {
            placements: vec![Placement::default(); sizes.len()],
            pages: Vec::new(),
            area: sizes.iter().map(|size| area(*size)).sum(),
        };

        // Each rectangle carries its padding on the right and below, which may hang off the page.
        let mut waiting = Waiting::new(sizes.iter().map(|size| size + self.padding));
        while let Some(widest) = waiting.widest() {
            let square = (waiting.area as f64 / 0.95).sqrt().ceil() as u32;
            let width = self.width.unwrap_or(square).max(widest - self.padding).min(self.max_size);
            let (mut skyline, mut used) =
                (Skyline::new(uvec2(width, self.max_size) + self.padding), UVec2::ONE);
            waiting.fill(&mut skyline, |index, corner| {
                packing.placements[index] = Placement { page: packing.pages.len(), corner };
                used = used.max(corner + sizes[index]);
            });
            packing.pages.push(used);
        }
        Ok(packing)
    }
}

impl Default for Packer {
    fn default() -> Self {
        Self::new()
    }
}

/// The rectangles that have no page yet, kept by size so that a page never tries one that cannot fit.
#[derive(Default)]
struct Waiting {
    /// By height and width, each list from the last given to the first.
    by_size: BTreeMap<(u32, u32), Vec<usize>>,
    /// How many have each width.
    widths: BTreeMap<u32, usize>,
    area: u64,
}

impl Waiting {
    fn new(sizes: impl DoubleEndedIterator<Item = UVec2> + ExactSizeIterator) -> Self {
        let mut waiting = Self::default();
        for (index, size) in sizes.enumerate().rev() {
            waiting.by_size.entry((size.y, size.x)).or_default().push(index);
            *waiting.widths.entry(size.x).or_default() += 1;
            waiting.area += area(size);
        }
        waiting
    }

    fn widest(&self) -> Option<u32> {
        self.widths.last_key_value().map(|(width, _)| *width)
    }

    /// Places all that fit, tallest first and then widest.
    fn fill(&mut self, skyline: &mut Skyline, mut placed: impl FnMut(usize, UVec2)) {
        let mut largest = (u32::MAX, u32::MAX);
        while let Some((&(height, width), indices)) = self.by_size.range_mut(..=largest).next_back()
        {
            let size = uvec2(width, height);
            let Some((index, corner)) = indices.last().copied().zip(skyline.place(size)) else {
                // One with no width fits anywhere, so this is at least 1.
                largest = (height, skyline.widest_gap(height).min(width - 1));
                continue;
            };
            placed(index, corner);
            (largest, self.area) = ((height, width), self.area - area(size));
            indices.pop();
            if indices.is_empty() {
                self.by_size.remove(&largest);
            }
            if self
                .widths
                .get_mut(&width)
                .is_some_and(|count| std::mem::replace(count, *count - 1) == 1)
            {
                self.widths.remove(&width);
            }
        }
    }
}

/// The lower edge of what has been placed, as steps from left to right.
struct Skyline {
    room: UVec2,
    /// Where each step starts, and how far down it is.
    steps: Vec<UVec2>,
}

impl Skyline {
    fn new(room: UVec2) -> Self {
        Self { room, steps: vec![UVec2::ZERO] }
    }

    /// The widest that a rectangle of this height can be and still fit.
    fn widest_gap(&self, height: u32) -> u32 {
        let ends = self.steps.iter().skip(1).map(|step| step.x).chain([self.room.x]);
        let gaps = self.steps.iter().zip(ends).scan(0, |gap, (step, end)| {
            *gap = if step.y + height <= self.room.y { *gap + end - step.x } else { 0 };
            Some(*gap)
        });
        gaps.max().unwrap_or(0)
    }

    fn place(&mut self, size: UVec2) -> Option<UVec2> {
        if size.min_element() == 0 {
            return Some(UVec2::ZERO);
        }
        let spots = (0..self.steps.len())
            .take_while(|&first| self.steps[first].x + size.x <= self.room.x)
            .map(|first| {
                let x = self.steps[first].x;
                let under = self.steps[first..].iter().take_while(|step| step.x < x + size.x);
                let (y, count) = under.fold((0, 0), |(y, count), step| (step.y.max(y), count + 1));
                (y, x, first, first + count)
            });
        let (y, x, first, end) = spots.min().filter(|(y, ..)| y + size.y <= self.room.y)?;

        let right = x + size.x;
        let leftover = (self.steps.get(end).map_or(self.room.x, |next| next.x) > right)
            .then(|| uvec2(right, self.steps[end - 1].y));
        self.steps.splice(first..end, [uvec2(x, y + size.y)].into_iter().chain(leftover));
        self.steps.dedup_by_key(|step| step.y);
        Some(uvec2(x, y))
    }
}
