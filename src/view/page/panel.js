// The text beside the diagram. What comes from a log or a spec only ever becomes a text node.

/** @param {string} id @returns {HTMLElement} */
function byId(id) { return /** @type {HTMLElement} */ (document.getElementById(id)); }

/**
 * @param {string} tag @param {string} className @param {...(Node | string)} children @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {number} count @param {string} noun @returns {string} */
function counted(count, noun) { return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`; }

/** @param {string} path @returns {string} */
function baseName(path) { return path.slice(path.lastIndexOf('/') + 1); }

/** @param {() => void} action @param {...(Node | string)} children @returns {HTMLElement} */
function link(action, ...children) {
  const button = element('button', 'link', ...children);
  button.addEventListener('click', action);
  return button;
}

/** @param {boolean} value @returns {HTMLElement} */
function truth(value) { return element('span', String(value), String(value)); }

/** @param {[string, Node | string, string?][]} rows Name, value and tooltip. @returns {HTMLElement} */
function table(rows) {
  const made = element('table', '');
  for (const [name, value, title] of rows) {
    made.appendChild(element('tr', '', element('td', '', name), element('td', '', value))).title =
        title ?? '';
  }
  return made;
}

class Panel {
  /**
   * @param {Model} model @param {(event: number) => void} goTo @param {(violation: Violation) => void} open
   */
  constructor(model, goTo, open) {
    this.model = model;
    this.goTo = goTo;
    this.open = open;
    // Logs of one name in several folders need their folders.
    const names = new Set(model.data.files.map(baseName));
    this.fileName = names.size === model.data.files.length ? baseName : (/** @type {string} */ path) => path;
    this.showSummary();
    this.showNotice();
  }

  /** @param {Citation} cited @param {number[]} marks @returns {HTMLElement} */
  citation({id, file, line, label}, marks) {
    const event = this.model.indexOf(id);
    const text = `${this.fileName(file)}:${line} (${this.model.events[event]?.caption[0] ?? label})`;
    if (event < 0) return element('span', 'muted', `${text}, which is not on this page`);
    const badge = marks.includes(event) ? element('span', 'badge', String(marks.indexOf(event) + 1)) : '';
    return link(() => this.goTo(event), badge, text);
  }

  /** @param {Step} step @param {number[]} marks @returns {(Node | string)[]} */
  sentence({kind, text, value, cites, at, moves, formula, trigger, terms}, marks) {
    if (kind === 'part') return [truth(value === true), ' ', element('code', '', text)];
    if (kind === 'unsettled') return [element('span', 'open', 'not known'), ' ', element('code', '', text)];
    /** @type {(Node | string)[]} */
    const words = [];
    let rest = text;
    for (const code of [trigger, formula, ...(terms ?? []).map(({term}) => term)]) {
      const start = code === undefined ? -1 : rest.indexOf(`\`${code}\``);
      if (code === undefined || start < 0) continue;
      words.push(rest.slice(0, start), element('code', '', code));
      rest = rest.slice(start + code.length + 2);
    }
    words.push(rest);
    if (cites) words.push(' ', cites.id === at ? 'this event' : this.citation(cites, marks));
    if (moves && moves > 1) words.push(`, ${counted(moves, 'step')} back`);
    return words;
  }

  /** @param {Violation | undefined} violation */
  showViolation(violation) {
    const section = byId('why');
    section.replaceChildren();
    if (!violation) return;
    section.append(
        element('h2', 'bad', `${violation.name} ${violation.final ? 'fails at the end' : 'is violated'}`));
    if (!violation.final) {
      const {data} = this.model.events[violation.event];
      section.append(
          element('p', '', 'at ', this.citation({...data, file: this.model.data.files[data.file]}, [])));
    }
    if (!violation.steps)
      section.append(
          element('p', 'muted', 'Only each rule\'s first violations are explained; raise --show.'));
    const marks = this.model.marks(violation);
    /** @type {HTMLElement[]} The latest item at each depth, under the section itself. */
    const parents = [section];
    for (const step of violation.steps ?? []) {
      const parent = parents[step.depth];
      const list = parent.querySelector(':scope > ul') ?? parent.appendChild(element('ul', 'steps'));
      parents[step.depth + 1] = list.appendChild(element('li', '', ...this.sentence(step, marks)));
    }
  }

  /** @param {number} event @returns {HTMLElement[]} Its rules and lets. Of very many, those that do not hold. */
  values(event) {
    const mostRows = 200;
    const {model} = this;
    const {rules, lets} = model.data;
    const values = model.data.values[model.events[event].data.values];
    const violations = new Map(
        model.violations.filter((other) => other.event === event).map((violation) => [violation.claim, violation]));
    const all = [...rules, ...lets].map((definition, k) => ({...definition, k}));
    const shown = (all.length > mostRows ? all.filter(({k}) => values[k] !== '1') : all).slice(0, mostRows);
    /** @param {number} k */
    const value = (k) => {
      const violation = k < rules.length ? violations.get(k) : undefined;
      if (violation) return link(() => this.open(violation), truth(false), ' (why?)');
      return values[k] === '?' ? element('span', 'open', 'undecided') : truth(values[k] === '1');
    };
    return [
      table(shown.map(({name, formula, k}) => [`${k < rules.length ? 'rule' : 'let'} ${name}`, value(k), formula])),
      ...(shown.length < all.length ? [element('p', 'muted', `and ${all.length - shown.length} more`)] : []),
    ];
  }

  /** @param {number} event @param {Uint8Array} past @param {Violation | undefined} violation The open one. */
  showEvent(event, past, violation) {
    const section = byId('event');
    section.replaceChildren();
    if (event < 0) return;
    const {model} = this;
    const {data, caption} = model.events[event];
    const {file, line, ordinal, fields} = data;
    const {files, made} = model.data;
    const earlier = past.reduce((sum, bit) => sum + bit, -1);
    const bound = model.events.length < model.data.total ? 'at least ' : '';
    const place = `${this.fileName(files[file])}:${line}${ordinal === line ? '' : `, event ${ordinal}`}`;
    const isOther = violation && !violation.final && violation.event !== event;
    const gap = isOther ? gapBetween(model.data, model.events[violation.event].data, data) : '';
    const madeFields = fields.filter(([name]) => made.includes(name));
    section.append(
        element('h2', '', caption[0]),
        element('p', 'muted', `${place}; ${bound}${counted(earlier, 'event')} in its past`,
                gap && `; ${gap} from the violation`),
        table([
          ...madeFields.map(([name, text]) => /** @type {[string, Node]} */ (
                                [name, element('span', '', text, element('span', 'muted', ' (from the spec)'))])),
          ...fields.filter(([name]) => !made.includes(name)),
        ]),
        ...this.values(event),
    );
  }

  showSummary() {
    const {spec, total, complete, rules, finals, files} = this.model.data;
    const firsts = new Map([...this.model.violations].reverse().map((violation) => [violation.claim, violation]));
    /** @param {number} claim @param {string} failure Empty if it holds. */
    const outcome = (claim, failure) => {
      const first = firsts.get(claim);
      const text = failure === '' ? element('span', 'true', complete ? 'holds' : 'holds so far') :
                                    element('span', 'false', failure);
      const undecided = rules[claim]?.undecided ?? 0;
      return element(
          'span', '', first ? link(() => this.open(first), text) : text,
          undecided > 0 ? element('span', 'open', `, undecided at ${counted(undecided, 'event')}`) : '');
    };
    document.title = `${files.length === 1 ? baseName(files[0]) : counted(files.length, 'log')} · ${
        baseName(spec)} · hearsay`;
    byId('summary').append(
        element('h2', '', baseName(spec)),
        element('p', 'muted', counted(total, 'event')),
        table(rules.map(
            ({name, formula, count},
             k) => [name, outcome(k, count ? `violated at ${counted(count, 'event')}` : ''), formula])),
        table(finals.map(
            ({name, formula, holds}, k) => [name, outcome(rules.length + k, holds ? '' : 'fails'), formula])),
    );
  }

  showNotice() {
    const {total, complete, events} = this.model.data;
    const which = this.model.violations.some(({event}) => event >= 0) ?
        'the surroundings of the first violations' :
        'the last ones';
    const excerpt =
        `This page holds ${events.length.toLocaleString('en')} of ${counted(total, 'event')}: ${which}. ` +
        'Dots on a lifeline mark events left out, and a causal past may be larger than its shading. ';
    byId('notice').textContent =
        (events.length < total ? excerpt : '') + (complete ? '' : 'The log was not read to its end.');
    byId('notice').hidden = byId('notice').textContent === '';
  }

  /**
   * @param {Lifeline[]} listed @param {Set<Lifeline>} shown
   * @param {(lifeline: Lifeline, show: boolean) => void} toggle
   */
  showLifelines(listed, shown, toggle) {
    const mostListed = 200;
    const boxes = listed.slice(0, mostListed).map((lifeline) => {
      const box =
          Object.assign(document.createElement('input'), {type: 'checkbox', checked: shown.has(lifeline)});
      box.addEventListener('change', () => toggle(lifeline, box.checked));
      const note = [lifeline.note, counted(lifeline.events.length, 'event')].filter(Boolean).join(', ');
      return element('label', '', box, ` ${lifeline.name} `, element('span', 'muted', note));
    });
    const rest =
        listed.length > mostListed ? `and ${listed.length - mostListed} more; type to narrow the list` : '';
    byId('lifelines').replaceChildren(...boxes, element('span', 'muted', rest));
  }
}
