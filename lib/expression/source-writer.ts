import { type Origin, locate } from '../errors/place.js';
import { boundedCache } from '../values/bounded-cache.js';
import type { Update } from './steps.js';

const CODE_IDS_KEPT = 4096;
/** V8 stops inlining after about this much source, and a call that is not inlined costs more than unrolling saves. */
const INLINED_CHARACTERS = 800;
const MOST_COPIES = 8;

let lastCodeId = 0;
const codeId = boundedCache<string, number>(CODE_IDS_KEPT, () => ++lastCodeId);

const nameOfCode = (code: object): string => `code${codeId(`${(code as { name: string }).name} ${code}`)}_`;

/** Collects the source of a function. Whatever comes from a query is bound as a value, and never written as text. */
export class SourceWriter {
  /** What the source expects in its parameter `bound`. */
  readonly bound: unknown[] = [];
  private readonly hoisted = new Map<string, string>();
  private readonly coercions: string[] = [];
  private readonly lines: string[] = [];
  private readonly places: (Origin | string)[] = [];
  private names = 0;
  private calledCharacters = 0;

  /** It returns the function. The loop stands apart from the fetching of its values, which V8 often has to compile anew. */
  get source(): string {
    const names = ['length', 'passed', ...this.hoisted.keys()].join(', ');
    return [
      `'use strict'; function loop(${names}) {`,
      ...this.coercions,
      ...this.lines,
      '} return (bound, length, inputs, outputs, passed) => {',
      ...[...this.hoisted].map(([name, code]) => `const ${name} = ${code};`),
      `return loop(${names}); };`,
    ].join('\n');
  }

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  line(code: string): void {
    this.lines.push(code);
  }

  /** Names a value that is computed once, before the loop. */
  hoist(prefix: string, code: string): string {
    const name = this.name(prefix);
    this.hoisted.set(name, code);
    return name;
  }

  /** Names a value. The coercions change nothing, but tell the optimiser what kind of number it is. */
  bind(value: unknown): string {
    const given = this.hoist('constant', `bound[${this.bound.push(value) - 1}]`);
    if (typeof value !== 'number') return given;
    const name = this.name('number');
    this.coercions.push(`const ${name} = ${Object.is(value, value | 0) ? `${given} | 0` : `+${given}`};`);
    return name;
  }

  /**
   * Names a function. The name tells different code apart, so loops that call different kernels are different
   * functions, and each of their calls keeps one target that can be inlined.
   */
  bindCallee(kernel: object): string {
    this.calledCharacters += String(kernel).length;
    return this.hoist(nameOfCode(kernel), `bound[${this.bound.push(kernel) - 1}]`);
  }

  /** The same for the accumulator that a target has when the loop starts. */
  bindAccumulator(target: Update['target']): string {
    const { accumulator } = target;
    // A kernel brings in the functions that it calls, while an accumulator's common path calls none.
    this.calledCharacters += String(accumulator.add).length / 2;
    return this.hoist(nameOfCode(accumulator.constructor), `bound[${this.bound.push(target) - 1}].accumulator`);
  }

  /**
   * Writes a loop of `row` from `start` below `end`. `body` is given the statement that goes on to the next row. A
   * light body is written several times, since V8 does not unroll, and fetches its arrays anew in each round.
   */
  eachRow(start: string, end: string, body: (next: string) => void): void {
    this.line(`for (let row = ${start}, end = ${end}; row < end; ) {`);
    const [first, before] = [this.lines.length, this.calledCharacters];
    this.block(body);
    this.line('if ((row = (row + 1) | 0) >= end) break;');
    const [once, weight] = [this.lines.slice(first), this.calledCharacters - before];
    for (let copies = 1; copies < MOST_COPIES && this.calledCharacters + weight <= INLINED_CHARACTERS; copies++) {
      this.lines.push(...once);
      this.calledCharacters += weight;
    }
    this.line('}');
  }

  /** Writes a block. `body` is given the statement that leaves it. */
  block(body: (leave: string) => void): void {
    const label = this.name('block');
    this.line(`${label}: {`);
    body(`break ${label};`);
    this.line('}');
  }

  /** Writes code whose errors are located at the latest `enter`. */
  locating(body: () => void): void {
    const located = this.bind((error: unknown, place: number) => locate(error, this.places[place]));
    this.line('let place = 0; try {');
    body();
    this.line(`} catch (error) { throw ${located}(error, place); }`);
  }

  enter({ origin, text }: { readonly origin?: Origin; readonly text: string }): void {
    this.line(`place = ${this.places.push(origin ?? text) - 1};`);
  }
}
