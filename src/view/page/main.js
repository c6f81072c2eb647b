// Connects the toolbar, the pointer and the keyboard to the viewer, and opens the first violation.

const viewer = new Viewer(new Model(JSON.parse(byId('data').textContent ?? '')));
const searchBox = /** @type {HTMLInputElement} */ (byId('search'));
const lifelineBox = /** @type {HTMLInputElement} */ (byId('lifeline-search'));
const filterMenu = /** @type {HTMLDetailsElement} */ (byId('filter'));
const helpMenu = /** @type {HTMLDetailsElement} */ (byId('help'));
const zoomStep = 1.4;

/** @param {boolean} dark */
function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  viewer.repaint();
}

function switchTheme() { setTheme(document.documentElement.dataset.theme !== 'dark'); }

function closeMenus() { filterMenu.open = helpMenu.open = false; }

/** @returns {Lifeline[]} */
function listedLifelines() {
  const query = lifelineBox.value.toLowerCase();
  return viewer.model.lifelines.filter(({name, note}) => `${note} ${name}`.toLowerCase().includes(query));
}

function listLifelines() {
  viewer.panel.showLifelines(
      listedLifelines(),
      viewer.shown,
      (lifeline, show) => viewer.pick(
          show ? [...viewer.shown, lifeline] : [...viewer.shown].filter((other) => other !== lifeline)),
  );
}

function connectToolbar() {
  const {model} = viewer;
  /** @type {Record<string, () => void>} */
  const buttons = {
    previous: () => viewer.stepViolation(-1),
    next: () => viewer.stepViolation(1),
    'zoom-in': () => viewer.zoom(zoomStep),
    'zoom-out': () => viewer.zoom(1 / zoomStep),
    fit: () => viewer.fit(),
    theme: switchTheme,
    'show-listed': () => viewer.pick(listedLifelines()),
    'show-none': () => viewer.pick([]),
    'show-relevant': () => viewer.showRelevant(),
  };
  for (const [id, action] of Object.entries(buttons)) {
    byId(id).addEventListener('click', () => {
      action();
      if (filterMenu.open) listLifelines();
    });
  }
  const rule = /** @type {HTMLSelectElement} */ (byId('rule'));
  const broken = new Map(model.violations.map(({claim, name}) => [claim, name]));
  rule.add(new Option(broken.size === 0 ? 'No violation' : 'All violations', '-1'));
  for (const [claim, name] of broken) rule.add(new Option(name, String(claim)));
  rule.addEventListener('change', () => viewer.tourOf(Number(rule.value)));
  for (const id of ['previous', 'next', 'rule']) byId(id).toggleAttribute('disabled', broken.size === 0);

  searchBox.addEventListener('input', () => viewer.search(searchBox.value));
  searchBox.addEventListener(
      'keydown', ({key, shiftKey}) => key === 'Enter' && viewer.stepMatch(shiftKey ? -1 : 1));
  lifelineBox.addEventListener('input', listLifelines);
  filterMenu.addEventListener('toggle', listLifelines);
}

/** @param {HTMLElement} target @param {MouseEvent} pointer @returns {Point} */
function pointIn(target, {clientX, clientY}) {
  const {left, top} = target.getBoundingClientRect();
  return {x: clientX - left, y: clientY - top};
}

/**
 * Reports the pointer from its press on the target to its release anywhere.
 * @param {HTMLElement} target @param {(point: Point, pressed: boolean) => void} follow
 */
function onDrag(target, follow) {
  /** @param {PointerEvent} pointer */
  const moved = (pointer) => follow(pointIn(target, pointer), false);
  target.addEventListener('pointerdown', (pointer) => {
    if (pointer.button !== 0) return;
    closeMenus();
    follow(pointIn(target, pointer), true);
    addEventListener('pointermove', moved);
  });
  for (const end of ['pointerup', 'pointercancel'])
    addEventListener(end, () => removeEventListener('pointermove', moved));
}

function connectPointer() {
  const {canvas, overview, camera, model} = viewer;
  const clickSlack = 5;
  let last = {x: 0, y: 0};
  let dragged = 0;
  onDrag(canvas, (point, pressed) => {
    dragged = pressed ? 0 : dragged + Math.hypot(point.x - last.x, point.y - last.y);
    if (!pressed) viewer.pan(last.x - point.x, last.y - point.y);
    last = point;
  });
  onDrag(
      overview,
      ({x}) => viewer.pan(
          (x / overview.clientWidth) * camera.columns * camera.pitch - camera.room / 2 - camera.left, 0));
  canvas.addEventListener('click', (pointer) => {
    if (dragged > clickSlack) return;
    const hit = viewer.eventAt(pointIn(canvas, pointer));
    if (hit)
      viewer.choose(hit.event, hit.row);
    else
      viewer.clear();
  });
  canvas.addEventListener('mousemove', (pointer) => {
    const hit = viewer.eventAt(pointIn(canvas, pointer));
    canvas.style.cursor = hit ? 'pointer' : '';
    canvas.title = hit ? `${model.events[hit.event].caption.join(' ').trim()}\n${model.place(hit.event)}` : '';
  });
  /** @param {WheelEvent} wheel */
  const turned = (wheel) => {
    wheel.preventDefault();
    const unit = wheel.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const [dx, dy] = [wheel.deltaX * unit, wheel.deltaY * unit];
    if (wheel.ctrlKey || wheel.metaKey)
      viewer.zoom(Math.exp(-clamp(dy, -40, 40) / 150), pointIn(canvas, wheel));
    else if (wheel.shiftKey || camera.overflow === 0)
      viewer.pan(dx + dy, 0);
    else
      viewer.pan(dx, dy);
  };
  canvas.addEventListener('wheel', turned, {passive: false});
}

function connectKeyboard() {
  /** @type {Record<string, () => void>} */
  const keys = {
    n: () => viewer.stepViolation(1),
    p: () => viewer.stepViolation(-1),
    ArrowLeft: () => viewer.move(-1, 0),
    ArrowRight: () => viewer.move(1, 0),
    ArrowUp: () => viewer.move(0, -1),
    ArrowDown: () => viewer.move(0, 1),
    Home: () => viewer.move(-Infinity, 0),
    End: () => viewer.move(Infinity, 0),
    '+': () => viewer.zoom(zoomStep),
    '=': () => viewer.zoom(zoomStep),
    '-': () => viewer.zoom(1 / zoomStep),
    0: () => viewer.fit(),
    a: () => viewer.pick(viewer.model.lifelines),
    r: () => viewer.showRelevant(),
    l: () => {
      filterMenu.open = true;
      lifelineBox.focus();
    },
    '/': () => searchBox.focus(),
    t: switchTheme,
    '?': () => helpMenu.toggleAttribute('open'),
  };
  addEventListener('keydown', (press) => {
    const typing = press.target instanceof HTMLInputElement || press.target instanceof HTMLSelectElement;
    if (press.key === 'Escape') {
      if (!typing && !filterMenu.open && !helpMenu.open) viewer.clear();
      closeMenus();
      viewer.canvas.focus();
    } else if (!typing && !press.ctrlKey && !press.metaKey && !press.altKey && press.key in keys) {
      press.preventDefault();
      keys[press.key]();
    }
  });
}

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
prefersDark.addEventListener('change', () => setTheme(prefersDark.matches));
setTheme(prefersDark.matches);
connectToolbar();
connectPointer();
connectKeyboard();
if (viewer.tour.length > 0)
  viewer.open(viewer.tour[0]);
else
  viewer.showRelevant();
new ResizeObserver(() => viewer.measure()).observe(viewer.canvas);
viewer.paint();
