// The worker, which holds the Session, so that a long query leaves the page free.
import { firstCells } from '../../dataframe/display/cells.js';
import { schemaTree } from '../../dataframe/display/schema-tree.js';
import { perform } from '../../dataframe/driver.js';
import { type DataFrame, Session, SparkError } from '../../dataframe/index.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { SIGNATURE_SIZE, formatOfContent, formatOfName, stemOf } from '../../lib/formats/recognize.js';
import { statementsOf } from '../../lib/sql/script.js';
import type { StructType } from '../../lib/types/data-type.js';
import type { Failure, Field, Program, Reply, Request, Service } from '../messages.js';
import { evaluate, positionIn } from './fluent.js';

const MOST_ROWS = 1000;
const WIDEST_CELL = 500;

const session = new Session({ allowFileAccess: false });
let latest: DataFrame | undefined;

const fieldsOf = ({ fields }: StructType): Field[] =>
  fields.map(({ name, dataType }) => ({ name, type: dataType.simpleString() }));

function runSql(script: string): DataFrame {
  const frame = statementsOf(script)
    .map((statement) => session.sql(statement))
    .at(-1);
  if (!frame) throw invalidArgument('There is no statement to run.');
  return frame;
}

const service: Service = {
  async addFile(file) {
    const format =
      formatOfName(file.name) ?? formatOfContent(new Uint8Array(await file.slice(0, SIGNATURE_SIZE).arrayBuffer()));
    const frame = session.read.format(format).load(file);
    const fields = fieldsOf(await frame.schema());
    const name = stemOf(file.name)
      .replace(/\W+/g, '_')
      .replace(/^(?=\d|$)/, '_');
    frame.createOrReplaceTempView(name);
    return { name, fields };
  },
  async run({ language, code }) {
    const start = performance.now();
    const frame = language === 'sql' ? runSql(code) : await evaluate(code, session);
    const { rows, footer } = await perform((progress) => firstCells(frame, progress, MOST_ROWS, WIDEST_CELL));
    const milliseconds = performance.now() - start;
    const schema = await frame.schema();
    const plan = await perform(() => frame.backend.explain(frame.limit(MOST_ROWS + 1).relation, true));
    latest = frame;
    const hasMore = footer !== undefined;
    return { fields: fieldsOf(schema), rows, hasMore, schema: schemaTree(schema, 0), plan, milliseconds };
  },
  async download(format) {
    if (!latest) throw invalidArgument('Run a query first.');
    const options = format === 'csv' ? { escapeFormulas: true } : {};
    return (await latest.write.format(format).toBytes(options)) as Uint8Array<ArrayBuffer>;
  },
};

function failureOf(error: unknown, program?: Program): Failure {
  if (!(error instanceof Error)) return { message: String(error) };
  if (!program) return { message: error.message };
  const isInQuery = program.language === 'js' && error instanceof SparkError;
  return {
    message: error.message,
    position: isInQuery ? positionIn(program.code, error) : (error as Failure).position,
  };
}

addEventListener('message', ({ data: { id, method, argument } }: MessageEvent<Request>) => {
  const program = method === 'run' ? (argument as Program) : undefined;
  service[method](argument as never).then(
    (result) => postMessage({ id, result } satisfies Reply),
    (error: unknown) => postMessage({ id, failure: failureOf(error, program) } satisfies Reply),
  );
});
