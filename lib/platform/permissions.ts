// Deno stops to ask, or fails, when a program looks at its system without leave. No such fact is worth that.

type Permission = { readonly name: 'sys'; readonly kind: string } | { readonly name: 'env' | 'read' | 'run' };

interface DenoGlobal {
  readonly permissions: { querySync(permission: Permission): { readonly state: string } };
}

/** Gives `undefined` in Deno unless it has all of `permissions`. */
export function ifPermitted<Fact>(permissions: readonly Permission[], find: () => Fact): Fact | undefined {
  const { Deno } = globalThis as { Deno?: DenoGlobal };
  const isGranted = (permission: Permission): boolean => Deno?.permissions.querySync(permission).state === 'granted';
  return !Deno || permissions.every(isGranted) ? find() : undefined;
}
