import { chart, copiedLink, download, expect, field, finished, inked, models, test } from "./fixtures.js";

const LINK = "#v=1&delay=140us";
const RENEWAL = [213, 94, 0];
const canvasOf = (page) => chart(page, "gamma").locator("canvas");
const picture = (page) => canvasOf(page).evaluate((canvas) => canvas.toDataURL());

test("the cursor reads values, and a click sets the parameter", async ({ page, open }) => {
  await open(LINK);
  await canvasOf(page).hover({ position: { x: 200, y: 100 } });
  await expect(chart(page, "gamma").locator(".readout")).toContainText(/Delay \(µs\): [\d.]+.*Renewal 0\.3\d+.*Simulation 0\.2\d+ ± /s);
  await canvasOf(page).click({ position: { x: 120, y: 100 } });
  await expect(field(page, "delay")).toHaveValue(/^[45]\d(\.\d)?us$/);
});

test("the legend, the log switch and the zoom change the picture, and travel in the link", async ({ page, context, open }) => {
  await open(LINK);
  const pictures = [await picture(page)];
  await page.getByRole("button", { name: "Renewal" }).click();
  await expect.poll(() => inked(canvasOf(page), RENEWAL)).toBe(0);
  await chart(page, "gamma").getByRole("button", { name: "Log" }).click();
  await finished(page);
  pictures.push(await picture(page));
  await canvasOf(page).dragTo(canvasOf(page), { sourcePosition: { x: 100, y: 100 }, targetPosition: { x: 200, y: 100 } });
  await finished(page);
  pictures.push(await picture(page));
  expect(new Set(pictures).size).toBe(3);

  const link = await copiedLink(page);
  expect(link).toMatch(/delay=140us&hide=renewal&log=gamma&zoom=gamma:[\d.]+:[\d.]+$/);
  const other = await context.newPage();
  await other.goto(link);
  await finished(other);
  expect(await picture(other)).toBe(pictures[2]);
  await chart(other, "gamma").getByRole("button", { name: "Reset zoom" }).click();
  await expect.poll(() => picture(other)).toBe(pictures[1]);
});

test("a chart can be enlarged, and a link that changed a folded chart shows it", async ({ page, open }) => {
  await open(`${LINK}&cycles=1000`);
  await chart(page, "beta-d").getByRole("button", { name: "Enlarge" }).click();
  await expect(page).toHaveURL(/large=beta-d$/);
  await expect.poll(async () => (await chart(page, "beta-d").locator("canvas").boundingBox()).width).toBeGreaterThan(1000);
  await expect(chart(page, "beta-d").locator("canvas")).toBeInViewport({ ratio: 1 });
  await expect(chart(page, "run-length")).toHaveCount(0);
  await open(`${LINK}&cycles=1000&zoom=run-length:20:100`);
  await expect(chart(page, "run-length").getByRole("button", { name: "Reset zoom" })).toBeVisible();
});

test("a chart has a table form", async ({ page, open }) => {
  await open(`${LINK}&values=0,140`);
  await chart(page, "gamma").getByRole("button", { name: "Table" }).click();
  await expect(chart(page, "gamma").getByRole("row").last()).toHaveText(/^\s*140.*0\.3103.*0\.2811.*±/s);
});

test("CSV, SVG and PNG downloads carry the link", async ({ page, site, open }) => {
  await open(`${LINK}&values=0,140`);
  const link = `${site.address}${LINK}&values=0,140`;
  const csv = String(await download(page, "gamma", "CSV"));
  expect(csv).toContain(`"${link}"`);
  expect(csv).toMatch(/^Exact,140,0\.2811411/m);

  const svg = await page.evaluate((text) => {
    const figure = new DOMParser().parseFromString(text, "image/svg+xml");
    return { broken: !!figure.querySelector("parsererror"), link: figure.querySelector("desc").textContent, lines: figure.querySelectorAll("polyline").length };
  }, String(await download(page, "gamma", "SVG")));
  expect(svg).toMatchObject({ broken: false, link });
  expect(svg.lines).toBeGreaterThan(3);

  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.written = [];
    CanvasRenderingContext2D.prototype.fillText = function (...values) {
      window.written.push(values[0]);
      fillText.apply(this, values);
    };
  });
  const png = await download(page, "gamma", "PNG");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2560]);
  expect(await page.evaluate(() => window.written.join(""))).toContain(link);
});

test("a pinned scenario is drawn beside the next, and travels in the link", async ({ page, open }) => {
  await open(LINK);
  await page.getByRole("button", { name: "Pin", exact: true }).click();
  await field(page, "cwmin").fill("127");
  await expect(page).toHaveURL(/cwmin=127&pin=yes&pin.delay=140us$/);
  await page.reload();
  await finished(page);
  await expect((await models(page)).getByRole("row", { name: "Pinned" })).toContainText("0.281");
  expect(await inked(canvasOf(page), [0, 158, 115])).toBeGreaterThan(30);
  await page.getByRole("button", { name: "Unpin" }).click();
  await expect(page).toHaveURL(/cwmin=127$/);
});

test.describe("on a dense screen", () => {
  test.use({ deviceScaleFactor: 2 });

  test("the canvas has a pixel for each of the screen's, at any width", async ({ page, open }) => {
    await open(LINK);
    for (const width of [1440, 1000]) {
      await page.setViewportSize({ width, height: 900 });
      await expect.poll(() => canvasOf(page).evaluate((canvas) => canvas.width - Math.round(2 * canvas.getBoundingClientRect().width))).toBe(0);
      expect(await inked(canvasOf(page), RENEWAL)).toBeGreaterThan(100);
    }
  });
});
