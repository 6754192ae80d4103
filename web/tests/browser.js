// A file server for `dist`, and Chromium.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import { chromium } from "playwright-core";

// As on a plain server, WebAssembly has no type of its own.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const FLAGS = ["background-networking", "component-update", "sync", "quic", "gpu"];

export async function launch() {
  const server = createServer((request, response) => {
    const name = request.url.endsWith("/") ? "index.html" : basename(request.url);
    readFile(new URL(`../dist/${name}`, import.meta.url)).then(
      (bytes) =>
        response.setHeader("Content-Type", TYPES[extname(name)] ?? "text/plain").end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  const args = FLAGS.map((flag) => `--disable-${flag}`);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  const close = () => browser.close().then(() => server.close());
  return { browser, close, address: `http://127.0.0.1:${server.address().port}/some/folder/` };
}

export const finished = (page) =>
  page.locator("#progress", { hasText: "Finished" }).waitFor({ timeout: 120_000 });
