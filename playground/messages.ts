// What the page and the worker say to each other.

export type Language = 'sql' | 'js';

export interface Program {
  readonly language: Language;
  readonly code: string;
}

export interface Field {
  readonly name: string;
  readonly type: string;
}

export interface View {
  readonly name: string;
  readonly fields: readonly Field[];
}

export interface Answer {
  readonly fields: readonly Field[];
  /** The first rows, as `show()` writes them. */
  readonly rows: readonly (readonly string[])[];
  readonly hasMore: boolean;
  readonly schema: string;
  readonly plan: string;
  readonly milliseconds: number;
}

export interface Failure {
  readonly message: string;
  /** Counted from 1, in code points. */
  readonly position?: { readonly line: number; readonly column: number };
}

export interface Service {
  addFile(file: File): Promise<View>;
  run(program: Program): Promise<Answer>;
  /** All the rows of the last answer. */
  download(format: string): Promise<Uint8Array<ArrayBuffer>>;
}

export interface Request {
  readonly id: number;
  readonly method: keyof Service;
  readonly argument: unknown;
}

export type Reply = { readonly id: number } & ({ readonly result: unknown } | { readonly failure: Failure });
