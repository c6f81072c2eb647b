// The checked log as a graph. Events are in an order that respects causality, and are known by their index.

/**
 * What view/html.cpp writes. An `id` counts all the log's events, of which the page may hold only some.
 * An event's `values` is a position in the page's, where each text has 0, 1 or ? for each rule and each let.
 * @typedef {{id: number, file: string, line: number, label: string}} Citation
 * @typedef {{depth: number, kind: string, text: string, at: number, formula?: string, value?: boolean,
 *   trigger?: string, on?: number, cites?: Citation, route?: Citation[], moves?: number, fault?: string,
 *   modality?: string, terms?: {term: string, value: string | null}[]}} Step
 * @typedef {{id: number, file: number, line: number, ordinal: number, label: string, on: [number, number][],
 *   senders: number[], values: number, time?: string, fields: [string, string][]}} EventData
 * @typedef {{name: string, formula: string}} Definition
 * @typedef {{family: string, name: string, group: number, helper: boolean, execution: number}} LifelineData
 * @typedef {{version: number, spec: string, total: number, complete: boolean, files: string[],
 *   rules: (Definition & {count: number, undecided: number})[], lets: Definition[],
 *   finals: (Definition & {holds: boolean, steps: Step[]})[], lifelines: LifelineData[], values: string[],
 *   label: string[], compared: string[], made: string[], timeField: string, inSeconds: boolean,
 *   events: EventData[], explanations: {rule: number, event: number, steps: Step[]}[]}} PageData
 */

/**
 * @typedef {object} Lifeline
 * @property {string} name
 * @property {string} note
 * @property {number[]} events
 * @property {Set<number>} gaps The events whose predecessor on the lifeline is not on the page.
 * @property {boolean} helper Its family only splits the members of another, so it is hidden at first.
 * @property {string} [trace] Of a span.
 * @property {string} [span] The id of the span that it is.
 * @property {boolean} loose It gathers the events that lie on no lifeline, and orders nothing.
 */

/**
 * @typedef {object} LogEvent
 * @property {EventData} data
 * @property {Lifeline[]} lifelines From top to bottom.
 * @property {number[]} senders
 * @property {number[]} causes The senders, and the previous event of each lifeline.
 * @property {[string, string]} caption
 * @property {boolean} violates
 * @property {boolean} undecided Some rule is undecided there.
 */

/**
 * @typedef {object} Violation
 * @property {number} claim Counts the rules, then the finals.
 * @property {string} name
 * @property {boolean} final
 * @property {number} event For a final, the first that it cites, or -1.
 * @property {Step[] | undefined} steps
 */

class Model {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.indexes = new Map(data.events.map((event, index) => [event.id, index]));
    const several = data.lifelines.some((lifeline) => lifeline.execution > 1);
    /** @type {Lifeline[]} By the data's numbers. */
    this.numbered = data.lifelines.map(
        ({family, name, helper, execution}) => ({
          name,
          note: [family, several ? `execution ${execution}` : ''].filter(Boolean).join(', '),
          events: [],
          gaps: new Set(),
          helper,
          loose: false,
        }));
    /** @type {Lifeline} */
    this.loose = {name: 'no lifeline', note: '', events: [], gaps: new Set(), helper: false, loose: true};
    /** For each of the data's `values`, the part about rules. */
    this.verdicts = data.values.map((values) => values.slice(0, data.rules.length))
                        .map((text) => ({text, violates: text.includes('0'), undecided: text.includes('?')}));
    /** @type {LogEvent[]} */
    this.events = data.events.map((event, index) => this.link(event, index));
    /** @type {Lifeline[]} From top to bottom. */
    this.lifelines = this.arrange();
    /** @type {Violation[]} */
    this.violations = this.listViolations();
    /** @type {string[] | undefined} */
    this.texts = undefined;
  }

  /** @param {number} id @returns {number} -1 if the event is not on the page. */
  indexOf(id) { return this.indexes.get(id) ?? -1; }

  /** @param {EventData} data @param {number} index @returns {LogEvent} */
  link(data, index) {
    const senders = data.senders.map((id) => this.indexOf(id)).filter((sender) => sender >= 0);
    const causes = [...senders];
    for (const [number, previous] of data.on) {
      const {events, gaps} = this.numbered[number];
      if (events.length > 0) causes.push(events[events.length - 1]);
      if (previous >= 0 && !this.indexes.has(previous)) gaps.add(index);
      events.push(index);
    }
    if (data.on.length === 0) this.loose.events.push(index);
    return {
      data,
      lifelines: [],
      senders,
      causes,
      caption: captionOf(this.data, data),
      violates: this.verdicts[data.values].violates,
      undecided: this.verdicts[data.values].undecided,
    };
  }

  /**
   * A process that is just one member, such as `where .host == "a"`, shares that member's line.
   * @returns {Set<number>} Those processes.
   */
  mergeTwins() {
    const merged = new Set();
    this.data.lifelines.forEach(({family}, number) => {
      const process = this.numbered[number];
      if (family !== '' || process.events.length === 0) return;
      const twin = this.data.events[process.events[0]]
                       .on.filter(([other]) => this.data.lifelines[other].family !== '')
                       .map(([other]) => this.numbered[other])
                       .find(
                           ({events}) => events.length === process.events.length &&
                               events.every((e, k) => e === process.events[k]));
      if (!twin) return;
      twin.note += `, process ${process.name}`;
      this.numbered[number] = twin;
      merged.add(number);
    });
    return merged;
  }

  /** A member that is one span goes by the span's name and service, in place of its id. */
  nameSpans() {
    const idLength = 8;
    for (const lifeline of this.numbered) {
      const events = lifeline.events.map((event) => this.events[event].data);
      const own = events.find((data) => isSpanEvent(data) && lifeline.name.endsWith(fieldOf(data, 'span') || '?'));
      const trace = events.length > 0 && isSpanEvent(events[0]) ? fieldOf(events[0], 'trace') : undefined;
      if (!trace || !events.every((data) => fieldOf(data, 'trace') === trace)) continue;
      lifeline.trace = trace;
      if (!own) continue;
      lifeline.span = fieldOf(own, 'span');
      lifeline.name = fieldOf(own, 'name') ?? '';
      lifeline.note = `${fieldOf(own, 'service')}, trace ${trace.replace(/^0+(?=.)/, '').slice(0, idLength)}`;
    }
  }

  /** @returns {Lifeline[]} */
  arrange() {
    this.nameSpans();
    const merged = this.mergeTwins();
    const all = this.data.lifelines;
    const order = all.map((_, number) => number);
    /** @type {Map<string | undefined, number>} */
    const traces = new Map([[undefined, 0]]);
    for (const {trace} of this.numbered) traces.set(trace, traces.get(trace) ?? traces.size);
    /** @param {number} number */
    const trace = (number) => traces.get(this.numbered[number].trace) ?? 0;
    order.sort(
        (a, b) => all[a].execution - all[b].execution || trace(a) - trace(b) || all[a].group - all[b].group || a - b);
    const own = order.filter((number) => !merged.has(number));
    const lifelines =
        [...own.map((number) => this.numbered[number]), this.loose].filter(({events}) => events.length > 0);
    for (const lifeline of lifelines) {
      for (const event of lifeline.events) this.events[event].lifelines.push(lifeline);
    }
    return lifelines;
  }

  /**
   * Those with an explanation, and of the others an equal share for each rule, so that many rules open quickly.
   * @returns {Violation[]}
   */
  listViolations() {
    const {rules, finals, explanations} = this.data;
    const mostListed = 40000;
    /** @type {Violation[]} */
    const violations = explanations.map(
        ({rule, event, steps}) => ({claim: rule, name: rules[rule].name, final: false, event: this.indexOf(event), steps}));
    const explained = new Set(violations.map(({claim, event}) => event * rules.length + claim));
    const share = Math.ceil(mostListed / Math.max(1, rules.filter(({count}) => count > 0).length));
    const violating = this.events.flatMap(({violates}, event) => (violates ? [event] : []));
    rules.forEach(({name, count}, claim) => {
      let left = Math.min(count, share);
      for (const event of left > 0 ? violating : []) {
        if (this.verdicts[this.events[event].data.values].text[claim] !== '0') continue;
        if (!explained.has(event * rules.length + claim))
          violations.push({claim, name, final: false, event, steps: undefined});
        if (--left === 0) break;
      }
    });
    violations.sort((a, b) => a.event - b.event || a.claim - b.claim);
    finals.forEach(({name, holds, steps}, k) => {
      if (holds) return;
      violations.push({claim: rules.length + k, name, final: true, event: this.cited(steps)[0] ?? -1, steps});
    });
    return violations;
  }

  /** @param {Step[]} steps @returns {number[]} The cited events that are on the page, each once. */
  cited(steps) {
    const events = steps.flatMap(({cites}) => (cites ? [this.indexOf(cites.id)] : []));
    return [...new Set(events)].filter((event) => event >= 0);
  }

  /** @param {Violation} violation @returns {number[]} The events that get a number in its explanation. */
  marks({final, event, steps}) { return this.cited(steps ?? []).filter((cited) => final || cited !== event); }

  /**
   * The lifelines that an explanation names, and enough more to show its events and the event's senders.
   * Also those of its causal past, if that leaves them few; and those of its trace, likewise. No helper is among them.
   * @param {number} event @param {Step[]} steps @returns {Set<Lifeline>}
   */
  relevant(event, steps) {
    const [few, mostOwn, mostSpans] = [3, 6, 16];
    const named = steps.flatMap(({on}) => (on === undefined ? [] : [this.numbered[on]]));
    const lifelines = new Set(named.filter(({events, helper}) => events.length > 0 && !helper));
    const own = this.mainLifelines(event);
    if (own.length <= mostOwn) own.forEach((lifeline) => lifelines.add(lifeline));
    const passed = steps.flatMap(({route}) => route ?? []).map(({id}) => this.indexOf(id));
    const senders = this.events[event]?.senders.slice(0, mostOwn) ?? [];
    for (const other of [event, ...this.cited(steps), ...passed, ...senders]) {
      const candidates = this.mainLifelines(other);
      if (candidates.length > 0 && !candidates.some((lifeline) => lifelines.has(lifeline))) lifelines.add(candidates[0]);
    }
    const spans = this.lifelines.filter(({trace}) => trace !== undefined && trace === own[0]?.trace);
    if (spans.length <= mostSpans) spans.forEach((lifeline) => lifelines.add(lifeline));
    const past = this.past(event);
    const wider = new Set([...lifelines, ...this.lifelines.filter(({events, helper}) => past[events[0]] && !helper)]);
    return wider.size <= few ? wider : lifelines;
  }

  /** @param {number} event @returns {Lifeline[]} Those of its lifelines that are no helpers. */
  mainLifelines(event) { return this.events[event]?.lifelines.filter(({helper}) => !helper) ?? []; }

  /**
   * @param {Violation | undefined} violation
   * @returns {number[]} Its event and the first cited one that is concurrent with it, or nothing.
   */
  concurrentPair(violation) {
    if (!violation || violation.final) return [];
    const {event} = violation;
    const other = this.cited((violation.steps ?? []).filter((step) => remarkOn(step) !== ''))
                      .find((cited) => !this.past(Math.max(cited, event))[Math.min(cited, event)]);
    return other === undefined ? [] : [event, other];
  }

  /** @param {number} event @returns {Uint8Array} 1 for the event and for each in its causal past. */
  past(event) {
    const past = new Uint8Array(this.events.length);
    if (event >= 0) past[event] = 1;
    for (let at = event; at >= 0; --at) {
      if (past[at])
        for (const cause of this.events[at].causes) past[cause] = 1;
    }
    return past;
  }

  /** @param {number} event @returns {string} */
  place(event) {
    const {file, line} = this.events[event].data;
    return `${this.data.files[file]}:${line}`;
  }

  /** @param {string} query @returns {number[]} The events whose action, fields or place hold every word. */
  search(query) {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length === 0) return [];
    this.texts ??= this.events.map(
        ({data}, event) => [data.label, this.place(event), ...data.fields.map((pair) => pair.join('='))]
                               .join('\n')
                               .toLowerCase(),
    );
    return this.texts.flatMap((text, event) => (words.every((word) => text.includes(word)) ? [event] : []));
  }
}
