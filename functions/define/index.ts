// All that a file of definitions needs.
export * from '../../lib/types/data-type.js';
export * from '../../lib/types/type-class.js';
export type * from '../../lib/values/value.js';
export { defineOperation, fixedOperation } from '../../lib/plan/operation.js';
export type * from '../typing/rules.js';
export { aggregateFunction, folding } from './aggregate.js';
export type { Call, RewrittenCall } from './call.js';
export { commonType, sameShape, toCommonType } from './common-type.js';
export { generator, type GeneratorKernel } from './generator.js';
export { compiled, constant, converted, exactly, lambda, literal, optional, orNull, withDefault } from './parameter.js';
export { fluentName, register, synonym, withFluent } from './registry.js';
export { arrayOf, computed, elementOf, sameAs } from './result.js';
export { rewrite, ruled } from './rewrite.js';
export { scalar } from './scalar.js';
export { nullableUnlessAnsi } from './signature.js';
export { sizeCheck } from './size-check.js';
export { windowFunction } from './window.js';
