import { xml } from '../../lib/formats/xml/format.js';
import type { XPathResult } from '../../lib/formats/xml/xpath.js';
import { longOfDouble } from '../../lib/values/number/integers.js';
import {
  ArrayType,
  BIGINT,
  BOOLEAN,
  type Call,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  type Value,
  constant,
  exactly,
  scalar,
  synonym,
} from '../define/index.js';

const ofXmlAndPath = { args: [exactly(STRING), constant(exactly(STRING))], nullable: true } as const;

function taking(take: (result: XPathResult) => Value): (call: Call) => (text: string, path: string) => Value {
  return ({ settings }) => xml().xpathEvaluator(take, settings.count('flintframe.limit.nesting'));
}

/** As Java narrows a double: NaN is 0, and what is out of range takes the nearest end. */
function intOf(result: XPathResult): number {
  return Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, result.numberValue())) | 0;
}

/**
 * The values of the nodes of `xml` that the XPath `path` selects. An element's is NULL: select its `text()`.
 * @param xml The document's text. A malformed one fails.
 * @param path An XPath 1.0 expression.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath('bill', lit('bill/p/text()'))) // [2.5, 4]
 * @example sql`SELECT xpath('<menu><dish>soup</dish><dish>pie</dish></menu>', '//dish/text()')` // [soup, pie]
 */
export const xpath = scalar({
  ...ofXmlAndPath,
  returns: new ArrayType(STRING),
  prepare: taking((result) =>
    result
      .nodeset()
      .toArray()
      .map(({ nodeValue }) => nodeValue),
  ),
});

/**
 * The text of the first node of `xml` that the XPath `path` selects, or the path's own value as text.
 * @param xml The document's text. A malformed one fails.
 * @param path An XPath 1.0 expression.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_string('bill', lit('bill/p[1]'))) // 2.5
 * @example sql`SELECT xpath_string('<menu><dish hot="yes">soup</dish></menu>', 'menu/dish/@hot')` // yes
 */
export const xpath_string = scalar({
  ...ofXmlAndPath,
  returns: STRING,
  prepare: taking((result) => result.stringValue()),
});

/**
 * Whether the XPath `path` is true of `xml`, or selects a node of it.
 * @param xml The document's text. A malformed one fails.
 * @param path An XPath 1.0 expression.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_boolean('bill', lit('bill/p > 3'))) // true
 * @example sql`SELECT xpath_boolean('<menu><dish>soup</dish></menu>', 'menu/drink')` // false
 */
export const xpath_boolean = scalar({
  ...ofXmlAndPath,
  returns: BOOLEAN,
  prepare: taking((result) => result.booleanValue()),
});

/**
 * The value of the XPath `path` on `xml` as a DOUBLE, which is NaN if it is no number.
 * @param xml The document's text. A malformed one fails.
 * @param path An XPath 1.0 expression.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_double('bill', lit('sum(//p)'))) // 6.5
 * @example sql`SELECT xpath_double('<bill><p>2.5</p><p>4</p></bill>', 'sum(bill/p)')` // 6.5
 */
export const xpath_double = scalar({
  ...ofXmlAndPath,
  returns: DOUBLE,
  prepare: taking((result) => result.numberValue()),
});

/**
 * Another name for {@link xpath_double}.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_number('bill', lit('sum(//p)'))) // 6.5
 * @example sql`SELECT xpath_number('<bill><p>2.5</p></bill>', 'bill/p * 2')` // 5.0
 */
export const xpath_number = synonym(xpath_double);

/**
 * Like {@link xpath_double}, as a FLOAT.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_float('bill', lit('sum(//p)'))) // 6.5
 * @example sql`SELECT xpath_float('<bill><p>2.5</p></bill>', 'bill/p')` // 2.5
 */
export const xpath_float = scalar({
  ...ofXmlAndPath,
  returns: FLOAT,
  prepare: taking((result) => Math.fround(result.numberValue())),
});

/**
 * The value of the XPath `path` on `xml` as a BIGINT, with its fraction cut off. It is 0 if it is no number.
 * @param xml The document's text. A malformed one fails.
 * @param path An XPath 1.0 expression.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_long('bill', lit('bill/p[1]'))) // 2
 * @example sql`SELECT xpath_long('<bill><p>2.5</p><p>4</p></bill>', 'sum(bill/p)')` // 6
 */
export const xpath_long = scalar({
  ...ofXmlAndPath,
  returns: BIGINT,
  prepare: taking((result) => longOfDouble(result.numberValue())),
});

/**
 * Like {@link xpath_long}, as an INT.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_int('bill', lit('bill/p[1]'))) // 2
 * @example sql`SELECT xpath_int('<bill><p>2.5</p><p>4</p></bill>', 'count(bill/p)')` // 2
 */
export const xpath_int = scalar({ ...ofXmlAndPath, returns: INT, prepare: taking(intOf) });

/**
 * Like {@link xpath_long}, as a SMALLINT.
 * @example fromColumns({ bill: ['<bill><p>2.5</p><p>4</p></bill>'] })
 *   .select(F.xpath_short('bill', lit('bill/p[1]'))) // 2
 * @example sql`SELECT xpath_short('<bill><p>2.5</p><p>4</p></bill>', 'bill/p[2]')` // 4
 */
export const xpath_short = scalar({
  ...ofXmlAndPath,
  returns: SMALLINT,
  prepare: taking((result) => (intOf(result) << 16) >> 16),
});
