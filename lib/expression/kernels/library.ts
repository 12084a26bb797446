// What loads once a batch has a column that is costly to read by rows.
export { compileSegments } from '../segments.js';
export { vectorComparison, vectorMembership } from './compare.js';
export { vectorCaseChange, vectorConcat, vectorReplace } from './copies.js';
export { vectorContains, vectorElement, vectorField, vectorFields, vectorMapValue, vectorSize } from './nested.js';
export { nullTest } from './nulls.js';
export { vectorGroup, vectorMatches, vectorReplaceMatches } from './regex.js';
export { hasEnding, hasPart, hasPrefix, positionsIn, vectorLike, vectorTest } from './search.js';
export {
  vectorByteCount,
  vectorCutAtDelimiter,
  vectorEdge,
  vectorLength,
  vectorSplit,
  vectorSplitPart,
  vectorSubstring,
  vectorTrim,
} from './slices.js';
export { needleOf } from './spans.js';
