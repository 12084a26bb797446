// What the definitions declare, which the package does not export.
import { importSource } from '../../test/support/source.js';

/** By name, for each function that SQL has too: its parameters, its result's type if that is fixed, and its clauses. */
export async function functionDefinitions() {
  const { parameterOf, signatureOf, describeExpectation, ...functions } = await importSource(
    'functions/catalogue.ts',
    'functions/define/parameter.ts',
    'functions/define/registry.ts',
    'lib/types/type-class.ts',
  );
  const described = (like) => {
    const parameter = parameterOf(like);
    return { ...parameter, type: describeExpectation(parameter.expected) };
  };
  const definitions = new Map();
  for (const [name, exported] of Object.entries(functions)) {
    const signature = signatureOf(exported);
    if (!signature) continue;
    const { args, rest, returns, names, nullable, since, clauses = [] } = signature;
    definitions.set(name, {
      parameters: args.map(described),
      rest: rest && described(rest),
      returns: returns && returns.kind !== 'computed' ? describeExpectation(returns) : undefined,
      names,
      nullable,
      since,
      clauses,
    });
  }
  return definitions;
}
