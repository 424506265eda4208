import { expect, test } from "@playwright/test";
import { MOST_PAGE_KB, MOST_SITE_KB, downloadSizes } from "../../scripts/lib/download.js";

test("the page's own module and the whole site stay within their sizes", () => {
  const { files, pageKB, siteKB } = downloadSizes("dist");
  expect(files.map(({ name }) => name)).toContain("page_bg.wasm");
  expect(pageKB).toBeLessThanOrEqual(MOST_PAGE_KB);
  expect(siteKB).toBeLessThanOrEqual(MOST_SITE_KB);
});
