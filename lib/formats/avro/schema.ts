// Avro's schemas, from their JSON.
import { invalidAvroSchema } from '../../errors/avro.js';
import { excerpt, quoteValue } from '../../errors/text.js';

const PRIMITIVES = ['null', 'boolean', 'int', 'long', 'float', 'double', 'bytes', 'string'] as const;
const DEEPEST = 500;

type Json = Readonly<Record<string, unknown>>;

interface Node<Kind extends string> {
  readonly kind: Kind;
  /** All that the JSON says of the type, such as its `logicalType`. */
  readonly properties: Json;
}

export interface AvroField {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly schema: AvroSchema;
  /** As JSON, or `undefined`. */
  readonly fallback: unknown;
}

export type AvroRecord = Node<'record'> & { readonly name: string; readonly fields: readonly AvroField[] };
export type AvroUnion = Node<'union'> & { readonly branches: readonly AvroSchema[] };

/** A record may contain itself. */
export type AvroSchema =
  | Node<(typeof PRIMITIVES)[number]>
  | AvroRecord
  | AvroUnion
  | (Node<'enum'> & { readonly name: string; readonly symbols: readonly string[] })
  | (Node<'fixed'> & { readonly name: string; readonly size: number })
  | (Node<'array'> & { readonly items: AvroSchema })
  | (Node<'map'> & { readonly values: AvroSchema });

export function parseAvroSchema(text: string): AvroSchema {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw invalidAvroSchema(`is not JSON: ${quoteValue(text)}`);
  }
  return schemaOf(json, new Map(), '', 0);
}

function listOf(json: Json, key: string): readonly unknown[] {
  const list = json[key];
  if (!Array.isArray(list)) throw invalidAvroSchema(`has no list of ${key} in ${excerpt(JSON.stringify(json))}`);
  return list;
}

function objectWithName(json: unknown): Json & { readonly name: string } {
  if (typeof (json as Json | null)?.name !== 'string')
    throw invalidAvroSchema(`has no name in ${excerpt(JSON.stringify(json))}`);
  return json as Json & { name: string };
}

function schemaOf(json: unknown, named: Map<string, AvroSchema>, namespace: string, depth: number): AvroSchema {
  if (depth > DEEPEST) throw invalidAvroSchema(`is nested more than ${DEEPEST} deep`);
  const inner = (child: unknown, space = namespace): AvroSchema => schemaOf(child, named, space, depth + 1);
  if (Array.isArray(json)) return { kind: 'union', properties: {}, branches: json.map((branch) => inner(branch)) };
  const properties: Json = typeof json === 'object' && json !== null ? (json as Json) : { type: json };
  const { type } = properties;
  if (typeof type !== 'string') throw invalidAvroSchema(`has no type in ${excerpt(JSON.stringify(json) ?? 'nothing')}`);
  const primitive = PRIMITIVES.find((name) => name === type);
  if (primitive) return { kind: primitive, properties };
  if (type === 'array') return { kind: type, properties, items: inner(properties.items) };
  if (type === 'map') return { kind: type, properties, values: inner(properties.values) };
  if (!['record', 'error', 'enum', 'fixed'].includes(type)) {
    const known = named.get(`${namespace}.${type}`) ?? named.get(type) ?? named.get(`.${type}`);
    if (!known) throw invalidAvroSchema(`uses the unknown type ${quoteValue(type)}`);
    return known;
  }

  const written = objectWithName(properties).name;
  const dot = written.lastIndexOf('.');
  const space = dot >= 0 ? written.slice(0, dot) : String(properties.namespace ?? namespace);
  const name = written.slice(dot + 1);
  const define = (schema: AvroSchema): AvroSchema => (named.set(`${space}.${name}`, schema), schema);
  if (type === 'enum')
    return define({ kind: type, properties, name, symbols: listOf(properties, 'symbols').map(String) });
  if (type === 'fixed') {
    const { size } = properties;
    if (typeof size !== 'number' || !Number.isInteger(size) || size < 0)
      throw invalidAvroSchema(`has no size for ${quoteValue(name)}`);
    return define({ kind: type, properties, name, size });
  }
  const fields: AvroField[] = [];
  const record = define({ kind: 'record', properties, name, fields });
  for (const field of listOf(properties, 'fields').map(objectWithName)) {
    const aliases = Array.isArray(field.aliases) ? field.aliases.map(String) : [];
    fields.push({ name: field.name, aliases, schema: inner(field.type, space), fallback: field.default });
  }
  return record;
}

/** A union's branches other than `null`. Any other schema is its own one branch. */
export function branchesOf(schema: AvroSchema): readonly AvroSchema[] {
  return schema.kind === 'union' ? schema.branches.filter(({ kind }) => kind !== 'null') : [schema];
}

export function allowsNull(schema: AvroSchema): boolean {
  return schema.kind === 'null' || (schema.kind === 'union' && schema.branches.some(allowsNull));
}
