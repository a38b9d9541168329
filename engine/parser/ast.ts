/**
 * The syntax tree: names and positions, with nothing resolved. It is plain data, so it can be stored or sent to a
 * thread. Spellings that mean the same share one form. An absent clause is `null`, or an empty list.
 */
export type * from './ast/alter.ts';
export type * from './ast/definitions.ts';
export type * from './ast/expressions.ts';
export type * from './ast/names.ts';
export type * from './ast/queries.ts';
export type * from './ast/statements.ts';
export type * from './ast/writes.ts';
