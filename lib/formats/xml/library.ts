// What loads on the first use of an XML file, or of a function that parses XML.
export { rowFiller } from './convert.js';
export { openXml, xmlEncoder } from './files.js';
export { XmlShape } from './infer.js';
export { XmlFault, xmlParser } from './parse.js';
export { xpathEvaluator } from './xpath.js';
