// The diagram's boxes, arrows and tags, at the size that the zoom gives them.

/** @typedef {{x: number, y: number}} Point */

/**
 * Sizes a canvas to its element, and clears it.
 * @param {HTMLCanvasElement} canvas @param {string} colour
 */
function blank(canvas, colour) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  const [width, height] =
      [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.fillStyle = colour;
  pen.fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  pen.textBaseline = 'middle';
  return pen;
}

/** @returns {Record<string, string>} */
function readColours() {
  const style = getComputedStyle(document.documentElement);
  const names = 'paper panel border ink muted line message past selected bad bad-fill why match'.split(' ');
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
}

class Shapes {
  /** @param {HTMLCanvasElement} canvas @param {Camera} camera @param {Labels} labels */
  constructor(canvas, camera, labels) {
    this.colours = readColours();
    this.pen = blank(canvas, this.colours.paper);
    this.camera = camera;
    const dot = clamp(Math.min(camera.pitch, camera.rowHeight) * 0.6, 1, 14);
    this.boxWidth = camera.hasLabels ? camera.pitch - Labels.spacing * camera.zoom : dot;
    this.boxHeight = camera.hasLabels ? 12 + 13 * labels.lines : clamp(camera.rowHeight * 0.4, 2, 14);
  }

  /** @param {Point} from @param {Point} to @returns {Point} Where the line from `from` leaves its box. */
  edge(from, to) {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const part = Math.min((this.boxWidth / 2 + 1) / Math.abs(dx), (this.boxHeight / 2 + 1) / Math.abs(dy));
    return {x: from.x + dx * part, y: from.y + dy * part};
  }

  /** @param {Point} from @param {Point} tip @param {number} size */
  arrowhead(from, tip, size) {
    const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
    this.pen.beginPath();
    this.pen.moveTo(tip.x, tip.y);
    for (const side of [-0.4, 0.4])
      this.pen.lineTo(tip.x - size * Math.cos(angle + side), tip.y - size * Math.sin(angle + side));
    this.pen.fill();
  }

  /** @param {Point} from @param {Point} bend @param {Point} to @param {number} head */
  arrow(from, bend, to, head) {
    this.pen.beginPath();
    this.pen.moveTo(from.x, from.y);
    if (bend === from)
      this.pen.lineTo(to.x, to.y);
    else
      this.pen.quadraticCurveTo(bend.x, bend.y, to.x, to.y);
    this.pen.stroke();
    if (head > 0) this.arrowhead(bend, to, head);
  }

  /**
   * Between two boxes, over their line.
   * @param {Point} a @param {Point} b @param {number} rise @param {number} head
   */
  arc(a, b, rise, head) {
    const bend = {x: (a.x + b.x) / 2, y: a.y - rise};
    const top = this.boxHeight / 2 + 1;
    const inset = (Math.sign(b.x - a.x) * this.boxWidth) / 4;
    this.arrow({x: a.x + inset, y: a.y - top}, bend, {x: b.x - inset, y: b.y - top}, head);
  }

  /**
   * @param {number} x @param {number} y @param {number} width @param {number} height @param {number} radius
   */
  box(x, y, width, height, radius) {
    const corners = [[x + width, y], [x + width, y + height], [x, y + height], [x, y], [x + width, y]];
    this.pen.beginPath();
    this.pen.moveTo(x + width / 2, y);
    const fitting = Math.min(radius, width / 2, height / 2);
    for (let k = 0; k < 4; ++k)
      this.pen.arcTo(corners[k][0], corners[k][1], corners[k + 1][0], corners[k + 1][1], fitting);
    this.pen.closePath();
  }

  /** @param {Point} centre */
  ring({x, y}) {
    this.pen.lineWidth = 2;
    this.box(x - this.boxWidth / 2 - 4, y - this.boxHeight / 2 - 4, this.boxWidth + 8, this.boxHeight + 8, 7);
    this.pen.stroke();
  }

  /**
   * Marks a violation by more than colour.
   * @param {Point} centre
   */
  cross(centre) {
    const {pen} = this;
    const [x, y] = [centre.x + this.boxWidth / 2, centre.y - this.boxHeight / 2];
    pen.fillStyle = this.colours.bad;
    this.box(x - 7, y - 7, 14, 14, 7);
    pen.fill();
    pen.strokeStyle = this.colours.paper;
    pen.lineWidth = 1.6;
    pen.stroke(new Path2D(`M${x - 3} ${y - 3}l6 6m0 -6l-6 6`));
  }

  /** @param {string} text @param {number} x @param {number} y */
  tag(text, x, y) {
    const {pen} = this;
    pen.font = `600 ${noteFont}`;
    const width = Math.max(16, pen.measureText(text).width + (text.length > 2 ? 12 : 4));
    const left = clamp(x - width / 2, this.camera.gutter + 3, this.camera.width - width - 3);
    pen.fillStyle = this.colours.why;
    this.box(left, y - 8, width, 16, 8);
    pen.fill();
    pen.fillStyle = this.colours.paper;
    pen.textAlign = 'center';
    pen.fillText(text, left + width / 2, y + 0.5);
  }
}
