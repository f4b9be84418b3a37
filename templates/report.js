"use strict";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Numbers sort by their unrounded value, with missing ones last either way; PC2 comes before PC10.
function addSorting(headers, body) {
  const rows = [...body.rows];
  const collator = new Intl.Collator("en", { numeric: true });
  headers.forEach((header, column) => {
    const button = element("button", { type: "button", title: "Sort" }, header.textContent);
    header.replaceChildren(button);
    button.addEventListener("click", () => {
      const sign = header.ariaSort === "ascending" ? -1 : 1;
      headers.forEach(other => other.removeAttribute("aria-sort"));
      header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const keyed = rows.map(row => ({ row, text: row.cells[column].textContent, value: Number(row.cells[column].dataset.value) }));
      keyed.sort(header.classList.contains("number")
        ? (a, b) => isNaN(a.value) - isNaN(b.value) || sign * (a.value - b.value) || 0
        : (a, b) => sign * collator.compare(a.text, b.text));
      body.replaceChildren();
      keyed.forEach(item => body.append(item.row));
    });
  });
}

function filtersFor(headers, body) {
  const rows = [...body.rows];
  const names = rows.map(row => [...row.querySelectorAll("td:not(.number)")].map(cell => cell.textContent).join(" ").toLowerCase());
  const search = element("input", { type: "search", placeholder: "Filter by name", ariaLabel: "Filter by name" });
  const marked = element("input", { type: "checkbox" });
  const count = element("output", {});
  const menus = headers.flatMap((header, column) => {
    const values = header.classList.contains("choice") ? [...new Set(rows.map(row => row.cells[column].textContent))] : [];
    const options = [`${header.textContent}: all`, ...values].map(text => new Option(text));
    return values.length < 2 ? [] : [{ column, values, select: element("select", { ariaLabel: header.textContent }, ...options) }];
  });
  const filters = element("div", { className: "filters" }, search, ...menus.map(menu => menu.select));
  if (body.querySelector(".marked"))
    filters.append(element("label", {}, marked, "Bold rows only"));
  filters.append(count);

  function apply() {
    const words = search.value.toLowerCase().split(/\s+/);
    const wanted = menus.map(menu => [menu.column, menu.values[menu.select.selectedIndex - 1]]);
    rows.forEach((row, i) => {
      row.hidden = !words.every(word => names[i].includes(word))
        || (marked.checked && !row.classList.contains("marked"))
        || wanted.some(([column, value]) => value !== undefined && row.cells[column].textContent !== value);
    });
    count.value = `${rows.filter(row => !row.hidden).length.toLocaleString("en")} of ${rows.length.toLocaleString("en")} rows`;
  }

  filters.addEventListener("input", apply);
  apply();
  return filters;
}

for (const figure of document.querySelectorAll("figure.interactive")) {
  const headers = [...figure.querySelectorAll("th")];
  const body = figure.querySelector("tbody");
  figure.querySelector(".scroll").before(filtersFor(headers, body));
  addSorting(headers, body);
}

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(details => details.open = true));
