// What an event's box says: its action and the fields that matter, and its time.

/** @param {EventData} data @param {string} name @returns {string | undefined} */
function fieldOf({fields}, name) { return fields.find(([other]) => other === name)?.[1]; }

/** @param {EventData} data @returns {boolean} Whether it is the start or the finish of a span. */
function isSpanEvent(data) {
  return ['name', 'service', 'trace', 'span'].every((name) => fieldOf(data, name) !== undefined);
}

/** @param {PageData} page @param {EventData} data @returns {[string, string]} The title, and a line under it. */
function captionOf({label, compared}, data) {
  /** @param {string[]} names @returns {string} */
  const pairs = (names) =>
      names.flatMap((name) => fieldOf(data, name) === undefined ? [] : [`${name}=${fieldOf(data, name)}`]).join(' ');
  if (label.length > 0) {
    const [first, ...rest] = label;
    return [fieldOf(data, first) ?? data.label, pairs(rest)];
  }
  if (isSpanEvent(data)) return [`${data.label} ${fieldOf(data, 'name')}`, fieldOf(data, 'service') ?? ''];
  return [data.label, pairs(compared)];
}

/** @param {PageData} page @param {EventData} data @returns {string} Of a date, just the time of day. */
function clockOf({timeField}, data) {
  const text = data.time === undefined ? '' : fieldOf(data, timeField) ?? '';
  return /\d?\d:\d\d:\d\d([.,]\d{1,3})?/.exec(text)?.[0] ?? text;
}

/**
 * @param {PageData} page @param {EventData} from @param {EventData} to
 * @returns {string} Such as "+1.25 s"; empty if either has no time.
 */
function gapBetween({inSeconds}, from, to) {
  if (from.time === undefined || to.time === undefined) return '';
  const gap = Number(to.time) - Number(from.time);
  const size = Math.abs(gap);
  const sign = gap < 0 ? '−' : '+';
  if (!inSeconds || size === 0) return `${sign}${Number(size.toPrecision(9))}`;
  /** @type {[number, string][]} */
  const units = [[86400, 'd'], [3600, 'h'], [60, 'min'], [1, 's'], [1e-3, 'ms'], [1e-6, 'µs']];
  const [length, unit] = units.find(([least]) => size >= least * 0.9995) ?? [1e-9, 'ns'];
  return `${sign}${Number((size / length).toPrecision(3))} ${unit}`;
}

/**
 * @param {Step} step
 * @returns {string} Said beside a cited event that is not where, or not what, the rule needs. Its link is dashed.
 */
function remarkOn({kind, fault, modality, cites, at}) {
  const ahead = (cites?.id ?? 0) > at;
  /** @type {Record<string, string>} */
  const remarks = {
    concurrent: 'concurrent',
    later: 'later',
    earlier: 'earlier',
    not_earlier: 'concurrent or later',
    anywhere: 'witness',
    far_witness: 'witness',
    key: 'another key',
    comparison: 'another value',
    too_far: ahead ? 'too late' : 'too old',
    too_near: ahead ? 'too early' : 'too recent',
    elsewhere: 'elsewhere',
    interrupted: 'cut off',
  };
  if (modality !== undefined) return modality === 'concurrent' || modality === 'anywhere' ? remarks[modality] : '';
  return kind === 'earlier' ? '' : remarks[fault ?? kind] ?? '';
}
