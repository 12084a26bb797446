import type { DataType } from './data-type.js';
import type { TypeJson } from './json.js';

const NAMES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  string: 'string',
};

export function jsonOfType(type: DataType): TypeJson {
  switch (type.kind) {
    case 'array':
      return { type: 'array', elementType: jsonOfType(type.elementType), containsNull: type.containsNull };
    case 'map':
      return {
        type: 'map',
        keyType: jsonOfType(type.keyType),
        valueType: jsonOfType(type.valueType),
        valueContainsNull: type.valueContainsNull,
      };
    case 'struct':
      return {
        type: 'struct',
        fields: type.fields.map(({ name, dataType, nullable, metadata = {} }) => ({
          name,
          type: jsonOfType(dataType),
          nullable,
          metadata,
        })),
      };
    default:
      return NAMES[type.kind] ?? type.simpleString();
  }
}
