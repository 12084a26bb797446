// Writes batches as Parquet. The levels are worked out here, and hyparquet-writer encodes the pages and the footer.
import type { ColumnChunk, CompressionCodec, RowGroup, SchemaElement } from 'hyparquet';
import { noStoredType } from '../../errors/columnar.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { BINARY, type DataType, type StructField, type StructType, field } from '../../types/data-type.js';
import { jsonOfType } from '../../types/json.js';
import type { Exact, MapValue, Value } from '../../values/value.js';
import { encodeVariant } from '../../values/variant/binary.js';
import type { Variant } from '../../values/variant/variant.js';
import { type Batch, valuesOf } from '../../vector/vector.js';
import type { Encoder } from '../format.js';
import { fflate } from '../sources/unpack.js';
import { SPARK_SCHEMA_KEY } from './footer.js';

const bytes = lazyLibrary('hyparquet-writer/src/bytewriter.js', () => import('hyparquet-writer/src/bytewriter.js'));
const columns = lazyLibrary('hyparquet-writer/src/column.js', () => import('hyparquet-writer/src/column.js'));
const footers = lazyLibrary('hyparquet-writer/src/metadata.js', () => import('hyparquet-writer/src/metadata.js'));
export const snappyEncoder = lazyLibrary(
  'hyparquet-writer/src/snappy.js',
  () => import('hyparquet-writer/src/snappy.js'),
);

const MAGIC = 0x31524150;
const ROWS_PER_GROUP = 122_880;
const PAGE_BYTES = 1 << 20;

interface LeafData {
  readonly schemaPath: SchemaElement[];
  readonly maxDefinitionLevel: number;
  values: unknown[];
  definitionLevels: number[];
  repetitionLevels: number[];
}

/** Adds a value to the leaves under a node. `undefined` says that something above it is NULL or empty at `definition`. */
type Shredder = (value: Value | undefined, definition: number, repetition: number) => void;

function leafElement(type: DataType): Omit<SchemaElement, 'name'> | undefined {
  if (type.kind === 'decimal') {
    const { precision, scale } = type;
    const stored = precision <= 9 ? 'INT32' : precision <= 18 ? 'INT64' : 'FIXED_LEN_BYTE_ARRAY';
    return {
      type: stored,
      type_length: precision > 18 ? 16 : undefined,
      converted_type: 'DECIMAL',
      precision,
      scale,
      logical_type: { type: 'DECIMAL', precision, scale },
    };
  }
  const timestamp = (isAdjustedToUTC: boolean): Omit<SchemaElement, 'name'> => ({
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'MICROS' },
  });
  const elements: Partial<Record<DataType['kind'], Omit<SchemaElement, 'name'>>> = {
    boolean: { type: 'BOOLEAN' },
    tinyint: { type: 'INT32', converted_type: 'INT_8' },
    smallint: { type: 'INT32', converted_type: 'INT_16' },
    int: { type: 'INT32' },
    bigint: { type: 'INT64' },
    float: { type: 'FLOAT' },
    double: { type: 'DOUBLE' },
    string: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
    binary: { type: 'BYTE_ARRAY' },
    date: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
    timestamp: { ...timestamp(true), converted_type: 'TIMESTAMP_MICROS' },
    timestamp_ntz: timestamp(false),
    yearMonthInterval: { type: 'INT32' },
    dayTimeInterval: { type: 'INT64' },
  };
  return elements[type.kind];
}

/** The schema's elements in the order that Parquet lists them, and its leaves. */
class Layout {
  readonly elements: SchemaElement[] = [];
  readonly leaves: LeafData[] = [];
  readonly shredders: readonly Shredder[];

  constructor({ fields }: StructType) {
    const root = this.add({ name: 'spark_schema', num_children: fields.length }, []);
    this.shredders = fields.map((own) => this.node({ ...own, nullable: true }, root));
  }

  private add(element: SchemaElement, parents: readonly SchemaElement[]): SchemaElement[] {
    this.elements.push(element);
    return [...parents, element];
  }

  private node({ name, dataType, nullable }: StructField, parents: readonly SchemaElement[]): Shredder {
    const shred = this.present({ name, repetition_type: nullable ? 'OPTIONAL' : 'REQUIRED' }, dataType, parents);
    return (value, definition, repetition) =>
      shred(value ?? undefined, definition + Number(nullable && value != null), repetition);
  }

  private present(own: SchemaElement, type: DataType, parents: readonly SchemaElement[]): Shredder {
    if (type.kind === 'array' || type.kind === 'map') {
      const parts =
        type.kind === 'array'
          ? [field('element', type.elementType)]
          : [field('key', type.keyType, false), field('value', type.valueType)];
      const annotation = type.kind === 'array' ? 'LIST' : 'MAP';
      const outer = this.add(
        { ...own, num_children: 1, converted_type: annotation, logical_type: { type: annotation } },
        parents,
      );
      const path = this.add(
        { name: type.kind === 'array' ? 'list' : 'key_value', repetition_type: 'REPEATED', num_children: parts.length },
        outer,
      );
      const depth = path.filter((element) => element.repetition_type === 'REPEATED').length;
      const shredders = parts.map((part) => this.node(part, path));
      return (value, definition, repetition) => {
        const lists =
          value === undefined
            ? []
            : type.kind === 'array'
              ? [value as readonly Value[]]
              : [(value as MapValue).keys, (value as MapValue).values];
        shredders.forEach((shred, index) => {
          if (!lists[index]?.length) shred(undefined, definition, repetition);
          lists[index]?.forEach((item, position) => shred(item, definition + 1, position === 0 ? repetition : depth));
        });
      };
    }
    if (type.kind === 'variant' || (type.kind === 'struct' && type.fields.length > 0)) {
      const parts =
        type.kind === 'struct'
          ? type.fields.map((part) => ({ ...part, nullable: true }))
          : [field('value', BINARY, false), field('metadata', BINARY, false)];
      const path = this.add({ ...own, num_children: parts.length }, parents);
      const shredders = parts.map((part) => this.node(part, path));
      return (value, definition, repetition) => {
        const encoded = type.kind === 'variant' && value !== undefined ? encodeVariant(value as Variant) : undefined;
        const values = encoded ? [encoded.value, encoded.metadata] : (value as readonly Value[] | undefined);
        shredders.forEach((shred, index) => shred(values?.[index], definition, repetition));
      };
    }
    const element = leafElement(type);
    if (!element) throw noStoredType('Parquet', parents[1]?.name ?? own.name, type);
    const schemaPath = this.add({ ...own, ...element }, parents);
    const maxDefinitionLevel = schemaPath.slice(1).filter((step) => step.repetition_type !== 'REQUIRED').length;
    const leaf: LeafData = { schemaPath, maxDefinitionLevel, values: [], definitionLevels: [], repetitionLevels: [] };
    this.leaves.push(leaf);
    const wide = element.type === 'INT64' || type.kind === 'decimal';
    return (value, definition, repetition) => {
      leaf.values.push(value === undefined ? null : wide ? BigInt(value as Exact) : value);
      leaf.definitionLevels.push(definition);
      leaf.repetitionLevels.push(repetition);
    };
  }
}

export class ParquetEncoder implements Encoder {
  private readonly library = { ...columns(), ...footers(), ...fflate() };
  private readonly compressors = {
    SNAPPY: snappyEncoder().snappyCompress,
    GZIP: (plain: Uint8Array) => this.library.gzipSync(plain),
  };
  private readonly output = new (bytes().ByteWriter)();
  private readonly layout: Layout;
  private readonly groups: RowGroup[] = [];
  private pendingRows = 0;

  constructor(
    private readonly schema: StructType,
    private readonly codec: CompressionCodec,
  ) {
    this.layout = new Layout(schema);
    this.output.appendUint32(MAGIC);
  }

  write(batch: Batch): Uint8Array {
    this.layout.shredders.forEach((shred, index) =>
      valuesOf(batch.columns[index]).forEach((value) => shred(value, 0, 0)),
    );
    this.pendingRows += batch.length;
    if (this.pendingRows >= ROWS_PER_GROUP) this.writeGroup();
    return this.drain();
  }

  end(): Uint8Array {
    if (this.pendingRows > 0) this.writeGroup();
    const metadata = {
      version: 2,
      created_by: 'flintframe',
      schema: this.layout.elements,
      num_rows: this.groups.reduce((sum, group) => sum + group.num_rows, 0n),
      row_groups: this.groups,
      key_value_metadata: [{ key: SPARK_SCHEMA_KEY, value: JSON.stringify(jsonOfType(this.schema)) }],
    };
    this.library.writeMetadata(this.output, metadata as never);
    this.output.appendUint32(MAGIC);
    return this.drain();
  }

  private writeGroup(): void {
    const { output: writer, codec, compressors } = this;
    const chunks = this.layout.leaves.map((leaf): ColumnChunk => {
      const { schemaPath } = leaf;
      const element = schemaPath[schemaPath.length - 1];
      const column = {
        columnName: element.name,
        element,
        schemaPath,
        codec,
        compressors,
        stats: true,
        pageSize: PAGE_BYTES,
        columnIndex: false,
        offsetIndex: false,
      };
      const { chunk } = this.library.writeColumn({ writer, column, pageData: leaf } as never);
      Object.assign(leaf, { values: [], definitionLevels: [], repetitionLevels: [] });
      return chunk;
    });
    const size = chunks.reduce((sum, chunk) => sum + (chunk.meta_data?.total_uncompressed_size ?? 0n), 0n);
    this.groups.push({ columns: chunks, total_byte_size: size, num_rows: BigInt(this.pendingRows) });
    this.pendingRows = 0;
  }

  private drain(): Uint8Array {
    const written = this.output.getBytes().slice();
    this.output.index = 0;
    return written;
  }
}
