// Loads modules in ways that bundlers leave alone: they rewrite or refuse a `createRequire` that they can see.
import type { Platform } from './platform.js';

interface BuiltIns {
  buffer: typeof import('node:buffer');
  fs: typeof import('node:fs');
  http: typeof import('node:http');
  https: typeof import('node:https');
  module: typeof import('node:module');
  os: typeof import('node:os');
  path: typeof import('node:path');
  stream: typeof import('node:stream');
  url: typeof import('node:url');
  v8: typeof import('node:v8');
  vm: typeof import('node:vm');
  worker_threads: typeof import('node:worker_threads');
  zlib: typeof import('node:zlib');
}

/** One of Node's own modules, loaded on first use. An `import` would also load all that its lazy members need. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  return process.getBuiltinModule(`node:${name}`) as BuiltIns[Name];
}

function attempt(name: string): unknown {
  try {
    return builtIn('module').createRequire(import.meta.url)(name);
  } catch {
    return undefined;
  }
}

let isUnbundled: boolean | undefined;

/**
 * Gives `undefined` for a package in a bundle. That may well reach installed files, but those would be another version
 * of a library, or a second copy of the engine. So this module must first find itself among them.
 */
export function requireIfPresent(name: string): unknown {
  if (name.startsWith('node:')) return process.getBuiltinModule(name);
  isUnbundled ??=
    (attempt('./platform-node.js') as { platform: Platform } | undefined)?.platform.loadSync === requireIfPresent;
  return isUnbundled ? attempt(name) : undefined;
}
