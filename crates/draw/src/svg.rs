//! What the SVG exports share.

use unfold_logic::bidi::isolated;

pub(crate) const INK: &str = "#1c1b19";

const FONTS: &str = "'STIX Two Text', 'Times New Roman', 'Liberation Serif', 'STIX Two Math', \
                     'Cambria Math', serif";

/// `text` as character data, with its names isolated. What XML cannot hold becomes U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let escaped = isolated(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

/// A picture on white paper, of which `[left, top, width, height]` is shown.
pub(crate) fn document(title: &str, view: [f32; 4], body: &str) -> String {
    let [x, y, width, height] = view.map(|length| length.round() as i64);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"{x} {y} {width} {height}\" role=\"img\" font-family=\"{FONTS}\" fill=\"{INK}\">\n\
         <title>{title}</title>\n\
         <rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
         {body}</svg>\n"
    )
}
