let allowed: boolean | undefined;

/** False under a strict content security policy, and in some edge runtimes. */
export function canGenerateCode(): boolean {
  try {
    allowed ??= Boolean(new Function(''));
  } catch {
    allowed = false;
  }
  return allowed;
}
