// Which part of the plan the map shows, and the gestures that change it.

/** @param {Point[]} points At least one. */
function boundsOf(points) {
  const xs = points.map(({x}) => x);
  const ys = points.map(({y}) => y);
  const low = {x: Math.min(...xs), y: Math.min(...ys)};
  const high = {x: Math.max(...xs), y: Math.max(...ys)};
  return {centre: along(low, high, 0.5), size: {x: high.x - low.x, y: high.y - low.y}};
}

/** The scale at which most links are long enough to have names beside them. */
function readableScale() {
  const lengths =
      plan.layers[0]
          .frames[0]
          .items
          .map((item) => distance(plan.points[plan.sources[item]], plan.points[plan.targets[item]]))
          .filter((length) => length > 0)
          .sort((first, second) => first - second);
  return lengths.length > 0 ? 55 / lengths[lengths.length >> 1] : 0;
}

class Camera {
  /** @param {() => void} onMove */
  constructor(onMove) {
    this.onMove = onMove;
    this.size = {x: 1, y: 1};
    this.centre = {x: 0.5, y: 0.5};
    /** Pixels to a unit of the plan. */
    this.scale = 1;
    /** What the whole map is. While that is in view, the camera follows the window's size. */
    this.whole = plan.points;
    this.showsWhole = true;
  }

  /** @param {Point} point */
  toScreen(point) {
    // Moving by whole grains keeps the labels in their places during a drag.
    const origin = (/** @type {'x'|'y'} */ axis) =>
        grain * Math.round((this.size[axis] / 2 - this.scale * this.centre[axis]) / grain);
    return {x: origin('x') + this.scale * point.x, y: origin('y') + this.scale * point.y};
  }

  /** @param {Point[]} points */
  scaleToFit(points) {
    const {size} = boundsOf(points);
    const room = {
      x: Math.max(this.size.x - 130, this.size.x / 2),
      y: Math.max(this.size.y - 70, this.size.y / 2)
    };
    return Math.min(room.x / size.x, room.y / size.y, 1e7);
  }

  fit() {
    if (this.whole.length > 0) {
      this.centre = boundsOf(this.whole).centre;
      this.scale = this.scaleToFit(this.whole);
    }
    this.showsWhole = true;
    this.onMove();
  }

  /**
   * Brings points into view, as near as it takes to read their names.
   * @param {Point[]} points
   */
  reveal(points) {
    if (points.length === 0) return;
    const {centre, size} = boundsOf(points);
    const extent = Math.hypot(size.x, size.y);
    const scale =
        Math.min(this.scaleToFit(points), Math.max(readableScale(), extent > 0 ? 40 / extent : 0));
    const withWhole = this.scaleToFit([...points, ...this.whole]);
    if (withWhole === this.scaleToFit(this.whole) && scale < 1.5 * withWhole) return this.fit();
    this.centre = centre;
    this.scale = Math.max(scale, withWhole);
    this.pan(0, 0);
  }

  /** @param {Point} size */
  resize(size) {
    // The top of the map stays in place while the details open below it.
    this.centre.y += (size.y - this.size.y) / 2 / this.scale;
    this.size = size;
    if (this.showsWhole) this.fit();
    this.onMove();
  }

  /**
   * Moves the map by so many pixels, but never out of sight.
   * @param {number} across
   * @param {number} down
   */
  pan(across, down) {
    this.centre = {
      x: clamp(this.centre.x - across / this.scale, -0.1, 1.1),
      y: clamp(this.centre.y - down / this.scale, -0.1, 1.1),
    };
    this.showsWhole = false;
    this.onMove();
  }

  /**
   * @param {number} factor
   * @param {Point} [pivot] The pixel that stays in place.
   */
  zoom(factor, pivot = {x: this.size.x / 2, y: this.size.y / 2}) {
    const scale = clamp(this.scale * factor, Math.min(this.size.x, this.size.y) / 3, 1e7);
    const shift = 1 - scale / this.scale;
    this.scale = scale;
    this.pan(shift * (pivot.x - this.size.x / 2), shift * (pivot.y - this.size.y / 2));
  }
}

/**
 * Lets a mouse or fingers drag and zoom the camera.
 * @param {HTMLElement} element
 * @param {Camera} camera
 * @param {(point: Point) => void} onTap
 * @param {(point?: Point) => void} onHover
 */
function followGestures(element, camera, onTap, onHover) {
  /** @type {Map<number, Point>} */
  const pressed = new Map();
  let travelled = 0;
  const pointOf = (/** @type {MouseEvent} */ event) => {
    const box = element.getBoundingClientRect();
    return {x: event.clientX - box.left, y: event.clientY - box.top};
  };
  const isDrag = () => travelled > 4;

  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    if (pressed.size === 0) travelled = 0;
    pressed.set(event.pointerId, pointOf(event));
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener('pointermove', (event) => {
    const point = pointOf(event);
    const last = pressed.get(event.pointerId);
    onHover(last ? undefined : point);
    if (!last) return;
    const other = [...pressed.values()].find((each) => each !== last);
    pressed.set(event.pointerId, point);
    travelled += distance(last, point);
    if (other) camera.zoom(distance(point, other) / Math.max(1, distance(last, other)), other);
    if (!other && isDrag()) camera.pan(point.x - last.x, point.y - last.y);
  });
  element.addEventListener('pointerup', (event) => {
    if (pressed.delete(event.pointerId) && !isDrag()) onTap(pointOf(event));
  });
  element.addEventListener('pointercancel', (event) => pressed.delete(event.pointerId));
  element.addEventListener('pointerleave', () => onHover());

  element.addEventListener('wheel', (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.zoom(Math.exp(-clamp(pixels, -300, 300) / 300), pointOf(event));
    onHover();
  }, {passive: false});
}
