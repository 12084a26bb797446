// Surveys JSON Lines in stretches, on all threads.
import type { Settings } from '../../settings.js';
import type { Source } from '../../storage/source.js';
import { type Task, withFewerPauses } from '../../task.js';
import { type Work, isOutcome, share } from '../../threads/scheduler.js';
import type { Extent } from '../../vector/table.js';
import { splitContext } from '../context.js';
import { lineExtents, sourceOfLines } from '../extents.js';
import type { ReadContext } from '../format.js';
import type { PlainShape } from './infer.js';
import { Survey } from './survey.js';

interface SurveyJob {
  readonly options: ReadonlyMap<string, string>;
  readonly settings: Settings;
}

interface Findings {
  readonly rows: number;
  readonly isSound: boolean;
  readonly shape: PlainShape;
}

export const jsonSurveyWork: Work<SurveyJob, Extent, Findings> = {
  name: 'JSON survey',
  *run({ options, settings }, extent) {
    const survey = new Survey(splitContext(options, settings));
    yield* withFewerPauses(survey.read(sourceOfLines(extent), 'lines'));
    return { rows: survey.rows, isSound: survey.isSound, shape: survey.inference.plain };
  },
};

/** Gives `undefined` where only a survey of the files in order can tell. @nodeOnly */
export function* surveyInSplits(files: readonly Source[], context: ReadContext): Task<Survey | undefined> {
  const { options, settings } = context;
  const extents: Extent[][] = [];
  for (const file of files) {
    const own = yield* lineExtents(file, context);
    if (!own || (yield* new Survey(context).layoutOf(file)) !== 'lines') return undefined;
    extents.push(own);
  }
  const survey = new Survey(context);
  for (const item of share(jsonSurveyWork, { options: options.given, settings }, extents.flat(), settings)) {
    if (!isOutcome(item)) yield item;
    else if (!item.result) return undefined;
    else {
      survey.rows += item.result.rows;
      survey.isSound &&= item.result.isSound;
      survey.inference.merge(item.result.shape);
    }
  }
  return survey;
}
