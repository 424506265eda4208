import { LINK, cell, chart, expect, field, finished, mark, test } from "./fixtures.js";

async function openExample(page, open, title) {
  await open(LINK);
  await page.getByLabel("Examples").selectOption(title);
  await finished(page);
}

test("the signal's fields stay out of sight until they are asked for, and then give each flow's level and rate", async ({ page, open }) => {
  await open(`${LINK}&cycles=5000&view=stations`);
  await expect(field(page, "power")).toBeHidden();
  await expect(page.getByRole("columnheader", { name: "SNR" })).toBeHidden();
  await page.getByText("Signal and antennas").click();
  await field(page, "power").fill("100 mW");
  await field(page, "gain").fill("16 dBi");
  await field(page, "rate").fill("auto");
  await finished(page);
  await expect(page.locator(".cells .of-signal div")).toHaveText(["−75.3", "−75.3", "18.7", "18.7", "36", "36"]);
  await expect(page.locator("#remarks")).toContainText("clear line of sight");
  await field(page, "distance").fill("60km");
  await expect(page.locator("#remarks")).toContainText("out of range by 3.8 dB");
});

test("a chosen station shows who hears it, and its antenna turns by keyboard and by pointer", async ({ page, open }) => {
  await openExample(page, open, "A sector where the near dish wins");
  await expect(page.locator(".beam")).toHaveCount(6);
  await mark(page, "farm").click();
  await expect(page.locator(".hearers")).toContainText("mast: −64 dBm, decodes it");
  await expect(page.locator(".hearers")).toContainText(/mill: −\d+ dBm, does not hear it/);

  const handle = page.getByRole("slider", { name: "Aim of the antenna of farm" });
  await page.keyboard.press("Tab");
  await expect(handle).toBeFocused();
  await page.keyboard.press("Shift+ArrowRight");
  await expect(cell(page, "aim", "farm")).toHaveValue("210");
  await expect(page.locator(".hearers")).toContainText("mast: −79 dBm");

  const box = await mark(page, "farm").boundingBox();
  await handle.hover();
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2 + 80, box.y + box.height / 2, { steps: 5 });
  await page.mouse.up();
  // The pointer is read to the whole pixel, which at this reach is nearly a degree.
  await expect(cell(page, "aim", "farm")).toHaveValue(/^(89|90|91)$/);
  await expect(cell(page, "x", "farm")).toHaveValue("4km");
});

test("curves run over the power and show the rate, and a map does too", async ({ page, open }) => {
  const planned = `${LINK}&power=20&gain=16&rate=auto&cycles=1000&over=power`;
  await open(planned);
  await expect(chart(page, "flow-rate")).toBeVisible();
  await open(`${planned}&by=distance`);
  await expect(chart(page, "map")).toBeVisible();
});
