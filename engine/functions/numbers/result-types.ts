import { MAX_SCALE } from '../../../core/numeric/decimal.ts';
import { fixedScale, NUMERIC, type NumericType, type SqlType } from '../../../core/types/sql-type.ts';

/** A numeric result has a fixed scale, and so the fast form, when all the arguments do. */
export function scaledBy(combine: (...scales: number[]) => number): (argTypes: readonly SqlType[]) => NumericType {
  return (argTypes) => {
    const scales = argTypes.map(fixedScale).filter((scale) => scale !== undefined);
    const scale = combine(...scales);
    return scales.length === argTypes.length && scale <= MAX_SCALE ? { kind: 'numeric', scale } : NUMERIC;
  };
}

export const largestScale = scaledBy(Math.max);
