// Draws the graph in #data. Users' text reaches the page only through
// textContent and the canvas, never as markup.
"use strict";

const FONT = "Helvetica, Arial, sans-serif";
const MOST_NODES_ON_SPRINGS = 400; // that layout's time grows with the square of the count
const MOST_NEIGHBOURS_LISTED = 50;

const byId = (id) => document.getElementById(id);
const graph = JSON.parse(byId("data").textContent);
const isLarge = graph.nodes.length + graph.edges.length > 3000;
const hiddenTypes = { nodes: new Set(), edges: new Set() };
let matches = [];
let nextMatch = 0;

function element(tag, text, className) {
  return Object.assign(document.createElement(tag), { textContent: text, className: className ?? "" });
}

function counted(count, noun, plural = noun + "s") {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

function elements() {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `12px ${FONT}`;
  const nodes = graph.nodes.map((item, i) => {
    const width = Math.max(...item.label.map((line) => ruler.measureText(line).width)) + 22;
    const height = item.root ? width : item.label.length * 15 + 14;
    const { fill, border, text } = item;
    return {
      data: { id: `n${i}`, label: item.label.join("\n"), width, height, fill, border, text },
      classes: item.root ? "root" : "",
      scratch: { item },
    };
  });
  const edges = graph.edges.map((item, i) => ({
    data: { id: `e${i}`, source: `n${item.from}`, target: `n${item.to}`, label: item.label.join("\n") },
    classes: item.twoWay ? "two-way" : "",
    scratch: { item },
  }));
  return { nodes, edges };
}

const lettering = { label: "data(label)", "font-family": FONT, "text-wrap": "wrap", "min-zoomed-font-size": 5 };
const cy = cytoscape({
  container: byId("graph"),
  elements: elements(),
  layout: { name: "preset" },
  maxZoom: 4,
  textureOnViewport: isLarge,
  boxSelectionEnabled: false,
  style: [
    { selector: "node", style: {
      ...lettering, "font-size": 12, "line-height": 1.25, "text-valign": "center", color: "data(text)",
      shape: "round-rectangle", width: "data(width)", height: "data(height)",
      "background-color": "data(fill)", "border-color": "data(border)", "border-width": 1,
    } },
    { selector: ".root", style: { shape: "ellipse", "outline-width": 1.5, "outline-offset": 4, "outline-color": "#1f2933" } },
    { selector: "edge", style: {
      ...lettering, "font-size": 10, color: "#52606d",
      "text-background-color": "#fff", "text-background-opacity": 0.9, "text-background-padding": 2,
      "curve-style": "bezier", "control-point-step-size": 70, width: 1.2, "line-color": "#9aa5b1",
      "target-arrow-shape": "triangle", "target-arrow-color": "#7b8794", "source-arrow-color": "#7b8794",
    } },
    { selector: ":loop", style: { "loop-direction": "0deg", "loop-sweep": "50deg", "control-point-step-size": 50 } },
    { selector: ".two-way", style: { "source-arrow-shape": "triangle" } },
    { selector: "node.match", style: { "border-width": 3, "border-color": "#e8590c" } },
    { selector: "edge.match", style: { width: 3, "line-color": "#e8590c" } },
    { selector: "node:selected", style: { "border-width": 3, "border-color": "#1d5fb4" } },
    { selector: "edge:selected", style: { width: 3, "line-color": "#1d5fb4" } },
    { selector: ".faded", style: { opacity: 0.2 } },
    { selector: ".hidden", style: { display: "none" } },
  ],
});

// Layout

// spanningTree hangs each node from a neighbour that is nearer to the first node.
// It gives the tops first and every other node after its parent.
function spanningTree() {
  const places = graph.nodes.map((_, i) => ({ node: cy.getElementById(`n${i}`), neighbours: [], children: [], leaves: 0 }));
  for (const { from, to } of graph.edges) places[from].neighbours.push(places[to]);
  for (const { from, to } of graph.edges) places[to].neighbours.push(places[from]);
  const order = [];
  let next = 0;
  for (const top of places) {
    if (top.depth !== undefined) continue;
    top.depth = 0;
    for (order.push(top); next < order.length; next++) {
      for (const child of order[next].neighbours) {
        if (child.depth !== undefined) continue;
        child.depth = order[next].depth + 1;
        order[next].children.push(child);
        order.push(child);
      }
    }
  }
  return order;
}

// slots gives each leaf of the spanning tree a slot, and centres each parent on its leaves.
function slots() {
  const order = spanningTree();
  for (const place of [...order].reverse()) {
    place.leaves = place.children.reduce((sum, child) => sum + child.leaves, 0) || 1;
  }
  let count = 0;
  for (const place of order) {
    if (place.depth === 0) [place.first, count] = [count, count + place.leaves];
    let first = place.first;
    for (const child of place.children) [child.first, first] = [first, first + child.leaves];
    place.slot = place.first + place.leaves / 2;
  }
  return { order, count };
}

function cellSize() {
  const largest = (side) => cy.nodes().max((node) => node.data(side)).value;
  return { width: largest("width") + 40, height: largest("height") + 20 };
}

const layouts = {
  tiers() {
    const { order, count } = slots();
    const { width, height } = cellSize();
    for (const { node, slot, depth } of order) {
      node.position(count > 8 ? { x: depth * (width + 100), y: slot * height } : { x: slot * (width + 50), y: depth * (height + 70) });
    }
  },
  rings() {
    const { order, count } = slots();
    const { width } = cellSize();
    const deepest = order.reduce((most, place) => Math.max(most, place.depth), 1);
    const step = Math.max(width + 60, (count * width) / (2 * Math.PI * deepest));
    for (const { node, slot, depth } of order) {
      const angle = (2 * Math.PI * slot) / count;
      const radius = step * (depth === 0 && node.id() !== "n0" ? 0.5 : depth);
      node.position({ x: radius * Math.cos(angle), y: radius * Math.sin(angle) });
    }
  },
  springs() {
    cy.batch(layouts.rings);
    cy.layout({ name: "cose", animate: false, fit: false, idealEdgeLength: 110, nodeRepulsion: 900000, nodeOverlap: 30, numIter: 500 }).run();
  },
};

function arrange() {
  const name = byId("layout").value;
  if (name === "springs") layouts.springs();
  else cy.batch(layouts[name]);
  fit(cy.elements(":visible"));
}

function fit(shown) {
  cy.fit(shown, 40);
  if (cy.zoom() > 1.5) cy.zoom(1.5).center(shown);
}

function zoomBy(factor) {
  cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
}

// Details

function showDetails(chosen) {
  const panel = byId("details");
  if (!chosen) {
    panel.replaceChildren(element("p", "Click a node or an edge to see its fields.", "note"));
    return;
  }
  const item = chosen.scratch("item");
  const fields = document.createElement("dl");
  for (const [name, text] of item.fields) fields.append(element("dt", name), element("dd", text));
  panel.replaceChildren(element("h1", item.type), element("p", item.id.replace("urn:uuid:", ""), "note"), fields);
  if (chosen.isEdge() || chosen.degree() === 0) return;
  const edges = chosen.connectedEdges();
  panel.append(element("h2", counted(edges.length, "edge")));
  for (const edge of edges.slice(0, MOST_NEIGHBOURS_LISTED)) panel.append(neighbourButton(chosen, edge));
  if (edges.length > MOST_NEIGHBOURS_LISTED) panel.append(element("p", `and ${edges.length - MOST_NEIGHBOURS_LISTED} more`, "note"));
}

function neighbourButton(node, edge) {
  const { type, twoWay } = edge.scratch("item");
  const leaves = edge.source().same(node);
  const other = leaves ? edge.target() : edge.source();
  const arrow = twoWay ? "↔" : leaves ? "→" : "←";
  const name = other.scratch("item").label.slice(0, 2).join(" ");
  const button = element("button", `${arrow} ${type === "generic" ? "" : type + ": "}${name}`, "neighbour");
  button.addEventListener("click", () => goTo(other));
  return button;
}

function goTo(chosen) {
  cy.$(":selected").unselect();
  chosen.select();
  cy.zoom(Math.max(cy.zoom(), 1)).center(chosen);
}

// Search and filters

function holds(item, wanted) {
  item.words ??= [item.id, item.type, ...item.fields.map((field) => field.join(": "))].map((text) => text.toLowerCase());
  // A few letters are found in most ids, so only a longer text is looked for there.
  return item.words.some((text, i) => (i > 0 || wanted.length >= 8) && text.includes(wanted));
}

function refresh() {
  const wanted = byId("search").value.trim().toLowerCase();
  const isShown = (part) => !hiddenTypes[part.group()].has(part.scratch("item").type) &&
    (part.isNode() || (isShown(part.source()) && isShown(part.target())));
  const shown = { nodes: 0, edges: 0 };
  matches = [];
  nextMatch = 0;
  cy.batch(() => cy.elements().forEach((part) => {
    const visible = isShown(part);
    const found = visible && wanted !== "" && holds(part.scratch("item"), wanted);
    part.toggleClass("hidden", !visible).toggleClass("match", found).toggleClass("faded", wanted !== "" && !found);
    if (visible) shown[part.group()]++;
    if (found) matches.push(part);
  }));
  byId("status").textContent = wanted === ""
    ? `${counted(shown.nodes, "node")}, ${counted(shown.edges, "edge")}`
    : counted(matches.length, "match", "matches") + (matches.length > 0 ? "; Enter goes to the next" : "");
}

function listTypes(group, list) {
  const types = new Map();
  for (const item of graph[group]) types.set(item.type, { item, count: (types.get(item.type)?.count ?? 0) + 1 });
  for (const [type, { item, count }] of types) {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: true, value: type });
    box.addEventListener("change", () => {
      hiddenTypes[group][box.checked ? "delete" : "add"](type);
      refresh();
    });
    const row = list.appendChild(document.createElement("label"));
    row.append(box);
    if (item.fill) Object.assign(row.appendChild(element("span", "", "swatch")).style, { background: item.fill, borderColor: item.border });
    row.append(element("span", type), element("span", count.toLocaleString("en"), "count"));
  }
}

function start() {
  const canUseSprings = graph.nodes.length <= MOST_NODES_ON_SPRINGS;
  const isTangled = graph.edges.length > graph.nodes.length + 3;
  byId("layout").querySelector("[value=springs]").disabled = !canUseSprings;
  byId("layout").value = !canUseSprings ? "rings" : isTangled || graph.nodes.length > 60 ? "springs" : "tiers";
  byId("layout").addEventListener("change", arrange);
  byId("fit").addEventListener("click", () => fit(cy.elements(":visible")));
  byId("zoom-in").addEventListener("click", () => zoomBy(1.4));
  byId("zoom-out").addEventListener("click", () => zoomBy(1 / 1.4));
  byId("search").addEventListener("input", refresh);
  byId("search").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && matches.length > 0) goTo(matches[nextMatch++ % matches.length]);
  });
  cy.on("select unselect", () => showDetails(cy.$(":selected")[0]));
  listTypes("nodes", byId("node-types"));
  listTypes("edges", byId("edge-types"));
  showDetails(null);
  refresh();
  arrange();
}

start();
