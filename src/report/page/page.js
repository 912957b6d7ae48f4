// Ties the map, the tables, the selection and the level stepper together.

document.documentElement.classList.add("live");

const OUTCOMES = { buys: "earning", "priced out": "unsold", "no path": "" };
let level = null;
let levelRows = new Set();
let selection = null;

const map = new NetworkMap(byId("map"));
listen(map, select);

const TERMS = { fixed_cost: "Fixed cost", min_price: "Lowest price", max_price: "Highest price" };
const [links, charges] = [false, true].map((wanted) => edges.filter((_, edge) => isCharge(edge) === wanted));
const termColumns = (rows) =>
  Object.keys(TERMS).filter((key) => rows.some((row) => key in row)).map((key) => amountColumn(TERMS[key], key));
const hasArrows = links.some((edge) => edge.arrow);
const ofKind = (kind) => (edge) => edges[edge].kind === kind;

const edgeTable = new Table(byId("edges"), {
  noun: "edges",
  rows: edges,
  columns: [
    vertexColumn("Between", "u"),
    ...(hasArrows ? [{ title: "Way", compare: (a, b) => !a.arrow - !b.arrow, cell: (edge) => (edge.arrow ? "→" : "↔") }] : []),
    vertexColumn("and", "v"),
    ...termColumns(links),
    amountColumn("Price", "price"),
    amountColumn("Buyers", "sales"),
    amountColumn("Revenue", "revenue"),
  ],
  sortBy: "Revenue",
  filters: {
    "All edges": (edge) => !isCharge(edge),
    Earning: ofKind("earning"),
    ...(links.some(({ kind }) => kind === "road")
      ? { "Priced at 0": ofKind("free"), "Free roads": ofKind("road") }
      : { Free: ofKind("free") }),
    "Nobody buys": ofKind("unsold"),
  },
  onPick: (edge) => show({ edge, table: edgeTable }),
});
byId("edges").parentNode.classList.toggle("with-terms", hasArrows || termColumns(links).length > 0);

const chargeTable = new Table(byId("charges"), {
  noun: "access charges",
  rows: edges,
  columns: [
    vertexColumn("At", "u"),
    ...termColumns(charges),
    amountColumn("Charge", "price"),
    amountColumn("In and out", "sales"),
    amountColumn("Revenue", "revenue"),
  ],
  sortBy: "Revenue",
  filters: { "All charges": isCharge },
  onPick: (edge) => show({ edge, table: chargeTable }),
});
byId("charges").hidden = !charges.length;

const stationOf = (vertex) => vertices[vertex].station ?? vertex;

const buyerTable = new Table(byId("buyers"), {
  noun: "buyers",
  rows: buyers,
  columns: [
    vertexColumn("From", "u"),
    vertexColumn("To", "v"),
    amountColumn("Count", "count"),
    amountColumn("Budget", "budget", "unlimited"),
    amountColumn("Cost", "cost"),
    {
      title: "Outcome",
      compare: (a, b) => collator.compare(a.outcome, b.outcome),
      cell: ({ outcome }) => [html("i", { class: `swatch ${OUTCOMES[outcome]}` }), outcome],
    },
    amountColumn("Revenue", "revenue"),
  ],
  sortBy: "Count",
  filters: {
    "All buyers": () => true,
    Buying: (row) => buyers[row].outcome === "buys",
    "Priced out": (row) => buyers[row].outcome === "priced out",
    "Without a path": (row) => buyers[row].outcome === "no path",
    ...(data.levels.length && { "On the level shown": (row) => !level || levelRows.has(row) }),
  },
  onPick: (buyer) => show({ buyer, table: buyerTable }),
});

function describe({ vertex, edge, buyer }) {
  if (buyer !== undefined) {
    const row = buyers[buyer];
    const path = route(row);
    const facts = {
      Outcome: row.outcome,
      Count: exactText(row.count),
      Budget: "budget" in row ? exactText(row.budget) : "unlimited",
      ...(row.cost !== null && { "Cheapest path": exactText(row.cost), "Its edges": count(path.filter((edge) => !isCharge(edge)).length) }),
      Revenue: exactText(row.revenue),
      "Buyer row": String(buyer),
    };
    return { title: `${vertices[row.u].name} → ${vertices[row.v].name}`, facts, path, ends: [row.u, row.v].map(stationOf) };
  }
  if (edge !== undefined) {
    const { price, sales, revenue } = edges[edge];
    const facts = { Price: exactText(price), Buyers: exactText(sales), Revenue: exactText(revenue) };
    for (const key in TERMS) if (key in edges[edge]) facts[TERMS[key]] = exactText(edges[edge][key]);
    facts["Edge number"] = String(edge);
    if (level) {
      facts.Fragment = String(groupOf(level.fragments).get(edge) ?? "none");
      facts.Segment = String(groupOf(level.segments).get(edge) ?? "none");
      if (level.figures) facts["Price on this level"] = level.prices[edge]?.[1] ?? "0";
    }
    return { title: edgeName(edges[edge]), facts, path: [edge], ends: isCharge(edge) ? [edges[edge].u] : [] };
  }
  const rows = buyers.filter(({ u, v }) => stationOf(u) === vertex || stationOf(v) === vertex);
  const charge = edges[vertices[vertex].charge];
  const facts = {
    ...(charge && { "Access charge": exactText(charge.price), "Its revenue": exactText(charge.revenue) }),
    "Buyer rows with an end here": count(rows.length),
    "Rows priced out": count(rows.filter((row) => row.outcome === "priced out").length),
    ...(level && { "Border vertex": level.border.includes(vertex) ? "yes" : "no" }),
  };
  return { title: vertices[vertex].name, facts, path: [], ends: [vertex] };
}

function select(choice) {
  selection = choice;
  const panel = byId("selection");
  panel.hidden = !choice;
  edgeTable.mark(choice?.edge);
  chargeTable.mark(choice?.edge);
  buyerTable.mark(choice?.buyer);
  if (!choice) return map.choose([], []);
  const { title, facts, path, ends } = describe(choice);
  const buttons = [html("button", { click: () => select(null) }, "Clear")];
  if (choice.table) buttons.unshift(html("button", { click: () => choice.table.visit() }, "Back to the table"));
  if (choice.vertex !== undefined) buttons.unshift(html("button", { click: () => listBuyers(title) }, "List them"));
  refill(panel, [html("h2", {}, title), factList(facts), html("div", { class: "toolbar" }, buttons)]);
  map.choose(path, ends);
}

function show(choice) {
  select(choice);
  map.reveal();
  if (!choice.table) return;
  byId("network").scrollIntoView({ block: "nearest" });
  byId("selection").querySelector("button").focus({ preventScroll: true });
}

function listBuyers(name) {
  buyerTable.search.value = `"${name}"`;
  buyerTable.refresh();
  buyerTable.visit();
}

// Step 0 shows the prices, and step j the certificate's level j.
function stepTo(step) {
  level = data.levels[step - 1] ?? null;
  levelRows = new Set(level?.buyers);
  byId("level").selectedIndex = step;
  byId("previous-level").disabled = step === 0;
  byId("next-level").disabled = step === data.levels.length;
  for (const id of ["colouring", "level-label", "level-legend", "level-facts"]) byId(id).hidden = !level;
  for (const id of ["edge-label", "price-legend", "summary"]) byId(id).hidden = Boolean(level);
  byId("save").hidden = Boolean(level) && !level.slide;
  map.node.classList.toggle("levelled", Boolean(level));
  if (level) {
    const choices = [byId("colouring").value, level.figures ? byId("level-label").value : "groups"];
    if (!level.parts.length && choices[0] === "parts") choices[0] = "fragments";
    byId("level-label").hidden = !level.figures;
    showLevelLegend(level, ...choices);
    refill(byId("level-facts"), levelFacts(level, step));
    map.setLook(levelLook(level, ...choices));
  } else {
    map.setLook(priceLook(byId("edge-label").value));
  }
  select(selection);
  buyerTable.refresh();
}

function findVertex({ target: input }) {
  const text = searchable(input.value.trim());
  const tests = [
    (i) => vertices[i].name === input.value,
    (i) => searchNames[i] === text,
    (i) => searchNames[i].includes(text),
  ];
  const vertex = tests.map((test) => places.find(test)).find((found) => found >= 0);
  input.setCustomValidity(text && vertex === undefined ? "No vertex has this name." : "");
  if (text && input.reportValidity()) show({ vertex });
}

function savePicture() {
  const markup = document.querySelector("noscript").textContent;
  const picture = new Blob([level?.slide ?? markup.slice(0, markup.lastIndexOf("<p "))], { type: "image/svg+xml" });
  html("a", { href: URL.createObjectURL(picture), download: level ? `level-${byId("level").selectedIndex}.svg` : "prices.svg" }).click();
}

const stepBy = (steps) => () => stepTo(byId("level").selectedIndex + steps);
byId("stepper").hidden = !data.levels.length;
data.levels.forEach((_, i) => byId("level").append(html("option", {}, `Level ${i + 1} of ${data.levels.length}`)));
refill(byId("names"), places.map((vertex) => html("option", { value: vertices[vertex].name })));
for (const id of ["level", "colouring", "level-label", "edge-label"]) byId(id).onchange = stepBy(0);
byId("previous-level").onclick = stepBy(-1);
byId("next-level").onclick = stepBy(1);
byId("zoom-in").onclick = () => map.zoom(1.6);
byId("zoom-out").onclick = () => map.zoom(1 / 1.6);
byId("zoom-fit").onclick = () => map.fit();
byId("save").onclick = savePicture;
byId("find").onchange = findVertex;
document.addEventListener("keydown", (event) => event.key === "Escape" && select(null));
map.fit();
stepTo(0);
