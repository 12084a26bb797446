// Runs statements.
import { wrongUsage } from '../../lib/errors/command-line.js';
import { statementsOf } from '../../lib/sql/script.js';
import type { Session } from '../session.js';
import type { Output } from './arguments.js';
import { type Input, STANDARD_INPUT } from './inputs.js';
import { deliver } from './output.js';
import { ProgressBar } from './progress.js';
import { withFilesAsViews } from './quoted-files.js';

/** Makes a view of each file. */
export type Opener = (inputs: readonly Input[], signal: AbortSignal) => Promise<void>;

/** Tables are printed for every statement that has a result. Data is given for the last statement only. */
export async function runScript(
  session: Session,
  script: string,
  output: Output,
  open: Opener,
  signal: AbortSignal,
): Promise<void> {
  const statements = statementsOf(script);
  const isData = output.path !== undefined || output.format !== undefined;
  for (const [index, statement] of statements.entries()) {
    const bar = new ProgressBar();
    const action = { signal, onProgress: bar.update };
    try {
      const { text, inputs } = withFilesAsViews(statement, session.backend.settings);
      if (inputs.some(({ path }) => path === STANDARD_INPUT)) throw wrongUsage('Give "-" as a FILE, and read stdin.');
      await open(inputs, signal);
      const frame = session.sql(text);
      const isLast = index === statements.length - 1;
      if ((await frame.schema(action)).fields.length === 0) {
        if (isLast && output.path !== undefined) throw wrongUsage('The last statement has no result to write.');
      } else if (isLast || !isData) await deliver(frame, output, bar, action);
    } finally {
      bar.close();
    }
  }
}
