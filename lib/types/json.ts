// Spark's JSON form of a data type, which it stores in the files that it writes.
import { ArrayType, type DataType, MapType, StructType } from './data-type.js';

export type TypeJson =
  | string
  | { readonly type: 'array'; readonly elementType: TypeJson; readonly containsNull: boolean }
  | {
      readonly type: 'map';
      readonly keyType: TypeJson;
      readonly valueType: TypeJson;
      readonly valueContainsNull: boolean;
    }
  | {
      readonly type: 'struct';
      readonly fields: readonly {
        name: string;
        type: TypeJson;
        nullable: boolean;
        metadata: Record<string, unknown>;
      }[];
    }
  | { readonly type: 'udt'; readonly sqlType: TypeJson };

/**
 * Malformed JSON fails with a TypeError, for the caller to explain.
 * @param named Reads the name of a type that holds no other.
 */
export function typeOfJson(json: TypeJson, named: (name: string) => DataType): DataType {
  if (typeof json === 'string') return named(json);
  const inner = (child: TypeJson): DataType => typeOfJson(child, named);
  switch (json.type) {
    case 'array':
      return new ArrayType(inner(json.elementType), json.containsNull);
    case 'map':
      return new MapType(inner(json.keyType), inner(json.valueType), json.valueContainsNull);
    case 'struct':
      if (json.fields.some(({ name }) => typeof name !== 'string')) throw new TypeError('A field has no name');
      return new StructType(
        json.fields.map(({ name, type, nullable, metadata }) => ({
          name,
          dataType: inner(type),
          nullable,
          ...(Object.keys(metadata).length > 0 && { metadata }),
        })),
      );
    case 'udt':
      return inner(json.sqlType);
    default:
      throw new TypeError('The JSON is no data type');
  }
}
