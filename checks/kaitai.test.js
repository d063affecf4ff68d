// Compiles each export with the real Kaitai compiler, parses real dumps with the result, and
// compares every value and offset with those of `savespec explain`.
// The same is done for the gallery, and for the declarations in runtime/tests/format/kaitai.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import test from "node:test";
import yaml from "js-yaml";
import { dump, root, savespec } from "./savespec.js";

const require = createRequire(import.meta.url);
const compiler = require("kaitai-struct-compiler");
const { KaitaiStream } = require("kaitai-struct");

const DUMPS = {
  nethack: ["nh4-line-kinds", "fiq-line-kinds", "nh4-bones", "nh4-compressed-name", "nh4-done-quit", "fiq-no-scores"].map(name => `nethack/${name}.nhgame`),
  agb: ["eeprom512-filled", "eeprom512-long-meta", "eeprom8k-nearly-full", "sram32k-filled"].map(name => `agb/${name}.sav`),
  agb_flash: ["agb/flash64k-filled.sav"],
  agb_file: ["sram32k-rtc", "flash128k-mgba-rtc", "eeprom512-padded-8k-junk"].map(name => `agb/${name}.sav`),
  proffie: ["small-ini-newest/presets.ini", "junk-outside-payload/presets.ini", "gesture/gesture.ini"].map(name => `proffie/${name}`),
  vortex: ["small-uncompressed", "mixed-led-counts", "factory-duo-1.1", "random-orbit", "bad-stale-tail"].map(name => `vortex/${name}.vortex`),
  vortex_mode: ["sparse-two-leds", "eighth-argument", "largest-mode-duo", "layout-01-multi", "layout-06-same", "layout-15-multi-sparse-same"].map(name => `vortex/${name}.vtxmode`),
  vortex_duo: ["vortex/duo-1.5-random.bin", "vortex/duo-1.5-factory.bin"],
  vortex_old_duo: ["vortex/duo-1.2-random.bin"],
  vortex_first_duo: ["vortex/duo-1.1-factory.bin", "vortex/duo-1.1-spills.bin"],
  vortex_flash: ["vortex/gloves-1.5-random.bin", "vortex/orbit-1.5-factory.bin"],
};

// What no file says about itself, for the descriptions that have parameters.
const PARAMETERS = {
  "agb/sram32k-rtc.sav": [32768, 128, 0, 1],
  "agb/flash128k-mgba-rtc.sav": [131072, 4096, 0, 1],
  "agb/eeprom512-padded-8k-junk.sav": [512, 128, 0, 0],
  "vortex/gloves-1.5-random.bin": [512],
  "vortex/orbit-1.5-factory.bin": [1024],
};

// The formats of the gallery that have no export, with the field and the cause.
const REFUSED = {
  elf: "header.bits32.bits32.sections.name_offset: only offsets that count from a struct are exported, not a `table`",
  gzip: "members: Kaitai cannot tell where an item ends; give each a length",
  midi: "tracks.events: Kaitai carries nothing from item to item, as `carry` does",
  pokemon3: "game.sections: Kaitai carries nothing from item to item, as `carry` does",
  ps1: "saves: Kaitai cannot join linked blocks, as `Chains` does",
  ubootenv: "Kaitai cannot try a variant and undo it, as `try_each` does",
  zip: "body: Kaitai cannot search from the end",
};

async function parser(ksy) {
  const [source] = Object.values(await compiler.compile("javascript", yaml.load(ksy), null, true));
  const exports = {};
  new Function("exports", "require", "module", source)(exports, require, { exports });
  return Object.values(exports)[0];
}

/** Every field that Kaitai read, as its name, its bytes in the file and its value. */
function* fields(object, base, bases = new Map()) {
  bases.set(object._io, base);
  for (const [name, place] of Object.entries(object._debug)) {
    if (name.startsWith("_")) continue;
    const items = place.arr ? place.arr.map((at, index) => [at, object[name][index]]) : [[place, object[name]]];
    for (const [{ start, end }, value] of items) {
      const isInflated = `_raw_${name}` in object && (!value._debug || `_raw__raw_${name}` in object);
      yield { name, start: base + start, end: base + end, value, isInflated };
      if (value?._debug && !isInflated) yield* fields(value, value._io === object._io ? base : base + start, bases);
    }
  }
  // An instance is read when it is first used. A target lies in the stream of its holder.
  const instances = Object.getOwnPropertyNames(Object.getPrototypeOf(object));
  for (const target of instances.filter(name => /^at[A-Z]/.test(name)).map(name => object[name])) {
    if (target) yield* fields(target, bases.get(target._io), bases);
  }
  if (instances.includes("content") && ![0, 0xff].some(blank => object.bytes.every(byte => byte === blank))) {
    const value = object.content;
    yield { name: "content", start: base, end: base + object.bytes.length, value };
    if (value._debug) yield* fields(value, base, bases);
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
    for (const [file, parameters = []] of dumps.map(name => [dump(name), PARAMETERS[name]])) {
      const parsed = new Parser(new KaitaiStream(new Uint8Array(readFileSync(file))), null, null, ...parameters);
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

/** The cases that a Cargo command prints, each as a line of JSON. */
function casesOf(command, ...args) {
  const env = { ...process.env, SAVESPEC_PRINT_KAITAI_CASES: "1" };
  const output = execFileSync("cargo", [command, "--locked", "--quiet", ...args], { cwd: root, env, encoding: "utf8", maxBuffer: 1 << 29 });
  return output.match(/\{"name":.*/g).map(line => JSON.parse(line));
}

const bytesOf = span => [Math.floor(span.bit_offset / 8), Math.ceil((span.bit_offset + span.bit_len) / 8)];

/** Whether Kaitai's `field`, which touches the bytes of our `span`, has the same place and value. */
function matches(span, field) {
  const [start, end] = bytesOf(span);
  const { value } = field;
  if (span.bit_offset % 8 || span.bit_len % 8) {
    const leaf = span.path.split(".").at(-1).replaceAll("_", "");
    const isNamesake = field.name.toLowerCase().replace(/bits$/, "") === leaf;
    // Kaitai's bits have no sign.
    const unsigned = span.value < 0 ? span.value + 2 ** span.bit_len : span.value;
    return isNamesake && agrees(unsigned, field);
  }
  // Text in a slot has the end mark and the filler among its bytes in Kaitai.
  const isText = typeof value === "string";
  if (field.start !== start || (isText ? field.end < end : field.end !== end)) return false;
  if (isText && value === span.value) return true;
  // A number in a notation is a type whose instance has the value.
  if (typeof span.value === "number" && value?._debug) return value.value === span.value;
  // Kaitai has only the number of a character, or of a variant that stands for all others.
  if (typeof value === "number" && span.value === "other") return true;
  if (typeof value === "number" && typeof span.value === "string" && [...span.value].length === 1 && span.value.codePointAt(0) === value) return true;
  return value !== undefined && agrees(span.value, field);
}

/** Asserts that Kaitai read each of `spans` into one of `all`, and gives their number. */
function compare(spans, all, names) {
  let count = 0;
  // What no target claims, and what a value leaves of its slot, is no field of its own in Kaitai.
  for (const span of spans.filter(span => span.bit_len > 0 && !/(\.gap|_end|_filler)$/.test(span.path))) {
    const [start, end] = bytesOf(span);
    const near = all.filter(field => field.start <= end && field.end >= start);
    if (span.encoding === "zlib") {
      const { value } = near.find(field => field.isInflated && field.start === start && field.end === end);
      count += compare(span.children, value._debug ? [...fields(value, 0)] : [{ name: "", start: 0, end: value.length, value }], names);
      continue;
    }
    assert.ok(near.some(field => matches(span, { ...field, names })), `${span.path} = ${JSON.stringify(span.value)} at bit ${span.bit_offset}`);
    count += 1;
  }
  return count;
}

const gallery = casesOf("run", "--example", "kaitai");
const declarations = casesOf("test", "--test", "format", "kaitai::", "--", "--nocapture");

test("the gallery's formats without an export are those that are known", () => {
  const refused = gallery.filter(({ refusal }) => refusal);
  assert.deepEqual(Object.fromEntries(refused.map(({ name, refusal }) => [name, refusal])), REFUSED);
});

for (const { name, ksy, samples } of [...gallery, ...declarations].filter(({ ksy }) => ksy)) {
  test(`Kaitai reads ${name} as we do`, async context => {
    const Parser = await parser(ksy);
    const names = Object.values(Parser).filter(Object.isFrozen);
    let count = 0;
    for (const { hex, explanation } of samples) {
      const parsed = new Parser(new KaitaiStream(new Uint8Array(Buffer.from(hex, "hex"))));
      parsed._read();
      count += compare(JSON.parse(explanation).spans, [...fields(parsed, 0)], names);
    }
    assert.ok(count > 0);
    context.diagnostic(`${count} values in ${samples.length} samples`);
  });
}
