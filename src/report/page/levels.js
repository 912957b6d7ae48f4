// One level of the certificate: how it paints the map, and its figures beside it.

const LEVEL_NOTE =
  "Border vertices are where the next level's fragments meet. The skeleton joins them, in segments.";
const LAST_LEVEL_NOTE = "On the last level every vertex is a border vertex, and every edge a segment.";
const GROUPS = {
  fragments: { letter: "F", meaning: "Fragments" },
  parts: { letter: "F", meaning: "Next level's fragments" },
  segments: { letter: "S", meaning: "Segments" },
};

function groupOf(groups) {
  return new Map(groups.flatMap((group, number) => group.map((edge) => [edge, number])));
}

// `colouring` is a key of GROUPS, and `labelled` is "prices" or "groups".
function levelLook(level, colouring, labelled) {
  const [groups, colours] = [level[colouring], level.colours[colouring]];
  const [owner, skeleton] = [groupOf(groups), new Set(level.skeleton)];
  const bands = [...new Set(colours)].flatMap((stroke) => {
    const numbers = groups.filter((_, group) => colours[group] === stroke).flat();
    return [
      edgeShape({ class: "band", stroke }, numbers.filter((edge) => !isCharge(edge))),
      edgeShape({ class: "band gates", stroke }, numbers.filter(isCharge)),
    ];
  });
  const named = new Set(groups.flatMap((group) => group.filter((_, i) => i % 4 === (group.length > 2 ? 1 : 0))));
  const groupLabel = (edge) => (named.has(edge) ? { kind: "group", lines: [GROUPS[colouring].letter + owner.get(edge)] } : null);
  const priceLabel = (edge) => {
    const words = [level.prices[edge]?.[0], "①②③④"[level.options[edge] - 1]].filter(Boolean).join(" ");
    return words ? { kind: skeleton.has(edge) ? "earning" : "rooted", lines: [words] } : null;
  };
  // A square cap on a very short slanted line is a diamond.
  const diamond = (name) => ({ ...dotShape({ class: name }, level.roots), tail: "l.1 .1" });
  return {
    under: [
      ...bands,
      edgeShape({ class: "off-skeleton" }, [...edges.keys()].filter((edge) => !skeleton.has(edge))),
      edgeShape({ class: "black" }, level.black),
      edgeShape({ class: "white" }, level.white),
      edgeShape({ class: "hollow" }, level.white),
      edgeShape({ class: "skeleton" }, level.skeleton),
      diamond("root"),
      diamond("root-face"),
      dotShape({ class: "representative" }, level.representatives),
      dotShape({ class: "representative-face" }, level.representatives),
    ],
    over: [dotShape({ class: "dots border" }, level.border)],
    ringed: new Set([...level.roots, ...level.representatives]),
    width: (edge) => (owner.has(edge) ? 16 : 3),
    label: labelled === "prices" ? priceLabel : groupLabel,
  };
}

// Only the keys of the marks that this level has.
function showLevelLegend(level, colouring, labelled) {
  const { letter, meaning } = GROUPS[colouring];
  byId("group-legend").textContent = labelled === "groups" ? `${meaning} ${letter}0, ${letter}1, …` : meaning;
  for (const key of document.querySelectorAll("#level-legend [data-marks]")) {
    const marks = key.dataset.marks;
    key.hidden = !Object.keys(level[marks]).length || (["prices", "options"].includes(marks) && labelled !== "prices");
  }
}

function levelFigures({ amounts, shares, basis }) {
  const cells = (tag, words) => words.map((word, i) => html(tag, i ? { class: "number" } : {}, word));
  const rows = (listed) => html("tbody", {}, listed.map((row) => html("tr", { title: row.at(-1) }, cells("td", row.slice(0, -1)))));
  const heading = html("thead", {}, html("tr", {}, cells("th", ["Lemma", "Achieved", "Promised"])));
  return [
    html("table", { class: "amounts" }, rows(amounts)),
    shares.length ? html("table", { class: "shares" }, heading, rows(shares)) : "",
    html("p", { class: "note" }, `${basis}. Point at a row for more.`),
  ];
}

function levelVerdicts(level) {
  const byStatus = ["failed", "skipped", "passed"]
    .map((status) => level.verdicts.filter((verdict) => verdict[2] === status))
    .filter((alike) => alike.length);
  if (!byStatus.length) return html("p", { class: "note" }, "No lemma was checked on this level.");
  const tally = byStatus.map((alike) => html("span", { class: alike[0][2] }, `${alike.length} ${alike[0][2]}`));
  const verdicts = byStatus.flat().map(([check, name, status]) =>
    html("li", {}, html("a", { href: `#check-${check}` }, name), html("span", { class: status }, status)),
  );
  return html(
    "details",
    level.figures ? {} : { open: "" },
    html("summary", {}, html("span", { class: "tally" }, tally)),
    html("ul", { class: "verdicts", tabindex: 0, "aria-label": "Verdicts on this level" }, verdicts),
  );
}

function levelFacts(level, number) {
  const facts = {
    Fragments: count(level.fragments.length),
    "Border vertices": count(level.border.length),
    "Skeleton edges": count(level.skeleton.length),
    Segments: count(level.segments.length),
    "Buyer rows": count(level.buyers.length),
  };
  const note = (text) => html("p", { class: "note" }, text);
  return [
    html("h2", {}, `Level ${number} of ${data.levels.length}`),
    factList(facts),
    ...(level.figures ? levelFigures(level.figures) : [note(number < data.levels.length ? LEVEL_NOTE : LAST_LEVEL_NOTE)]),
    level.strays ? note(`Not drawn, as the input lacks them: ${count(level.strays)} of its entries.`) : "",
    levelVerdicts(level),
  ];
}
