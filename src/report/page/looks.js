// How the final prices paint the map.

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
