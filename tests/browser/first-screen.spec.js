import { chart, expect, field, finished, painted, test } from "./fixtures.js";

const WHOLE = { ratio: 1 };

test("the first screen has γ, Θ and the attempt rates whole, under one legend, beside their controls", async ({ page, open }) => {
  await open("");
  for (const id of ["gamma", "theta", "beta", "beta-s", "beta-c", "beta-d"]) await expect(chart(page, id)).toBeInViewport(WHOLE);
  for (const key of ["nodes", "delay", "slot", "cwmin", "cwmax"]) await expect(field(page, key)).toBeInViewport(WHOLE);
  await expect(page.getByRole("group", { name: "Series shown" })).toHaveCount(1);
  for (const [fold, content] of [["Each model against the simulation", page.getByRole("group", { name: "Models" })], ["More curves", chart(page, "run-length")]]) {
    await expect(content).toBeHidden();
    await expect(page.getByText(fold)).toBeInViewport(WHOLE);
    await page.getByText(fold).click();
    await expect(content).toBeVisible();
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a chart is on the first screen, and stays in sight with the figures while a control is changed", async ({ page, open }) => {
    const expectUncovered = async (target) => {
      await expect(target).toBeInViewport(WHOLE);
      const [box, sheet] = [await target.boundingBox(), await page.locator("aside").boundingBox()];
      expect(box.y + box.height).toBeLessThanOrEqual(sheet.y);
    };
    await open("");
    await expectUncovered(chart(page, "gamma"));
    await page.getByText("Change the network").tap();
    await painted(page);
    await field(page, "cwmin").fill("127");
    await finished(page);
    await expect(page.locator(".tiles")).not.toContainText("13.3");
    await expectUncovered(page.locator(".tiles"));
    await expectUncovered(chart(page, "gamma").locator("canvas"));
  });
});
