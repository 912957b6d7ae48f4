// The data, and builders for elements. Text only ever enters the page as text nodes.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { vertices, edges, buyers } = data;

// A gate has its station's name and place, and is never shown. Its edge is the station's charge.
const places = [...vertices.keys()].filter((vertex) => vertices[vertex].station === undefined);
const isCharge = (edge) => edges[edge].kind === "charge";

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat()) node.append(child);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);
}

function refill(node, children) {
  node.replaceChildren();
  filled(node, {}, children);
}

// An amount is its rank in data.amounts, so comparing two is exact at any size.
const roundedText = (amount) => data.amounts[amount][0];
const exactText = (amount) => data.amounts[amount][1] ?? roundedText(amount);

function amountNode(amount, absent) {
  if (amount === null || amount === undefined) return absent;
  const [rounded, exact] = data.amounts[amount];
  return exact ? html("span", { class: "rounded", title: exact }, rounded) : rounded;
}

const count = (number) => number.toLocaleString("en-US");

function factList(facts) {
  const rows = Object.entries(facts).map(([term, fact]) => [html("dt", {}, term), html("dd", {}, fact)]);
  return html("dl", {}, ...rows);
}

// Lower case and without accents, so that "zurich" finds "Zürich".
const searchable = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const searchNames = vertices.map((vertex) => searchable(vertex.name));
