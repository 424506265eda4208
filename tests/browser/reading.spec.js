// In the site the browser converts numbers and case, so the native tests do not reach that code.
import { expect, field, finished, test } from "./fixtures.js";

test("a number is read by Rust's rules, not JavaScript's", async ({ page, open }) => {
  await open("#v=1&view=timeline&cycles=100");
  const delay = field(page, "delay");
  for (const [text, micros] of Object.entries({ "1.4e2": 140, "+.06ms": 60, "2E1": 20, "4000e-2": 40 })) {
    await delay.fill(text);
    await expect(page).toHaveURL(new RegExp(`delay=${micros}us`));
  }
  for (const text of ["0x10", "0b11", "1.2.3", "--1", "e5", "1e999"]) {
    await delay.fill(text);
    await finished(page);
    await expect(delay, text).toHaveAttribute("aria-invalid", "true");
  }
});

test("a station's name is found in another case, beyond ASCII", async ({ page, open }) => {
  const table = "name,x,y,to,up\nÉcole ΟΔΟΣ,0km,0km,,\nfarm,1km,0km,école οδος,max";
  await open(`#v=1&phy=11a&cycles=1000&view=stations&stations=${encodeURIComponent(table)}`);
  await expect(page.locator("main .problems")).toBeEmpty();
  await expect(page.locator(".station b")).toHaveText(["École ΟΔΟΣ", "farm"]);
});
