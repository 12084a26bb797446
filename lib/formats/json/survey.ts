// Finds the schema of JSON files from all their records, in splits on threads where that can be done.
import { internalError } from '../../errors/general.js';
import type { Settings } from '../../settings.js';
import type { Source } from '../../storage/source.js';
import { type Task, orNothing } from '../../task.js';
import { type Work, isOutcome, share } from '../../threads/scheduler.js';
import type { Route } from '../../values/json/guide.js';
import { Cell } from '../../values/json/tokens.js';
import type { Extent } from '../../vector/table.js';
import { splitContext } from '../context.js';
import { areWorthSplitting, lineExtents, sourceOfLines } from '../extents.js';
import type { ReadContext } from '../format.js';
import { type FileSchema, inferredSchema } from '../inferred-schema.js';
import { cutStretches } from '../text/stretches.js';
import { JsonCutter, type JsonLayout, type JsonSink } from './cut.js';
import { JsonInference, type PlainShape } from './infer.js';
import { type JsonOptions, jsonOptions } from './options.js';

class Survey implements JsonSink {
  rows = 0;
  damagedRows = 0;
  /** Whether the files are sound lines, so far. */
  isSound = true;
  readonly inference: JsonInference;
  private readonly options: JsonOptions;

  constructor(private readonly context: ReadContext) {
    this.options = jsonOptions(context.options, context.settings);
    this.inference = new JsonInference(this.options, !context.sparkDefaults);
  }

  route(): Route {
    const route = this.inference.route();
    const keys = new Set<string>();
    return {
      ...route,
      splitsRepeats: true,
      member: (key) => {
        if (keys.has(key)) this.isSound = false;
        keys.add(key);
        return route.member?.(key);
      },
    };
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
    this.isSound = false;
  }

  *read(file: Source, layout?: JsonLayout): Task<void> {
    const cutter = new JsonCutter(this, file.name, this.context, this.options, layout);
    yield* cutStretches(file, this.context, cutter.cut);
    // Only a file on a disk is sure to be refused if it changes before it is read again.
    this.isSound &&= cutter.layout === 'lines' && cutter.hasOneValuePerLine && Boolean(layout ?? file.disk);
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

interface Findings {
  readonly rows: number;
  readonly isSound: boolean;
  readonly shape: PlainShape;
}

export const jsonSurveyWork: Work<SurveyJob, Extent, Findings> = {
  name: 'JSON survey',
  *run({ options, settings }, extent) {
    const survey = new Survey(splitContext(options, settings));
    yield* survey.read(sourceOfLines(extent), 'lines');
    return { rows: survey.rows, isSound: survey.isSound, shape: survey.inference.plain };
  },
};

/** Gives `undefined` where only a survey of the files in order can tell. */
function* surveyInSplits(files: readonly Source[], context: ReadContext): Task<Survey | undefined> {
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
