import { builtIns } from '../../functions/built-ins.js';
import { unresolvedFunction } from '../../lib/errors/names.js';

/** A function's signature, parameters and SQL example. The texts are large, so they load on first use. */
export async function functionHelp(name: string): Promise<string> {
  const { HELP } = await import('../../functions/generated/help.js');
  const key = name.toLowerCase();
  const text = builtIns.has(key) ? HELP.get(key) : undefined;
  if (text === undefined) throw unresolvedFunction(name, [...builtIns.keys()]);
  return text;
}
