import { toName, withoutPadding } from '../scalars/text.ts';
import { type Cast, casts, unchanged } from './cast.ts';

/** Those among the string types, and those to a string type that differ from the source's output. */
export const TEXT_CASTS: readonly Cast[] = [
  casts(['varchar', 'name'], 'text', 'implicit', unchanged),
  casts(['bpchar'], 'text', 'implicit', withoutPadding),

  casts(['text'], 'varchar', 'implicit', unchanged),
  casts(['bpchar'], 'varchar', 'implicit', withoutPadding),
  casts(['name'], 'varchar', 'assignment', unchanged),

  casts(['text', 'varchar'], 'bpchar', 'implicit', unchanged),
  casts(['name'], 'bpchar', 'assignment', unchanged),

  casts(['text', 'varchar'], 'name', 'implicit', toName),
  casts(['bpchar'], 'name', 'implicit', (value) => toName(withoutPadding(value))),

  ...(['text', 'varchar', 'bpchar'] as const).map((to) => casts(['bool'], to, 'assignment', (value) => String(value))),
].flat();
