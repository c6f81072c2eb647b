// Fits text into the diagram's boxes.

const labelFont = '12px system-ui, sans-serif';
const nameFont = '600 13px system-ui, sans-serif';
const noteFont = '11px system-ui, sans-serif';

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} width @returns {number} */
function lengthThatFits(pen, text, width) {
  let [fits, fails] = [0, text.length + 1];
  while (fails - fits > 1) {
    const middle = (fits + fails) >> 1;
    if (pen.measureText(text.slice(0, middle)).width <= width)
      fits = middle;
    else
      fails = middle;
  }
  return fits;
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} width @returns {string} */
function shorten(pen, text, width) {
  return pen.measureText(text).width <= width ? text :
                                                `${text.slice(0, lengthThatFits(pen, text, width - 10))}…`;
}

/** Chooses one size of box that suits most of the log's labels. */
class Labels {
  /** @param {Model} model */
  constructor(model) {
    const [samples, widestLine] = [300, 104];
    this.pen = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
    this.pen.font = labelFont;
    const stride = Math.ceil(model.events.length / samples);
    const sampled = model.events.filter((_, k) => k % stride === 0);
    /** @param {0 | 1} line */
    const usualWidth = (line) => sampled.map(({caption}) => this.pen.measureText(caption[line]).width)
                                     .sort((a, b) => a - b)[Math.floor(sampled.length * 0.95)] ?? 0;
    const usual = usualWidth(0);
    this.hasDetail = model.events.some(({caption}) => caption[1] !== '');
    this.hasTime = model.events.some(({data}) => data.time !== undefined);
    this.titleLines = usual > widestLine && !this.hasDetail ? 2 : 1;
    this.lines = this.titleLines + Number(this.hasDetail) + Number(this.hasTime);
    this.pen.font = noteFont;
    const clock = this.pen.measureText(sampled.length > 0 ? clockOf(model.data, sampled[0].data) : '').width;
    const width = Math.max(this.titleLines === 1 ? usual : usual * 0.62, usualWidth(1), clock);
    this.pitch = clamp(width, 14, this.hasDetail ? 1.2 * widestLine : widestLine) + 12 + Labels.spacing;
    /** Leaves room for a gap above each box, and for a tag below it. */
    this.rowHeight = Math.max(58, 12 + 13 * this.lines + (this.hasTime ? 34 : 20));
    /** @type {Map<string, string[]>} */
    this.wrapped = new Map();
    this.wrappedWidth = 0;
  }

  /** @param {string} text @param {number} width @returns {string[]} */
  wrap(text, width) {
    if (width !== this.wrappedWidth) this.wrapped.clear();
    this.wrappedWidth = width;
    let lines = this.wrapped.get(text);
    if (lines) return lines;
    this.pen.font = labelFont;
    const fits = lengthThatFits(this.pen, text, width);
    const space = text.lastIndexOf(' ', fits);
    const cut = space > 0 ? space : fits;
    lines = this.titleLines === 1 || fits === text.length ? [text] : [text.slice(0, cut), text.slice(cut).trim()];
    lines = lines.map((line) => shorten(this.pen, line, width));
    this.wrapped.set(text, lines);
    return lines;
  }

  /** @param {Lifeline[]} rows @returns {number} The width that their names need. */
  gutter(rows) {
    /** @param {string} font @param {string[]} texts */
    const widest = (font, texts) => {
      this.pen.font = font;
      const longest = texts.sort((a, b) => b.length - a.length).slice(0, 20);
      return Math.max(0, ...longest.map((text) => this.pen.measureText(text).width));
    };
    const names = widest(nameFont, rows.map(({name}) => name));
    return Math.ceil(clamp(Math.max(names, widest(noteFont, rows.map(({note}) => note))) + 22, 44, 200));
  }
}

/** Between neighbouring boxes. */
Labels.spacing = 26;
