// Finds the schema of JSON files from all their records, in pieces on threads where that can be done.
import { internalError } from '../../errors/general.js';
import type { Settings } from '../../settings.js';
import type { Source } from '../../storage/source.js';
import { type Task, orNothing } from '../../task.js';
import { type Work, isOutcome, share } from '../../threads/scheduler.js';
import { Cell } from '../../values/json/tokens.js';
import type { Extent } from '../../vector/table.js';
import { pieceContext } from '../context.js';
import { areWorthCutting, lineExtents, sourceOfLines } from '../extents.js';
import type { ReadContext } from '../format.js';
import { type FileSchema, inferredSchema } from '../records.js';
import { cutStretches } from '../text/stretches.js';
import { JsonCutter, type JsonLayout, type JsonSink } from './cut.js';
import { JsonInference, type PlainShape } from './infer.js';
import { type JsonOptions, jsonOptions } from './options.js';

class Survey implements JsonSink {
  rows = 0;
  damagedRows = 0;
  readonly inference: JsonInference;
  private readonly options: JsonOptions;

  constructor(private readonly context: ReadContext) {
    this.options = jsonOptions(context.options, context.settings);
    this.inference = new JsonInference(this.options, !context.sparkDefaults);
  }

  route(): ReturnType<JsonSink['route']> {
    return this.inference.route();
  }

  record(token: number): boolean {
    this.rows++;
    this.inference.add(token + Cell.Count, this.options.parser.tape[token + Cell.Next]);
    return true;
  }

  flawOf(): never {
    throw internalError('Every record fits a survey');
  }

  damaged(): void {
    this.damagedRows++;
  }

  *read(file: Source, layout?: JsonLayout): Task<void> {
    yield* cutStretches(file, this.context, new JsonCutter(this, file.name, this.context, this.options, layout).cut);
    this.inference.forgetGuides();
  }

  /** Reads only as much as tells the layout. */
  *layoutOf(file: Source): Task<JsonLayout | undefined> {
    const cutter = new JsonCutter(this, file.name, this.context, this.options);
    for (const pause of cutStretches(file, this.context, cutter.cut)) {
      if (cutter.layout) break;
      yield pause;
    }
    return cutter.layout;
  }
}

interface SurveyJob {
  readonly options: ReadonlyMap<string, string>;
  readonly settings: Settings;
}

export const jsonSurveyWork: Work<SurveyJob, Extent, { readonly rows: number; readonly shape: PlainShape }> = {
  name: 'JSON survey',
  *run({ options, settings }, extent) {
    const survey = new Survey(pieceContext(options, settings));
    yield* survey.read(sourceOfLines(extent), 'lines');
    return { rows: survey.rows, shape: survey.inference.plain };
  },
};

/** Gives `undefined` where only a survey of the files in order can tell. */
function* surveyInPieces(files: readonly Source[], context: ReadContext): Task<Survey | undefined> {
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
      survey.inference.merge(item.result.shape);
    }
  }
  return survey;
}

export function* surveyJson(files: readonly Source[], context: ReadContext): Task<FileSchema> {
  let survey = areWorthCutting(files, context.settings) ? yield* orNothing(surveyInPieces(files, context)) : undefined;
  if (!survey) {
    survey = new Survey(context);
    for (const file of files) yield* survey.read(file);
  }
  return inferredSchema(survey.inference.fields(), survey, context);
}
