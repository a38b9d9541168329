import { notSupported } from '../../../core/errors.ts';
import { BOOL, JSONB, TEXT } from '../../../core/types/sql-type.ts';
import type { FunctionDeclaration } from '../declaration.ts';
import { strictAt, withOptional } from '../define.ts';

/** Declared only so that a query that uses the path language is told what is missing. */
export const jsonpathRefusal: FunctionDeclaration = {
  name: 'jsonb_path_query',
  aliases: ['jsonb_path_query_array', 'jsonb_path_query_first', 'jsonb_path_exists', 'jsonb_path_match', '@?', '@@'],
  summary: 'Is error 0A000, as there is no `jsonpath`. Use `#>`, `@>` or `jsonb_array_elements`.',
  examples: [],
  overloads: withOptional(
    2,
    strictAt([JSONB, TEXT, JSONB, BOOL], BOOL, () => {
      throw notSupported('jsonpath', { hint: 'Use #>, @> or jsonb_array_elements.' });
    }),
  ),
};
