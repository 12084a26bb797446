// The path dialect of get_json_object, which Spark took from Hive.
import { hasHalfPair } from '../../values/json/escapes.js';
import { Guide, NOTHING, NOTHING_INSIDE, type Route } from '../../values/json/guide.js';
import type { JsonParser } from '../../values/json/parse.js';
import { compactJson, escapeUnits } from '../../values/json/text.js';
import { Cell, Kind } from '../../values/json/tokens.js';
import { type Json, JsonArray, JsonObject } from '../../values/json/tree.js';

const EVERY = Symbol('[*]');

/** A key, an index, or every element. */
type Steps = readonly (string | number | typeof EVERY)[];

/** Whether a string is given bare, stays quoted, or stays quoted while arrays are spread into their parent. */
type Style = 'bare' | 'quoted' | 'spread';

/** Gives `null` for a path that matches nothing: a malformed one, or one with `.*`. */
function parseSteps(text: string): Steps | null {
  if (!text.startsWith('$')) return null;
  const step = /\.\s*([^.[\s][^.[]*)|\['\s*([^'?\s][^'?]*)'\]|\[(?:\*|\s*(\d+))\]/y;
  const path: Steps[number][] = [];
  for (let at = 1; at < text.length; at = step.lastIndex) {
    step.lastIndex = at;
    const match: readonly (string | undefined)[] | null = step.exec(text);
    if (!match) return text.slice(at).trim() === '' ? path : null;
    const [whole = '', dotted, bracketed, index] = match;
    if (whole.startsWith('.*') || whole === "['*']") return null;
    path.push(dotted ?? bracketed ?? (index === undefined ? EVERY : Number(index)));
  }
  return path;
}

const escapeSurrogates = (json: string): string => escapeUnits(json, /[\ud800-\udfff]/g);

/** A string as it is, and anything else as JSON, in which Spark escapes characters outside the basic plane. */
export function extractedText(json: Json): string {
  return typeof json === 'string' ? json : escapeSurrogates(compactJson(json));
}

/** Spark cannot give a string that has half of a surrogate pair, and gives NULL. */
export function isExtractable({ tape, bytes }: JsonParser, token: number): boolean {
  return tape[token] !== Kind.EscapedString || !hasHalfPair(bytes, tape[token + Cell.Start], tape[token + Cell.End]);
}

/** Adds the texts of the matches to `output`. Empty brackets may be added even where nothing matches. */
function follow(json: Json, path: Steps, at: number, style: Style, output: string[]): boolean {
  if (at === path.length && !(style === 'spread' && json instanceof JsonArray)) {
    output.push(style === 'bare' ? extractedText(json) : escapeSurrogates(compactJson(json)));
    return true;
  }
  const step = path.at(at);
  if (typeof step === 'string') {
    if (!(json instanceof JsonObject)) return false;
    const { keys, values } = json;
    for (let index = keys.indexOf(step); index >= 0; index = keys.indexOf(step, index + 1)) {
      if (values[index] !== null && follow(values[index], path, at + 1, style, output)) return true;
    }
    return false;
  }
  if (!(json instanceof JsonArray)) return false;
  const { items } = json;
  const everyNext = path[at + 1] === EVERY;
  if (typeof step === 'number') {
    return step < items.length && follow(items[step], path, at + 1, everyNext ? 'quoted' : style, output);
  }
  const inner = step === undefined ? output : [];
  const next = step === undefined ? at : at + (everyNext ? 2 : 1);
  const innerStyle = everyNext || style === 'spread' ? 'spread' : 'quoted';
  const matches = items.filter((item) => follow(item, path, next, innerStyle, inner)).length;
  if (inner !== output) {
    if (everyNext || style === 'quoted' || matches > 1) output.push(`[${inner.join(',')}]`);
    else if (matches === 1) output.push(inner.join(','));
  }
  return matches > 0;
}

/** A path to one value. */
export type DefinitePath = readonly (string | number)[];

/** Finds what some paths lead to in one reading of the JSON. */
export class PathFinder {
  /** Asks for the tokens on their ways. */
  readonly guide: Guide;
  /** For each path, the labels of its keys, and -1 for each index. */
  private readonly labels: readonly number[][];

  constructor(private readonly paths: readonly DefinitePath[]) {
    const keys: DefinitePath = paths.flat().filter((step) => typeof step === 'string');
    const guideAlong = (along: readonly DefinitePath[], at: number, label: number): Guide => {
      const inner = (next: readonly DefinitePath[], own: number): Guide | undefined =>
        next.length > 0 ? guideAlong(next, at + 1, own) : undefined;
      if (along.every(({ length }) => length === at)) return new Guide(Kind.Any, NOTHING_INSIDE, label);
      const route: Route = {
        element: () =>
          inner(
            along.filter((path) => typeof path[at] === 'number'),
            0,
          ) ?? NOTHING,
        member: (key) =>
          inner(
            along.filter((path) => path[at] === key),
            keys.indexOf(key),
          ),
      };
      return new Guide(Kind.Any, route, label);
    };
    this.guide = guideAlong(paths, 0, 0);
    this.labels = paths.map((path) => path.map((step) => keys.indexOf(step)));
  }

  /** The token that a path leads to on a tape that the guide has filled, or -1. */
  find(tape: Int32Array, path: number, token = 0, at = 0): number {
    const labels = this.labels[path];
    if (at === labels.length) return token;
    const label = labels[at];
    if (tape[token] !== (label < 0 ? Kind.Array : Kind.Object)) return -1;
    for (let inner = token + Cell.Count, index = 0; inner < tape[token + Cell.Next]; inner = tape[inner + Cell.Next]) {
      const isNext =
        label < 0 ? index++ === this.paths[path][at] : tape[inner + Cell.Label] === label && tape[inner] !== Kind.Null;
      const found = isNext ? this.find(tape, path, inner, at + 1) : -1;
      if (found >= 0) return found;
    }
    return -1;
  }
}

export class JsonPath {
  readonly definite: DefinitePath | undefined;
  private readonly finder: PathFinder | undefined;
  private readonly steps: Steps | null;

  constructor(readonly text: string) {
    this.steps = parseSteps(text);
    this.definite = this.steps?.every((step) => step !== EVERY) ? this.steps : undefined;
    this.finder = this.definite && new PathFinder([this.definite]);
  }

  extract(parser: JsonParser, text: string): string | null {
    const { finder, steps } = this;
    if (finder) {
      const token = parser.readText(text, finder.guide) ? finder.find(parser.tape, 0) : -1;
      return token < 0 || !isExtractable(parser, token) ? null : extractedText(parser.treeAt(token));
    }
    const json = steps ? parser.parse(text) : undefined;
    const output: string[] = [];
    return steps && json !== undefined && follow(json, steps, 0, 'bare', output) ? output.join(' ') : null;
  }
}
