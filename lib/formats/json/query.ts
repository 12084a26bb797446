// Full JSONPath. The library searches plain data, and each match is then copied from the text, so no digit is lost.
import { invalidJsonPath } from '../../errors/json.js';
import { causedBy } from '../../errors/spark-error.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { quoteJson, sourceJson } from '../../values/json/text.js';
import { type Json, JsonArray, JsonNumber, JsonObject } from '../../values/json/tree.js';

const library = lazyLibrary('jsonpath-plus', () => import('jsonpath-plus'));

/** The library would remember every path for ever. */
const PATHS_KEPT = 256;
const parsedPaths = new Set<string>();

interface Match {
  readonly value: unknown;
  readonly parent: unknown;
  readonly parentProperty: string | number | null;
}

function exactJson(json: Json): string {
  if (json instanceof JsonArray) return `[${json.items.map(exactJson).join(',')}]`;
  if (!(json instanceof JsonObject)) return sourceJson(json);
  return `{${json.keys.map((key, index) => `${quoteJson(key)}:${exactJson(json.values[index])}`).join(',')}}`;
}

function plainData(json: Json, origins: Map<unknown, JsonArray | JsonObject>): unknown {
  if (json === null || typeof json !== 'object') return json;
  if (json instanceof JsonNumber) return json.toDouble();
  const data =
    json instanceof JsonArray
      ? json.items.map((item) => plainData(item, origins))
      : Object.fromEntries(json.keys.map((key, index) => [key, plainData(json.values[index], origins)]));
  origins.set(data, json);
  return data;
}

function matchText({ value, parent, parentProperty }: Match, origins: Map<unknown, JsonArray | JsonObject>): string {
  const holder = origins.get(parent);
  let json: Json | undefined = origins.get(value);
  if (typeof value === 'number' && holder) {
    const key = String(parentProperty);
    const member =
      holder instanceof JsonArray ? holder.items[Number(key)] : holder.values[holder.keys.lastIndexOf(key)];
    if (member instanceof JsonNumber && member.toDouble() === value) json = member;
  }
  return json ? exactJson(json) : JSON.stringify(value);
}

/** Loads the library, and gives the function that lists a path's matches as a JSON array. */
export function jsonPathQuery(): (json: Json, path: string) => string {
  const { JSONPath } = library();
  return (json, path) => {
    if (!path.startsWith('$')) throw invalidJsonPath(path);
    if (path === '$') return `[${exactJson(json)}]`;
    if (!(json instanceof JsonArray || json instanceof JsonObject)) return '[]';
    if (parsedPaths.add(path).size > PATHS_KEPT) {
      parsedPaths.clear();
      (JSONPath as unknown as { cache: object }).cache = {};
    }
    const origins = new Map<unknown, JsonArray | JsonObject>();
    const data = plainData(json, origins) as object;
    try {
      const matches = JSONPath<Match[]>({ path, json: data, eval: false, resultType: 'all', wrap: true });
      return `[${matches.map((match) => matchText(match, origins)).join(',')}]`;
    } catch (error) {
      throw causedBy(invalidJsonPath(path), error);
    }
  };
}
