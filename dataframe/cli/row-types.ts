// What `--types` prints: a module with the row type and the schema of each view.
import { escapeControls } from '../../lib/errors/text.js';
import type { DataType, StructField, StructType } from '../../lib/types/data-type.js';
import { isNumeric } from '../../lib/types/predicates.js';
import { ddlText, quoteIfNeeded } from '../../lib/types/type-text.js';

const GLOBAL_TYPES: Partial<Record<DataType['kind'], string>> = {
  void: 'null',
  boolean: 'boolean',
  string: 'string',
  binary: 'Uint8Array',
  date: 'Date',
  timestamp: 'Date',
  timestamp_ntz: 'Date',
};

const EXPORTED_TYPES: Partial<Record<DataType['kind'], string>> = {
  decimal: 'Decimal',
  variant: 'VariantValue',
  yearMonthInterval: 'YearMonthInterval',
  dayTimeInterval: 'DayTimeInterval',
  interval: 'CalendarInterval',
};

const quoted = (text: string): string => escapeControls(JSON.stringify(text));

/** @param imports Gains the names that the text needs from the package. */
function typeText(type: DataType, nullable: boolean, indent: string, imports: Set<string>): string {
  const inner = (part: DataType, mayBeNull: boolean, lead = indent): string => typeText(part, mayBeNull, lead, imports);
  if (nullable && type.kind !== 'void') return `${inner(type, false)} | null`;
  if (type.kind === 'map')
    return `Map<${inner(type.keyType, false)}, ${inner(type.valueType, type.valueContainsNull)}>`;
  if (type.kind === 'array') {
    const element = inner(type.elementType, type.containsNull);
    return type.containsNull ? `(${element})[]` : `${element}[]`;
  }
  if (type.kind === 'struct') {
    const property = ({ name, dataType, nullable }: StructField): string =>
      `${indent}  ${/^[a-z_]\w*$/i.test(name) ? name : quoted(name)}: ${inner(dataType, nullable, `${indent}  `)};\n`;
    return `{\n${type.fields.map(property).join('')}${indent}}`;
  }
  const exported = EXPORTED_TYPES[type.kind];
  if (exported) imports.add(exported);
  return exported ?? (isNumeric(type) ? 'number' : (GLOBAL_TYPES[type.kind] ?? 'unknown'));
}

function schemaText({ fields }: StructType): string {
  const column = ({ name, dataType, nullable }: StructField): string =>
    `${quoteIfNeeded(name)} ${ddlText(dataType)}${nullable ? '' : ' NOT NULL'}`;
  return fields.map(column).join(', ');
}

/** `sales-2024` gives `sales2024`. */
function camelCase(view: string): string {
  const words = view.match(/[\p{L}\d]+/gu) ?? [];
  const name = words.map((word, at) => (at === 0 ? word.toLowerCase() : capitalised(word))).join('');
  return /^\p{L}/u.test(name) ? name : `data${name}`;
}

const capitalised = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

export function rowTypesText(views: readonly (readonly [name: string, schema: StructType])[]): string {
  const imports = new Set<string>();
  const names = new Set<string>();
  const declarations = views.map(([view, schema]) => {
    let name = camelCase(view);
    while (names.has(name)) name += '_';
    names.add(name);
    return (
      `export interface ${capitalised(name)}Row ${typeText(schema, false, '', imports)}\n\n` +
      `export const ${name}Schema = ${quoted(schemaText(schema))};\n`
    );
  });
  const header = imports.size > 0 ? [`import type { ${[...imports].sort().join(', ')} } from "flintframe";\n`] : [];
  return [...header, ...declarations].join('\n');
}
