// A first analysis, of 20,000 US flights of 2001.
// The data is from the US Bureau of Transportation Statistics and the FAA, through the vega-datasets package.
import { fileURLToPath } from 'node:url';
import { Window, col, functions as F, read, sql } from 'flintframe';

const data = fileURLToPath(new URL('../data/', import.meta.resolve('vega-datasets')));
const flights = read.json(`${data}flights-20k.json`).withColumn('departed', F.to_timestamp('date', 'yyyy/MM/dd HH:mm'));
const airports = read.csv(`${data}airports.csv`);

const late = flights
  .where(col('delay').gt(15))
  .join(airports, col('origin').equalTo(col('iata')))
  .groupBy(F.date_format('departed', 'yyyy-MM').alias('month'), 'city')
  .agg(F.count('*').alias('late'), F.round(F.avg('delay'), 1).alias('mean_delay'))
  .withColumn('rank', F.rank().over(Window.partitionBy('month').orderBy(F.desc('late'))));

console.log('The cities with the most late departures, by month');
await sql`SELECT * FROM ${late} WHERE rank <= ${3} ORDER BY month, rank, city`.show();

console.log('The busiest airports, counting departures and arrivals');
await flights
  .select(F.explode(F.array('origin', 'destination')).alias('iata'), 'distance')
  .join(airports, 'iata')
  .groupBy('iata', 'name')
  .agg(F.count('*').alias('flights'), F.median('distance').alias('median_miles'))
  .orderBy(F.desc('flights'))
  .show(5, false);
