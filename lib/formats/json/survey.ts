// Reads every record of JSON files, for their types and for whether they are sound.
import { internalError } from '../../errors/general.js';
import type { Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { Route } from '../../values/json/guide.js';
import { Cell } from '../../values/json/tokens.js';
import type { ReadContext } from '../format.js';
import { cutStretches } from '../text/stretches.js';
import { JsonCutter, type JsonLayout, type JsonSink } from './cut.js';
import { JsonInference } from './infer.js';
import { type JsonOptions, jsonOptions } from './options.js';

export class Survey implements JsonSink {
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
