import type { Example, Family, FunctionDeclaration, Overload } from '../declaration.ts';

export function lakehouseFamily(title: string, notes: string, functions: readonly FunctionDeclaration[]): Family {
  return { title, notes, functions: functions.map((declaration) => ({ ...declaration, dialect: 'lakehouse' })) };
}

/** A function with one example. `names` are its name and then its aliases, with spaces between them. */
export function declared(
  names: string,
  summary: string,
  [sql, result]: readonly [Example['sql'], Example['result']],
  ...overloads: readonly Overload[]
): FunctionDeclaration {
  const [name, ...aliases] = names.split(' ');
  return { name, aliases, summary, examples: [{ sql, result }], overloads };
}
