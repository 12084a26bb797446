// The rows of a JSON file. Fields that the query does not use are checked, and not built.
import type { Source } from '../../storage/source.js';
import type { Pause } from '../../task.js';
import { StructType } from '../../types/data-type.js';
import { type Stream, inSlices } from '../../vector/stream.js';
import { type Batch, batchOf, sliceBatch } from '../../vector/vector.js';
import type { FileRequest, SettledContext } from '../format.js';
import { corruptColumnIndex, fileParseMode } from '../parse-mode.js';
import { type Cut, cutStretches } from '../text/stretches.js';
import { JsonConversion, type Misfit } from './convert.js';
import { JsonCutter, type JsonLayout, type JsonSink } from './cut.js';
import { misfitFlaw } from './flaws.js';
import { Records } from './nested-builders.js';
import { jsonOptions } from './options.js';
import type { StringBuilder } from './scalar-builders.js';

/** A batch is given once it is from so much of the file. */
const BATCH_BYTES = 2 ** 21;

/** With no damaged rows to hold, a column of that name is data like any other. */
export function corruptColumnOf(context: SettledContext): number {
  const { schema, options, settings } = context;
  return fileParseMode(context) === 'PERMISSIVE' ? corruptColumnIndex(schema, options, settings) : -1;
}

export function scanJson(file: Source, request: FileRequest, context: SettledContext, layout?: JsonLayout): Stream {
  const options = jsonOptions(context.options, context.settings);
  const fields = request.columns.map((index) => context.schema.fields[index]);
  const conversion = new JsonConversion(options, true);
  const building = { conversion, misfits: 0 };
  const records = new Records(fields, building);
  const corrupt = records.columns[request.columns.indexOf(corruptColumnOf(context))] as StringBuilder | undefined;
  const keepsDamaged = fileParseMode(context) === 'PERMISSIVE';
  const sink: JsonSink = {
    wanted: new Set(fields.map(({ name }) => name)).size,
    route: () => records.route(),
    record(token) {
      building.misfits = 0;
      if (options.singleVariantColumn === undefined) records.addObject(token);
      else {
        const row = records.add();
        if (records.columns.at(0)?.put(row, token) === false) building.misfits++;
      }
      return building.misfits === 0;
    },
    flawOf(token) {
      conversion.rowFiller(new StructType(fields))(options.parser.treeAt(token), []);
      return misfitFlaw(conversion.takeMisfit() as Misfit);
    },
    damaged(start, end, wasTaken) {
      if (keepsDamaged) {
        const row = wasTaken ? records.length - 1 : records.add();
        corrupt?.putBytes(row, start, end);
      } else if (wasTaken) records.dropLast();
    },
  };
  const { cut } = new JsonCutter(sink, file.name, context, options, layout);
  let size = 0;
  const counted: Cut = (bytes, isLast) => {
    size += bytes.length;
    return cut(bytes, isLast);
  };
  /** The rows of the stretches that have been read whole. */
  let whole = 0;
  function take(isDue: boolean): Batch | undefined {
    if (whole === 0 || !(isDue || whole >= request.batchSize / 2 || size >= BATCH_BYTES)) return undefined;
    const batch = sliceBatch(batchOf(records.length, records.finish()), 0, whole);
    size = whole = 0;
    return batch;
  }
  const stretches = cutStretches(file, context, counted, request.progress);
  return inSlices(
    batchesOf(stretches, () => (whole = records.length), take),
    request.batchSize,
  );
}

/** @param take Gives the rows up to the last `commit`, if they are many or due. */
function* batchesOf(
  stretches: Iterable<Pause>,
  commit: () => void,
  take: (isDue: boolean) => Batch | undefined,
): Stream {
  try {
    for (const pause of stretches) {
      commit();
      const batch = take(pause !== undefined);
      if (batch) yield batch;
      yield pause;
    }
  } catch (error) {
    // The query may need no more than these.
    yield take(true);
    throw error;
  }
  yield take(true);
}
