// Data types in the JSON form that Spark's `schema.json()` writes.
import { invalidSchemaText } from '../errors/schemas.js';
import { JsonParser } from '../formats/json/parse.js';
import { type Json, JsonArray, JsonObject } from '../formats/json/tree.js';
import { ArrayType, type DataType, MapType, StructType, field } from '../types/data-type.js';
import { parseDataType } from './parse.js';

function member(json: Json, key: string): Json {
  return json instanceof JsonObject ? (json.values[json.keys.indexOf(key)] ?? null) : null;
}

export function parseJsonType(text: string): DataType {
  function typeOf(json: Json): DataType {
    if (typeof json === 'string') return parseDataType(json);
    const [kind, fields] = [member(json, 'type'), member(json, 'fields')];
    const inner = (key: string): DataType => typeOf(member(json, key));
    if (kind === 'array') return new ArrayType(inner('elementType'), member(json, 'containsNull') !== false);
    if (kind === 'map')
      return new MapType(inner('keyType'), inner('valueType'), member(json, 'valueContainsNull') !== false);
    if (kind !== 'struct' || !(fields instanceof JsonArray))
      throw invalidSchemaText(text, 'It is no data type in JSON.');
    return new StructType(
      fields.items.map((item) => {
        const name = member(item, 'name');
        if (typeof name !== 'string') throw invalidSchemaText(text, 'A field has no name.');
        return field(name, typeOf(member(item, 'type')), member(item, 'nullable') !== false);
      }),
    );
  }
  return typeOf(new JsonParser().read(text) ?? null);
}
