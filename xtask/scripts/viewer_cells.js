// viewer_cells.js URL CELL: drives the viewer over the maps `flat` and `cube`. Each has CELL in its middle with
// 3 rows, two more cells, and one sum whose name is HTML.

const assert = require("node:assert/strict");
const { withPage } = require("./browser.js");

const FIGURE = "sum_<img/src=x/onerror=alert(1)>";

async function check(page, url, hash, cell) {
  const texts = (selector) => page.$$eval(selector, (elements) => elements.map((it) => it.textContent));
  const colourAt = (x, y) => page.$$eval("#map canvas", (all, x, y) => [...all.at(-1).getContext("2d").getImageData(x, y, 1, 1).data], x, y);
  await page.goto("about:blank");
  await page.goto(url + hash, { waitUntil: "networkidle0" });
  await page.waitForSelector("#legend li");
  assert.equal(await page.$eval("#borders", (box) => box.checked), false);
  assert.deepEqual(await texts("#figure option"), ["count", FIGURE]);
  assert.deepEqual(await texts("#legend li"), ["7 to < 3,700", "3,700"]);

  const { x, y, width, height } = await (await page.$("#map")).boundingBox();
  // The data is in the middle of what the legend leaves free.
  const middle = [(width - 174) / 2, height / 2];
  await page.mouse.move(x + middle[0], y + middle[1]);
  await page.waitForSelector("#tip td");
  assert.deepEqual(await texts("#tip th, #tip td"), ["cell", cell, "count", "3", FIGURE, "3,703.5"]);
  const [red, green, blue] = await colourAt(...middle);
  assert.ok(blue > red && red > green, "the greatest value is purple");

  await page.select("#figure", "count");
  await page.click(".ol-zoom-out");
  await page.waitForNetworkIdle();
  const address = await page.evaluate(() => location.hash);
  assert.match(address, new RegExp(`^${hash}\\?zoom=[\\d.]+&at=[\\d.]+,[\\d.]+&figure=count$`));
  await page.reload({ waitUntil: "networkidle0" });
  assert.equal(await page.evaluate(() => location.hash), address);
  assert.equal(await page.$eval("#figure", (menu) => menu.value), "count");
  assert.deepEqual(await texts("#legend li"), ["1 to < 3", "3"]);
}

withPage(async (page) => {
  const [problems, [url, cell], hashes] = [[], process.argv.slice(2), ["#flat", "#cube/faces"]];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => /^(data|blob|about):/.test(request.url()) || request.url().startsWith(url) || problems.push(request.url()));
  page.on("response", (response) => response.status() < 400 || problems.push(response.url()));
  for (const hash of hashes) await check(page, url, hash, cell);
  assert.deepEqual(problems, []);
  console.log(`${hashes.length} maps`);
});
