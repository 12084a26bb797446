import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { Session, types } from 'flintframe';

async function warningsOf(conf) {
  const warnings = [];
  const listen = ({ message }) => warnings.push(message);
  process.on('warning', listen);
  new Session({ conf });
  await setImmediate();
  process.off('warning', listen);
  return warnings;
}

test.serial('a setting that is followed, that changes no answer, or that has its usual value is silent', async (t) => {
  const conf = {
    'spark.sql.legacy.timeParserPolicy': 'legacy',
    'spark.sql.shuffle.partitions': 8,
    'spark.sql.legacy.interval.enabled': false,
    'spark.sql.legacy.parquet.datetimeRebaseModeInRead': 'CORRECTED',
    'spark.app.name': 'job',
  };
  t.deepEqual(await warningsOf(conf), []);
});

test.serial('a value that would change an answer warns', async (t) => {
  const conf = {
    'spark.sql.legacy.interval.enabled': true,
    'spark.sql.legacy.ctePrecedencePolicy': 'LEGACY',
    'spark.sql.parquet.datetimeRebaseModeInWrite': 'LEGACY',
    'spark.sql.retainGroupColumns': false,
    'spark.sql.parquet.binaryAsString': true,
  };
  const named = (await warningsOf(conf)).map((warning) => warning.split('"')[1]);
  t.deepEqual(named, Object.keys(conf));
});

test.serial('a misspelt key warns with the nearest name', async (t) => {
  const warnings = await warningsOf({ 'flintframe.memory.limt': '1g', 'spark.sql.session.timezone': 'UTC' });
  const suggested = warnings.map((warning) => warning.split('"')[3]);
  t.deepEqual(suggested, ['flintframe.memory.limit', 'spark.sql.session.timeZone']);
});

test.serial(
  "TIMESTAMP in a schema's text is the session's type, and a type that is given stays as it is",
  async (t) => {
    const session = new Session({ conf: { 'spark.sql.timestampType': 'TIMESTAMP_NTZ' } });
    const df = session.createDataFrame([[null]], 't TIMESTAMP');
    const read = session.read.schema('t TIMESTAMP').json(new TextEncoder().encode('{}'));
    const frames = [df, read, df.select(df.col('t').cast(types.TimestampType()))];
    const kinds = await Promise.all(
      frames.map(async (frame) => (await frame.schema()).fields[0].dataType.simpleString()),
    );
    t.deepEqual(kinds, ['timestamp_ntz', 'timestamp_ntz', 'timestamp']);
  },
);
