import type { SqlType } from '../../../core/types/sql-type.ts';

/** Keeps the answer for each type object: a long VALUES or IN list asks about the same few types for every item. */
export function remembered<Answer>(compute: (type: SqlType) => Answer): (type: SqlType) => Answer {
  const answers = new WeakMap<SqlType, { readonly answer: Answer }>();
  return (type) => {
    const known = answers.get(type);
    if (known) return known.answer;
    const answer = compute(type);
    answers.set(type, { answer });
    return answer;
  };
}
