import { chart, download, expect, field, finished, test } from "./fixtures.js";

const bar = (page, attempt) => page.getByRole("slider", { name: `Window at attempt ${attempt}` });
const curves = async (page) => {
  const exact = async (id) => String(await download(page, id, "CSV")).match(/^Exact,140,[\d.]+/m)[0];
  return [await exact("gamma"), await exact("theta"), await exact("beta")];
};

test("γ, Θ and β follow a dragged bar while it is held, and Back undoes the whole drag", async ({ page, open }) => {
  await open("#v=1&delay=140us&cycles=1000&values=0,140");
  const [before, tiles] = [await curves(page), await page.locator(".tiles").innerText()];
  await bar(page, 1).scrollIntoViewIfNeeded();
  const { x, y, width, height } = await bar(page, 1).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 3 * width, y + height / 4, { steps: 5 });
  await expect.poll(() => page.locator(".tiles").innerText()).not.toBe(tiles);
  await page.mouse.up();
  await finished(page);
  await expect(field(page, "windows")).toHaveValue("256,64,128,256,512,1024x2");
  (await curves(page)).forEach((figure, index) => expect(figure).not.toBe(before[index]));
  await expect(page).toHaveURL(/windows=256,/);
  await page.goBack();
  await expect(bar(page, 1)).toHaveAttribute("aria-valuenow", "32");
  await expect(chart(page, "gamma")).toBeVisible();
});

test("the arrow keys choose a bar and change it, by a doubling or with Shift by one slot", async ({ page, open }) => {
  await open("#v=1&windows=8,16,32&cycles=1000");
  await bar(page, 1).focus();
  for (const key of ["ArrowDown", "ArrowRight", "ArrowUp", "ArrowUp", "ArrowRight", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/windows=4,64,31&/);
  await expect(bar(page, 3)).toBeFocused();
});

test("the bars do not overwrite a field that holds an error", async ({ page, open }) => {
  await open("#v=1&cycles=1000");
  await field(page, "cwmin").fill("seven");
  await expect(bar(page, 1)).toHaveAttribute("aria-disabled", "true");
  await bar(page, 1).press("ArrowUp");
  await finished(page);
  await expect(field(page, "cwmin")).toHaveValue("seven");
});
