//! The edge of a shape that is made of rectangles.

use super::svg::Area;

/// Path data for the edge of the union of `areas`, which must not overlap.
///
/// Along any line, an edge that two areas share is covered twice and any other once. So the shape's
/// edge runs from the first corner on that line to the second, from the third to the fourth, and so on.
pub(super) fn around(areas: impl Iterator<Item = Area>) -> String {
    // In tenths of a pixel, so that corners that meet are equal.
    let tenths = |value: f64| (value * 10.0).round() as i64;
    let corners = areas.flat_map(|area| {
        let [left, top, right, bottom] =
            [area.left, area.top, area.right(), area.bottom()].map(tenths);
        [(left, top), (right, top), (left, bottom), (right, bottom)]
    });
    let mut corners: Vec<_> = corners.collect();
    corners.sort_unstable();
    let alike = corners.chunk_by(PartialEq::eq);
    let mut corners: Vec<_> = alike
        .filter(|alike| alike.len() % 2 == 1)
        .map(|alike| alike[0])
        .collect();

    let pixels = |tenths: i64| tenths as f64 / 10.0;
    let mut data = String::new();
    for &[(x, top), (_, bottom)] in corners.as_chunks().0 {
        data += &format!("M{} {}V{}", pixels(x), pixels(top), pixels(bottom));
    }
    corners.sort_unstable_by_key(|&(x, y)| (y, x));
    for &[(left, y), (right, _)] in corners.as_chunks().0 {
        data += &format!("M{} {}H{}", pixels(left), pixels(y), pixels(right));
    }
    data
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_edges_are_left_out() {
        let area = |[left, top, width, height]: [f64; 4]| Area {
            left,
            top,
            width,
            height,
        };
        let ell = [
            [0.0, 0.0, 1.0, 1.0],
            [1.0, 0.0, 2.0, 1.0],
            [0.0, 1.0, 2.0, 1.0],
        ];
        assert_eq!(
            around(ell.into_iter().map(area)),
            "M0 0V2M2 1V2M3 0V1M0 0H3M2 1H3M0 2H2"
        );
    }
}
