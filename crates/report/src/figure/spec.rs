//! One entry of `report.figures`, as it is written.

use parkmc_analysis::{Quantity, Query};
use parkmc_results::Manifest;
use parkmc_settings::formula::Formula;
use parkmc_settings::{Node, SettingError};

use crate::plot::{Axis, Scale, Width};

/// In bytes.
pub const LONGEST_NAME: usize = 100;

/// A figure's keys beside those of its query.
pub const KEYS: [&str; 16] = [
    "name",
    "caption",
    "style",
    "width",
    "x_label",
    "y_label",
    "value_label",
    "x_scale",
    "y_scale",
    "x_range",
    "y_range",
    "curves",
    "points",
    "band",
    "best",
    "table",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Both,
    Points,
    Lines,
    /// An array's values as colours.
    Image,
}

/// Cases whose points stand out.
#[derive(Clone, Debug)]
pub struct Marks {
    /// The y whose points are marked.
    pub on: Quantity,
    pub best: Vec<usize>,
    pub biased: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub name: String,
    pub caption: String,
    pub query: Query,
    pub array: Option<String>,
    pub style: Option<Style>,
    pub width: Width,
    /// An empty title follows from the query.
    pub x: Axis,
    pub y: Axis,
    pub value_label: String,
    /// Published or exact curves in x, by label.
    pub curves: Vec<(String, Formula)>,
    /// Published values, by label.
    pub points: Vec<(String, Vec<[f64; 2]>)>,
    /// Half-widths of bands round zero, by label.
    pub bands: Vec<(String, Quantity)>,
    pub best: bool,
    pub marks: Option<Marks>,
    pub table: bool,
    /// Whether to pass it over in silence if it has no data.
    pub optional: bool,
}

fn text_or_empty(node: &Node<'_>) -> Result<String, SettingError> {
    Ok(node.optional(Node::text)?.unwrap_or_default())
}

fn axis(node: &Node<'_>, name: &str) -> Result<Axis, SettingError> {
    let scales = [("linear", Scale::Linear), ("log", Scale::Log), ("log2", Scale::Log2)];
    let scale = node.at(&format!("{name}_scale")).optional(|word| word.word(&scales))?.unwrap_or_default();
    let range = node.at(&format!("{name}_range")).optional(|node| match node.interval()? {
        [low, _] if low <= 0.0 && scale != Scale::Linear => {
            Err(node.error("a log scale cannot reach 0", "start above 0"))
        }
        [low, high] if high - low <= 1e-9 * high.abs() => {
            Err(node.error("the range has no width", "write it as [low, high]"))
        }
        range => Ok(range),
    })?;
    Ok(Axis { title: text_or_empty(&node.at(&format!("{name}_label")))?, scale, range, categories: Vec::new() })
}

fn labelled<T>(
    node: &Node<'_>,
    read: impl Fn(&Node<'_>) -> Result<T, SettingError>,
) -> Result<Vec<(String, T)>, SettingError> {
    node.entries()?.iter().map(|(label, node)| Ok(((*label).to_owned(), read(node)?))).collect()
}

fn pair(node: &Node<'_>) -> Result<[f64; 2], SettingError> {
    node.each(Node::number)?
        .try_into()
        .map_err(|_| node.error("this is not a point", "write the points as [[x, y], [x, y]]"))
}

impl Spec {
    /// Reads the figure; `number` names it if nothing else does.
    pub fn read(node: &Node<'_>, number: usize, manifest: &Manifest) -> Result<Self, SettingError> {
        node.allow(&[&Query::KEYS[..], &KEYS].concat())?;
        let name = node.at("name").optional(Node::text)?.unwrap_or_else(|| format!("figure-{number}"));
        if name.is_empty()
            || name.len() > LONGEST_NAME
            || !name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
        {
            return Err(node
                .at("name")
                .error(format!("`{name}` cannot name a file"), "use up to 100 letters, digits, `-` and `_`"));
        }
        let query = Query::read(node, manifest)?;
        let array = node.at("array").optional(Node::text)?;
        let styles =
            [("both", Style::Both), ("points", Style::Points), ("lines", Style::Lines), ("image", Style::Image)];
        let style = node.at("style").optional(|word| word.word(&styles))?;
        match (style == Some(Style::Image), &array, query.x()) {
            (true, None, _) => {
                return Err(node.at("style").error("an image has no `array`", "add one, such as `array: picture`"));
            }
            (false, _, None) => {
                return Err(node.error("the figure has no `x`", "add a setting or `time`, such as `x: engine.domains`"));
            }
            _ => {}
        }
        let flag = |key| Ok::<_, SettingError>(node.at(key).optional(Node::flag)?.unwrap_or(false));
        Ok(Self {
            caption: text_or_empty(&node.at("caption"))?,
            width: node
                .at("width")
                .optional(|word| word.word(&[("single", Width::Single), ("double", Width::Double)]))?
                .unwrap_or_default(),
            x: axis(node, "x")?,
            y: axis(node, "y")?,
            value_label: text_or_empty(&node.at("value_label"))?,
            curves: labelled(&node.at("curves"), |node| node.formula(&["x"], &[]))?,
            points: labelled(&node.at("points"), |node| node.each(pair))?,
            bands: labelled(&node.at("band"), |node| Quantity::read(node, manifest, array.is_some()))?,
            best: flag("best")?,
            marks: None,
            table: flag("table")?,
            optional: false,
            name,
            query,
            array,
            style,
        })
    }
}
