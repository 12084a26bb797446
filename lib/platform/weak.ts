// Cloudflare Workers have neither class under a compatibility date before 2025-05-05.

export type Weak<Target extends object> = Pick<WeakRef<Target>, 'deref'>;

/** Where there are no weak references, the target counts as collected at once. */
export function weakly<Target extends object>(target: Target): Weak<Target> {
  return typeof WeakRef === 'function' ? new WeakRef(target) : { deref: () => undefined };
}

export function finalizer<Held>(cleanUp: (held: Held) => void): FinalizationRegistry<Held> | undefined {
  return typeof FinalizationRegistry === 'function' ? new FinalizationRegistry(cleanUp) : undefined;
}
