// How the reference groups the folders of `functions`. A folder that is not named here joins the last family.
export const FAMILIES = [
  ['Columns and sorting', ['helpers'], 'Refer to columns, make constants, sort, and call functions of your own.'],
  ['Operators and casts', ['operators'], 'Arithmetic, logic, comparison, and conversion between types.'],
  ['Conditions and NULLs', ['conditional'], 'Choose between values, and replace missing ones.'],
  ['Strings', ['string', 'collation', 'url'], 'Search, cut, pad, format and encode text.'],
  ['Regular expressions', ['regex'], "Match, extract and replace by Java's patterns, or by LIKE's."],
  ['Mathematics', ['math', 'bitwise', 'random'], 'Rounding, powers, trigonometry, bits and random numbers.'],
  ['Dates and times', ['datetime', 'interval'], 'Read, write, shift and take apart dates, timestamps and intervals.'],
  ['Arrays, maps and structs', ['collection'], 'Build nested values, look into them, and combine them.'],
  ['Higher-order functions', ['lambda'], 'Apply a function to each element of an array or entry of a map.'],
  ['Generators', ['generator'], 'Turn one row into many.'],
  ['Aggregates', ['aggregate', 'grouping'], 'Sum up a group of rows, or group them by totals and windows of time.'],
  ['Window functions', ['window'], 'Rank rows, and look at their neighbours.'],
  ['Sketches', ['sketch'], 'Estimate counts and distributions in bounded memory.'],
  ['Vectors', ['vector'], 'Lengths, distances and means of embeddings.'],
  ['JSON and VARIANT', ['json', 'variant'], 'Read, query and write values that have no fixed schema.'],
  ['CSV, XML, Avro, Protobuf', ['csv', 'xml', 'avro', 'protobuf'], 'Read and write single values in other formats.'],
  ['Hashes and encryption', ['hash', 'crypto'], 'Checksums, digests and AES.'],
  ['Session and miscellany', [], "Identifiers, the session, a row's file, and Java's methods."],
].map(([title, folders, summary]) => ({ title, folders, summary }));

export const familyOf = (folder) => FAMILIES.find(({ folders }) => folders.includes(folder)) ?? FAMILIES.at(-1);
