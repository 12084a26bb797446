export const median = (values) => values.toSorted((left, right) => left - right)[(values.length - 1) >> 1];

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
