const required = require('flintframe');

import('flintframe').then(({ Column, SparkError }) =>
  console.log(Column === required.Column && SparkError === required.SparkError),
);
