//! One entry of `report.figures`, as it is written.

use parkmc_analysis::{Quantity, Query};
use parkmc_results::Manifest;
use parkmc_settings::formula::Formula;
use parkmc_settings::{Node, SettingError};

use crate::plot::{Axis, Datum, Interval, Scale, Width};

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

/// Something to draw, with its entry in the legend.
#[derive(Clone, Debug)]
pub struct Labelled<T> {
    pub label: String,
    pub item: T,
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
    pub curves: Vec<Labelled<Formula>>,
    /// Published values, by label.
    pub points: Vec<Labelled<Vec<Datum>>>,
    /// Half-widths of bands round zero, by label.
    pub bands: Vec<Labelled<Quantity>>,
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
    let range = node.at(&format!("{name}_range")).optional(|node| range(node, scale))?;
    let title = text_or_empty(&node.at(&format!("{name}_label")))?;
    Ok(Axis { title, scale, range, categories: Vec::new() })
}

fn range(node: &Node<'_>, scale: Scale) -> Result<Interval, SettingError> {
    let [low, high] = node.interval()?;
    if low <= 0.0 && scale != Scale::Linear {
        return Err(node.error("a log scale cannot reach 0", "start above 0"));
    }
    if high - low <= 1e-9 * high.abs() {
        return Err(node.error("the range has no width", "write it as [low, high]"));
    }
    Ok(Interval { low, high })
}

fn labelled<T>(
    node: &Node<'_>,
    read: impl Fn(&Node<'_>) -> Result<T, SettingError>,
) -> Result<Vec<Labelled<T>>, SettingError> {
    let mut all = Vec::new();
    for (label, entry) in node.entries()? {
        all.push(Labelled { label: label.to_owned(), item: read(&entry)? });
    }
    Ok(all)
}

fn point(node: &Node<'_>) -> Result<Datum, SettingError> {
    match node.each(Node::number)?[..] {
        [x, y] => Ok(Datum::exact(x, y)),
        _ => Err(node.error("this is not a point", "write the points as [[x, y], [x, y]]")),
    }
}

fn name(node: &Node<'_>, number: usize) -> Result<String, SettingError> {
    let name = node.optional(Node::text)?.unwrap_or_else(|| format!("figure-{number}"));
    let is_allowed = |c: char| c.is_alphanumeric() || "-_".contains(c);
    if name.is_empty() || name.len() > LONGEST_NAME || !name.chars().all(is_allowed) {
        return Err(node.error(format!("`{name}` cannot name a file"), "use up to 100 letters, digits, `-` and `_`"));
    }
    Ok(name)
}

fn width(node: &Node<'_>) -> Result<Width, SettingError> {
    let widths = [("single", Width::Single), ("double", Width::Double)];
    Ok(node.optional(|word| word.word(&widths))?.unwrap_or_default())
}

impl Spec {
    /// Reads the figure; `number` names it if nothing else does.
    pub fn read(node: &Node<'_>, number: usize, manifest: &Manifest) -> Result<Self, SettingError> {
        node.allow(&[&Query::KEYS[..], &KEYS].concat())?;
        let name = name(&node.at("name"), number)?;
        let query = Query::read(node, manifest)?;
        let array = node.at("array").optional(Node::text)?;
        let styles =
            [("both", Style::Both), ("points", Style::Points), ("lines", Style::Lines), ("image", Style::Image)];
        let style = node.at("style").optional(|word| word.word(&styles))?;
        let is_image = style == Some(Style::Image);
        if is_image && array.is_none() {
            return Err(node.at("style").error("an image has no `array`", "add one, such as `array: picture`"));
        }
        if !is_image && query.x().is_none() {
            return Err(node.error("the figure has no `x`", "add a setting or `time`, such as `x: engine.domains`"));
        }
        let flag = |key| Ok::<_, SettingError>(node.at(key).optional(Node::flag)?.unwrap_or(false));
        Ok(Self {
            caption: text_or_empty(&node.at("caption"))?,
            width: width(&node.at("width"))?,
            x: axis(node, "x")?,
            y: axis(node, "y")?,
            value_label: text_or_empty(&node.at("value_label"))?,
            curves: labelled(&node.at("curves"), |node| node.formula(&["x"], &[]))?,
            points: labelled(&node.at("points"), |node| node.each(point))?,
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
