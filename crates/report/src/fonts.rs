//! The fonts of PDF and PNG figures: the built-in one, and this machine's for what that lacks.

use std::sync::LazyLock;

use resvg::usvg;

use crate::plot::{FONTS, has_glyph};

fn built_in() -> usvg::Options<'static> {
    let mut options = usvg::Options::default();
    for font in FONTS {
        options.fontdb_mut().load_font_data(font().to_vec());
    }
    options
}

static BUILT_IN: LazyLock<usvg::Options<'static>> = LazyLock::new(built_in);

static WITH_INSTALLED: LazyLock<usvg::Options<'static>> = LazyLock::new(|| {
    let mut options = built_in();
    options.fontdb_mut().load_system_fonts();
    options
});

fn is_built_in(c: char) -> bool {
    c.is_ascii() || c.is_control() || has_glyph(c)
}

/// The installed fonts are left out where they can be, so that a figure is the same on any machine.
pub fn options_for(svg: &str) -> &'static usvg::Options<'static> {
    if svg.chars().all(is_built_in) { &BUILT_IN } else { &WITH_INSTALLED }
}

pub fn can_draw(c: char) -> bool {
    if is_built_in(c) {
        return true;
    }
    let has_it =
        |data: &[u8], index| ttf_parser::Face::parse(data, index).is_ok_and(|face| face.glyph_index(c).is_some());
    let fonts = &WITH_INSTALLED.fontdb;
    fonts.faces().any(|face| fonts.with_face_data(face.id, has_it) == Some(true))
}
