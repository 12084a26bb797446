// The path dialect of get_json_object, which Spark took from Hive.
import { Guide, NOTHING, SPAN } from '../../values/json/guide.js';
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

function guideAlong(steps: readonly (string | number)[], at: number): Guide {
  if (at === steps.length) return SPAN;
  const inner = (): Guide => guideAlong(steps, at + 1);
  if (typeof steps[at] === 'number') return new Guide(Kind.Any, { element: inner, member: () => undefined });
  return new Guide(Kind.Any, { element: () => NOTHING, member: (key) => (key === steps[at] ? inner() : undefined) });
}

export class JsonPath {
  /** For a path to one value: asks for the tokens on its way. */
  readonly guide: Guide | undefined;
  private readonly steps: Steps | null;

  constructor(text: string) {
    this.steps = parseSteps(text);
    this.guide = this.steps?.every((step) => step !== EVERY) ? guideAlong(this.steps, 0) : undefined;
  }

  extract(parser: JsonParser, text: string): string | null {
    if (this.guide) {
      const token = parser.readText(text, this.guide) ? this.find(parser.tape) : -1;
      return token < 0 ? null : extractedText(parser.treeAt(token));
    }
    const json = this.steps ? parser.parse(text) : undefined;
    const output: string[] = [];
    return this.steps && json !== undefined && follow(json, this.steps, 0, 'bare', output) ? output.join(' ') : null;
  }

  /** The token that it leads to on a tape that its guide has filled, or -1. */
  find(tape: Int32Array, token = 0, at = 0): number {
    const steps = this.steps as Steps;
    if (at === steps.length) return token;
    const step = steps[at];
    const isKey = typeof step === 'string';
    if (tape[token] !== (isKey ? Kind.Object : Kind.Array)) return -1;
    for (let inner = token + Cell.Count, index = 0; inner < tape[token + Cell.Next]; inner = tape[inner + Cell.Next]) {
      const found = (isKey ? tape[inner] !== Kind.Null : index++ === step) ? this.find(tape, inner, at + 1) : -1;
      if (found >= 0) return found;
    }
    return -1;
  }
}
