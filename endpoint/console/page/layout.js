// Places the nodes and arrows of a PathGraph, with paths running from left to right.

import { shorten } from "./dom.js";

const LONGEST_LABEL = 32;
const NODE_HEIGHT = 28;
const NODE_PADDING = 24;

const ruler = document.createElement("canvas").getContext("2d");

/** `label` with its width, at a font size that results.css gives it too. */
function caption(label, fontSize) {
  ruler.font = `${fontSize}px ${getComputedStyle(document.body).fontFamily}`;
  return { label, width: ruler.measureText(label).width };
}

/** Reifiers often differ only at their ends, so a long one loses its start. */
function edgeLabel({ term, reifier }, nameOf) {
  if (!reifier) return term ? shorten(nameOf(term), LONGEST_LABEL) : "";
  const half = LONGEST_LABEL / 2;
  const name = [...nameOf(reifier)];
  const end = name.length > half ? ["…", ...name.slice(1 - half)] : name;
  return `${shorten(nameOf(term), half)} ~${end.join("")}`;
}

/** Dagre's line for an edge from a node to itself is of no use, but the room that it leaves is. */
function loopPoints({ x, y, height }, { y: far, width }) {
  const side = y + height / 2;
  // A further loop of the same node goes round the labels of the nearer ones.
  const reach = far - side > NODE_HEIGHT * 1.5 ? width + (far - side) / 3 : 18;
  const corners = [[-8, side], [-reach, far - 6], [reach, far - 6], [8, side]];
  return corners.map(([dx, y]) => ({ x: x + dx, y }));
}

/** An edge leaves and enters a node at the middle of the side that faces its way. */
function throughPoints(from, to, { points, x, y, width }) {
  // Two points under the label keep the line level there.
  const reach = (Math.sign(to.x - from.x) * width) / 3;
  const level = [{ x: x - reach, y }, { x: x + reach, y }];
  const inner = points.slice(1, -1).flatMap((point) => (point.x === x ? level : [point]));
  const stub = (node, toward) => {
    const side = Math.sign(toward.x - node.x);
    const y = node.y + Math.max(-7, Math.min(7, (toward.y - node.y) / 8));
    const x = node.x + (side * node.width) / 2;
    return [{ x, y }, { x: x + side * 16, y }];
  };
  return [...stub(from, inner[0]), ...inner, ...stub(to, inner.at(-1)).reverse()];
}

/**
 * Returns { nodes, edges, width, height }. Nodes and edges are those of `graph`, each with a
 * `label` and its centre `x` and `y`. An edge has `points`, from its subject to its object.
 */
export function layOut(graph, nameOf) {
  const layout = new dagre.graphlib.Graph({ multigraph: true });
  const nodesep = graph.nodes.size > 10 ? 10 : 24;
  layout.setGraph({ rankdir: "LR", nodesep, edgesep: 12, ranksep: 64 });
  // Dagre's ids are numbers, since it joins them with characters that data might hold.
  const ids = new Map([...graph.nodes.keys()].map((key, id) => [key, id]));

  const nodes = [...graph.nodes.values()].map((node) => {
    const { label, width } = caption(shorten(nameOf(node.term), LONGEST_LABEL), 13);
    const box = { ...node, label, width: width + NODE_PADDING, height: NODE_HEIGHT };
    layout.setNode(ids.get(node.key), box);
    return box;
  });
  const edges = [...graph.edges.values()].map((edge, id) => {
    const line = { ...edge, ...caption(edgeLabel(edge, nameOf), 11), height: 14, labelpos: "c" };
    line.width ||= 1;
    layout.setEdge(ids.get(edge.from), ids.get(edge.to), line, `e${id}`);
    return line;
  });
  dagre.layout(layout);

  for (const edge of edges) {
    const [from, to] = [nodes[ids.get(edge.from)], nodes[ids.get(edge.to)]];
    edge.points = from === to ? loopPoints(from, edge) : throughPoints(from, to, edge);
    if (edge.inverse) edge.points.reverse();
  }
  return { nodes, edges, width: layout.graph().width, height: layout.graph().height };
}
