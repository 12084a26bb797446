// Loads modules in ways that bundlers leave alone: they rewrite or refuse a `createRequire` that they can see.

interface BuiltIns {
  http: typeof import('node:http');
  https: typeof import('node:https');
  module: typeof import('node:module');
  os: typeof import('node:os');
  stream: typeof import('node:stream');
  v8: typeof import('node:v8');
  vm: typeof import('node:vm');
  worker_threads: typeof import('node:worker_threads');
  zlib: typeof import('node:zlib');
}

/** One of Node's own modules, loaded on first use, so that a program that never needs it starts sooner. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  return process.getBuiltinModule(`node:${name}`) as BuiltIns[Name];
}

/** Gives `undefined` in a bundle, which has no packages beside it. */
export function requireIfPresent(name: string): unknown {
  try {
    return process.getBuiltinModule(name) ?? builtIn('module').createRequire(import.meta.url)(name);
  } catch {
    return undefined;
  }
}
