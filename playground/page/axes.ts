// The scales of a chart: from a cell's text to a place on the screen.

export interface Axis {
  /** NaN for a value that has no place. */
  place(text: string): number;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
}

type Span = readonly [start: number, end: number];

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 6 });
const TICK_SPACING = 42;
const LONGEST_LABEL = 14;
const DAY = 86_400_000;

const lengthOf = ([start, end]: Span): number => Math.abs(end - start);

function between(low: number, high: number, [start, end]: Span): (value: number) => number {
  return (value) => start + (end - start) * (high === low ? 0.5 : (value - low) / (high - low));
}

export function numberAxis(texts: readonly string[], span: Span, withZero: boolean): Axis {
  const values = texts.map(Number).filter(Number.isFinite);
  if (withZero || values.length === 0) values.push(0);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = (most - least || 1) / Math.max(3, lengthOf(span) / TICK_SPACING);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const scale = between(first * step, last * step, span);
  const ticks = Array.from({ length: last - first + 1 || 0 }, (_, index) => (first + index) * step);
  const labelOf = (value: number): string =>
    Math.abs(value) < 1e4 ? String(Number(value.toPrecision(12))) : COMPACT.format(value);
  return {
    place: (text) => scale(Number(text)),
    ticks: ticks.map((tick) => ({ at: scale(tick), label: labelOf(tick) })),
  };
}

export function timeAxis(texts: readonly string[], span: Span): Axis {
  const timeOf = (text: string): number => Date.parse(text.includes(' ') ? `${text.replace(' ', 'T')}Z` : text);
  const times = texts.map(timeOf).filter(Number.isFinite);
  if (times.length === 0) return { place: () => NaN, ticks: [] };
  const [least, most] = [Math.min(...times), Math.max(...times)];
  const scale = between(least, most, span);
  const count = Math.max(1, Math.floor(lengthOf(span) / TICK_SPACING / 3));
  const shown = most - least > count * 60 * DAY ? 7 : most - least > count * DAY ? 10 : 16;
  const ticks = Array.from({ length: count + 1 }, (_, index) => least + ((most - least) * index) / count);
  const labelOf = (time: number): string => new Date(time).toISOString().replace('T', ' ').slice(0, shown);
  return {
    place: (text) => scale(timeOf(text)),
    ticks: ticks.map((tick) => ({ at: scale(tick), label: labelOf(tick) })),
  };
}

export function categoryAxis(texts: readonly string[], span: Span): Axis {
  const names = [...new Set(texts)];
  const scale = between(-0.5, names.length - 0.5, span);
  const places = new Map(names.map((name, index) => [name, scale(index)]));
  const labels = names.map((name) => (name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name));
  const room = 7 * Math.max(...labels.map(({ length }) => length)) + 10;
  const stride = Math.ceil((names.length * room) / lengthOf(span));
  const ticks = labels.map((label, index) => ({ at: scale(index), label }));
  return { place: (text) => places.get(text) ?? NaN, ticks: ticks.filter((_, index) => index % stride === 0) };
}
