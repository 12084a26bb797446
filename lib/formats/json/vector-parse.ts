// `from_json` on whole columns of bytes.
import type { DataType, StructType } from '../../types/data-type.js';
import { Guide } from '../../values/json/guide.js';
import { Byte, Kind } from '../../values/json/tokens.js';
import { allRows } from '../../vector/take.js';
import { asUtf8 } from '../../vector/text.js';
import { type VectorKernel, lazy } from '../../vector/vector-kernel.js';
import { Rows } from './builder.js';
import type { JsonConversion } from './convert.js';
import { type Building, type ListBuilder, Records, columnBuilder } from './nested-builders.js';
import type { StringBuilder } from './scalar-builders.js';

function structParser({ fields }: StructType, building: Building, corrupt: number): VectorKernel {
  const { parser } = building.conversion.options;
  const records = new Records(fields, building);
  const guide = new Guide(Kind.Any, records.route());
  const damaged = records.columns[corrupt] as StringBuilder | undefined;
  return ([texts]) => {
    const { bytes, values: starts, ends } = asUtf8(texts);
    let nulls: Uint8Array | null = null;
    parser.load(bytes);
    for (let row = 0; row < starts.length; row++) {
      const { misfits } = building;
      parser.end = ends[row];
      const isBlank = parser.tokenStart(starts[row]) === ends[row];
      if (!isBlank && parser.read(starts[row], guide) >= 0 && parser.tape[0] === Kind.Object) records.addObject(0);
      else {
        records.add();
        if (isBlank) (nulls ??= new Uint8Array(starts.length))[row] = 1;
        else building.misfits++;
      }
      if (building.misfits > misfits) damaged?.putBytes(row, starts[row], ends[row]);
      else damaged?.clear(row);
    }
    const values = allRows(starts.length);
    for (let row = 0; nulls && row < nulls.length; row++) if (nulls[row] === 1) values[row] = 0;
    return { layout: 'struct', values, nulls, children: records.finish() };
  };
}

function listParser(type: DataType, building: Building): VectorKernel {
  const { parser } = building.conversion.options;
  const lists = columnBuilder(type, building) as ListBuilder;
  const rows = new Rows([lists]);
  const guide = lists.guide(0);
  // One object stands for an array of one struct.
  const single = type.kind === 'array' && type.elementType.kind === 'struct' ? lists.element.guide(0) : undefined;
  return ([texts]) => {
    const { bytes, values: starts, ends } = asUtf8(texts);
    parser.load(bytes);
    while (rows.length < starts.length) {
      const row = rows.add();
      parser.end = ends[row];
      const start = parser.tokenStart(starts[row]);
      if (start === ends[row]) continue;
      const isSingle = single !== undefined && bytes[start] === Byte.OpenBrace;
      const isValue = parser.read(start, isSingle ? single : guide) >= 0 && parser.tape[0] !== Kind.Null;
      if (!isValue || !(isSingle ? lists.putSingle(row, 0) : lists.put(row, 0))) building.misfits++;
    }
    return rows.finish()[0];
  };
}

export interface JsonParsing {
  readonly conversion: JsonConversion;
  /** The field for the text of a damaged record, or -1. */
  readonly corrupt: number;
  readonly failsFast: boolean;
}

export function vectorParse(type: DataType, { conversion, corrupt, failsFast }: JsonParsing): VectorKernel | undefined {
  const isList = type.kind === 'array' || type.kind === 'map';
  if (conversion.options.singleVariantColumn !== undefined || (type.kind !== 'struct' && !isList)) return undefined;
  const building = { conversion, misfits: 0 };
  const parse = type.kind === 'struct' ? structParser(type, building, corrupt) : listParser(type, building);
  return lazy((args, plain) => {
    building.misfits = 0;
    const parsed = parse(args, plain);
    return failsFast && building.misfits > 0 ? undefined : parsed;
  });
}
