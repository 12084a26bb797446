// A bar, line or scatter chart of the rows that are shown.
import type { Answer, Field } from '../messages.js';
import { type Axis, categoryAxis, numberAxis, timeAxis } from './axes.js';
import { byId, html, svg } from './dom.js';
import { isNumeric } from './table.js';

const KINDS = ['bar', 'line', 'scatter'];
const MOST_SERIES = 8;
const MARGIN = { left: 52, right: 36, top: 10, bottom: 28 };

const isTime = ({ type }: Field): boolean => /^(date|timestamp)/.test(type);

interface Point {
  readonly x: number;
  readonly y: number;
  readonly label: string;
}

function gridOf(across: Axis, up: Axis, width: number, height: number): SVGElement[] {
  return [
    ...up.ticks.flatMap(({ at, label }) => [
      svg('line', { x1: MARGIN.left, x2: width - MARGIN.right, y1: at, y2: at }),
      svg('text', { x: MARGIN.left - 8, y: at + 4, 'text-anchor': 'end' }, label),
    ]),
    ...across.ticks.map(({ at, label }) => svg('text', { x: at, y: height - 8, 'text-anchor': 'middle' }, label)),
  ];
}

function dotsOf(points: readonly Point[], radius: number): SVGElement[] {
  return points.map(({ x, y, label }) => svg('circle', { cx: x, cy: y, r: radius }, svg('title', {}, label)));
}

function lineOf(points: readonly Point[]): SVGElement[] {
  const corners = points.toSorted((left, right) => left.x - right.x).map(({ x, y }) => `${x},${y}`);
  return [svg('polyline', { points: corners.join(' ') }), ...dotsOf(points, points.length > 60 ? 1 : 3)];
}

function barsOf(points: readonly (Point & { readonly base: number })[], width: number): SVGElement[] {
  return points.map(({ x, y, base, label }) => {
    const box = { x: x - width / 2, y: Math.min(y, base), width, height: Math.abs(y - base) };
    return svg('rect', box, svg('title', {}, label));
  });
}

interface Mark {
  readonly row: readonly string[];
  readonly from: number;
  readonly to: number;
}

/** Bars of one x stand on each other: upward from zero, and the negative ones downward. */
function stacked(marks: readonly Mark[], x: number): Mark[] {
  const ends = new Map<string, number>();
  return marks.map(({ row, to: value }) => {
    const stack = `${value < 0 ? '-' : '+'}${row[x]}`;
    const from = ends.get(stack) ?? 0;
    ends.set(stack, from + value);
    return { row, from, to: from + value };
  });
}

export class Chart {
  private answer?: Answer;
  private readonly plot = byId('plot');
  private readonly menus = ['kind', 'x', 'y', 'series'].map((name) => byId(`chart-${name}`) as HTMLSelectElement);

  constructor() {
    for (const menu of this.menus) menu.addEventListener('change', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.plot);
  }

  /** Guesses a chart, unless the columns are those of the last answer. */
  show(answer: Answer): void {
    const isAlike = JSON.stringify(answer.fields) === JSON.stringify(this.answer?.fields);
    this.answer = answer;
    if (!isAlike) this.guess(answer);
    this.draw();
  }

  private guess({ fields, rows }: Answer): void {
    const columns = fields.map((field, index) => ({
      ...field,
      index,
      distinct: new Set(rows.map((row) => row[index])).size,
    }));
    const numbers = columns.filter(isNumeric);
    const x = columns.at(0);
    const y = numbers.find((column) => column !== x) ?? numbers.at(0);
    const groups = columns.filter((column) => !isNumeric(column) && column.distinct <= MOST_SERIES);
    const series = x?.distinct === rows.length ? undefined : groups.find((column) => column !== x);
    const isRegular =
      x &&
      x.distinct * (series?.distinct ?? 1) <= 1.5 * rows.length &&
      rows.length <= x.distinct * (series?.distinct ?? 1);
    const kind = x && (isTime(x) || isNumeric(x)) ? (isRegular ? 'line' : 'scatter') : 'bar';
    const optionsOf = (list: typeof columns, chosen: unknown): HTMLOptionElement[] =>
      list.map((column) => new Option(column.name, String(column.index), false, column === chosen));
    const choices = [
      KINDS.map((name) => new Option(name, name, false, name === kind)),
      optionsOf(columns, x),
      optionsOf(numbers, y),
      [
        new Option('none', ''),
        ...optionsOf(
          columns.filter(({ distinct }) => distinct <= MOST_SERIES),
          series,
        ),
      ],
    ];
    this.menus.forEach((menu, index) => menu.replaceChildren(...choices[index]));
  }

  private draw(): void {
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (!this.answer || width === 0) return;
    const { fields, rows } = this.answer;
    const [kind, ...chosen] = this.menus.map(({ value }) => value);
    const [x, y, series] = chosen.map((value) => parseInt(value));
    const column = (index: number): string[] => rows.map((row) => row[index] ?? '');
    const names = [...new Set(column(series))].sort();
    const keys = names.map((name, index) => html('span', { class: `series-${index}` }, name));
    byId('legend').replaceChildren(...(Number.isNaN(series) ? [] : keys));
    if (Number.isNaN(y) || rows.length === 0)
      return this.plot.replaceChildren(html('p', { class: 'note' }, 'A chart needs rows and a column of numbers.'));

    const span = [MARGIN.left, width - MARGIN.right] as const;
    const scale =
      kind === 'bar' ? categoryAxis : isTime(fields[x]) ? timeAxis : isNumeric(fields[x]) ? numberAxis : categoryAxis;
    const across = scale(column(x), span, false);
    const rowsOf = (name: string): Answer['rows'] => rows.filter((row) => (row[series] ?? '') === name);
    const values = names
      .flatMap(rowsOf)
      .map((row) => ({ row, from: 0, to: Number(row[y]) }))
      .filter(({ to }) => Number.isFinite(to));
    const drawn = kind === 'bar' ? stacked(values, x) : values;
    const heights = drawn.map(({ to }) => String(to));
    const up = numberAxis(heights, [height - MARGIN.bottom, MARGIN.top], kind === 'bar');
    const band = Math.min(90, (0.76 * (span[1] - span[0])) / new Set(column(x)).size);
    const marks = names.map((name, index) => {
      const points = drawn
        .filter(({ row }) => (row[series] ?? '') === name)
        .map(({ row, from, to }) => ({
          x: across.place(row[x]),
          y: up.place(String(to)),
          base: up.place(String(from)),
          label: row.join(' · '),
        }))
        .filter((point) => Number.isFinite(point.x + point.y));
      const shapes = kind === 'bar' ? barsOf(points, band) : kind === 'line' ? lineOf(points) : dotsOf(points, 3.5);
      return svg('g', { class: `series-${index} ${kind}` }, ...shapes);
    });
    const label = `${fields[y].name} by ${fields[x].name}`;
    this.plot.replaceChildren(
      svg('svg', { width, height, role: 'img', 'aria-label': label }, ...gridOf(across, up, width, height), ...marks),
    );
  }
}
