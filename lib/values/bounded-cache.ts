/** Remembers a function's results for its most recent distinct arguments. */
export function boundedCache<Key, Result>(capacity: number, compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      result = compute(key);
      if (results.size >= capacity) results.delete(results.keys().next().value as Key);
      results.set(key, result);
    }
    return result;
  };
}
