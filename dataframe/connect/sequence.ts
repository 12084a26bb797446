import { sessionClosed } from '../../lib/errors/connect.js';
import { cancelled } from '../../lib/errors/general.js';
import { locate } from '../../lib/errors/place.js';

const ignore = (): void => undefined;

/**
 * Keeps a session's requests in the order of their calls. A command waits for all before it. An action waits only for
 * commands, so actions run side by side.
 */
export class Sequence {
  private commands: Promise<unknown> = Promise.resolve();
  private everything: Promise<unknown> = Promise.resolve();
  /** The failures of commands that nobody waits for, until an action has reported them. */
  private readonly unreported: unknown[] = [];
  private closed = false;

  /** A failure goes to whoever waits for the outcome, and otherwise nowhere. */
  command<Result>(send: () => Promise<Result>): Promise<Result> {
    if (this.closed) throw sessionClosed();
    const outcome = this.everything.then(send);
    this.commands = this.everything = outcome.then(ignore, ignore);
    return outcome;
  }

  /** A command whose caller goes on at once. If it fails, so does the next action, naming `place`. */
  background<Result>(place: string, send: () => Promise<Result>): Promise<Result> {
    return this.command(() =>
      send().catch((error: unknown) => {
        this.unreported.push(locate(error, place));
        throw error;
      }),
    );
  }

  /** @param isWanted Tells whether the caller still waits. One that has gone is handed no command's failure. */
  action<Result>(send: () => Promise<Result>, isWanted = (): boolean => true): Promise<Result> {
    if (this.closed) throw sessionClosed();
    const outcome = this.commands.then(() => {
      if (!isWanted()) throw cancelled();
      this.report();
      return send();
    });
    this.everything = Promise.allSettled([this.everything, outcome]).then(ignore);
    return outcome;
  }

  /** Lets the commands finish, and takes no more requests. */
  async close(): Promise<void> {
    this.closed = true;
    await this.commands;
    this.report();
  }

  /** Throws the first failure. Those after it mostly follow from it. */
  private report(): void {
    if (this.unreported.length > 0) throw this.unreported.splice(0)[0];
  }
}
