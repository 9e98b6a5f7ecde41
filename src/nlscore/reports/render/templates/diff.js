"use strict";

// The page is complete without this script, which only folds and filters its rows.
const filters = document.getElementById("filters");

function describe(body) {
  const [heading, ...rows] = body.rows;
  const words = (row) => [...row.cells].map((cell) => cell.textContent).join(" ");
  return {
    body,
    button: heading.querySelector("button"),
    cause: heading.cells[0].textContent.toLowerCase(),
    rows: rows.map((row) => ({ row, words: `${words(row)} ${row.title}`.toLowerCase() })),
    unfolded: Number(body.dataset.unfolded),
    open: false,
  };
}

function show(group, wanted, kinds) {
  const whole = group.cause.includes(wanted);
  let matches = 0;
  for (const { row, words } of group.rows) {
    const match = kinds.has(group.body.dataset.change) && (whole || words.includes(wanted));
    matches += match;
    row.hidden = !match || (!group.open && matches > group.unfolded);
  }
  group.body.hidden = matches === 0;
  group.button.disabled = matches <= group.unfolded;
  group.button.setAttribute("aria-expanded", group.open);
  return matches;
}

function start() {
  const search = document.getElementById("search");
  const groups = [...document.querySelectorAll("tbody")].map(describe);
  const held = groups.reduce((sum, group) => sum + group.rows.length, 0);

  function refresh() {
    const wanted = search.value.toLowerCase();
    const kinds = new Set([...filters.querySelectorAll(":checked")].map((box) => box.value));
    const matches = groups.reduce((sum, group) => sum + show(group, wanted, kinds), 0);
    document.getElementById("status").value = `${matches.toLocaleString("en")} of ${held.toLocaleString("en")}`;
  }

  for (const group of groups) {
    group.button.addEventListener("click", () => {
      group.open = !group.open;
      refresh();
    });
  }
  filters.addEventListener("input", refresh);
  filters.hidden = false;
  refresh();
}

if (filters) start();
