import { LINK, chart, copiedLink, download, expect, field, finished, inked, test } from "./fixtures.js";

const MAP = `${LINK}&over=distance&values=0..20km:5&by=slot&by-values=9,20,40,80`;
const canvas = (page) => chart(page, "map").locator("canvas");
const readout = (page) => chart(page, "map").locator(".readout");
const picture = (page) => canvas(page).evaluate((element) => element.toDataURL());
/** How many pixels of the whole canvas have exactly this colour. */
const pixelsOf = (page, colour) =>
  canvas(page).evaluate((element, colour) => {
    const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    return data.filter((_, at) => at % 4 === 0 && data[at + 3] === 255 && colour.every((part, channel) => data[at + channel] === part)).length;
  }, colour);
const [VIRIDIS_TOP, RIDGE] = [[253, 231, 37], [140, 16, 48]];

test("a second axis turns the curves into a map, whose link opens the same picture", async ({ page, context, open }) => {
  await open(`${LINK}&values=0..20km:5`);
  await field(page, "by").selectOption("slot");
  await field(page, "by-values").fill("9,20,40,80");
  await field(page, "measure").selectOption("gamma");
  await finished(page);
  await expect(chart(page, "gamma")).toHaveCount(0);
  await expect(chart(page, "map").getByRole("heading")).toHaveText("Collision probability γ: slot time against distance");
  const other = await context.newPage();
  await other.goto(await copiedLink(page));
  await finished(other);
  expect(await picture(other)).toBe(await picture(page));
  await field(page, "by").selectOption("");
  await expect(chart(page, "gamma")).toBeVisible();
  await expect(page).not.toHaveURL(/by/);
});

test("pointing reads a cell, and a click moves the scenario to the figure that was read", async ({ page, open }) => {
  await open(MAP);
  const { width } = await canvas(page).boundingBox();
  await canvas(page).hover({ position: { x: 0.85 * width, y: 40 } });
  await expect(readout(page)).toContainText(/Distance \(km\): 20.*Slot time \(µs\): 80.*Mb\/s: [\d.]+.*Exact; run length/s);
  const read = parseFloat(await readout(page).locator("b").last().innerText());
  await canvas(page).click({ position: { x: 0.85 * width, y: 40 } });
  await expect(page).toHaveURL(/distance=20km.*slot=80us/);
  await expect(page.locator(".tiles")).toContainText(`${read.toPrecision(3)} Mb/s`);
});

test("the keyboard starts at this scenario's cell, and moves the scenario too", async ({ page, open }) => {
  await open(MAP);
  await canvas(page).press("ArrowUp");
  await expect(readout(page)).toContainText(/\(km\): 10.*\(µs\): 9/s);
  for (const key of ["ArrowUp", "ArrowUp", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/distance=5km.*slot=40us/);
});

test("a limit on the run length hatches the cells past it", async ({ page, open }) => {
  await open(MAP);
  expect(await pixelsOf(page, RIDGE)).toBeGreaterThan(100);
  await field(page, "max-run-length").fill("2");
  await finished(page);
  const hatched = await picture(page);
  await page.getByRole("button", { name: "Run length over 2" }).click();
  await expect.poll(() => picture(page)).not.toBe(hatched);
  await chart(page, "map").getByRole("button", { name: "Table" }).click();
  await expect(chart(page, "map").getByRole("row").last()).toHaveText(/^\s*9\s*[\d.]+.*[\d.]+ †\s*$/s);
});

test("a cell that its model declines is blank and says why", async ({ page, open }) => {
  await open("#v=1&model=exact&over=nodes&values=2,3&by=first-window&by-values=16,32");
  await canvas(page).press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(readout(page)).toContainText(/Nodes: 3.*exact does not apply/s);
  const box = await chart(page, "map").locator(".cell").evaluate((frame) => [frame.offsetLeft + 20, frame.offsetTop + 20]);
  expect(await canvas(page).evaluate((element, [x, y]) => element.getContext("2d").getImageData(x, y, 1, 1).data[3], box)).toBe(0);
  await page.keyboard.press("Enter");
  await finished(page);
  await expect(field(page, "nodes")).toHaveValue("");
});

test("the map has colour all over while most of its cells are still to come", async ({ page, site }) => {
  await page.goto(`${site.address}#v=1&nodes=5&over=delay&values=0..200:5&by=slot&by-values=10..50&cycles=3e5`);
  await expect.poll(async () => (await canvas(page).count()) && inked(canvas(page))).toBeGreaterThan(150_000);
  const rows = String(await download(page, "map", "CSV")).trim().split("\n").slice(1);
  expect(rows.length).toBe(41 * 41);
  expect(rows.filter((row) => row.includes("not yet computed")).length).toBeGreaterThan(rows.length / 2);
});

test("the exports hold every cell and the link", async ({ page, site, open }) => {
  await open(MAP);
  const csv = String(await download(page, "map", "CSV"));
  expect(csv).toMatch(/^\ufeffDistance \(km\),Slot time \(µs\),Mb\/s,/);
  expect(csv).toMatch(/^10,9,13\.3\d+,,Exact/m);
  expect([csv.trim().split("\n").length, csv.includes(site.address + MAP)]).toEqual([1 + 5 * 4, true]);
  const svg = String(await download(page, "map", "SVG"));
  expect(svg.toLowerCase()).toContain(`fill="#${VIRIDIS_TOP.map((part) => part.toString(16)).join("")}"`);
  expect((await download(page, "map", "PNG")).toString("latin1", 1, 4)).toBe("PNG");
});

test("too many cells, or one parameter twice, is refused beside its field", async ({ page, open }) => {
  await open(MAP);
  await field(page, "by-values").fill("1..1000");
  await expect(page.locator("#help-by-values")).toContainText("5 values by 1000 make 5000 cells; allowed: up to 2500");
  await field(page, "by").selectOption("delay");
  await expect(page.locator("#help-by")).toContainText("sets the same thing as the first axis");
});

test("the slot view has the map of slot against distance", async ({ page, open }) => {
  await open(`${LINK}&view=slot`);
  await expect(chart(page, "map").getByRole("heading")).toHaveText("Throughput: slot time against distance");
  expect(await pixelsOf(page, RIDGE)).toBeGreaterThan(100);
});
