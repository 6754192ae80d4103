import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { finished, launch } from "./browser.js";

const { browser, address, close } = await launch();
after(close);

const INVOLUTIONS = "theory: group\nsquare: x^2 = 1\ngoal: xy = yx";
const ENDLESS = "theory: ring\nx^7 = x\ngoal easy: x + 0 = x\ngoal hard: xy = yx";
const LARGE = `${"h(".repeat(200)}a${")".repeat(200)}`;
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/** Every test also holds that the page raises nothing, and loads nothing from elsewhere. */
function inPage(name, question, steps, options = {}) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    page.on("request", (it) => it.url().includes(new URL(address).origin) || faults.push(it.url()));
    await page.goto(question ? `${address}#${new URLSearchParams(question)}` : address);
    if (question?.text !== ENDLESS) await finished(page);
    await steps(page);
    await page.screenshot({ path: `../target/web/screenshots/${name.replace(/\W+/g, "-")}.png` });
    await page.close();
    assert.deepEqual(faults, []);
  });
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await download.path(), "utf8");
}

test("the folder is under 2 MB when compressed", () => {
  const sizes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 2e6);
});

inPage("the group example opens step by step", null, async (page) => {
  assert.equal((await texts(page, ".equations li")).length, 3);
  assert.deepEqual(await texts(page, ".rules li"), []);
  await press(page, "Last");
  const rules = await texts(page, ".rules li:not(.gone)");
  assert.equal(rules.length, 10);
  assert.ok(rules.includes("i(x * y) → i(y) * i(x)"));
  assert.deepEqual(await texts(page, ".equations li:not(.gone)"), []);
  await press(page, "First");
  for (const key of ["Right", "Right", "Right", "Right", "Right", "Left"]) {
    await page.keyboard.press(`Arrow${key}`);
  }
  assert.match(await page.textContent(".inference"), /^Deduction \(4, 6\)/);
  assert.deepEqual(await texts(page, ".inference mark"), ["(i(y) * y)"]);
  assert.deepEqual(await texts(page, ".premise"), ["(x * y) * z → x * (y * z)", "i(x) * x → e"]);
  await page.getByLabel("Step", { exact: true }).fill("19");
  await page.mouse.click(5, 5);
});

inPage(
  "a step shows what it cites and rewrites",
  { text: "same: f(x) = g(x)\ngoal: h(a, f(b)) = h(a, g(b))" },
  async (page) => {
    await page.hover(".step");
    assert.deepEqual(await texts(page, ".cited"), ["same: f(x) = g(x)"]);
    assert.deepEqual(await texts(page, ".rewritten > mark"), ["f(b)"]);
  },
);

inPage(
  "a proof is read by key and downloaded",
  { text: INVOLUTIONS },
  async (page) => {
    assert.deepEqual(await texts(page, "h2"), ["Theorem"]);
    assert.match(await downloaded(page, "Download TSTP"), /^% SZS output start CNFRefutation/);
    assert.match(await downloaded(page, "Download Lean"), /^theorem goal /m);
    await page.keyboard.press("Tab");
    const cited = [];
    for (let step = 0; step < (await page.locator(".step").count()); step++) {
      await page.keyboard.press("ArrowDown");
      cited.push(await page.textContent(".cited"));
    }
    assert.ok(
      cited.includes("square: x^2 = 1") && cited.at(-1).startsWith("lemma 1: "),
      cited.join(),
    );
  },
  { colorScheme: "dark" },
);

inPage(
  "a counterexample marks its cells",
  { text: "theory: quasigroup\ngoal: xy = yx" },
  async (page) => {
    assert.deepEqual(await texts(page, "h2"), ["CounterSatisfiable"]);
    const marked = await texts(page, "td mark");
    assert.deepEqual([marked.length, new Set(marked).size], [2, 2]);
  },
);

inPage(
  "models are counted",
  { text: "theory: semigroup", task: "models", size: 4 },
  async (page) => {
    assert.match(await page.textContent("h2"), /^188 models of size 4/);
    assert.equal(await page.locator("table").count(), 12);
  },
);

inPage(
  "a presentation is completed",
  { text: "<a, b | a^2, b^3, (ab)^5>", task: "complete" },
  async (page) => {
    assert.match(await page.textContent("#results"), /is convergent.*\b60\b/s);
    assert.match(await downloaded(page, "Download Lean"), /^theorem rules /m);
  },
);

inPage(
  "endless completion shows its first steps",
  { text: "theory: monoid\n<a, b | aba = bab>", task: "steps", ordering: "kbo", seconds: 2 },
  async (page) => {
    assert.match(await page.textContent(".end"), /Only these steps|incomplete/);
    await press(page, "Next");
    await press(page, "Next");
    assert.match(await page.textContent(".inference"), /Overlap/);
  },
);

inPage("terms are normalised", null, async (page) => {
  await page.getByLabel("Normalise").check();
  await page.getByLabel("Terms").fill("i(i(a) * b) * i(a)\ni(a");
  await page.keyboard.press("Control+Enter");
  await page.locator(".normal").nth(1).waitFor();
  assert.deepEqual(await texts(page, ".normal"), [
    "i(i(a) * b) * i(a) → i(b)",
    "i(a has no normal form here",
  ]);
});

inPage(
  "termination and confluence are judged",
  { text: "a -> b\na -> c", task: "terminate" },
  async (page) => {
    assert.deepEqual(await texts(page, "h2"), ["Terminating: YES"]);
    await page.getByLabel("Confluence").check();
    await press(page, "Run");
    await page.getByText("Confluent: NO").waitFor();
  },
);

inPage("every example runs", null, async (page) => {
  const names = (await texts(page, "#example option")).slice(1);
  assert.ok(names.length > 30);
  for (const name of names) {
    const status = /Status *: (\w+)/.exec(readFileSync(`../problems/${name}`, "utf8"))?.[1];
    await page.selectOption("#example", name);
    await finished(page);
    assert.deepEqual(await texts(page, ".error"), [], name);
    const headings = await texts(page, "h2");
    assert.ok(!status || headings.some((it) => it.endsWith(status)), `${name}: ${headings}`);
  }
});

inPage("slips are marked in place", { text: 'f("𝒜", x) * X = x\ngoal: x = x' }, async (page) => {
  assert.deepEqual(await texts(page, ".cm-lintRange-warning"), ["X"]);
  await page.getByLabel("Problem").fill("a = b\nf(x) = = x");
  await page.locator(".cm-lintRange-error").waitFor();
  assert.deepEqual(await texts(page, ".cm-line:nth-child(2) .cm-lintRange-error"), [" ="]);
  await page.keyboard.press("Control+Enter");
  await page.getByRole("button", { name: "Go to line 2" }).waitFor();
  assert.equal(await page.locator(".cm-line").count(), 2);
});

inPage("stopping keeps what is found", { text: ENDLESS }, async (page) => {
  await page.locator("#progress", { hasText: "given" }).waitFor();
  await press(page, "Stop");
  assert.equal(await page.textContent("#progress"), "Stopped.");
  assert.deepEqual(await texts(page, "h2"), ["easy: Theorem"]);
  await page.getByLabel("Problem").fill(INVOLUTIONS);
  await press(page, "Run");
  await finished(page);
  assert.deepEqual(await texts(page, "h2"), ["Theorem"]);
});

inPage(
  "an odd link and an old answer say so",
  { text: INVOLUTIONS, task: "guess" },
  async (page) => {
    assert.match(await page.textContent(".warning"), /task=guess/);
    assert.equal(await page.locator(".stale").count(), 0);
    await page.getByLabel("Problem").fill("goal: a = b");
    await page.locator(".stale h2").waitFor();
  },
);

inPage("a link holds the question", null, async (page) => {
  const text = "# 50% & more + #1\nx ∘ y = x";
  await page.getByLabel("Problem").fill(text);
  await page.getByLabel("Count models").check();
  await press(page, "Copy link");
  await page.reload();
  await finished(page);
  assert.equal((await texts(page, ".cm-line")).join("\n"), text);
  assert.match(await page.textContent("h2"), /^1 model of size 3/);
});

for (const task of ["prove", "models", "steps", "complete", "normalize", "terminate"]) {
  const name = `'"><img src=x onerror=alert(1)>'`;
  const text = `cnf(${name}, axiom, ${name}(X) = X). fof(${name}, conjecture, ${name}(a) = ${task === "prove" ? "a" : "b"}).`;
  inPage(`names stay text in ${task}`, { text, task, terms: `${name}(a)` }, async (page) => {
    assert.match(await page.textContent("#results"), /<img src=x/);
    assert.equal(await page.locator("img").count(), 0);
  });
}

inPage(
  "a deep term leaves the page working",
  { text: `goal: ${"f(".repeat(9000)}a${")".repeat(9000)} = a\nf(x) = x` },
  async (page) => {
    assert.match(await page.textContent("#answer"), /Theorem|too deep/);
    await page.selectOption("#example", "group.eq");
    await page.getByRole("heading", { name: "Theorem" }).waitFor();
  },
);

inPage(
  "an endless evaluation gives way to completion",
  {
    text: `f(x) = p(f(s(x)))\np(b) = b\nq(p(x)) = b\nq(b) = b\ngoal: g(q(f(b)), ${LARGE}) = g(b, ${LARGE})`,
  },
  async (page) => {
    assert.deepEqual(await texts(page, "h2"), ["Theorem"]);
  },
);

for (const question of [null, { text: INVOLUTIONS }]) {
  inPage(
    `a phone fits ${question ? "a proof" : "the steps"}`,
    question,
    async (page) => {
      assert.equal((await page.evaluate(() => scrollY)) > 0, Boolean(question));
      await page.tap(question ? ".step" : "text=Last");
      assert.equal(await page.locator(question ? ".chosen" : ".rules li:nth-child(10)").count(), 1);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    },
    PHONE,
  );
}
