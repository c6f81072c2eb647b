// Paints the diagram, after the paper's figure 2. Only what is in view is drawn, with less detail when zoomed
// out.

/**
 * @typedef {{model: Model, layout: Layout, camera: Camera, selected: number, past: Uint8Array,
 *   matches: Set<number>, violation: Violation | undefined}} Scene
 */

class Painter extends Shapes {
  /** @param {HTMLCanvasElement} canvas @param {Scene} scene @param {Labels} labels */
  constructor(canvas, scene, labels) {
    super(canvas, scene.camera, labels);
    this.scene = scene;
    this.labels = labels;
    this.layout = scene.layout;
    const {camera} = this;
    this.firstRow = Math.max(0, Math.floor(camera.rowAt(0)));
    this.lastRow = Math.min(camera.rows - 1, Math.ceil(camera.rowAt(camera.height)));
    this.firstColumn = camera.columnAt(camera.gutter) - 1;
    this.lastColumn = camera.columnAt(camera.width) + 1;
  }

  paint() {
    for (let row = this.firstRow; row <= this.lastRow; ++row) this.shade(row);
    for (let row = this.firstRow; row <= this.lastRow; ++row) this.lifeline(row);
    this.messages();
    for (let row = this.firstRow; row <= this.lastRow; ++row) this.timeGaps(row);
    this.links();
    this.events();
    this.citations();
    this.names();
  }

  /** @param {number} event @returns {boolean} */
  inView(event) {
    return this.layout.column[event] >= this.firstColumn && this.layout.column[event] <= this.lastColumn;
  }

  /** @param {number} event @returns {number | undefined} The row of the span that it starts or finishes. */
  spanRow(event) {
    const rows = this.layout.eventRows[event];
    const span = rows.length > 1 ? fieldOf(this.scene.model.events[event].data, 'span') : undefined;
    return span === undefined ? undefined : rows.find((row) => this.layout.rows[row].span === span);
  }

  /**
   * On its parent's row, the event of a span is only a dot.
   * @param {number} event @param {number} row @returns {boolean}
   */
  isChild(event, row) { return (this.spanRow(event) ?? row) !== row; }

  /** @param {number} event @param {number} row @returns {Point} Of its box nearest to the row. */
  centre(event, row) {
    const y = this.camera.y(this.spanRow(event) ?? this.layout.rowNear(event, row));
    return {x: this.camera.x(this.layout.column[event]), y};
  }

  /**
   * The causal past is a prefix of each lifeline.
   * @param {number} row
   */
  shade(row) {
    const {events, loose} = this.layout.rows[row];
    const beyond = events.findIndex((event) => !this.scene.past[event]);
    if (beyond === 0 || loose) return;
    const last = events[(beyond < 0 ? events.length : beyond) - 1];
    const right = clamp(this.camera.x(this.layout.column[last] + 0.5), 0, this.camera.width);
    const height = Math.min(this.boxHeight + 18, this.camera.rowHeight);
    this.pen.fillStyle = this.colours.past;
    this.pen.fillRect(0, this.camera.y(row) - height / 2, right, height);
  }

  /** @param {number} row */
  lifeline(row) {
    const {pen, camera, layout} = this;
    const {events, gaps, loose} = layout.rows[row];
    if (loose) return;
    const y = Math.round(camera.y(row));
    const [from, to] = [events[0], events[events.length - 1]].map(
        (event) => clamp(camera.x(layout.column[event]), 0, camera.width));
    pen.fillStyle = this.colours.border;
    pen.fillRect(0, y, camera.width, 1);
    pen.fillStyle = this.colours.line;
    pen.fillRect(from, y - (camera.hasLabels ? 0.5 : 0), to - from, camera.hasLabels ? 2 : 1);
    if (camera.pitch < 20) return;
    for (const event of gaps) {
      if (!this.inView(event)) continue;
      const x = camera.x(layout.column[event] - 0.5);
      pen.fillStyle = this.colours[this.scene.past[event] ? 'past' : 'paper'];
      pen.fillRect(x - 8, y - 3, 16, 7);
      pen.fillStyle = this.colours.why;
      for (const offset of [-6, -1, 4]) pen.fillRect(x + offset, y - 1, 3, 3);
    }
  }

  /**
   * Above each box, the time since the lifeline's previous event.
   * @param {number} row
   */
  timeGaps(row) {
    const {pen, camera, layout} = this;
    const {model} = this.scene;
    const {events, gaps, loose} = layout.rows[row];
    if (!camera.hasLabels || !this.labels.hasTime || loose) return;
    pen.font = noteFont;
    pen.textAlign = 'left';
    pen.fillStyle = this.colours.muted;
    events.forEach((event, k) => {
      if (k === 0 || !this.inView(event) || gaps.has(event) || this.isChild(event, row)) return;
      const gap = gapBetween(model.data, model.events[events[k - 1]].data, model.events[event].data);
      pen.fillText(
          gap === '+0' ? '' : gap,
          camera.x(layout.column[event]) - this.boxWidth / 2, camera.y(row) - this.boxHeight / 2 - 11);
    });
  }

  /** @param {number} from @param {number} to @param {number} head */
  join(from, to, head) {
    const a = this.centre(from, this.layout.eventRows[to][0]);
    const b = this.centre(to, this.camera.rowAt(a.y));
    if (a.y === b.y) return this.arc(a, b, this.boxHeight / 2 + this.camera.rowHeight * 0.4, head);
    const start = this.edge(a, b);
    this.arrow(start, start, this.edge(b, a), head);
  }

  /**
   * A message whose other end is hidden.
   * @param {number} event @param {boolean} sends
   */
  stub(event, sends) {
    const {x, y} = this.centre(event, 0);
    const side = sends ? 1 : -1;
    const near = {x: x + (side * this.boxWidth) / 4, y: y + this.boxHeight / 2 + 1};
    const far = {x: near.x + side * 10, y: near.y + 12};
    if (sends)
      this.arrow(near, near, far, 6);
    else
      this.arrow(far, far, near, 6);
  }

  messages() {
    const {pen, layout, camera} = this;
    const mostArrows = 1500;
    const near = layout.messages.filter(([from, to]) => this.inView(from) || this.inView(to));
    if (camera.pitch < 3 || near.length > mostArrows) return;
    pen.lineWidth = camera.hasLabels ? 1.3 : 1;
    for (const [from, to] of near) {
      pen.strokeStyle = pen.fillStyle = this.colours[this.scene.past[to] ? 'selected' : 'message'];
      const own = layout.shows(from) ? from : to;
      if (layout.shows(from) && layout.shows(to))
        this.join(from, to, camera.pitch < 14 ? 0 : camera.hasLabels ? 9 : 6);
      else if (camera.hasLabels && this.inView(own))
        this.stub(own, own === from);
    }
  }

  /** @param {number} event @returns {string} */
  outline(event) {
    if (this.scene.model.events[event].violates) return this.colours.bad;
    if (!this.camera.hasLabels && this.scene.matches.has(event)) return this.colours.why;
    return this.scene.past[event] ? this.colours.selected : this.colours.line;
  }

  events() {
    const {pen, layout, camera, scene} = this;
    const lastPixel = new Float64Array(camera.rows).fill(NaN);
    /** @type {number[]} Drawn last, so that none is covered. */
    const marked = [];
    for (const event of layout.visible) {
      if (!this.inView(event)) continue;
      const pixel = Math.round(camera.x(layout.column[event]));
      const row = layout.eventRows[event][0];
      if (scene.model.events[event].violates || scene.matches.has(event))
        marked.push(event);
      else if (lastPixel[row] !== pixel)
        this.event(event);
      lastPixel[row] = pixel;
    }
    for (const event of marked) this.event(event);
    pen.strokeStyle = this.colours.selected;
    for (const row of layout.eventRows[scene.selected] ?? []) this.ring(this.centre(scene.selected, row));
    for (const event of camera.hasLabels ? marked : []) {
      if (scene.model.events[event].violates) this.cross(this.centre(event, 0));
    }
  }

  /** @param {number} event */
  event(event) {
    const {pen, camera, boxWidth, boxHeight} = this;
    const rows = this.layout.eventRows[event];
    const {violates, undecided} = this.scene.model.events[event];
    const x = camera.x(this.layout.column[event]);
    const outline = this.outline(event);
    pen.strokeStyle = pen.fillStyle = outline;
    if (rows.length > 1) {
      const [top, bottom] =
          [rows[0], rows[rows.length - 1]].map((row) => clamp(camera.y(row), 0, camera.height));
      const width = clamp(boxWidth / 4, 1, this.spanRow(event) === undefined ? 5 : 2);
      pen.fillRect(x - width / 2, top, width, bottom - top);
    }
    for (const row of rows) {
      if (row < this.firstRow || row > this.lastRow) continue;
      const y = camera.y(row);
      if (!camera.hasLabels) {
        const grow = violates ? 1 : 0;
        pen.fillRect(
            x - boxWidth / 2 - grow / 2, y - boxHeight / 2 - 2 * grow, boxWidth + grow, boxHeight + 4 * grow);
        continue;
      }
      if (this.isChild(event, row)) {
        pen.fillStyle = outline;
        this.box(x - 6, y - 6, 12, 12, 6);
        pen.fill();
        continue;
      }
      this.box(x - boxWidth / 2, y - boxHeight / 2, boxWidth, boxHeight, 4);
      pen.fillStyle = this.colours[this.scene.matches.has(event) ? 'match' : violates ? 'bad-fill' : 'paper'];
      pen.fill();
      pen.lineWidth = violates ? 2 : 1.2;
      pen.setLineDash(undecided && !violates ? [4, 3] : []);
      pen.stroke();
      pen.setLineDash([]);
      this.caption(event, {x, y});
    }
  }

  /** @param {number} event @param {Point} centre */
  caption(event, {x, y}) {
    const {pen} = this;
    const {model} = this.scene;
    const {caption: [title, detail], data} = model.events[event];
    const width = this.boxWidth - 6;
    const titles = this.labels.wrap(title, width);
    const lines = [...titles, detail, clockOf(model.data, data)].filter(Boolean);
    pen.textAlign = 'center';
    lines.forEach((line, k) => {
      const isTitle = k < titles.length;
      pen.font = isTitle ? labelFont : noteFont;
      pen.fillStyle = isTitle ? this.colours.ink : this.colours.muted;
      pen.fillText(isTitle ? line : shorten(pen, line, width), x, y + 1 + 13 * (k - (lines.length - 1) / 2));
    });
  }

  /** Between each cited event and the one that its step speaks of, from the earlier to the later. */
  links() {
    const {pen, layout} = this;
    const {model, violation} = this.scene;
    if (!violation?.steps) return;
    pen.strokeStyle = pen.fillStyle = this.colours.why;
    pen.lineWidth = 2.2;
    for (const step of violation.steps) {
      if (!step.cites) continue;
      const ids = [step.at, ...(step.route ?? []).map(({id}) => id), step.cites.id];
      const chain = [...new Set(ids.map((id) => model.indexOf(id)))].filter((event) => layout.shows(event));
      const causal = remarkOn(step) === '';
      if (step.cites.id > step.at && step.at >= 0) chain.reverse();
      pen.setLineDash(causal ? [] : [5, 5]);
      for (let k = 1; k < chain.length; ++k) this.join(chain[k], chain[k - 1], causal ? 11 : 0);
    }
    pen.setLineDash([]);
  }

  citations() {
    const {pen, layout, camera} = this;
    const {model, violation} = this.scene;
    if (!violation?.steps) return;
    const citing = new Map(violation.steps.map((step) => [model.indexOf(step.cites?.id ?? -1), step]));
    model.marks(violation).forEach((event, k) => {
      const step = citing.get(event);
      if (!step || !layout.shows(event)) return;
      const named = step.on === undefined ? undefined : layout.rowOf.get(model.numbered[step.on]);
      const centre = this.centre(event, named ?? camera.rows);
      pen.strokeStyle = this.colours.why;
      if (event !== this.scene.selected) this.ring(centre);
      // The number of an event out of view stays at the edge, and points the way.
      const text = [
        centre.x < camera.gutter ? '←' : '', k + 1, remarkOn(step), centre.x > camera.width ? '→' : ''
      ];
      const y = clamp(centre.y + this.boxHeight / 2 + 12, 10, camera.height - 10);
      this.tag(text.filter(Boolean).join(' '), centre.x, y);
    });
  }

  names() {
    const {pen, camera} = this;
    pen.fillStyle = this.colours.panel;
    pen.fillRect(0, 0, camera.gutter, camera.height);
    pen.fillStyle = this.colours.border;
    pen.fillRect(camera.gutter - 1, 0, 1, camera.height);
    pen.textAlign = 'right';
    const every = Math.ceil(14 / camera.rowHeight);
    for (let row = this.firstRow; row <= this.lastRow; ++row) {
      if (row > 0 && this.layout.rows[row].trace !== this.layout.rows[row - 1].trace) {
        pen.fillStyle = this.colours.message;
        pen.fillRect(0, Math.round(camera.y(row - 0.5)), camera.width, 1);
      }
      if (row % every !== 0) continue;
      const {name, note} = this.layout.rows[row];
      const noted = note !== '' && camera.rowHeight >= 32;
      pen.font = nameFont;
      pen.fillStyle = this.colours.ink;
      pen.fillText(
          shorten(pen, name, camera.gutter - 16), camera.gutter - 10, camera.y(row) - (noted ? 6 : 0));
      if (!noted) continue;
      pen.font = noteFont;
      pen.fillStyle = this.colours.muted;
      pen.fillText(shorten(pen, note, camera.gutter - 16), camera.gutter - 10, camera.y(row) + 9);
    }
    if (camera.overflow === 0) return;
    const whole = camera.height + camera.overflow;
    pen.fillStyle = this.colours.message;
    pen.fillRect(1, (camera.top / whole) * camera.height, 3, Math.max(8, camera.height ** 2 / whole));
  }
}

/**
 * The whole width in small: the violations, and the part in view.
 * @param {HTMLCanvasElement} canvas @param {Scene} scene
 */
function paintOverview(canvas, {model, layout, camera}) {
  const colours = readColours();
  const pen = blank(canvas, colours.panel);
  const scale = canvas.clientWidth / Math.max(1, layout.columns);
  const left = (camera.left / camera.pitch) * scale;
  const width = Math.max(4, (camera.room / camera.pitch) * scale);
  if (width >= canvas.clientWidth - 1) return;  // All of it is in view.
  pen.fillStyle = colours.border;
  pen.fillRect(left, 0, width, canvas.clientHeight);
  const marks = layout.visible.filter((event) => model.events[event].violates);
  const pixels = new Set(marks.map((event) => Math.round((layout.column[event] + 0.5) * scale)));
  pen.fillStyle = colours.bad;
  for (const x of pixels) pen.fillRect(x - 1, 5, 2, 11);
  pen.strokeStyle = colours.selected;
  pen.strokeRect(left + 0.5, 0.5, width, canvas.clientHeight - 1);
}
