import test from 'ava';
import { Session, sql } from 'flintframe';

test("dates across years 1 to 9999 agree with JavaScript's calendar, and read back", async (t) => {
  const rows = await sql(`
    SELECT id, string(d) AS text, dayofweek(d) AS weekday, to_date(date_format(d, 'yyyy DDD'), 'yyyy DDD') = d AS same
    FROM (SELECT id, date_from_unix_date(int(id)) AS d FROM range(-719162, 2932897, 97))`).collect();
  const expected = rows.map(({ id }) => {
    const date = new Date(id * 86_400_000);
    return { id, text: date.toISOString().slice(0, 10), weekday: date.getUTCDay() + 1, same: true };
  });
  t.true(rows.length > 30_000);
  t.is(JSON.stringify(rows), JSON.stringify(expected));
});

for (const timeZone of ['America/New_York', 'Africa/Casablanca', 'Australia/Lord_Howe', 'Pacific/Apia']) {
  test(`the cached offsets of ${timeZone} agree with Intl`, async (t) => {
    const spark = new Session({ conf: { 'spark.sql.session.timeZone': timeZone } });
    const query = 'SELECT id, string(timestamp_seconds(id)) AS text FROM range(-4000000000, 20000000000, 9999991)';
    const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    for (const { id, text } of await spark.sql(query).collect()) t.is(text, format.format(id * 1000));
  });
}
