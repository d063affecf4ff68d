// Opens the pages of `savespec explain --html` in Chromium, which is looked for on PATH or in $CHROMIUM.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import test, { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { dump, savespec, scratch } from "./savespec.js";

const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map(folder => join(folder, "chromium")).find(existsSync);
assert.ok(executablePath, "install chromium, or name it in CHROMIUM");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/** The page of a file. The test fails if it throws an error or asks for anything else. */
async function open(t, file, args = [], options = {}) {
  const html = join(scratch, "page.html"), trouble = [];
  savespec("explain", file, "--html", html, "--force", ...args);
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true, ...options });
  page.on("pageerror", error => trouble.push(error));
  page.on("request", request => request.url().endsWith("page.html") || trouble.push(request.url()));
  t.after(() => page.close().then(() => assert.deepEqual(trouble, [])));
  await page.goto(pathToFileURL(html).href);
  return page;
}

const lit = page => page.$$eval(".byte.lit", cells => cells.map(cell => +cell.dataset.offset));
const selected = page => page.getAttribute("[aria-selected=true]", "data-path");
const range = (start, end) => Array.from({ length: end - start }, (_, index) => start + index);

async function goTo(page, target) {
  await page.keyboard.press("/");
  await page.keyboard.type(target + "\n");
}

test("a field lights up its bytes, and a byte selects its field", async t => {
  const page = await open(t, dump("nethack/nh4-tiny.nhgame"));
  await page.click("[data-path='header.file']");
  await page.click("[data-path='header.file.recovery_count']");
  assert.deepEqual(await lit(page), range(12, 20));
  await page.click(".byte[data-offset='112']");
  assert.equal(await selected(page), "header.game.start_time");
  assert.deepEqual(await lit(page), range(110, 123));
  assert.match(await page.textContent("#detail"), /1718000000268905.*Microseconds since 1970/);
});

test("the keyboard reaches the inside of a payload", async t => {
  const page = await open(t, dump("nethack/nh4-tiny.nhgame"));
  await goTo(page, "lines[0].payload.data");
  for (let press = 0; press < 8; press++) await page.keyboard.press("ArrowRight");
  for (let press = 0; press < 3; press++) await page.keyboard.press("ArrowDown");
  assert.equal(await selected(page), "lines[0].payload.data.head.turn");
  assert.deepEqual(await lit(page), range(12, 16));
  assert.deepEqual(await page.locator("#layers button").allTextContents(), ["file", "base64", "zlib"]);
  await page.focus("#hex");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await selected(page), "lines[0].payload.data.head.entities");
});

test("a finding jumps to its bytes", async t => {
  const page = await open(t, dump("nethack/nh4-damaged-back-pointer.nhgame"));
  await goTo(page, "0");
  await page.click("#findings button");
  assert.deepEqual(await lit(page), range(58014, 58022));
  assert.equal(await page.locator(".byte.lit.fault").count(), 8);
});

test("text from the file stays text", async t => {
  const attack = "</script><img src=x onerror=window.hit=1>", file = join(scratch, "<b>.nhgame");
  writeFileSync(file, readFileSync(dump("nethack/nh4-new.nhgame"), "utf8").replace(/\n.{41}/, "\n" + attack));
  const page = await open(t, file, ["--path", "header.summary.value"]);
  assert.ok((await page.textContent("#detail")).includes(attack));
  assert.equal(await page.title(), "<b>.nhgame");
  assert.equal(await page.evaluate("window.hit ?? document.querySelectorAll('img, b').length"), 0);
});

test("it follows the colour scheme, and the button changes it", async t => {
  const page = await open(t, dump("nethack/nh4-new.nhgame"), [], { colorScheme: "dark" });
  const isDark = () => page.evaluate("+getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128");
  assert.equal(await isDark(), true);
  await page.click("#theme");
  assert.equal(await isDark(), false);
});

test("a file of 250 KB has only its visible rows in the document", async t => {
  const page = await open(t, dump("nethack/fourk-medium.nhgame"));
  await goTo(page, "252897");
  assert.deepEqual(await lit(page), [252897]);
  assert.ok(await page.locator("*").count() < 3000);
});

test("a big log is an overview with the chosen lines expanded", async t => {
  const page = await open(t, dump("nethack/nh4-long.nhgame"), ["--path", "lines[30000]"]);
  assert.equal(await selected(page), "lines[30000]");
  assert.ok((await lit(page)).length > 1);
  assert.match(await page.textContent("#tree"), /lines with states \d+ to \d+; not expanded/);
});

test("the colours of a Vortex mode are shown as swatches", async t => {
  const page = await open(t, dump("vortex/cli-blend.vtxmode"));
  const colours = await page.$$eval(".swatch", patches => patches.map(patch => getComputedStyle(patch, "::before").backgroundColor));
  assert.deepEqual(colours, ["rgb(0, 255, 255)", "rgb(255, 255, 0)", "rgb(255, 0, 255)"]);
});
