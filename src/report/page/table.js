// A table that searches, sorts and pages its rows, so that only one page of them is ever built.

const PAGE_ROWS = 15;
const collator = new Intl.Collator("en", { numeric: true });

const vertexColumn = (title, key) => ({
  title,
  compare: (a, b) => collator.compare(vertices[a[key]].name, vertices[b[key]].name),
  cell: (row) => vertices[row[key]].name,
});

const amountColumn = (title, key, absent = "–") => ({
  title,
  isNumber: true,
  compare: (a, b) => (a[key] ?? data.amounts.length) - (b[key] ?? data.amounts.length),
  cell: (row) => amountNode(row[key], absent),
});

class Table {
  // `filters` maps the text of each choice to a test on a row's number.
  constructor(section, { noun, rows, columns, sortBy, filters, onPick }) {
    Object.assign(this, { section, rows, columns, filters, onPick });
    const refresh = () => this.refresh();
    const label = `Search ${noun} by vertex`;
    this.search = html("input", { type: "search", placeholder: "Search by vertex", "aria-label": label, input: refresh });
    this.filter = html("select", { "aria-label": `Which ${noun}`, change: refresh },
      Object.keys(filters).map((name) => html("option", {}, name)));
    this.filter.hidden = this.filter.length === 1;
    this.headers = columns.map((column) =>
      html("th", { scope: "col", class: column.isNumber ? "number" : "" },
        html("button", { click: () => this.sort(column) }, column.title)));
    this.body = html("tbody");
    this.range = html("span", { class: "muted", role: "status" });
    this.back = html("button", { "aria-label": "Previous page", click: () => this.turnTo(this.page - 1) }, "‹");
    this.forward = html("button", { "aria-label": "Next page", click: () => this.turnTo(this.page + 1) }, "›");
    section.append(
      html("div", { class: "toolbar" }, this.search, this.filter),
      html("div", { class: "scroller" }, html("table", {}, html("thead", {}, html("tr", {}, this.headers)), this.body)),
      html("div", { class: "toolbar" }, this.range, html("span", { class: "group last" }, this.back, this.forward)),
    );
    this.sort(columns.find((column) => column.title === sortBy));
  }

  sort(column) {
    this.sign = column === this.sortedBy ? -this.sign : column.isNumber ? -1 : 1;
    this.sortedBy = column;
    this.order = [...this.rows.keys()].sort((a, b) => this.sign * column.compare(this.rows[a], this.rows[b]));
    for (const header of this.headers) header.removeAttribute("aria-sort");
    this.headers[this.columns.indexOf(column)].setAttribute("aria-sort", this.sign > 0 ? "ascending" : "descending");
    this.refresh();
  }

  // A row matches if each word is in one of its ends. A name in quotes must match in full.
  refresh() {
    const text = searchable(this.search.value.trim());
    const whole = /^"(.*)"$/.exec(text)?.[1];
    const words = text.split(/\s+/);
    const wanted = this.filters[this.filter.value];
    this.found = this.order.filter((row) => {
      const ends = [searchNames[this.rows[row].u], searchNames[this.rows[row].v]];
      const matches = words.every((word) => ends.some((name) => name.includes(word)));
      return wanted(row) && (matches || ends.includes(whole));
    });
    this.turnTo(0);
  }

  turnTo(page) {
    this.page = page;
    const [start, total] = [page * PAGE_ROWS, this.found.length];
    this.shown = this.found.slice(start, start + PAGE_ROWS);
    refill(this.body, this.shown.map((row) => this.line(row)));
    this.range.textContent = total ? `${count(start + 1)}–${count(start + this.shown.length)} of ${count(total)}` : "No rows";
    this.back.disabled = page === 0;
    this.forward.disabled = start + PAGE_ROWS >= total;
    this.mark(this.current);
  }

  line(row) {
    const cells = this.columns.map((column, i) => {
      const content = column.cell(this.rows[row]);
      return html("td", { class: column.isNumber ? "number" : "" }, i ? content : html("button", {}, content));
    });
    return html("tr", { click: () => this.onPick(row) }, cells);
  }

  mark(row) {
    this.current = row;
    this.shown.forEach((shown, i) => (this.body.rows[i].ariaCurrent = shown === row ? "true" : null));
  }

  visit() {
    this.section.scrollIntoView({ block: "nearest" });
    (this.body.querySelector("[aria-current] button") ?? this.search).focus({ preventScroll: true });
  }
}
