// Panning and zooming of the picture, by mouse, touch, keys and buttons.

const MARGIN = 24;
/** Room for the caption and the buttons. */
const FOOT = 22;
const LARGEST_FIT = 1.15;
/** Below this scale, text cannot be read. */
const LEGIBLE = 0.55;
const PAN = 60;

/** The box around things that have a centre and a size. */
function boundsOf(boxes) {
  const left = d3.min(boxes, ({ x, width }) => x - width / 2);
  const right = d3.max(boxes, ({ x, width }) => x + width / 2);
  const top = d3.min(boxes, ({ y, height }) => y - height / 2);
  const bottom = d3.max(boxes, ({ y, height }) => y + height / 2);
  return { left, top, width: right - left, height: bottom - top };
}

export class Viewport {
  #svg;
  #zoom;
  #all = [];
  #focus = [];
  #movedByUser = false;

  constructor(figure) {
    this.#svg = d3.select(figure).select("svg");
    const scene = this.#svg.select(".scene");
    this.#zoom = d3.zoom().scaleExtent([0.02, 4]).extent(() => [[0, 0], this.#size()]);
    this.#zoom.on("zoom", () => {
      scene.attr("transform", d3.event.transform);
      if (d3.event.sourceEvent) this.#movedByUser = true;
    });
    this.#svg.call(this.#zoom);

    this.#svg.node().addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && this.#press(event.key)) event.preventDefault();
    });
    for (const button of figure.querySelectorAll("[data-key]")) {
      button.addEventListener("click", () => this.#press(button.dataset.key));
    }
    new ResizeObserver(() => this.focusOn(this.#focus)).observe(figure);
  }

  /** Starts on a new drawing, which consists of these boxes. */
  reset(boxes) {
    this.#all = boxes;
    this.#movedByUser = false;
  }

  /** Shows the whole drawing if that is legible, else these boxes, unless the user has moved it. */
  focusOn(boxes) {
    this.#focus = boxes;
    if (this.#movedByUser || this.#all.length === 0) return;
    const whole = boundsOf(this.#all);
    const scale = this.#scaleFor(whole);
    if (scale >= LEGIBLE || boxes.length === 0) this.#show(whole, scale);
    else this.#showPart(boundsOf(boxes));
  }

  #size() {
    const { width, height } = this.#svg.node().getBoundingClientRect();
    return [width, height];
  }

  #room() {
    const [width, height] = this.#size();
    return [Math.max(1, width - 2 * MARGIN), Math.max(1, height - 2 * MARGIN - FOOT)];
  }

  #scaleFor({ width, height }) {
    const [roomX, roomY] = this.#room();
    return Math.min(LARGEST_FIT, roomX / width, roomY / height);
  }

  /** A long path may run off to the right, but none runs off the top or the bottom. */
  #showPart(part) {
    this.#show(part, Math.min(LEGIBLE, this.#room()[1] / part.height));
  }

  /** Centres a box, or shows its left end if it is too wide. */
  #show({ left, top, width, height }, scale) {
    const [roomX, roomY] = this.#room();
    const x = MARGIN + Math.max(0, (roomX - width * scale) / 2) - left * scale;
    const y = MARGIN + (roomY - height * scale) / 2 - top * scale;
    this.#svg.call(this.#zoom.transform, d3.zoomIdentity.translate(x, y).scale(scale));
  }

  /** Returns whether the key means something. */
  #press(key) {
    const pan = (x, y) => () => {
      const { k } = d3.zoomTransform(this.#svg.node());
      this.#svg.call(this.#zoom.translateBy, x / k, y / k);
    };
    const scale = (factor) => () => this.#svg.call(this.#zoom.scaleBy, factor);
    const action = {
      ArrowLeft: pan(PAN, 0),
      ArrowRight: pan(-PAN, 0),
      ArrowUp: pan(0, PAN),
      ArrowDown: pan(0, -PAN),
      "+": scale(1.25),
      "=": scale(1.25),
      "-": scale(0.8),
      0: () => this.#show(boundsOf(this.#all), this.#scaleFor(boundsOf(this.#all))),
    }[key];
    action?.();
    this.#movedByUser ||= Boolean(action);
    return Boolean(action);
  }
}
