// The build puts this into the package: see array-calls.js.
export const callMethod = (list, name, ...args) => list[name](...args);
