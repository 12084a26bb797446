// A server that streams a query's result. The query runs as fast as the client reads, and stops if the client leaves.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { col, range, read } from 'flintframe';

const readings = range(200_000).selectExpr('id', "'sensor-' || id % 4 AS sensor", 'id % 1000 / 10 AS value');

const server = createServer(async (request, response) => {
  const sensor = new URL(request.url, 'http://localhost').searchParams.get('sensor');
  const csv = readings.where(col('sensor').eq(sensor)).write.toStream({ format: 'csv' });
  response.setHeader('content-type', 'text/csv; charset=utf-8');
  // On a failure `pipeline` destroys the response, so the client cannot take a part for the whole.
  await pipeline(csv, response).catch(console.error);
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const served = read.csv(`http://127.0.0.1:${server.address().port}/readings?sensor=sensor-2`);
await served.groupBy('sensor').agg({ id: 'count', value: 'max' }).show();
server.close();
