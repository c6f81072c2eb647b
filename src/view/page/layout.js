// Rows and columns for the lifelines on show. An event stands right of all its causes, hidden ones too, and
// as far left as that allows. A shared event keeps the rows between its lifelines to itself.

class Layout {
  /**
   * @param {Model} model @param {Set<Lifeline>} shown
   * @param {number[]} pair Two concurrent events to put side by side, or none.
   */
  constructor(model, shown, pair = []) {
    this.rows = model.lifelines.filter((lifeline) => shown.has(lifeline));
    this.rowOf = new Map(this.rows.map((lifeline, row) => [lifeline, row]));
    /** @type {number[][]} The rows of each event, ascending. Empty for a hidden one. */
    this.eventRows =
        model.events.map(({lifelines}) => lifelines.flatMap((lifeline) => this.rowOf.get(lifeline) ?? []));
    /** A hidden event has the column of its latest cause on show, or -1. */
    this.column = new Int32Array(model.events.length);
    this.visible = model.events.flatMap((_, event) => (this.shows(event) ? [event] : []));
    /** @type {[number, number][]} Sender and receiver, of which at least one is on show. */
    this.messages = [];
    model.events.forEach(({senders}, event) => {
      for (const sender of senders) {
        if (this.shows(sender) || this.shows(event)) this.messages.push([sender, event]);
      }
    });

    this.place(model, -1, 0);
    if (pair.length > 0 && pair.every((event) => this.shows(event))) {
      const [left, right] = [...pair].sort((a, b) => this.column[a] - this.column[b]);
      this.place(model, left, this.column[right]);
      this.closeUp(model, left);
    }
    this.columns = this.column.reduce((most, column) => Math.max(most, column + 1), 0);
  }

  /** @param {number} event @param {Int32Array} byRow @returns {Int32Array} The part that the event spans. */
  spanned(event, byRow) {
    const rows = this.eventRows[event];
    return byRow.subarray(rows[0], rows[rows.length - 1] + 1);
  }

  /** @param {Model} model @param {number} held An event that stands no further left than @param {number} least */
  place(model, held, least) {
    const taken = new Int32Array(this.rows.length).fill(-1);
    model.events.forEach(({causes}, event) => {
      let column = causes.reduce((latest, cause) => Math.max(latest, this.column[cause]), -1);
      if (this.shows(event)) {
        const spanned = this.spanned(event, taken);
        for (const other of spanned) column = Math.max(column, other);
        column = Math.max(column + 1, event === held ? least : 0);
        spanned.fill(column);
      }
      this.column[event] = column;
    });
  }

  /**
   * Moves the event's past as far right as the rest allows, so that it stays in view.
   * @param {Model} model @param {number} last
   */
  closeUp(model, last) {
    const past = model.past(last);
    const endless = 2 ** 30;
    const taken = new Int32Array(this.rows.length).fill(endless);
    /** The leftmost column of an event's effects on show. */
    const limits = new Int32Array(model.events.length).fill(endless);
    for (let event = model.events.length - 1; event >= 0; --event) {
      let limit = limits[event];
      if (this.shows(event)) {
        const spanned = this.spanned(event, taken);
        for (const other of spanned) limit = Math.min(limit, other);
        if (past[event] && event !== last) this.column[event] = limit - 1;
        limit = this.column[event];
        spanned.fill(limit);
      }
      for (const cause of model.events[event].causes) limits[cause] = Math.min(limits[cause], limit);
    }
  }

  /** @param {number} event @returns {boolean} */
  shows(event) { return event >= 0 && this.eventRows[event].length > 0; }

  /**
   * @param {number} event @param {number} row @returns {number} The event's row that is nearest to the given
   *     one.
   */
  rowNear(event, row) {
    return this.eventRows[event].reduce(
        (best, own) => (Math.abs(own - row) < Math.abs(best - row) ? own : best));
  }

  /**
   * @param {number} row @param {number} column @returns {number} The row's event that is nearest to the
   *     column.
   */
  eventNear(row, column) {
    /** @param {number} event */
    const distance = (event) => Math.abs(this.column[event] - column);
    return this.rows[row].events.reduce((best, event) => (distance(event) < distance(best) ? event : best));
  }
}

/** @param {number} value @param {number} least @param {number} most @returns {number} */
function clamp(value, least, most) { return Math.max(least, Math.min(most, value)); }

/** Which part of a layout is on the canvas, and how large. `left` and `top` are in pixels. */
class Camera {
  constructor() {
    this.width = 0;
    this.height = 0;
    this.gutter = 0;          // Holds the lifelines' names.
    this.naturalPitch = 100;  // The width of a column at zoom 1.
    this.naturalRow = 58;     // The least height of a row with labels.
    this.zoom = 1;
    this.left = 0;
    this.top = 0;
    this.rows = 0;
    this.columns = 0;
  }

  get pitch() { return this.naturalPitch * this.zoom; }

  /** The width left for events. */
  get room() { return Math.max(1, this.width - this.gutter - 2 * Camera.margin); }

  get rowHeight() {
    return clamp(
        (this.height - 2 * Camera.margin) / Math.max(1, this.rows), this.hasLabels ? this.naturalRow : Math.max(3, 100 * this.zoom), 104);
  }

  get hasLabels() { return this.zoom >= 0.55; }

  /** The zoom at which every column is in view. */
  get wholeZoom() { return Math.min(1.3, this.room / (Math.max(1, this.columns) * this.naturalPitch)); }

  /** @param {number} column @returns {number} */
  x(column) { return this.gutter + Camera.margin + (column + 0.5) * this.pitch - this.left; }

  /** @param {number} row @returns {number} */
  y(row) { return Camera.margin + (row + 0.5) * this.rowHeight - this.top; }

  /** @param {number} x @returns {number} */
  columnAt(x) { return (x - this.x(0)) / this.pitch; }

  /** @param {number} y @returns {number} */
  rowAt(y) { return (y - this.y(0)) / this.rowHeight; }

  /** How far the rows overflow the canvas. */
  get overflow() { return Math.max(0, this.rows * this.rowHeight + 2 * Camera.margin - this.height); }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.left = clamp(this.left + dx, 0, Math.max(0, this.columns * this.pitch - this.room));
    this.top = clamp(this.top + dy, 0, this.overflow);
  }

  /** @param {number} column @param {number} row */
  centre(column, row) {
    this.pan(this.x(column) - (this.gutter + this.width) / 2, this.y(row) - this.height / 2);
  }

  /**
   * Keeps the point where it is.
   * @param {number} zoom @param {number} x @param {number} y
   */
  zoomTo(zoom, x, y) {
    const [column, row] = [this.columnAt(x), this.rowAt(y)];
    this.zoom = clamp(zoom, Math.min(this.wholeZoom, 0.03), 2.5);
    this.pan(this.x(column) - x, this.y(row) - y);
  }

  /**
   * Moves only if the cell is not wholly in view.
   * @param {number} column @param {number} row
   */
  reveal(column, row) {
    const [x, y, half] = [this.x(column), this.y(row), this.pitch / 2];
    if (x - half < this.gutter || x + half > this.width) this.pan(x - (this.gutter + this.width) / 2, 0);
    if (y < this.rowHeight / 2 || y > this.height - this.rowHeight / 2) this.pan(0, y - this.height / 2);
  }
}

Camera.margin = 14;
