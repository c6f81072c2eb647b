// Appended to a page by page_test.cpp, which then runs one scenario and reads the outcome from the DOM.

/** @type {string[]} */
const failures = [];

/** @param {string} what @param {unknown} actual @param {unknown} expected */
function expect(what, actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) failures.push(`${what}: got ${got}, expected ${wanted}`);
}

/** @param {string} id @param {string} part */
function expectText(id, part) {
  if (!byId(id).innerText.replace(/\s+/g, ' ').includes(part))
    failures.push(`no "${part}" in ${byId(id).innerText}`);
}

/** @param {string} key @param {EventTarget} target */
function press(key, target = document.body) {
  target.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
}

/** @param {HTMLInputElement} box @param {string} text */
function type(box, text) {
  box.value = text;
  box.dispatchEvent(new Event('input'));
}

/** @param {number} event @returns {Point} */
function pointOf(event) {
  const {camera, layout} = viewer;
  return {x: camera.x(layout.column[event]), y: camera.y(layout.eventRows[event][0])};
}

/** @param {string} name @param {Point} point */
function point(name, {x, y}) {
  const {left, top} = viewer.canvas.getBoundingClientRect();
  viewer.canvas.dispatchEvent(new PointerEvent(name, {clientX: left + x, clientY: top + y, bubbles: true}));
}

/** @param {number} event */
function click(event) {
  for (const name of ['pointerdown', 'pointerup', 'click']) point(name, pointOf(event));
}

/**
 * @param {Point} at @param {number} width @param {number} height @returns {string[]} The named colours
 *     around it.
 */
function painted({x, y}, width = 1, height = 1) {
  viewer.paint();
  const bytes =
      viewer.canvas.getContext('2d')?.getImageData(x - width / 2, y - height / 2, width, height).data ?? [];
  const seen = new Set();
  for (let k = 0; k < bytes.length; k += 4)
    seen.add(`#${(2 ** 24 + bytes[k] * 65536 + bytes[k + 1] * 256 + bytes[k + 2]).toString(16).slice(1)}`);
  return Object.entries(readColours()).flatMap(([name, colour]) => (seen.has(colour) ? [name] : []));
}

/** @param {number} event @returns {boolean} */
function isShaded(event) {
  const {x, y} = pointOf(event);
  return painted({x, y: y - 13 - 6.5 * viewer.labels.lines}).includes('past');
}

const shownNames = () => viewer.layout.rows.map(({name}) => name);
const selectedLine = () => viewer.model.events[viewer.selected]?.data.line;

const scenarios = {
  opening() {
    expect('lifelines', shownNames(), ['a', 'b']);
    expect('selected', selectedLine(), 3);
    expectText('why', 'heard is violated at l.jsonl:3 (commit)');
    expectText('why', 'vote first holds at a concurrent event: 1l.jsonl:2 (vote)');
    expectText('position', '1 of 3');
    expect('notice', byId('notice').hidden, true);
    expect('violation marked', painted(pointOf(2), 40, 20).includes('bad-fill'), true);
    expect('citation marked', painted(pointOf(1), 120, 60).includes('why'), true);
    expect('shading', [0, 1, 4].map(isShaded), [true, false, false]);
  },

  clicking() {
    click(4);
    expectText('event', 'host a action hear recv m2');
    expectText('event', 'rule heard true rule quiet true let busy false');
    expectText('event', '3 events in its past');
    expect('shading', [0, 1, 4].map(isShaded), [true, true, true]);
    expect(
        'explanation closed', [byId('why').innerText, painted(pointOf(1), 120, 60).includes('why')],
        ['', false]);
    click(2);
    expectText('why', 'heard is violated');
    expectText('event', 'let busy true');
    /** @type {HTMLElement} */ (byId('why').querySelector('.steps .link')).click();
    expect('followed the citation', [selectedLine(), viewer.violation?.name], [2, 'heard']);
  },

  stepping() {
    byId('next').click();
    expect('second violation', [selectedLine(), shownNames()], [4, ['c']]);
    press('n');
    expectText('why', 'done fails at the end');
    press('n');
    press('p');
    byId('previous').click();
    expectText('position', '2 of 3');
    press('a');
    expect('all lifelines', shownNames(), ['a', 'b', 'c', 'd']);
    const lines = ['ArrowUp', 'ArrowUp', 'End', 'ArrowLeft', 'Home', 'Escape'].map(
        (key) => (press(key), selectedLine()));
    expect('keys', lines, [2, 3, 5, 3, 1, undefined]);
  },

  finding() {
    type(lifelineBox, 'host d');
    byId('show-listed').click();
    expect('filtered', shownNames(), ['d']);
    type(searchBox, 'M2');
    expectText('matches', '2 found');
    expect('matches', [0, 1, 2].map(() => (press('Enter', searchBox), selectedLine())), [2, 5, 2]);
    expect('revealed', shownNames(), ['a', 'b', 'd']);
    expect('highlight', painted(pointOf(4), 40, 20).includes('match'), true);
    press('n', searchBox);
    expect('typing is no command', selectedLine(), 2);
    const {pitch} = viewer.camera;
    press('-');
    expect('zoomed out', viewer.camera.pitch < pitch, true);
    const paper = readColours().paper;
    press('t');
    expect('other theme', [readColours().paper !== paper, painted({x: 300, y: 3})], [true, ['paper']]);
  },

  /** @param {string} text */
  markup(text) {
    viewer.goTo(viewer.model.events.length - 1);
    expectText('event', `${text} l.jsonl:6`);
    expectText('event', `${text} ${text}`);
    expect('elements', [document.querySelectorAll('img, b').length, document.scripts.length], [0, 3]);
    expect('requests', performance.getEntriesByType('resource').length, 0);
  },

  /** @param {string[]} pasts For each event, a digit for each event. */
  order(pasts) {
    const {model} = viewer;
    expect('pasts', model.events.map((_, event) => model.past(event).join('')), pasts);
    for (const every of [1, 3]) {
      viewer.pick(model.lifelines.filter((_, k) => k % every === 0));
      const {visible, column, eventRows} = viewer.layout;
      for (const later of visible) {
        for (const earlier of visible.filter((event) => event < later)) {
          if (pasts[later][earlier] === '1')
            expect(`${earlier} left of ${later}`, column[earlier] < column[later], true);
          const apart = Math.max(...eventRows[earlier]) < eventRows[later][0] ||
              Math.max(...eventRows[later]) < eventRows[earlier][0];
          expect(`${earlier} clear of ${later}`, apart || column[earlier] !== column[later], true);
        }
      }
    }
    for (const violation of model.violations) {
      viewer.open(violation);
      viewer.paint();
      expect('steps listed', byId('why').querySelectorAll('li').length, violation.steps?.length);
    }
  },

  race() {
    const {model, layout, camera} = viewer;
    expect('no helper', shownNames(), ['t1', 't2']);
    expect('captions', model.events[0].caption, ['w', 'var=x']);
    const ends = [0, model.events.length - 2];
    expect('the other end', model.marks(model.violations[0]), [ends[1]]);
    expect('side by side', layout.column[ends[0]], layout.column[ends[1]]);
    for (const end of ends) {
      expect('in view', pointOf(end).x > camera.gutter && pointOf(end).x < camera.width, true);
      expect('marked', painted(pointOf(end), 40, 20).includes('bad-fill'), true);
    }
    expectText('why', '.var is x at both');
    expectText('event', 'var x (from the spec)');
    viewer.goTo(model.events.length - 1);
    expectText('event', '+61 ms from the violation');
    expectText('event', 'rule answered undecided');
    expectText('summary', 'holds, undecided at 1 event');
  },

  spans() {
    press('a');
    expect('by trace', shownNames(), ['order', 'pay', 'refund']);
    expect('service', viewer.layout.rows[1].note, 'shop, trace a1');
    expect('caption', viewer.model.events[0].caption, ['start order', 'shop']);
  },

  manyRules() {
    const {violations} = viewer.model;
    expect('every rule is listed', new Set(violations.map(({claim}) => claim)).size, 2000);
    expect('but not every violation', violations.length <= 40000, true);
    expectText('summary', 'r1999 violated at 50 events');
  },

  excerpt() {
    const {model} = viewer;
    expectText('notice', `holds ${model.events.length} of 30,000 events: the surroundings`);
    expect('within the limit', model.events.length <= 900, true);
    const rare = model.violations.filter(({name}) => name === 'rare');
    expect('the rare rule has room', rare.map(({event}) => model.place(event)), ['w.word:25000']);
    viewer.open(rare[0]);
    expect('cited', model.marks(rare[0]).map((event) => model.place(event)), ['w.word:20000']);
    expect(
        'neighbours', [-25, 25].map((step) => model.place(rare[0].event + step)),
        ['w.word:24975', 'w.word:25025']);
    expect('gaps', model.lifelines[0].gaps.has(model.marks(rare[0])[0]), true);
    expectText('event', 'at least');
    const {left} = viewer.camera;
    point('pointerdown', {x: 300, y: 50});
    for (const name of ['pointermove', 'pointerup', 'click']) point(name, {x: 400, y: 50});
    expect('dragged', [Math.round(left - viewer.camera.left), selectedLine()], [100, 25000]);
    press('0');
    expect(
        'fitted',
        [pointOf(0).x > viewer.camera.gutter, pointOf(model.events.length - 1).x < viewer.camera.width],
        [true, true]);
  },
};

/** @param {() => void} scenario */
function report(scenario) {
  try {
    scenario();
  } catch (error) {
    failures.push(error instanceof Error ? String(error.stack) : String(error));
  }
  document.body.replaceChildren(
      element('output', '', failures.length === 0 ? 'passed' : failures.slice(0, 20).join('\n')));
}
