// The view in the page's address: `#trips?zoom=8.5&at=40.75,-73.98&figure=sum_fare`. On the faces, `at` is a
// position on the unfolded cube.

export const hashOf = (view) => `#${encodeURIComponent(view.name)}${view.faces ? "/faces" : ""}`;

/** Which of some views the address names, and what it says of that. */
export function readAddress(views) {
  const [name, query] = location.hash.split("?");
  const view = views.find((view) => hashOf(view) === name) ?? views[0];
  const said = new URLSearchParams(query);
  const [zoom, ...at] = [said.get("zoom"), ...(said.get("at") ?? "").split(",")].map((text) => Number.parseFloat(text));
  if (at.length !== 2 || ![zoom, ...at].every(Number.isFinite)) return { view, figure: said.get("figure") };
  const center = view.faces ? at : ol.proj.fromLonLat([at[1], Math.max(-85.05, Math.min(at[0], 85.05))]);
  return { view, figure: said.get("figure"), zoom, center };
}

/** It replaces the entry in the history, so that "back" does not replay each move. */
export function writeAddress(view, camera, figure) {
  const at = view.faces ? camera.getCenter() : ol.proj.toLonLat(camera.getCenter()).reverse();
  // Enough digits for a pixel.
  const digits = Math.ceil(camera.getZoom() * Math.log10(2)) + (view.faces ? 3 : 1);
  const query = [`zoom=${+camera.getZoom().toFixed(2)}`, `at=${at.map((it) => +it.toFixed(Math.max(digits, 0)))}`];
  if (figure) query.push(`figure=${encodeURIComponent(figure)}`);
  history.replaceState(null, "", `${hashOf(view)}?${query.join("&")}`);
}
