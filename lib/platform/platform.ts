/** What differs between Node and a browser. The package's `#platform` import picks the implementation. */
export interface Platform {
  /** Loads a module without waiting, or gives `undefined` where that cannot be done. */
  loadSync(name: string): unknown;
}
