// Prints the status and the seconds of each problem in the page: node tests/time.js SECONDS FILE...

import { readFileSync } from "node:fs";
import { finished, launch } from "./browser.js";

const [seconds, ...files] = process.argv.slice(2);
const { browser, address, close } = await launch();
const page = await browser.newPage();
await page.goto(address);
for (const file of files) {
  const fragment = new URLSearchParams({ text: readFileSync(file, "utf8"), seconds }).toString();
  await page.evaluate((hash) => {
    document.querySelector("#progress").textContent = "";
    location.hash = hash;
  }, fragment);
  await finished(page);
  const [status] = await page.locator("h2, .error").allTextContents();
  const time = /[\d.]+/.exec(await page.textContent("#progress"))[0];
  console.log([file, status.split(": ").at(-1), time].join("\t"));
}
await close();
