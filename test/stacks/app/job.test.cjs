/* global test, expect */
const { writeFileSync } = require('node:fs');
const { Column, sql } = require('flintframe');
const { connect } = require('flintframe/connect');
const { upper } = require('flintframe/functions');
const { job } = require('./job.cjs');

test('the job runs', async () => writeFileSync('jest.json', JSON.stringify(await job())), 120_000);

test('the entries share their classes, and libraries load with no promise', () => {
  expect(upper('a')).toBeInstanceOf(Column);
  expect(typeof connect).toBe('function');
  expect(sql("SELECT xpath_int('<a>1</a>', 'a') AS a").collectSync()).toStrictEqual([{ a: 1 }]);
});
