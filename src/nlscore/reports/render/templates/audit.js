const search = document.getElementById("search");
const findings = [...document.querySelectorAll("details")].map((element) => ({
  element,
  text: `${element.parentElement.querySelector("h3").textContent} ${element.textContent}`.toLowerCase(),
}));

function filter() {
  const wanted = search.value.toLowerCase();
  for (const { element, text } of findings) element.hidden = !text.includes(wanted);
  for (const group of document.querySelectorAll("article, section")) {
    group.hidden = !group.querySelector("details:not([hidden])");
  }
  const shown = findings.filter(({ element }) => !element.hidden).length;
  document.getElementById("status").value = `${shown} of ${findings.length}`;
}

if (search) {
  document.getElementById("filters").hidden = false;
  search.addEventListener("input", filter);
  filter();
}
addEventListener("beforeprint", () => findings.forEach(({ element }) => (element.open = true)));
