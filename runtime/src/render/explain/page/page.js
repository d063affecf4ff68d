"use strict";
const [parts, head] = JSON.parse(document.getElementById("data").textContent);
const ROW = 22, COLUMNS = 16;
const $ = id => document.getElementById(id);
const hex = (number, digits) => number.toString(16).padStart(digits, "0");
const decode = base64 => Uint8Array.from(atob(base64), c => c.charCodeAt(0));

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** The index of the last item whose key is at most `value`, or 0. */
function search(items, value, key) {
  let low = 0, high = items.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= value) low = middle; else high = middle;
  }
  return low;
}

/** Bytes that fields refer to: the file, of which parts may be left out, or a decoded payload. */
class Layer {
  constructor(name, chunks, owner) {
    Object.assign(this, { name, owner });
    this.chunks = chunks.map(([start, text]) => ({ start, bytes: decode(text) }));
    this.rows = [];
    for (const { start, bytes } of this.chunks) {
      const last = this.rows.at(-1) ?? -COLUMNS, first = start - start % COLUMNS;
      if (first > last + COLUMNS) this.rows.push(first - 0.5);
      for (let row = Math.max(first, last + COLUMNS); row < start + bytes.length; row += COLUMNS) this.rows.push(row);
    }
  }

  byte(offset) {
    const chunk = this.chunks[search(this.chunks, offset, chunk => chunk.start)];
    return chunk?.bytes[offset - chunk.start];
  }
}

/** A string is given by its index, unless there were too many. */
const string = id => typeof id === "string" ? id : head.strings[id];

/** A field. Its children are made when they are first needed. */
class Field {
  constructor(raw, parent, layer, index) {
    [this.name, this.value, this.meaning, this.doc, this.status] = raw.slice(0, 5).map(string);
    this.isTarget = this.name[0] === ".";
    if (this.isTarget) this.name = this.name.slice(1);
    [this.bit, this.bits, this.lowFirst, this.rawFields = [], this.rawDecoded] = raw.slice(5);
    Object.assign(this, { parent, layer, open: false, depth: parent ? parent.depth + 1 : -1 });
    this.hue = ((parent?.hue ?? 0) + index + 1) % 5;
  }

  get start() { return Math.floor(this.bit / 8); }
  get end() { return Math.ceil((this.bit + this.bits) / 8); }
  get isGroup() { return this.rawFields.length > 0; }
  get opens() { return this.isGroup || !!this.rawDecoded; }
  get isLayer() { return this.layer.root === this; }

  get children() {
    if (!this.made && this.rawDecoded) {
      const [encoding, bytes, raw] = this.rawDecoded;
      const layer = new Layer(head.strings[encoding], [[0, bytes]], this);
      this.made = [layer.root = new Field(raw, this, layer, 0)];
    }
    return this.made ??= this.rawFields.map((raw, index) => new Field(raw, this, this.layer, index));
  }

  get path() {
    const above = this.isTarget ? "" : this.parent?.path ?? "";
    return above + (above && this.name && this.name[0] !== "[" ? "." : "") + this.name;
  }

  /** The leaf that holds the first bit of a byte of this field's layer. */
  at(offset) {
    return this.isGroup ? this.children[search(this.children, offset * 8, child => child.bit)].at(offset) : this;
  }

  /** The deepest field on a path, and what is left of the path. */
  find(path) {
    const leads = target => path.startsWith(target.name) && /^($|[.[])/.test(path.slice(target.name.length));
    const [target] = this.parent || !head.hasTargets ? [] : this.targets().filter(leads).sort((a, b) => b.name.length - a.name.length);
    if (target) return target.find(path.slice(target.name.length).replace(/^\./, ""));
    for (const child of path ? this.children : []) {
      const rest = path.slice(child.name.length);
      if (path.startsWith(child.name) && (!child.name || /^($|[.[])/.test(rest))) return child.find(rest.replace(/^\./, ""));
    }
    return [this, path];
  }

  targets() {
    return this.foundTargets ??= this.children.flatMap(child => child.isTarget ? [child, ...child.targets()] : child.targets());
  }

  get isFaulty() { return this.status === "fault" || (!this.isLayer && this.parent.isFaulty); }
}

/** Puts the parts below one root, and those with the same parent below one group. */
function assemble() {
  const [blank, read] = ["", "read"].map(text => head.strings.push(text) - 1);
  const group = (name, bit) => [name, blank, blank, blank, read, bit, 0, 0, []];
  const root = group(blank, 0);
  for (const [parent, raw] of parts) {
    let holder = root;
    if (head.strings[parent]) {
      if (root[8].at(-1)?.[0] !== parent) root[8].push(group(parent, raw[5]));
      holder = root[8].at(-1);
    }
    holder[8].push(...(!string(raw[0]) && raw[8]?.length ? raw[8] : [raw]));
    for (const grown of [root, holder]) grown[6] = raw[5] + raw[6] - grown[5];
  }
  const layer = new Layer("file", head.chunks, null);
  return layer.root = new Field(root, null, layer, 0);
}

/** A list of which only the rows in view exist. */
class Scroller {
  constructor(box, makeRow) {
    Object.assign(this, { box, makeRow, count: 0, sheet: box.appendChild(element("div")) });
    box.addEventListener("scroll", () => this.draw());
    addEventListener("resize", () => this.draw());
  }

  draw() {
    this.sheet.style.height = this.count * ROW + "px";
    const first = Math.floor(this.box.scrollTop / ROW), rows = [];
    for (let index = first; index < Math.min(this.count, first + this.page + 2); index++) {
      const row = this.makeRow(index);
      row.style.top = index * ROW + "px";
      rows.push(row);
    }
    this.sheet.replaceChildren(...rows);
  }

  get page() { return Math.floor(this.box.clientHeight / ROW); }

  show(count, index) {
    this.count = count;
    this.sheet.style.height = count * ROW + "px";
    const top = index * ROW - this.box.scrollTop;
    if (top < 0 || top + ROW > this.box.clientHeight) this.box.scrollTop = (index - Math.floor(this.page / 3)) * ROW;
    this.draw();
  }
}

const root = assemble();
let selected = root, cursor = 0, visible = [], nextFinding = 0;

const bytesView = new Scroller($("hex"), index => {
  const { layer } = selected, start = layer.rows[index];
  if (!Number.isInteger(start)) return element("div", "faint", "⋯ bytes that this page leaves out");
  const cells = [], characters = [];
  for (let offset = start; offset < start + COLUMNS; offset++) {
    const byte = layer.byte(offset);
    const pair = [element("span", "byte"), element("span", "char")];
    if (byte !== undefined) {
      const leaf = layer.root.at(offset), lit = selected !== root && offset >= selected.start && offset < selected.end;
      pair[0].append(hex(byte, 2));
      pair[1].append(byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·");
      for (const cell of pair) {
        cell.dataset.offset = offset;
        cell.classList.add(leaf.status === "unread" ? "unread" : leaf.isFaulty ? "fault" : "hue" + leaf.hue);
        cell.classList.toggle("lit", lit);
        cell.classList.toggle("cursor", offset === cursor && document.activeElement === $("hex"));
      }
    }
    cells.push(pair[0]);
    characters.push(pair[1]);
  }
  return element("div", "", element("span", "offset faint", hex(start, 8)), ...cells, element("span", "gap"), ...characters);
});

const treeView = new Scroller($("tree"), index => {
  const field = visible[index], tone = field.status === "read" ? (field.isGroup ? "" : "hue" + field.hue) : field.status;
  const row = element("div", field.isGroup ? "node group" : "node",
    element("span", "twist", field.opens ? (field.open ? "▾" : "▸") : ""),
    element("span", "name " + tone, field.isLayer ? "↳ " + field.layer.name : field.name),
    field.value ? "  " + field.value : "",
    element("span", field.status === "fault" ? "fault" : "faint", field.meaning ? "  " + field.meaning : ""));
  row.style.paddingLeft = 8 + 16 * field.depth + "px";
  Object.assign(row, { id: "row" + index, role: "treeitem", ariaLevel: field.depth + 1, ariaSelected: field === selected });
  if (field.opens) row.ariaExpanded = field.open;
  Object.assign(row.dataset, { index, path: field.path });
  return row;
});

function describe(field) {
  const { layer, start, end } = field;
  const inBits = field.bit % 8 || field.bits % 8;
  const size = inBits ? `${field.bits} bit${field.bits === 1 ? "" : "s"}` : `${end - start} byte${end - start === 1 ? "" : "s"}`;
  let picture = "";
  for (let bit = start * 8; inBits && !field.isGroup && bit < Math.min(end, start + 10) * 8; bit++) {
    const own = field.lowFirst ? bit ^ 7 : bit;
    picture += (bit % 8 ? "" : " ") + (own >= field.bit && own < field.bit + field.bits ? layer.byte(Math.floor(bit / 8)) >> (7 - bit % 8) & 1 : "·");
  }
  $("detail").replaceChildren(
    element("p", "", element("code", "strong", field.path), element("code", "", field.value ? " = " + field.value : ""),
      element("span", "faint", ` — ${size} at offset ${start} (0x${hex(start, 1)})${layer.owner ? ` after ${layer.name} decoding` : ""}`),
      element("code", "", picture)),
    element("p", field.status === "fault" ? "fault" : "", field.meaning),
    element("p", "faint", field.doc));
}

function showLayers() {
  const buttons = [];
  const add = (label, target, current) => {
    const button = element("button", "", label);
    if (current) button.ariaCurrent = "true";
    button.onclick = () => { select(target); $("hex").focus(); };
    return button;
  };
  for (let field = selected; field; field = field.layer.owner) buttons.unshift(add(field.layer.name, field, field === selected));
  if (selected.rawDecoded) buttons.push(add("decode " + selected.children[0].layer.name + " ›", selected.children[0]));
  $("layers").replaceChildren(...buttons);
}

function select(field, offset = field.start) {
  [selected, cursor] = [field, offset];
  for (let above = field.parent; above; above = above.parent) above.open = true;
  visible = [];
  const list = group => group.children.forEach(child => { visible.push(child); if (child.open) list(child); });
  list(root);
  const index = visible.indexOf(field);
  treeView.show(visible.length, Math.max(index, 0));
  $("tree").setAttribute("aria-activedescendant", "row" + index);
  bytesView.show(field.layer.rows.length, search(field.layer.rows, offset, row => row));
  showLayers();
  describe(field);
}

function selectByte(layer, offset) {
  if (layer.byte(offset) !== undefined) select(layer.root.at(offset), offset);
  return layer.byte(offset) !== undefined;
}

function jumpTo(finding) {
  const [field, rest] = root.find(finding.field);
  if (field === root || (rest && !field.depth)) select(root.at(finding.offset), finding.offset);
  else select(field);
}

/** Opens the first levels, for as long as the tree stays short. */
function unfold() {
  let level = root.children, rows = level.length;
  while (level.length) {
    level = level.filter(field => field.isGroup && (rows + field.rawFields.length <= 40 || !field.depth) && (rows += field.rawFields.length))
      .flatMap(field => { field.open = true; return field.children; });
  }
}

$("hex").onclick = event => event.target.dataset.offset && selectByte(selected.layer, +event.target.dataset.offset);
$("hex").onkeydown = event => {
  const page = bytesView.page * COLUMNS;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -COLUMNS, ArrowDown: COLUMNS, PageUp: -page, PageDown: page }[event.key];
  if (!step) return;
  event.preventDefault();
  selectByte(selected.layer, cursor + step);
};
$("tree").onclick = event => {
  const field = visible[event.target.closest(".node")?.dataset.index];
  if (!field) return;
  field.open = field.opens && (field === selected || event.target.className === "twist" ? !field.open : true);
  select(field);
};
$("tree").onkeydown = event => {
  const index = visible.indexOf(selected), { page } = treeView;
  const goal = { ArrowUp: index - 1, ArrowDown: index + 1, PageUp: index - page, PageDown: index + page, Home: 0, End: Infinity }[event.key];
  let field = selected;
  if (goal !== undefined) field = visible[Math.max(0, Math.min(goal, visible.length - 1))] ?? root;
  else if (event.key === "ArrowRight") field.open ? field = field.children[0] : field.open = field.opens;
  else if (event.key === "ArrowLeft") field.open || field.depth < 1 ? field.open = false : field = field.parent;
  else if (event.key === "Enter" || event.key === " ") field.open = field.opens && !field.open;
  else return;
  event.preventDefault();
  select(field);
};
$("go").onsubmit = event => {
  event.preventDefault();
  const wanted = $("target").value.trim(), [field, rest] = root.find(wanted);
  const found = /^(0x[0-9a-f]+|\d+)$/i.test(wanted) ? selectByte(root.layer, +wanted) : field !== root && !rest && (select(field), true);
  $("target").ariaInvalid = !found;
  if (found) $("tree").focus();
};
onkeydown = event => {
  if (event.target === $("target") || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "/") { event.preventDefault(); $("target").select(); $("target").focus(); }
  if (event.key === "n" && head.findings.length) jumpTo(head.findings[nextFinding++ % head.findings.length]);
};
$("theme").onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};
$("summary").ontoggle = () => select(selected, cursor);

document.title = $("title").textContent = head.title;
$("headline").textContent = head.headline;
for (const finding of head.findings) {
  const place = ` at offset ${finding.offset}${finding.field && ", " + finding.field}: `;
  const button = element("button", "", element("span", finding.severity, finding.severity), element("span", "faint", place), finding.message);
  button.onclick = () => jumpTo(finding);
  $("findings").append(element("li", "", button));
}
const pieces = cell => cell.map(([tone, text, colour]) => {
  const piece = element("span", tone, text);
  if (colour) piece.style.setProperty("--colour", colour);
  return piece;
});
for (const { title, rows } of head.tables) {
  const widest = Math.max(...rows.map(row => row.length));
  const lines = rows.map(row => element("tr", "", ...row.map((cell, column) =>
    Object.assign(element("td", "", ...pieces(cell)), { colSpan: column === row.length - 1 ? widest - column : 1 }))));
  $("tables").append(element("div", "", element("h2", "", ...pieces(title)), element("table", "", ...lines)));
  Object.assign($("summary"), { hidden: false, open: innerHeight >= 800 });
}

unfold();
const firstError = head.findings.find(finding => finding.severity === "error");
if (head.path) select(root.find(head.path)[0]);
else if (head.offset !== null) select(root.at(head.offset), head.offset);
else if (firstError) jumpTo(firstError);
else select(root.children[0] ?? root);
$("tree").focus({ focusVisible: false });
