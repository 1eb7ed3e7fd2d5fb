// viewer_faces.js URL NAME…: checks that each tileset on S2 faces shows a feature at 30°N 10°E.

const assert = require("node:assert/strict");
const { withPage } = require("./browser.js");

/** Where the format's author puts that place on face 0, which is the cube's first unit square. */
const POSITION = [2532 / 4096, 3402 / 4096];

withPage(async (page) => {
  const [url, ...names] = process.argv.slice(2);
  for (const name of names) {
    await page.goto("about:blank");
    await page.goto(`${url}#${name}/faces?zoom=4&at=${POSITION}`, { waitUntil: "networkidle0" });
    await page.click("#map");
    assert.deepEqual(await page.$$eval("#features h2", (all) => all.map((title) => title.textContent)), ["cells"], name);
  }
});
