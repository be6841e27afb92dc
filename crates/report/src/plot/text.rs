//! Measuring and setting text in the embedded font. Plotters has no subscripts, so text bypasses it.

use std::fmt::Write;
use std::sync::LazyLock;

use ttf_parser::Face;

use super::geometry::Position;
use crate::markup::{Level, Span, escape_xml, spans};

/// DejaVu Sans, upright and oblique.
pub const FONTS: [fn() -> &'static [u8]; 2] = [dejavu::sans::regular, dejavu::sans::oblique];
pub const SIZE: f64 = 75.0;
pub const LINE: f64 = 1.35 * SIZE;
/// The relative size of subscripts and superscripts.
const SCRIPT: f64 = 0.75;

static FACES: LazyLock<[Face<'static>; 2]> =
    LazyLock::new(|| FONTS.map(|font| Face::parse(font(), 0).expect("the font is built in")));

pub fn has_glyph(c: char) -> bool {
    FACES.iter().any(|face| face.glyph_index(c).is_some())
}

pub fn width(text: &str) -> f64 {
    let of_span = |span: &Span| {
        let face = &FACES[usize::from(span.italic)];
        let advance =
            |c| face.glyph_index(c).and_then(|glyph| face.glyph_hor_advance(glyph)).unwrap_or(face.units_per_em());
        let ems = span.text.chars().map(|c| f64::from(advance(c))).sum::<f64>() / f64::from(face.units_per_em());
        ems * SIZE * if span.level == Level::Base { 1.0 } else { SCRIPT }
    };
    spans(text).iter().map(of_span).sum()
}

/// The text broken at spaces outside mathematics into lines no wider than `room`, where it can be.
pub fn wrapped(text: &str, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.matches('$').count() % 2 == 1 || width(&format!("{line} {word}")) <= room => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Which part of a text stands at its position.
#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The middle, with the text turned to read upward.
    Upward,
    /// The end, with the text rising towards it.
    Slanted,
}

/// An SVG element for the text, whose small letters are centred on `y`.
pub fn element(text: &str, Position { x, y }: Position, anchor: Anchor) -> String {
    let side = match anchor {
        Anchor::Start => "start",
        Anchor::Middle | Anchor::Upward => "middle",
        Anchor::End | Anchor::Slanted => "end",
    };
    let angle = match anchor {
        Anchor::Start | Anchor::Middle | Anchor::End => 0,
        Anchor::Upward => -90,
        Anchor::Slanted => -40,
    };
    let mut out = format!(
        r#"<text transform="translate({x:.0} {y:.0}) rotate({angle})" y="{:.0}" text-anchor="{side}">"#,
        0.35 * SIZE
    );
    let mut last_shift = 0.0;
    for span in spans(text) {
        let size = if span.level == Level::Base { SIZE } else { SCRIPT * SIZE };
        let shift = match span.level {
            Level::Base => 0.0,
            Level::Below => 0.2 * SIZE,
            Level::Above => -0.4 * SIZE,
        };
        // SVG's `dy` is relative to the span before.
        let step = shift - last_shift;
        last_shift = shift;
        let style = if span.italic { r#" font-style="oblique""# } else { "" };
        let _ = write!(out, r#"<tspan dy="{step:.0}" font-size="{size:.0}"{style}>{}</tspan>"#, escape_xml(&span.text));
    }
    out + "</text>\n"
}
