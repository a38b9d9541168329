import type { SqlType } from '../../../core/types/sql-type.ts';
import type { CallSite } from '../../functions/declaration.ts';
import type { EvaluationContext } from './frame.ts';

export function callSite(
  args: readonly { readonly type: SqlType }[],
  resultType: SqlType,
  context: EvaluationContext,
): CallSite {
  return {
    argTypes: args.map((arg) => arg.type),
    resultType,
    settings: context.settings,
    connection: context.connection ?? null,
  };
}
