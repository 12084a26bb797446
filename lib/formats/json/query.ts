// JSONPath, with RFC 9535's answers. jsonpath-plus does the recursive descent. It never sees a user's path, as its own
// reading of indexes, slices and quotes is not the RFC's. Each match is copied from the text, so no digit is lost.
import { lazyLibrary } from '../../platform/lazy-library.js';
import { quoteJson, sourceJson } from '../../values/json/text.js';
import { type Json, JsonArray, JsonObject } from '../../values/json/tree.js';
import type { Segment, Selector } from './path-syntax.js';

export { parseSegments } from './path-syntax.js';

const library = lazyLibrary('jsonpath-plus', () => import('jsonpath-plus'));

function exactJson(json: Json): string {
  if (json instanceof JsonArray) return `[${json.items.map(exactJson).join(',')}]`;
  if (!(json instanceof JsonObject)) return sourceJson(json);
  return `{${json.keys.map((key, index) => `${quoteJson(key)}:${exactJson(json.values[index])}`).join(',')}}`;
}

const isContainer = (json: Json): json is JsonArray | JsonObject =>
  json instanceof JsonArray || json instanceof JsonObject;

/** Of a key that repeats, the last value counts. */
function membersOf(json: JsonArray | JsonObject): readonly Json[] {
  if (json instanceof JsonArray) return json.items;
  return [...new Map(json.keys.map((key, index) => [key, json.values[index]])).values()];
}

/** The nesting of the containers as plain arrays, which unlike objects keep any order of keys. */
function outlineOf(json: JsonArray | JsonObject, origins: Map<unknown, Json>): unknown[] {
  const outline = membersOf(json)
    .filter(isContainer)
    .map((member) => outlineOf(member, origins));
  origins.set(outline, json);
  return outline;
}

function sliceOf(items: readonly Json[], { start, end, step }: Extract<Selector, { kind: 'slice' }>): Json[] {
  const { length } = items;
  const [least, most] = step > 0 ? [0, length] : [-1, length - 1];
  const bound = (index: number): number => Math.min(Math.max(index < 0 ? length + index : index, least), most);
  const first = start === undefined ? (step > 0 ? least : most) : bound(start);
  const stop = end === undefined ? (step > 0 ? most : least) : bound(end);
  const count = step === 0 ? 0 : Math.ceil((stop - first) / step);
  return Array.from({ length: count }, (_, index) => items[first + index * step]);
}

function selected(json: Json, selector: Selector): readonly Json[] {
  const one = (member: Json | undefined): Json[] => (member === undefined ? [] : [member]);
  if (!isContainer(json)) return [];
  if (selector.kind === 'wildcard') return membersOf(json);
  if (json instanceof JsonObject)
    return selector.kind === 'name' ? one(json.values[json.keys.lastIndexOf(selector.name)]) : [];
  if (selector.kind === 'slice') return sliceOf(json.items, selector);
  if (selector.kind === 'index') return one(json.items.at(selector.index));
  // `$.items.0` is a common way to write `$.items[0]`.
  return !selector.quoted && /^\d+$/.test(selector.name) ? one(json.items.at(Number(selector.name))) : [];
}

/**
 * Loads the library, and gives the function that lists a path's matches as a JSON array.
 * @param checkSize Gets the number of matches, and then of their characters, as each grows. Unions can multiply both.
 */
export function jsonPathQuery(checkSize: (size: number) => void): (json: Json, path: readonly Segment[]) => string {
  const { JSONPath } = library();
  const withDescendants = (json: Json): Json[] => {
    if (!isContainer(json)) return [];
    const origins = new Map<unknown, Json>();
    const found = JSONPath<unknown[]>({ path: '$..', json: outlineOf(json, origins), eval: false, wrap: true });
    return found.map((outline) => origins.get(outline) ?? null);
  };
  const follow = (values: readonly Json[], { descends, selectors }: Segment): Json[] => {
    const matches: Json[] = [];
    for (const value of values) {
      for (const holder of descends ? withDescendants(value) : [value]) {
        for (const selector of selectors) {
          for (const match of selected(holder, selector)) matches.push(match);
          checkSize(matches.length);
        }
      }
    }
    return matches;
  };
  return (json, path) => {
    let text = '';
    for (const match of path.reduce(follow, [json])) {
      text += (text && ',') + exactJson(match);
      checkSize(text.length);
    }
    return `[${text}]`;
  };
}
