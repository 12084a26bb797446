// The build's changes for V8 leave what code does, and the numbers of its lines, as they were.
import test from 'ava';
import { withIndirectArrayCalls } from '../../scripts/bundle/array-calls.js';
import { callMethod } from '../../scripts/bundle/call-method.js';
import { unrolled } from '../../scripts/bundle/unroll.js';

const lineOf = (text, part) => text.split('\n').findIndex((line) => line.includes(part));

test('an unrolled loop makes the same rounds, of any number', (t) => {
  const text = `const seen = [];
    // @unrolled
    for (let row = 0; row < count; row++) {
      const twice = row * 2; // A comment.
      if (row === 9) break;
      seen.push(twice);
    }
    return seen;`;
  const changed = unrolled(text);
  t.is(changed.match(/seen\.push/g).length, 4);
  t.is(unrolled(text.replace('@unrolled', '@unrolled 8')).match(/seen\.push/g).length, 8);
  t.is(lineOf(changed, 'return seen'), lineOf(text, 'return seen'));
  for (let count = 0; count < 12; count++)
    t.deepEqual(Function('count', changed)(count), Function('count', text)(count));
});

test('a loop with continue is refused', (t) => {
  t.throws(() => unrolled('// @unrolled\nfor (let n = 0; n < 3; n++) if (n) continue;'), { message: /continue/ });
});

test('indirect calls give the same results', (t) => {
  const text = `const none = undefined;
    const found = [1, 2, 3]
      .map((n) => [n, 5].filter((m) => m > 2))
      .reduce((all, some) => [...all, ...some], []);
    return [found, none?.map(String), none?.list.find(Boolean)];`;
  const changed = withIndirectArrayCalls(text, '/lib/execute/step.ts').replace(/\nimport .*$/, '');
  t.is(changed.match(/callMethod/g).length, 3);
  t.is(lineOf(changed, 'return'), lineOf(text, 'return'));
  t.deepEqual(Function('callMethod', changed)(callMethod), Function(text)());
});

test('a search in text stays a direct call', (t) => {
  const text = 'needle.find(view, start, end);';
  t.is(withIndirectArrayCalls(text, '/lib/expression/kernel.ts'), text);
});
