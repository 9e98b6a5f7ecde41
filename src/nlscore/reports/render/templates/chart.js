"use strict";

// The page is complete without this script, which only filters its rows and shows one character's details.
const byId = (id) => document.getElementById(id);
const facts = (cell) => cell.title.split("\n"); // its code points, its name and its key
const sides = [...byId("sides").children].map((side) => side.textContent);
const lines = [...document.querySelectorAll(".sheet .line")].map((line) => ({
  line,
  cells: [...line.querySelectorAll("button")],
}));

// The cell of each text on each side.
const twins = new Map();
for (const { line } of lines) {
  [...line.children].forEach((row, side) => {
    for (const cell of row.querySelectorAll("button")) {
      const [codes] = facts(cell);
      if (!twins.has(codes)) twins.set(codes, []);
      twins.get(codes)[side] = cell;
    }
  });
}

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

let current = [];

function describe({ target }) {
  const cell = target.closest(".row button");
  if (!cell) return;
  const [codes, name] = facts(cell);
  current.forEach((twin) => twin.removeAttribute("aria-current"));
  current = twins.get(codes);
  current.forEach((twin) => twin.setAttribute("aria-current", "true"));

  const detail = byId("detail");
  const change = cell.className && document.querySelector(`[data-change=${cell.className}]`).textContent;
  detail.querySelector("bdi").textContent = cell.firstChild.textContent;
  detail.querySelector("b").textContent = name;
  detail.querySelector("p").textContent = `${codes} ${change}`.trim();
  const keys = current.flatMap((twin, side) => [element("dt", sides[side]), element("dd", facts(twin)[2])]);
  detail.querySelector("dl").replaceChildren(...keys);
  detail.hidden = false;
}

// One character finds itself, and anything longer is also looked for in the names and code points.
function matches(cell, wanted) {
  const [codes, name] = facts(cell);
  const text = String.fromCodePoint(...codes.split(" ").map((code) => parseInt(code.slice(2), 16)));
  return text === wanted || ([...wanted].length > 1 && `${codes} ${name}`.toUpperCase().includes(wanted.toUpperCase()));
}

function refresh() {
  const wanted = byId("search").value;
  const onlyMoved = byId("moved")?.checked;
  let shown = 0;
  for (const { line, cells } of lines) {
    const found = cells.filter((cell) => cell.toggleAttribute("data-found", wanted !== "" && matches(cell, wanted)));
    line.hidden = Boolean((wanted && !found.length) || (onlyMoved && !cells.some((cell) => cell.className)));
    shown += !line.hidden;
  }
  for (const part of document.querySelectorAll(".sheet, section")) {
    part.hidden = !part.querySelector(".line:not([hidden])");
  }
  byId("status").value = `${shown.toLocaleString("en")} of ${lines.length.toLocaleString("en")} rows`;
}

for (const event of ["mouseover", "focusin", "click"]) document.addEventListener(event, describe);
byId("filters").addEventListener("input", refresh);
byId("filters").hidden = false;
refresh();
