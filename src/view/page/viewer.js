// What is on show and selected, and the actions that change it.

class Viewer {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    this.canvas = /** @type {HTMLCanvasElement} */ (byId('diagram'));
    this.overview = /** @type {HTMLCanvasElement} */ (byId('overview'));
    this.labels = new Labels(model);
    this.camera = new Camera();
    this.camera.naturalPitch = this.labels.pitch;
    this.camera.naturalRow = this.labels.rowHeight;
    this.panel = new Panel(model, (event) => this.goTo(event), (violation) => this.open(violation));
    /** @type {Set<Lifeline>} */
    this.shown = new Set();
    /** Whether the user picked the lifelines, which then stay from one violation to the next. */
    this.picked = false;
    this.layout = new Layout(model, this.shown);
    this.selected = -1;
    /** The row on which the arrow keys move. */
    this.row = 0;
    this.past = model.past(-1);
    /** @type {Set<number>} */
    this.matches = new Set();
    /** @type {Violation | undefined} */
    this.violation = undefined;
    /** The violations that next and previous go through. */
    this.tour = model.violations;
    this.frameDue = false;
  }

  paint() {
    this.frameDue = false;
    new Painter(this.canvas, this, this.labels).paint();
    paintOverview(this.overview, this);
  }

  repaint() {
    if (!this.frameDue) requestAnimationFrame(() => this.paint());
    this.frameDue = true;
  }

  measure() {
    const {clientWidth: width, clientHeight: height} = this.canvas;
    Object.assign(
        this.camera, {width, height, gutter: Math.min(width / 3, this.labels.gutter(this.layout.rows))});
    this.pan(0, 0);
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.camera.pan(dx, dy);
    this.repaint();
  }

  /**
   * About a point, or else the selected event, or else the middle.
   * @param {number} factor @param {Point} [about]
   */
  zoom(factor, about) {
    const {camera, layout} = this;
    const own = layout.shows(this.selected) ? camera.x(layout.column[this.selected]) : -1;
    const middle = {x: (camera.gutter + camera.width) / 2, y: camera.height / 2};
    const {x, y} =
        about ?? (own > camera.gutter && own < camera.width ? {x: own, y: camera.y(this.row)} : middle);
    camera.zoomTo(camera.zoom * factor, x, y);
    this.repaint();
  }

  fit() {
    const {camera} = this;
    this.zoom(Math.min(camera.wholeZoom, camera.height / (camera.rows * 60)) / camera.zoom);
  }

  /** @param {Iterable<Lifeline>} lifelines */
  show(lifelines) {
    const {camera, selected} = this;
    const x = this.layout.shows(selected) ? camera.x(this.layout.column[selected]) : undefined;
    const lifeline = this.layout.rows[this.row];
    this.shown = new Set(lifelines);
    const layout = (this.layout = new Layout(this.model, this.shown, this.model.concurrentPair(this.violation)));
    Object.assign(camera, {rows: layout.rows.length, columns: layout.columns});
    this.measure();
    byId('shown').textContent =
        `${layout.rows.length} of ${counted(this.model.lifelines.length, 'lifeline')}`;
    if (!layout.shows(selected)) return;
    this.row = layout.rowNear(selected, layout.rowOf.get(lifeline) ?? 0);
    if (x !== undefined) camera.pan(camera.x(layout.column[selected]) - x, 0);
    camera.reveal(layout.column[selected], this.row);
  }

  /** @param {Iterable<Lifeline>} lifelines */
  pick(lifelines) {
    this.picked = true;
    this.show(lifelines);
  }

  showRelevant() {
    this.picked = false;
    const relevant = this.model.relevant(this.violation?.event ?? this.selected, this.violation?.steps ?? []);
    this.show(relevant.size > 0 ? relevant : this.model.lifelines.filter(({helper}) => !helper));
  }

  /**
   * Event -1 is none.
   * @param {number} event @param {number} row
   */
  select(event, row = this.row) {
    this.selected = event;
    if (this.layout.shows(event)) this.row = this.layout.rowNear(event, row);
    this.past = this.model.past(event);
    this.panel.showEvent(event, this.past, this.violation);
    this.repaint();
  }

  /**
   * Selects the event and brings it into view.
   * @param {number} event @param {number} row
   */
  goTo(event, row = this.row) {
    if (!this.layout.shows(event)) this.show([...this.shown, this.model.mainLifelines(event)[0] ?? this.model.events[event].lifelines[0]]);
    this.select(event, row);
    this.camera.reveal(this.layout.column[event], this.row);
  }

  /** @param {Violation | undefined} violation */
  explain(violation) {
    this.violation = violation;
    this.panel.showViolation(violation);
    const at = violation ? this.tour.indexOf(violation) : -1;
    byId('position').textContent =
        at < 0 ? '' : `${(at + 1).toLocaleString('en')} of ${this.tour.length.toLocaleString('en')}`;
    this.repaint();
  }

  /**
   * Explains the violation, and frames it with the events that decide it.
   * @param {Violation} violation
   */
  open(violation) {
    const {model, camera} = this;
    const steps = violation.steps ?? [];
    this.explain(violation);
    if (this.picked)
      this.show([...this.shown, ...model.relevant(violation.event, steps)]);
    else
      this.showRelevant();
    const named = steps.find(({on}) => on !== undefined)?.on;
    this.select(violation.event, named === undefined ? 0 : this.layout.rowOf.get(model.numbered[named]));
    if (violation.event < 0) return;
    const columns = [violation.event, ...model.cited(steps)].map((event) => this.layout.column[event]);
    const [first, last] = [Math.min(...columns), Math.max(...columns)];
    const leastZoom = 0.8;
    const needed = camera.room / ((last - first + 1) * camera.naturalPitch);
    if (camera.wholeZoom >= leastZoom)
      camera.zoom = camera.wholeZoom;
    else
      camera.zoom = needed >= leastZoom ? Math.min(1, needed) : 1;
    const rows = model.cited(steps).filter((event) => this.layout.shows(event)).map((event) => this.layout.rowNear(event, this.row));
    const [top, bottom] = [Math.min(this.row, ...rows), Math.max(this.row, ...rows)];
    const rowsFit = (bottom - top + 1) * camera.rowHeight <= camera.height;
    camera.centre(needed >= leastZoom ? (first + last) / 2 : columns[0], rowsFit ? (top + bottom) / 2 : this.row);
  }

  /** @param {1 | -1} direction */
  stepViolation(direction) {
    const {tour, selected} = this;
    if (tour.length === 0) return;
    let at = this.violation ? tour.indexOf(this.violation) : -1;
    if (at < 0) {
      const earlier = tour.filter(({final, event}) => !final && event < selected).length;
      at = direction > 0 ? earlier - 1 : earlier;
    }
    this.open(tour[(at + direction + tour.length) % tour.length]);
  }

  /** @param {number} claim -1 for all. */
  tourOf(claim) {
    this.tour = this.model.violations.filter((violation) => claim < 0 || violation.claim === claim);
    if (this.tour.length > 0) this.open(this.tour[0]);
  }

  /** @param {Point} point @returns {{event: number, row: number} | undefined} */
  eventAt({x, y}) {
    const {camera, layout} = this;
    const row = Math.round(camera.rowAt(y));
    if (x < camera.gutter || !layout.rows[row] || Math.abs(camera.y(row) - y) > 22) return undefined;
    const event = layout.eventNear(row, camera.columnAt(x));
    return Math.abs(camera.x(layout.column[event]) - x) <= Math.max(6, camera.pitch / 2) ? {event, row} :
                                                                                           undefined;
  }

  /**
   * An event that the open explanation cites leaves it open.
   * @param {number} event @param {number} row
   */
  choose(event, row) {
    const {model, violation} = this;
    const own = [...this.tour, ...model.violations].find((other) => !other.final && other.event === event);
    const stays = violation && (violation.event === event || model.marks(violation).includes(event));
    if (!stays) this.explain(own);
    this.goTo(event, row);
    if (!own || stays) return;
    const needed =
        [...model.relevant(event, own.steps ?? [])].filter((lifeline) => !this.shown.has(lifeline));
    if (needed.length > 0) this.show([...this.shown, ...needed]);
  }

  clear() {
    this.explain(undefined);
    this.select(-1);
  }

  /**
   * To a neighbouring event.
   * @param {number} along @param {number} across
   */
  move(along, across) {
    const {layout, camera, selected} = this;
    if (layout.rows.length === 0) return;
    const known = layout.shows(selected);
    const row = clamp(known ? this.row + across : Math.ceil(camera.rowAt(0)), 0, layout.rows.length - 1);
    const near = layout.eventNear(row, known ? layout.column[selected] : camera.columnAt(camera.gutter));
    const {events} = layout.rows[row];
    this.choose(events[clamp(events.indexOf(near) + (known ? along : 0), 0, events.length - 1)], row);
  }

  /** @param {string} query */
  search(query) {
    this.matches = new Set(this.model.search(query));
    byId('matches').textContent =
        query.trim() === '' ? '' : `${this.matches.size.toLocaleString('en')} found`;
    this.repaint();
  }

  /** @param {1 | -1} direction */
  stepMatch(direction) {
    const all = [...this.matches];
    if (all.length === 0) return;
    const passed =
        all.filter((event) => (direction > 0 ? event <= this.selected : event < this.selected)).length;
    const at = (passed + (direction > 0 ? 0 : all.length - 1)) % all.length;
    byId('matches').textContent = `${at + 1} of ${all.length.toLocaleString('en')}`;
    this.choose(all[at], this.row);
  }
}
