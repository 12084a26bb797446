// The sample files. Each is a `source` in the vega-datasets package, which the build copies as `file`.
export default [
  {
    title: 'Life expectancy',
    credit: 'Gapminder Foundation, CC BY 4.0',
    source: 'gapminder.json',
    file: 'gapminder.json',
    sql: `-- Half a century of longer lives, and each country's rank in its year
WITH ranked AS (
  SELECT *, rank() OVER (PARTITION BY year ORDER BY life_expect DESC) AS place
  FROM gapminder
)
SELECT year, life_expect, country, place
FROM ranked
WHERE country IN ('Japan', 'China', 'India', 'Brazil', 'South Africa')
ORDER BY year DESC, place`,
    js: `// The last expression is the result.
const byYear = Window.partitionBy('year').orderBy(F.desc('life_expect'));

table('gapminder')
  .withColumn('place', F.rank().over(byYear))
  .where(col('country').isin('Japan', 'China', 'India', 'Brazil', 'South Africa'))
  .select('year', 'life_expect', 'country', 'place')
  .orderBy(F.desc('year'), 'place')`,
  },
  {
    title: 'Three million flights',
    credit: 'US Bureau of Transportation Statistics',
    source: 'flights-3m.parquet',
    file: 'flights.parquet',
    sql: `-- The twelve busiest airports, by their share of late flights
SELECT origin, round(100 * avg(int(delay > 15)), 1) AS percent_late, count(*) AS flights
FROM flights
GROUP BY origin
ORDER BY flights DESC
LIMIT 12`,
    js: `const isLate = col('delay').gt(15).cast('int');

table('flights')
  .groupBy('origin')
  .agg(F.round(F.avg(isLate).multiply(100), 1).alias('percent_late'), F.count('*').alias('flights'))
  .orderBy(F.desc('flights'))
  .limit(12)`,
  },
  {
    title: 'Seattle weather',
    credit: 'NOAA National Climatic Data Center',
    source: 'seattle-weather.csv',
    file: 'weather.csv',
    sql: `-- The mean high of each month
SELECT trunc(date, 'month') AS month, round(avg(temp_max), 1) AS high
FROM weather
GROUP BY ALL
ORDER BY month`,
    js: `table('weather')
  .groupBy(F.trunc('date', 'month').alias('month'))
  .agg(F.round(F.avg('temp_max'), 1).alias('high'))
  .orderBy('month')`,
  },
  {
    title: 'Palmer penguins',
    credit: 'Palmer Station Antarctica LTER, CC0',
    source: 'penguins.json',
    file: 'penguins.json',
    sql: `SELECT \`Flipper Length (mm)\` AS flipper, \`Body Mass (g)\` AS mass, Species
FROM penguins
WHERE \`Body Mass (g)\` IS NOT NULL`,
    js: `table('penguins')
  .select(col('Flipper Length (mm)').alias('flipper'), col('Body Mass (g)').alias('mass'), 'Species')
  .na.drop()`,
  },
];
