// Finds the schema of JSON files from all their records, in splits on threads where that can be done.
import type { Source } from '../../storage/source.js';
import { type Task, orNothing } from '../../task.js';
import { areWorthSplitting } from '../extents.js';
import type { ReadContext } from '../format.js';
import { type FileSchema, inferredSchema } from '../inferred-schema.js';
import type { JsonLayout } from './cut.js';
import { surveyInSplits } from './splits.js';
import { Survey } from './survey.js';

export function* surveyJson(
  files: readonly Source[],
  context: ReadContext,
): Task<FileSchema & { readonly layout?: JsonLayout }> {
  let survey = areWorthSplitting(files, context.settings)
    ? yield* orNothing(surveyInSplits(files, context))
    : undefined;
  if (!survey) {
    survey = new Survey(context);
    for (const file of files) yield* survey.read(file);
  }
  const found = inferredSchema(survey.inference.fields(), survey, context);
  return { ...found, layout: survey.isSound ? 'sound lines' : undefined };
}
