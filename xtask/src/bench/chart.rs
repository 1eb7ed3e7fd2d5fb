//! The ratios as bars, on a logarithmic scale that starts at the peer's speed.

const WIDTH: f64 = 940.0;
const LINE: f64 = 20.0;
const TOP: f64 = 64.0;
/// Where the names end, and where a ratio of 1 is.
const ORIGIN: f64 = 260.0;

#[derive(Clone, Copy)]
pub(super) struct Bar<'a> {
    pub(super) name: &'a str,
    pub(super) peer: &'a str,
    pub(super) ratio: f64,
}

pub(super) fn draw(mut rows: Vec<Bar<'_>>) -> String {
    rows.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
    let doublings = rows.first().map_or(1.0, |row| row.ratio.log2().ceil().max(1.0));
    let x = |ratio: f64| ORIGIN + ratio.log2().max(0.0) / doublings * (WIDTH - ORIGIN - 110.0);
    let bottom = TOP + LINE * rows.len() as f64;

    let rule = |doubling| {
        let (times, x, y) = (1 << doubling, x(f64::from(1 << doubling)), TOP - 8.0);
        format!(
            r##"<path d="M{x:.1} {TOP}V{bottom}" stroke="#d8dee4"/><text x="{x:.1}" y="{y}" text-anchor="middle" fill="#59636e">{times}×</text>"##
        )
    };
    let bar = |(index, &Bar { name, peer, ratio }): (usize, &Bar<'_>)| {
        let top = TOP + LINE * index as f64;
        let color = match name.split('/').next() {
            Some("s2") => "#0072b2",
            Some("h3") => "#d55e00",
            _ => "#009e73",
        };
        let (end, middle, y) = (x(ratio), top + LINE / 2.0, top + 14.0);
        format!(
            r##"<text x="{ORIGIN}" dx="-8" y="{y}" text-anchor="end">{name}</text><path d="M{ORIGIN} {middle}H{end:.1}" stroke="{color}" stroke-width="14"/><text x="{end:.1}" dx="6" y="{y}">{ratio:.1}× <tspan fill="#59636e">{peer}</tspan></text>"##
        )
    };
    let marks = (0..=doublings as u32).map(rule).chain(rows.iter().enumerate().map(bar));
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" font-family="sans-serif" font-size="12" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="15" font-weight="bold">Times faster than the fastest peer (logarithmic scale)</text>
{marks}
</svg>
"##,
        height = bottom + 12.0,
        marks = Vec::from_iter(marks).join("\n"),
    )
}
