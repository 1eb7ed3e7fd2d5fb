// The unfolded cube. Each face is a unit square, with s to the right and t upwards.

/** The lower left corner of each face. In this staircase, every face joins the next without turning. */
export const CORNERS = [[0, 0], [1, 0], [1, 1], [2, 1], [2, 2], [3, 2]];
export const EXTENT = [0, 0, 4, 3];

/** The face, column and row of the cell of `level` at a position, or null beside the faces. */
export function locate([x, y], level) {
  const face = CORNERS.findIndex(([left, bottom]) => left === Math.floor(x) && bottom === Math.floor(y));
  return face < 0 ? null : { face, i: Math.floor((x % 1) * 2 ** level), j: Math.floor((y % 1) * 2 ** level) };
}

/** The position of a place on the unfolded cube, and its face. */
export function onCube([lon, lat]) {
  const [lambda, phi] = [lon, lat].map((degrees) => (degrees * Math.PI) / 180);
  const [x, y, z] = [Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)];
  const depths = [x, y, z, -x, -y, -z];
  const face = depths.indexOf(Math.max(...depths));
  const along = [[y, z], [-x, z], [-x, -y], [-z, -y], [-z, x], [y, x]][face];
  const stretched = (u) => 0.5 + 0.5 * Math.sign(u) * (Math.sqrt(1 + 3 * Math.abs(u)) - 1);
  return { face, position: along.map((length, axis) => CORNERS[face][axis] + stretched(length / depths[face])) };
}

/** The extent of a box of degrees on the unfolded cube. */
export function extentOnCube([west, south, east, north]) {
  const steps = Array.from({ length: 41 }, (_, step) => step / 40);
  const places = steps.flatMap((across) => steps.map((up) => [west + across * (east - west), south + up * (north - south)]));
  return ol.extent.boundingExtent(places.map((place) => onCube(place).position));
}

/** A cell's token, by going down its face's Hilbert curve. */
export function token({ face, i, j }, level) {
  let [id, swap, invert] = [BigInt(face), face & 1, 0];
  for (let bit = level - 1; bit >= 0; bit--) {
    const [a, b] = (swap ? [j, i] : [i, j]).map((index) => ((index >> bit) & 1) ^ invert);
    const digit = 2 * a + (a ^ b);
    id = 4n * id + BigInt(digit);
    swap ^= 1 - b;
    invert ^= digit === 3 ? 1 : 0;
  }
  return ((2n * id + 1n) << BigInt(60 - 2 * level)).toString(16).padStart(16, "0").replace(/0+$/, "");
}
