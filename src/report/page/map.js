// The map that pans, zooms and takes clicks and keys, with its legend.

class MapView {
  /** @param {Actions} actions */
  constructor(actions) {
    this.actions = actions;
    this.picture = svg('svg', {class: 'map', 'aria-hidden': 'true'});
    this.tip = html('div', {class: 'tip', hidden: ''});
    this.canvas = html(
        'div', {
          id: 'canvas',
          tabindex: 0,
          role: 'application',
          'aria-label':
              'Map. Arrows pan, plus and minus zoom, and N and P go through the lines, the highest first.',
        },
        this.picture, this.tip);
    this.caption = html('figcaption');
    this.element = html('figure', {}, this.canvas, this.caption);
    this.camera = new Camera(() => this.schedule());
    /** @type {Subject|undefined} */
    this.subject = undefined;
    /** @type {Scene|undefined} */
    this.scene = undefined;
    this.isScheduled = false;

    followGestures(
        this.canvas, this.camera, (point) => this.tap(point), (point) => this.hover(point));
    this.canvas.addEventListener('keydown', (event) => this.press(event));
    new ResizeObserver(() => this.paint()).observe(this.canvas);
  }

  /** @param {State} state */
  show({layer: index, step, item}) {
    const layer = plan.layers[index];
    const isStep = step > 0 && layer.frames.length > 1;
    const isNewLayer = layer !== this.subject?.layer;
    this.subject = {
      layer,
      frame: layer.frames[isStep ? step : 0],
      bands: layer.scales[isStep ? 1 : 0],
      highlight: item === undefined ? undefined : highlightOf(item, step),
    };
    if (isNewLayer) {
      this.camera.whole = nodesOf(this.subject).map((node) => plan.points[node]);
      if (this.camera.showsWhole) this.camera.fit();
    }
    this.caption.replaceChildren(MapView.legend(this.subject.bands), html('p', {}, layer.caption));
  }

  /** Brings the selected item and its own routes into view. */
  reveal() {
    const lit = this.subject?.highlight;
    if (!lit) return;
    this.measure();
    const isPlace = isLink(lit.item) || sheetOf(lit.item) === nodeSheet;
    const nodes = new Set((isPlace ? [lit.item] : [...lit.items]).flatMap(endsOf));
    this.camera.reveal([...nodes].map((node) => plan.points[node]));
    this.paint();
  }

  /** @param {Band[]} bands */
  static legend(bands) {
    const swatches = bands.map(({colour, width, dashes, name}) => {
      const line =
          svg('path',
              {d: 'M0 6H26', stroke: colour, 'stroke-width': width, 'stroke-dasharray': dashes});
      return html(
          'span', {}, svg('svg', {viewBox: '0 0 26 12', 'aria-hidden': 'true'}, line), name);
    });
    return html('p', {class: 'legend'}, ...swatches);
  }

  /** However many events come in, a frame is painted once. */
  schedule() {
    if (!this.isScheduled) requestAnimationFrame(() => this.isScheduled && this.paint());
    this.isScheduled = true;
  }

  measure() {
    const size = {x: this.canvas.clientWidth, y: this.canvas.clientHeight};
    // A printed page keeps the picture that the screen had.
    if (distance(size, this.camera.size) > 0 && !matchMedia('print').matches)
      this.camera.resize(size);
  }

  paint() {
    this.measure();
    this.isScheduled = false;
    const {x, y} = this.camera.size;
    if (!this.subject || x <= 1) return;
    this.scene = new Scene(this.subject, this.camera);
    this.picture.setAttribute('viewBox', `0 0 ${x} ${y}`);
    this.picture.replaceChildren(...this.scene.draw());
  }

  /**
   * A further tap goes on to the next of several items in one place.
   * @param {Point} point
   */
  tap(point) {
    const items = this.scene?.itemsAt(point) ?? [];
    const next = items.indexOf(this.subject?.highlight?.item ?? -1) + 1;
    this.actions.select(items[next % items.length]);
  }

  /** @param {Point} [point] */
  hover(point) {
    const item = point && this.scene?.itemsAt(point)[0];
    this.tip.hidden = item === undefined;
    this.canvas.classList.toggle('pointing', item !== undefined);
    if (!point || item === undefined || !this.subject) return;
    const {items, values, isShare} = this.subject.frame;
    const value = values[items.indexOf(item)] ?? null;
    this.tip.textContent = nameOf(item) + (value === null ? '' : `: ${readable(value, isShare)}`);
    this.tip.style.left = `${clamp(point.x + 14, 0, this.camera.size.x - this.tip.offsetWidth)}px`;
    this.tip.style.top = `${point.y + (point.y > 40 ? -34 : 22)}px`;
  }

  /**
   * Selects the next line, in the order of falling values.
   * @param {1|-1} direction
   */
  walk(direction) {
    if (!this.subject?.frame.items.length) return;
    const {frame: {items, values, bands}, bands: scale, highlight} = this.subject;
    const height = (/** @type {number} */ stroke) => values[stroke] ?? scale[bands[stroke]].width;
    const order = [...items.keys()].sort((first, second) => height(second) - height(first));
    const now = order.findIndex((stroke) => items[stroke] === highlight?.item);
    this.actions.visit(items[order[now < 0 ? 0 : (now + direction + order.length) % order.length]]);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const stride = 60;
    /** @type {Record<string, (() => void)|undefined>} */
    const keys = {
      'ArrowLeft': () => this.camera.pan(stride, 0),
      'ArrowRight': () => this.camera.pan(-stride, 0),
      'ArrowUp': () => this.camera.pan(0, stride),
      'ArrowDown': () => this.camera.pan(0, -stride),
      '+': () => this.camera.zoom(1.5),
      '=': () => this.camera.zoom(1.5),
      '-': () => this.camera.zoom(1 / 1.5),
      '0': () => this.camera.fit(),
      'n': () => this.walk(1),
      'p': () => this.walk(-1),
    };
    const action = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
