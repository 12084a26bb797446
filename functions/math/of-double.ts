import { DOUBLE } from '../define/index.js';

/** The signature of a function from one double to another. Spark's schemas say that all of them can be NULL. */
export const ofDouble = { args: [DOUBLE], returns: DOUBLE, nullable: true } as const;
