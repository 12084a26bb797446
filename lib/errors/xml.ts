import { condition } from './spark-error.js';
import { excerpt, quoteValue } from './text.js';

export const notXml = condition(
  'INVALID_XML',
  (text: string, problem: string) => `Cannot read ${quoteValue(text)} as XML: ${excerpt(problem)}.`,
);

export const invalidXPath = condition(
  'INVALID_XPATH',
  (path: string, problem: string) => `Cannot evaluate the XPath ${quoteValue(path)}: ${excerpt(problem)}.`,
);

export const invalidXmlName = condition(
  'INVALID_XML_NAME',
  (name: string) => `${quoteValue(name)} cannot name an XML element or attribute. Rename the column, field or key.`,
);

export const invalidXmlCharacter = condition(
  'INVALID_XML_CHARACTER',
  (text: string) => `XML cannot hold the control character in ${quoteValue(text)}. Remove it with regexp_replace.`,
);

export const rowTagMissing = condition(
  'XML_ROW_TAG_MISSING',
  () => 'XML files need the option `rowTag`: the name of the element that holds one row.',
);
