import { condition } from './spark-error.js';

/** `problem` is a whole sentence. */
export const wrongUsage = condition('INVALID_USAGE', (problem: string) => `${problem} See \`flintframe --help\`.`);
