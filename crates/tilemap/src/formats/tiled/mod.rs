//! Tiled's maps, tilesets, templates and worlds, in XML and JSON.

mod element;
mod json;
mod objects;
mod tiles;
mod tileset;
mod values;
pub(super) mod world;
mod xml;

use std::collections::HashMap;
use std::rc::Rc;

use koma_assets::{AssetFile, DecodeError};
use koma_gfx::Blend;
use koma_math::{Color, IVec2, Rect, Vec2};

use self::element::Element;
use self::objects::Template;
use self::tileset::{Numbering, Shared, picture};
use self::values::{blend, extent, grid};
use super::Builder;
use crate::grid::Layout;
use crate::picture::Backdrop;
use crate::{Grid, MapLayer, Properties, TileMap};

/// Reads one map's layers.
struct Reader<'a, 'b> {
    builder: &'a mut Builder<'b>,
    shared: &'a mut Shared,
    file: &'a AssetFile,
    root: &'a Element,
    grid: Grid,
    numbering: &'a Numbering,
    templates: HashMap<String, Rc<Template>>,
}

/// What a map has besides its layers.
struct Facts {
    area: Rect,
    background: Option<Color>,
    parallax_origin: Vec2,
    properties: Properties,
}

pub(super) fn read(mut builder: Builder<'_>) -> Result<TileMap, DecodeError> {
    let file = builder.file;
    let Facts { area, background, parallax_origin, properties } =
        add_map(&mut builder, &mut Shared::new(), file, None)?;
    Ok(TileMap { area: Some(area), background, parallax_origin, properties, ..builder.finish() })
}

fn add_map(
    builder: &mut Builder<'_>,
    shared: &mut Shared,
    file: &AssetFile,
    parent: Option<usize>,
) -> Result<Facts, DecodeError> {
    let root = Element::read(file)?;
    if root.name != "map" {
        return Err(
            format!("it is not a map but a {:.40}; load the map that uses it", root.name).into()
        );
    }
    if root.pair(["skewx", "skewy"], 0.0) != Vec2::ZERO {
        file.warn("skew", "it is oblique, and is drawn without its skew");
    }
    let (grid, first) = (grid(&root)?, builder.map.layers.len());
    let numbering = Numbering::read(builder, shared, (file, &root), grid.cell_size())?;
    let mut reader = Reader {
        builder,
        shared,
        file,
        root: &root,
        grid,
        numbering: &numbering,
        templates: HashMap::new(),
    };
    reader.add_layers(&root, parent)?;

    // As Tiled does it: an infinite map is whole blocks of 16, and a moved layer makes room for itself.
    let (map, is_infinite) = (&builder.map, root.flag("infinite", false));
    let filled =
        map.layers[first..].iter().filter(|_| is_infinite).filter_map(|layer| layer.cells.extent());
    let blocks = filled
        .map(|[first, last]| [first & !15, last | 15])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    let (area, corner) = (
        grid.bounds(blocks.unwrap_or(extent(&root))),
        parent.map_or(Vec2::ZERO, |group| map.layers[group].offset),
    );
    let offsets = map.layers[first..]
        .iter()
        .map(|layer| map.offset(layer))
        .flat_map(|offset| [offset.floor(), offset.ceil()]);
    Ok(Facts {
        area: Rect::from_points(
            offsets.chain([corner]).flat_map(|offset| area.translate(offset).corners()),
        )
        .unwrap_or(area),
        background: root.color("backgroundcolor"),
        parallax_origin: root.pair(["parallaxoriginx", "parallaxoriginy"], 0.0),
        properties: root.properties,
    })
}

impl Reader<'_, '_> {
    fn add_layers(&mut self, holder: &Element, parent: Option<usize>) -> Result<(), DecodeError> {
        let is_layer = |child: &&Element| {
            matches!(&*child.name, "layer" | "objectgroup" | "imagelayer" | "group")
        };
        let has_contents = |child: &&Element| {
            child.children.iter().any(|own| matches!(&*own.name, "data" | "object"))
        };
        if let Some(odd) =
            holder.children.iter().filter(|child| !is_layer(child)).find(has_contents)
        {
            self.file.warn(
                "layer",
                format_args!(
                    "its layer \"{}\" is of the unknown kind {:.20}, and is left out",
                    odd.string("name"),
                    odd.name
                ),
            );
        }
        for element in holder.children.iter().filter(is_layer) {
            let (mut layer, index) =
                (self.blank_layer(element, parent), self.builder.map.layers.len());
            let filled = match &*element.name {
                "layer" => self.add_tiles(&mut layer, element),
                "objectgroup" => self.add_objects(&mut layer, element),
                "imagelayer" => self.add_image(&mut layer, element),
                _ => Ok(()),
            };
            filled.map_err(|error| format!("its layer \"{}\": {error}", layer.name))?;
            self.builder.add_layer(layer)?;
            if element.name == "group" {
                self.add_layers(element, Some(index))?;
            }
        }
        Ok(())
    }

    fn blank_layer(&self, element: &Element, parent: Option<usize>) -> MapLayer {
        let (name, mode) = (element.string("name"), element.string("mode"));
        let own = blend(&mode).unwrap_or_else(|| {
            self.file.warn(
                &mode,
                format_args!("its layer \"{name}\" is drawn without the blend mode {mode:.20}"),
            );
            Blend::Alpha
        });
        let order = self
            .root
            .get("renderorder")
            .filter(|_| self.grid.layout == Layout::Orthogonal)
            .unwrap_or_default();
        // Old versions gave an image's place as x and y.
        let is_old = element.name == "imagelayer" && element.get("offsetx").is_none();
        MapLayer {
            class: element.class().unwrap_or_default().to_owned(),
            visible: element.flag("visible", true),
            alpha: element.number("opacity", 1.0),
            tint: element.color("tintcolor").unwrap_or(Color::WHITE),
            offset: element.pair(if is_old { ["x", "y"] } else { ["offsetx", "offsety"] }, 0.0),
            parallax: element.pair(["parallaxx", "parallaxy"], 1.0),
            blend: parent
                .map(|group| self.builder.map.layers[group].blend)
                .filter(|_| own == Blend::Alpha)
                .unwrap_or(own),
            properties: element.properties.clone(),
            extent: (!self.root.flag("infinite", false)).then(|| extent(self.root)),
            backward: [order.starts_with("left"), order.ends_with("up")],
            ..MapLayer::new(name, self.grid, parent)
        }
    }

    fn add_tiles(&mut self, layer: &mut MapLayer, element: &Element) -> Result<(), DecodeError> {
        let (shift, mut cells_left) =
            (element.pair(["x", "y"], 0.0).as_ivec2(), self.builder.cells_left);
        let mut stale = None::<(IVec2, String, u64)>;
        tiles::read(element, extent(self.root)[1] + 1, &mut cells_left, |cell, id| {
            let cell = cell.saturating_add(shift);
            match self.numbering.find(id)? {
                Ok((tile, _)) => return self.builder.set_tile(layer, cell, tile),
                Err(problem) => stale.get_or_insert((cell, problem, 0)).2 += 1,
            }
            Ok(())
        })?;
        self.builder.cells_left = cells_left;
        if let Some((IVec2 { x, y }, problem, count)) = stale {
            let others =
                if count > 1 { format!(", as are {} more", count - 1) } else { String::new() };
            self.file.warn(
                &layer.name,
                format_args!(
                    "cell ({x}, {y}) of its layer \"{}\" is left empty{others}: {problem}",
                    layer.name
                ),
            );
        }
        Ok(())
    }

    fn add_objects(&mut self, layer: &mut MapLayer, element: &Element) -> Result<(), DecodeError> {
        layer.objects =
            element.all("object").map(|object| self.object(object)).collect::<Result<_, _>>()?;
        if element.get("draworder") != Some("index") {
            layer.objects.sort_by(|a, b| a.position.y.total_cmp(&b.position.y));
        }
        Ok(())
    }

    fn add_image(&mut self, layer: &mut MapLayer, element: &Element) -> Result<(), DecodeError> {
        let has_picture = |image: &&Element| {
            image.get("source").is_some_and(|path| !path.is_empty()) || !image.children.is_empty()
        };
        let Some(image) = element.child("image").filter(has_picture) else { return Ok(()) };
        let groups = layer
            .parent
            .into_iter()
            .flat_map(|group| self.builder.map.lineage(&self.builder.map.layers[group]));
        let is_shown = groups.chain([&*layer]).all(|layer| layer.visible);
        match picture(self.builder, self.file, image) {
            Ok(texture) => {
                let (place, repeats) = (
                    (Vec2::ZERO, texture.size()).into(),
                    ["repeatx", "repeaty"].map(|key| element.flag(key, false)),
                );
                layer.image = Some(Backdrop { texture, place, repeats, within: None });
            }
            // A hidden one is often a sketch that was traced, and never shipped.
            Err(error) if !is_shown => self
                .file
                .warn(&layer.name, format_args!("its hidden layer \"{}\": {error}", layer.name)),
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
