// The calling thread repeats a morsel that a worker which is still warming up is slow over.
import test from 'ava';
import { importSource } from '../support/source.js';

const { Claims, Team, runSync } = await importSource('lib/threads/claims.ts', 'lib/threads/team.ts', 'lib/task.ts');

/** A worker that takes the first morsel of each job, and posts its result only after many looks for it. */
function slowWorker() {
  return {
    isAlive: () => true,
    stop: () => undefined,
    offer({ cells, worker }) {
      const claims = new Claims(cells);
      let looks = 0;
      return {
        wake: () => claims.setRunning(worker, claims.take()),
        poll: () => (++looks === 60 ? { index: 0, result: 'worker' } : undefined),
        close: () => claims.setRunning(worker, undefined),
      };
    },
  };
}

function* given(value) {
  yield;
  return value;
}

test('a slow worker is overtaken in its first morsels only', (t) => {
  // With the clock stopped, the calling thread's own morsels take no time.
  performance.now = () => 0;
  t.teardown(() => delete performance.now);
  const workers = [slowWorker()];
  function firstOutcome() {
    const plan = { count: 3, lookAhead: 3, offer: () => given({}), attempt: () => given('caller') };
    const team = new Team(plan, 0, workers);
    runSync(team.offer());
    const { result } = runSync(team.outcomeOf(0));
    team.close();
    return result ?? 'repeated';
  }
  t.deepEqual(Array.from({ length: 4 }, firstOutcome), ['repeated', 'repeated', 'repeated', 'worker']);
});
