import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { sql } from 'flintframe';
import { everyType } from '../formats/every-type.js';
import { asText } from '../support/cases.js';
import { remoteSession } from './support.js';

for (const format of ['parquet', 'avro']) {
  test(`Spark reads every type from ${format} that was written in-process`, async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
    t.teardown(() => rmSync(folder, { recursive: true }));
    const path = join(folder, `all.${format}`);
    await sql(everyType(format)).write.save(path);
    const spark = await remoteSession(t);
    t.deepEqual(await asText(spark.read.format(format).load(path)), await asText(spark.sql(everyType(format))));
  });
}
