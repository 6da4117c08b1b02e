//! The adventure's village and cave, as Tiled maps.

use std::path::Path;

use crate::quest_art::{luck, tile};
use crate::quest_props::PROPS;

/// `#` is rock, `~` water, `=` a path, `,` flowers, `s` a slime and `K` their king. `@` is where a
/// game starts, `>` the way out and `<` where the hero comes in. Other letters are props.
const VILLAGE: &str = "
    ################################
    ################################
    ########################M#######
    P.P.T..b,.P......b..P..t>t..P.P.
    .P........,..b.,..,....=<=,...P.
    P.T.........,.......A..==....T.P
    .P...,.H.o.A......,....==..b..P.
    P..b...=.,...,.B.,...b===......P
    .T.....=...l=======l..==....h.o.
    P..,...======E===@======....=..P
    .P..ffff..,.=======..,.======,T.
    P...,,,,.....=====.,...l.......P
    .A..,,,,..b...===.......,.~~~..T
    P...ffff......==...A....~~~~~~~~
    .P.......,....==......F~~~~~~~~~
    P.T..C......l.==========~~~~~~~~
    .P....b.T.....,....b..o~~~~~~~~~
    P..A......,.........,..~~~~~~~~~
    .P...P..P...T..b..P...~~~~~~~~~~
    P.T.P..T..P..P..A..T.P~~~~~~~~~~";
const CAVE: &str = "
    ########################################
    ########################################
    ##############c..........c##############
    #############...t...*..t...#############
    #############..............#############
    #############..##...K..##..#############
    #############..##......##..#############
    #############m.s........s.m#############
    ##############............##############
    ###################..###################
    ###c....m##########.G##########m....c###
    ##...*....######.t....t.######....C...##
    ##.......s.####..........####..s......##
    ##..##......##c...........##....##..s.##
    ##..##..s.........##..s.........##....##
    ##m......##.......##................m.##
    ###..s...###..s........##.####..s....###
    ####...#######.........##.#######..#####
    #####..########m.........c#######..#####
    ###c....##########....#########.....c###
    ##.......#########....########..s..~~~##
    ##~~..s....m####t......t#####..##..~~~##
    ##~~~...................####m..##.s.~~##
    ##~~~~..C.##.......<....#####.......*.##
    ############m...........######c..s...###
    ###################>.###################
    ###################..###################";

pub(crate) fn save_all(folder: &Path) -> koma::Result<()> {
    std::fs::create_dir_all(folder.join("props"))?;
    for prop in &PROPS {
        prop.picture()?.save_png(folder.join(format!("props/{}.png", prop.class)))?;
    }
    std::fs::write(folder.join("tiles.tsx"), tiles())?;
    std::fs::write(folder.join("props.tsx"), props())?;
    std::fs::write(folder.join("village.tmx"), map(VILLAGE, false))?;
    Ok(std::fs::write(folder.join("cave.tmx"), map(CAVE, true))?)
}

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

fn tiles() -> String {
    let mut lines = vec![
        format!(
            r#"<tileset version="1.8" name="tiles" tilewidth="16" tileheight="16" tilecount="{}" columns="16">"#,
            tile::COUNT
        ),
        format!(r#" <image source="tiles.png" width="256" height="{}"/>"#, tile::COUNT),
    ];
    for id in tile::WATER + 1..tile::WATER + 16 {
        let frames = [0, 16, 32, 48]
            .map(|step| format!(r#"<frame tileid="{}" duration="350"/>"#, id + step));
        lines
            .push(format!(r#" <tile id="{id}"><animation>{}</animation></tile>"#, frames.concat()));
    }
    format!("{XML}\n{}\n</tileset>\n", lines.join("\n"))
}

fn property(name: &str, kind: &str, value: impl std::fmt::Display) -> String {
    format!(r#"<property name="{name}" type="{kind}" value="{value}"/>"#)
}

fn props() -> String {
    let mut lines = vec![format!(
        r#"<tileset version="1.8" name="props" tilewidth="62" tileheight="60" tilecount="{}" columns="0" objectalignment="bottom">"#,
        PROPS.len()
    )];
    for (id, prop) in PROPS.iter().enumerate() {
        let (class, (width, height), (wide, deep)) = (prop.class, prop.size, prop.foot);
        lines.push(format!(r#" <tile id="{id}" type="{class}">"#));
        if let Some((color, reach, height)) = prop.light {
            let light = property("light", "color", format!("#ff{color:06x}"));
            let (reach, height) =
                (property("reach", "int", reach), property("height", "int", height));
            lines.push(format!("  <properties>{light}{reach}{height}</properties>"));
        }
        lines.push(format!(
            r#"  <image source="props/{class}.png" width="{width}" height="{height}"/>"#
        ));
        if wide > 0 {
            let (x, y) = ((width - wide) / 2, height - deep);
            lines.push(format!(r#"  <objectgroup><object id="1" x="{x}" y="{y}" width="{wide}" height="{deep}"/></objectgroup>"#));
        }
        lines.push(" </tile>".to_owned());
    }
    format!("{XML}\n{}\n</tileset>\n", lines.join("\n"))
}

fn map(plan: &str, is_cave: bool) -> String {
    let rows: Vec<&[u8]> = plan.split_whitespace().map(str::as_bytes).collect();
    let (width, height) = (rows[0].len() as i32, rows.len() as i32);
    assert!(rows.iter().all(|row| row.len() == rows[0].len()));
    let at = |x: i32, y: i32| rows[y.clamp(0, height - 1) as usize][x.clamp(0, width - 1) as usize];
    let cells = || (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    let size = format!(r#"width="{width}" height="{height}""#);
    let layer = |name: &str, offset: i32, tile: &dyn Fn(i32, i32) -> Option<u32>| {
        let ids: Vec<_> =
            cells().map(|(x, y)| tile(x, y).map_or(0, |id| id + 1).to_string()).collect();
        let rows: Vec<_> = ids.chunks(width as usize).map(|row| row.join(",")).collect();
        let start =
            format!(r#"<layer name="{name}" {size} offsetx="{offset}" offsety="{offset}">"#);
        format!(" {start}<data encoding=\"csv\">\n{}\n</data></layer>", rows.join(",\n"))
    };
    let bits =
        |flags: &[bool]| flags.iter().rev().fold(0, |bits, &flag| bits * 2 + u32::from(flag));
    // These tiles lie between four cells.
    let between = |first: u32, letters: &[u8], x, y| {
        let corners = [at(x, y), at(x + 1, y), at(x, y + 1), at(x + 1, y + 1)];
        let corners = bits(&corners.map(|letter| letters.contains(&letter)));
        (corners > 0 && !(is_cave && first == tile::PATH)).then_some(first + corners)
    };
    let (ground, rock, tall) =
        if is_cave { (tile::FLOOR, tile::ROCK, 1) } else { (tile::GRASS, tile::CLIFF, 2) };
    let is_rock = |x, y| b"#M".contains(&at(x, y));
    let is_top = |x, y| (0..=tall).all(|down| is_rock(x, y + down));
    let wall = |x, y| match () {
        _ if is_top(x, y) => Some(
            rock + bits(
                &[(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].map(|(x, y)| !is_top(x, y)),
            ),
        ),
        _ if is_rock(x, y) => Some(
            rock + 16 + bits(&[(x - 1, y), (x + 1, y), (x, y + 1)].map(|(x, y)| !is_rock(x, y))),
        ),
        _ => None,
    };
    let is_barred =
        |x, y| is_rock(x, y) || at(x, y) == b'~' || x == 0 || x == width - 1 || y == height - 1;
    let detail = |x, y| match at(x, y) {
        b',' => Some(tile::FLOWERS + (luck(x, y, 2) * 4.0) as u32),
        _ => (is_rock(x, y - 1) && !is_rock(x, y)).then_some(tile::SHADE),
    };
    let objects: Vec<_> =
        cells().filter_map(|(x, y)| object(at(x, y).into(), x, y, is_cave)).collect();
    let objects =
        objects.iter().zip(1..).map(|(object, id)| format!("  <object id=\"{id}\" {object}\n"));
    let ambient = property("ambient", "color", if is_cave { "#ff34305c" } else { "#ff9888d0" });
    let lines = [
        format!(
            r#"<map version="1.8" orientation="orthogonal" renderorder="right-down" {size} tilewidth="16" tileheight="16">"#
        ),
        format!(" <properties>{ambient}</properties>"),
        r#" <tileset firstgid="1" source="tiles.tsx"/>"#.to_owned(),
        format!(r#" <tileset firstgid="{}" source="props.tsx"/>"#, tile::COUNT + 1),
        layer("ground", 0, &|x, y| Some(ground + (luck(x, y, 1) * 8.0) as u32)),
        layer("paths", 8, &|x, y| between(tile::PATH, b"=@<>EB", x, y)),
        layer("water", 8, &|x, y| between(tile::WATER, b"~", x, y)),
        layer("details", 0, &detail),
        layer("rock", 0, &wall),
        layer("solid", 0, &|x, y| is_barred(x, y).then_some(tile::CLEAR)),
        format!(" <objectgroup name=\"things\">\n{} </objectgroup>", objects.collect::<String>()),
    ];
    format!("{XML}\n{}\n</map>\n", lines.join("\n"))
}

/// The end of an object's element, from after its id.
fn object(letter: char, column: i32, row: i32, is_cave: bool) -> Option<String> {
    let (x, y) = (column * 16 + 8, row * 16 + 8);
    let point = |class| Some(format!(r#"type="{class}" x="{x}" y="{y}"><point/></object>"#));
    match letter {
        '@' => return point("start"),
        '<' => return point("entrance"),
        's' => return point("slime"),
        'K' => return point("king"),
        '>' => {
            let (left, top) = if is_cave { (x - 8, y) } else { (x - 16, y - 16) };
            return Some(format!(r#"type="exit" x="{left}" y="{top}" width="32" height="14"/>"#));
        }
        _ => {}
    }
    let (prop, gid) =
        PROPS.iter().zip(tile::COUNT + 1..).find(|(prop, _)| prop.letter == letter)?;
    let stray = |seed| (luck(column, row, seed) * 8.0) as i32 - 4;
    let (x, y) = match letter {
        'T' | 'A' | 'P' | 'b' => (x + stray(3), y + 6 + stray(4)),
        'G' => (x - 8, y + 8),
        'M' | 'H' | 'h' => (x, y + 9),
        _ => (x, y + 4),
    };
    // A chest is named after what is in it.
    let name = match letter {
        'C' if column > 30 => r#"name="key" "#,
        'C' => r#"name="tonic" "#,
        _ => "",
    };
    let (width, height) = prop.size;
    Some(format!(r#"{name}gid="{gid}" x="{x}" y="{y}" width="{width}" height="{height}"/>"#))
}
