import type { DataType } from './data-type.js';

interface Spelling {
  keyword(word: string): string;
  field(name: string, type: string, nullable: boolean): string;
  readonly separator: string;
}

function spell(type: DataType, spelling: Spelling): string {
  const { keyword, separator } = spelling;
  switch (type.kind) {
    case 'decimal':
      return keyword(`decimal(${type.precision},${type.scale})`);
    case 'string':
      return type.collation === 'UTF8_BINARY' ? keyword('string') : `${keyword('string collate')} ${type.collation}`;
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return keyword(`interval ${type.start}${type.start === type.end ? '' : ` to ${type.end}`}`);
    case 'array':
      return `${keyword('array')}<${spell(type.elementType, spelling)}>`;
    case 'map':
      return `${keyword('map')}<${spell(type.keyType, spelling)}${separator}${spell(type.valueType, spelling)}>`;
    case 'struct': {
      const fields = type.fields.map(({ name, dataType, nullable }) =>
        spelling.field(name, spell(dataType, spelling), nullable),
      );
      return `${keyword('struct')}<${fields.join(separator)}>`;
    }
    default:
      return keyword(type.kind);
  }
}

/** A name as SQL text: in backquotes unless it is a plain word. */
export function quoteIfNeeded(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** `struct<a:int,b:string>`, as schemas print it. */
export function simpleString(type: DataType): string {
  return spell(type, { keyword: (word) => word, field: (name, text) => `${name}:${text}`, separator: ',' });
}

const SQL: Spelling = {
  keyword: (word) => word.toUpperCase(),
  field: (name, text) => `${quoteIfNeeded(name)}: ${text}`,
  separator: ', ',
};

/** `STRUCT<a: INT, b: STRING>`, as SQL, column names and messages write it. */
export function sqlName(type: DataType): string {
  return spell(type, SQL);
}

/** Like `sqlName`, with NOT NULL after the fields that cannot be NULL. */
export function ddlText(type: DataType): string {
  return spell(type, {
    ...SQL,
    field: (name, text, nullable) => SQL.field(name, nullable ? text : `${text} NOT NULL`, nullable),
  });
}
