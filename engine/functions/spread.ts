import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { SqlArray, Value } from '../../core/values.ts';
import type { CallSite, ScalarOverload } from './declaration.ts';

/** The form of a variadic function that `VARIADIC` calls: its last argument is an array of the repeated ones. */
export function spreading(name: string, overload: ScalarOverload): ScalarOverload {
  const fixed = overload.params.length - 1;
  const prepare = (site: CallSite) => {
    const array = site.argTypes[fixed];
    const element = array.kind === 'array' ? array.element : array;
    const kernels: ReturnType<ScalarOverload['prepare']>[] = [];
    const kernelFor = (count: number) => {
      kernels[count] ??= overload.prepare({
        ...site,
        argTypes: site.argTypes.slice(0, fixed).concat(new Array(count).fill(element)),
      });
      return kernels[count];
    };
    return (...args: Value[]) => {
      // To `format` alone, a NULL array is an empty one.
      const elements = (args[fixed] as SqlArray | null)?.elements ?? (name === 'format' ? [] : null);
      if (elements === null || (overload.strict && elements.includes(null))) return null;
      if (elements.length > MOST_ARGUMENTS) throw tooMany();
      return kernelFor(elements.length)(...args.slice(0, fixed), ...elements);
    };
  };
  return { ...overload, params: overload.params.with(fixed, 'anyarray'), variadic: false, prepare };
}

/** They are passed on the stack. */
const MOST_ARGUMENTS = 10_000;

function tooMany(): SqlError {
  return new SqlError(SqlState.TooManyArguments, `cannot pass more than ${MOST_ARGUMENTS} elements as VARIADIC`);
}
