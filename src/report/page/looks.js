// The two ways to paint the map: by prices, and by one level of the certificate.

// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
const PALETTE = ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#d55e00"];

const LEVEL_NOTE =
  "Border vertices are where the next level's fragments meet. The skeleton joins them, in segments.";
const LAST_LEVEL_NOTE = "On the last level every vertex is a border vertex, and every edge a segment.";

function priceLook(labelled) {
  const alike = new Map();
  edges.forEach(({ kind, width }, edge) => {
    if (isCharge(edge)) return;
    const style = `${kind} ${width}`;
    if (!alike.has(style)) alike.set(style, []);
    alike.get(style).push(edge);
  });
  const isRoad = ([edge]) => edges[edge].kind === "road";
  const under = [...alike.values()].sort((a, b) => isRoad(b) - isRoad(a)).flatMap((numbers) => {
    const { kind, width } = edges[numbers[0]];
    const lines = edgeShape({ class: `edge ${kind}` }, numbers);
    lines.node.style.setProperty("--width", width);
    return [lines, arrowShape({ class: `arrows ${kind}` }, numbers)];
  });
  const label = (number) => {
    const { kind, price, brief } = edges[number];
    if (kind === "road") return null;
    if (labelled === "revenue") return { kind, lines: [brief] };
    return { kind, lines: kind === "earning" ? [roundedText(price), brief] : [roundedText(price)] };
  };
  const meaning = labelled === "revenue"
    ? ["Numbers are revenues", "Numbers are revenues"]
    : ["Numbers are prices", "Price, and revenue below it"];
  const over = [edgeShape({ class: "dots charge" }, [...edges.keys()].filter(isCharge))];
  return { under, over, width: (edge) => edges[edge].width, label, meaning };
}

// For each group of edges, the colour that the groups touching it have used least.
function groupColours(groups) {
  const uses = new Map();
  return groups.map((group, number) => {
    const ends = new Set(group.flatMap((edge) => [edges[edge].u, edges[edge].v]));
    for (const end of ends) if (!uses.has(end)) uses.set(end, PALETTE.map(() => 0));
    const clashes = (colour) => [...ends].reduce((sum, end) => sum + uses.get(end)[colour], 0);
    const colour = PALETTE.map((_, i) => (number + i) % PALETTE.length)
      .reduce((best, next) => (clashes(next) < clashes(best) ? next : best));
    for (const end of ends) uses.get(end)[colour]++;
    return colour;
  });
}

function groupOf(groups) {
  return new Map(groups.flatMap((group, number) => group.map((edge) => [edge, number])));
}

// `colouring` is "fragments" or "segments".
function levelLook(level, colouring) {
  const groups = level[colouring];
  const [colours, owner] = [groupColours(groups), groupOf(groups)];
  const skeleton = new Set(level.skeleton);
  const bands = PALETTE.flatMap((stroke, colour) => {
    const numbers = groups.filter((_, group) => colours[group] === colour).flat();
    return [
      edgeShape({ class: "band", stroke }, numbers.filter((edge) => !isCharge(edge))),
      edgeShape({ class: "band gates", stroke }, numbers.filter(isCharge)),
    ];
  });
  const rest = [...edges.keys()].filter((edge) => !skeleton.has(edge));
  const letter = colouring[0].toUpperCase();
  const named = new Set(groups.flatMap((group) => group.filter((_, i) => i % 4 === (group.length > 2 ? 1 : 0))));
  return {
    under: [
      ...bands,
      edgeShape({ class: "off-skeleton" }, rest),
      edgeShape({ class: "skeleton" }, level.skeleton),
    ],
    over: [dotShape({ class: "dots border" }, level.border)],
    width: (edge) => (owner.has(edge) ? 12 : 3),
    label: (edge) => (named.has(edge) ? { kind: "group", lines: [letter + owner.get(edge)] } : null),
  };
}

function levelFacts(level, number) {
  const facts = {
    Fragments: count(level.fragments.length),
    "Border vertices": count(level.border.length),
    "Skeleton edges": count(level.skeleton.length),
    Segments: count(level.segments.length),
    "Buyer rows": count(level.buyers.length),
  };
  const byStatus = ["failed", "skipped", "passed"]
    .map((status) => level.verdicts.filter((verdict) => verdict[2] === status))
    .filter((alike) => alike.length);
  const tally = byStatus.map((alike) => html("span", { class: alike[0][2] }, `${alike.length} ${alike[0][2]}`));
  const verdicts = byStatus.flat().map(([check, name, status]) =>
    html("li", {}, html("a", { href: `#check-${check}` }, name), html("span", { class: status }, status)),
  );
  return [
    html("h2", {}, `Level ${number} of ${data.levels.length}`),
    factList(facts),
    html("p", { class: "note" }, number < data.levels.length ? LEVEL_NOTE : LAST_LEVEL_NOTE),
    level.strays ? html("p", { class: "note" }, `Not drawn, as the input lacks them: ${count(level.strays)} of its entries.`) : "",
    html("p", { class: "tally" }, tally),
    verdicts.length
      ? html("ul", { class: "verdicts", tabindex: 0, "aria-label": "Verdicts on this level" }, verdicts)
      : html("p", { class: "note" }, "No lemma was checked on this level."),
  ];
}
