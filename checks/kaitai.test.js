// Compiles each export with the real Kaitai compiler, parses real dumps with the result, and
// compares every value and offset with those of `savespec explain`.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import test from "node:test";
import yaml from "js-yaml";
import { dump, savespec } from "./savespec.js";

const require = createRequire(import.meta.url);
const compiler = require("kaitai-struct-compiler");
const { KaitaiStream } = require("kaitai-struct");

const DUMPS = {
  nethack: ["nh4-line-kinds", "fiq-line-kinds", "nh4-bones", "nh4-compressed-name", "nh4-done-quit", "fiq-no-scores"].map(name => `nethack/${name}.nhgame`),
  agb: ["eeprom512-filled", "eeprom512-long-meta", "eeprom8k-nearly-full", "sram32k-filled"].map(name => `agb/${name}.sav`),
  agb_flash: ["agb/flash64k-filled.sav"],
  proffie: ["small-ini-newest/presets.ini", "junk-outside-payload/presets.ini", "gesture/gesture.ini"].map(name => `proffie/${name}`),
  vortex: ["small-uncompressed", "mixed-led-counts", "factory-duo-1.1", "random-orbit", "bad-stale-tail"].map(name => `vortex/${name}.vortex`),
  vortex_mode: ["sparse-two-leds", "eighth-argument", "largest-mode-duo", "layout-01-multi", "layout-06-same", "layout-15-multi-sparse-same"].map(name => `vortex/${name}.vtxmode`),
};

async function parser(ksy) {
  const [source] = Object.values(await compiler.compile("javascript", yaml.load(ksy), null, true));
  const exports = {};
  new Function("exports", "require", "module", source)(exports, require, { exports });
  return Object.values(exports)[0];
}

/** Every field that Kaitai read, as its name, its bytes in the file and its value. */
function* fields(object, base) {
  for (const [name, place] of Object.entries(object._debug)) {
    if (name.startsWith("_")) continue;
    const items = place.arr ? place.arr.map((at, index) => [at, object[name][index]]) : [[place, object[name]]];
    for (const [{ start, end }, value] of items) {
      yield { name, start: base + start, end: base + end, value };
      if (value?._debug) yield* fields(value, value._io === object._io ? base : base + start);
    }
  }
}

function agrees(ours, theirs) {
  const { value } = theirs;
  if (value?._debug && "text" in value) return typeof ours === "string" && isNaN(ours) || value.value === Number(ours);
  if (value?._debug) return typeof ours === "string" && ours.replaceAll("_", "") === theirs.name.toLowerCase();
  if (typeof value === "boolean") return Number(value) === Number(ours);
  if (typeof value === "number") return value === Number(ours) || theirs.names.some(names => names[value]?.toLowerCase() === ours);
  const bytes = Buffer.from(value, "latin1");
  return [bytes.toString("hex"), bytes.toString(), bytes.toString().trimStart()].includes(ours?.hex ?? ours);
}

test("every description has dumps to be checked on", () => {
  const names = savespec("spec", "list").trim().split("\n").slice(1).flatMap(row => row.split(/ {2,}/).at(-1).split(", "));
  assert.deepEqual(names.sort(), Object.keys(DUMPS).sort());
});

for (const [name, dumps] of Object.entries(DUMPS)) {
  test(`Kaitai reads ${name} as we do`, async () => {
    const Parser = await parser(savespec("spec", "kaitai", name));
    const names = Object.values(Parser).filter(Object.isFrozen);
    for (const file of dumps.map(dump)) {
      const parsed = new Parser(new KaitaiStream(new Uint8Array(readFileSync(file))));
      parsed._read();
      const all = [...fields(parsed, 0)].map(field => ({ ...field, names }));
      const { spans } = JSON.parse(savespec("explain", file, "--json"));
      assert.ok(spans.length > 5);
      // Lines of text and blocks that were never written are spans of ours that no declaration has.
      for (const span of spans.filter(span => span.bit_len > 0 && !/^(payload|blocks)\[[\d.]+\]$/.test(span.path))) {
        const [start, end] = [Math.floor(span.bit_offset / 8), Math.ceil((span.bit_offset + span.bit_len) / 8)];
        // Kaitai tells only the bytes of a field of bits, so that is matched by its name.
        const leaf = span.path.split(".").at(-1).replaceAll("_", "");
        const there = all.filter(field => span.low_bit_first
          ? field.name.toLowerCase() === leaf && field.start <= end && field.end > start
          : field.start === start && field.end === end);
        assert.ok(there.some(field => agrees(span.value, field)), `${file}: ${span.path} = ${span.value} at ${start}..${end}`);
      }
    }
  });
}
