import { LINK, SECTOR, cell, copiedLink, expect, field, finished, mark, test } from "./fixtures.js";

const STATIONS = `${SECTOR}&cycles=20000&view=stations`;
const tiles = (page) => page.locator(".tiles").innerText();

async function middleOf(target) {
  const box = await target.boundingBox();
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

async function paste(target, text) {
  await target.page().evaluate((text) => navigator.clipboard.writeText(text), text);
  await target.press("Control+V");
}

test("the figures follow a dragged station, and its link reopens the same", async ({ page, context, open }) => {
  await open(STATIONS);
  const [before, { x, y }] = [await tiles(page), await middleOf(mark(page, "farm"))];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 120, y + 40, { steps: 10 });
  await expect.poll(() => tiles(page)).not.toBe(before);
  await finished(page);
  const held = await middleOf(mark(page, "farm"));
  expect(Math.hypot(held.x - (x - 120), held.y - (y + 40))).toBeLessThan(3);
  await page.mouse.up();
  await finished(page);
  await expect(cell(page, "x", "farm")).toHaveValue(/^4\.\d+km$/);

  const other = await context.newPage();
  await other.goto(await copiedLink(page));
  await finished(other);
  expect(await tiles(other)).toBe(await tiles(page));
  await expect(cell(other, "y", "farm")).toHaveValue(await cell(page, "y", "farm").inputValue());
});

test("identical nodes keep their figures as a table, and the first move says that it gives them places", async ({ page, open }) => {
  await open("#v=1&phy=11a&nodes=4&distance=3km&cycles=20000&view=timeline");
  const before = await tiles(page);
  await field(page, "layout").selectOption("A table of stations");
  await finished(page);
  expect(await tiles(page)).toBe(before);
  await expect(page.locator(".plan")).toContainText("every two are 3 km apart");
  await mark(page, "node 1").press("Shift+ArrowRight");
  await expect(page.getByRole("status")).toContainText("no longer all one distance apart");
  await expect(cell(page, "x", "node 1")).toHaveValue(/^3\.8\d*km$/);
});

test("stations are added, copied, renamed and removed, and names stay text", async ({ page, open }) => {
  await open(STATIONS);
  const name = '<img src=x>, "Ферма"';
  await page.getByRole("button", { name: "Add a station" }).click();
  await cell(page, "name", "station 4").fill(name);
  await page.keyboard.press("Enter");
  await expect(mark(page, name)).toBeVisible();
  await page.getByRole("button", { name: "Copy", exact: true }).click();
  await mark(page, "school").click();
  await page.getByRole("button", { name: "Remove" }).click();
  await expect(page.locator(".station b")).toHaveText(["mast", "shop", "farm", name, `${name} 2`]);
  await expect(page.locator("#app img")).toHaveCount(0);
});

test("a bad cell is named and kept, and cells and whole tables can be pasted", async ({ page, open }) => {
  await open(STATIONS);
  await cell(page, "rate", "shop").fill("25");
  await page.keyboard.press("Tab");
  await expect(page.locator("#cell-fault")).toContainText("(shop), column rate");
  await expect(page).toHaveURL(/,25,/);
  await page.reload();
  await expect(cell(page, "rate", "shop")).toHaveValue("25");
  await expect(cell(page, "rate", "shop")).toHaveAttribute("aria-invalid", "true");
  await paste(cell(page, "rate", "school"), "54\r\n6\r\n");
  await expect(page.locator("main .problems")).toBeEmpty();
  await expect(cell(page, "rate", "shop")).toHaveValue("6");
  await paste(cell(page, "x", "farm"), "Name\tDistance (km)\tUp\r\nmill\t2,5\tmax\r\ninn\t4\ttcp\r\n");
  await expect(page.locator(".station b")).toHaveText(["hub", "mill", "inn"]);
});

test("a table with a column twice, or with no header, can be mended", async ({ page, open }) => {
  await open(`#v=1&phy=11a&cycles=2000&view=stations&stations=${encodeURIComponent("name,up,up\na,1,2,3,4")}`);
  await expect(page.locator("#cell-fault")).toContainText("twice");
  await expect(cell(page, "up", "a").last()).toHaveValue("2");
  await field(page, "stations").fill("nonsense");
  await expect(page.locator("#cell-fault")).toContainText("header");
  await field(page, "stations").fill("name,up\na,1");
  await expect(mark(page, "a")).toContainText("Mb/s");
});

test("zooming in parts the near stations, and the keyboard brings a far one back", async ({ page, open }) => {
  await open(STATIONS);
  const apart = async () => (await middleOf(mark(page, "mast"))).x - (await middleOf(mark(page, "shop"))).x;
  const before = await apart();
  await page.getByRole("button", { name: "Zoom in" }).click();
  await expect.poll(apart).toBeCloseTo(2 * before, -1);
  await mark(page, "farm").focus();
  await expect.poll(apart).toBeCloseTo(before, -1);
});

test("a starved flow and a hidden pair stand out", async ({ page, open }) => {
  await open(STATIONS);
  await expect(page.locator(".lines .unheard")).toHaveAttribute("d", /^M[^M]+$/);
  await page.getByLabel("Examples").selectOption("far-station");
  await finished(page);
  await expect(page.locator(".station.starved b")).toHaveText(["farm"]);
});

test("a link of 250 stations opens, a page of rows at a time", async ({ page, open }) => {
  const rows = Array.from({ length: 250 }, (_, index) => `s${index},${1 + index / 50}km,${1.4 * index},0.02`);
  await open(`#v=1&phy=11a&view=stations&cycles=2000&stations=${encodeURIComponent(["name,distance,bearing,up", ...rows].join("\n"))}`);
  await expect(page.locator(".station")).toHaveCount(251);
  await mark(page, "s249").focus();
  await expect(cell(page, "up", "s249")).toHaveValue("0.02");
  expect(await page.locator(".cells tbody tr").count()).toBeLessThan(20);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a finger drags the end of a link", async ({ page, context, open }) => {
    await open(`${LINK}&view=stations`);
    const [{ x, y }, screen] = [await middleOf(mark(page, "node")), await context.newCDPSession(page)];
    for (const [type, left] of [["touchStart", 0], ["touchMove", 40], ["touchMove", 100], ["touchEnd"]]) {
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints: left === undefined ? [] : [{ x: x - left, y }] });
    }
    await expect(page.locator(".sentence")).toContainText(/A two-way link over 6(\.\d+)? km/);
  });
});
