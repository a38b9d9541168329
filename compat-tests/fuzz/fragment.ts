/** A piece of SQL that knows what simpler pieces could stand in its place, so that a failing query can be reduced. */
export interface Fragment {
  readonly parts: readonly Part[];
  readonly simpler: readonly Part[];
}

export type Part = Fragment | string;

export function sql(texts: TemplateStringsArray, ...parts: readonly Part[]): Fragment {
  return { parts: texts.flatMap((text, index) => [text, parts[index] ?? '']), simpler: [] };
}

export function replaceable(part: Part, ...simpler: readonly Part[]): Fragment {
  return { parts: [part], simpler };
}

export function optional(part: Part): Fragment {
  return replaceable(part, '');
}

export function joined(items: readonly Part[], separator = ', '): Fragment {
  return { parts: items.flatMap((item, index) => (index === 0 ? [item] : [separator, item])), simpler: [] };
}

/** A list that makes sense with any of its items left out. */
export function shrinkable(items: readonly Part[]): Fragment {
  const shorter = items.length > 1 ? items.map((_, index) => shrinkable(items.toSpliced(index, 1))) : [];
  return replaceable(joined(items), ...shorter);
}

export function render(part: Part): string {
  return typeof part === 'string' ? part : part.parts.map(render).join('');
}

/** Every tree that is one replacement away, the boldest first. */
function* simplifications(part: Part): Generator<Part> {
  if (typeof part === 'string') return;
  yield* part.simpler;
  for (const [index, child] of part.parts.entries()) {
    for (const simpler of simplifications(child)) yield { ...part, parts: part.parts.with(index, simpler) };
  }
}

export async function reduce(start: Part, stillFails: (text: string) => Promise<boolean>): Promise<Part> {
  const tried = new Set([render(start)]);
  let best = start;
  for (let previous: Part | null = null; previous !== best; ) {
    previous = best;
    for (const candidate of simplifications(previous)) {
      const text = render(candidate);
      if (tried.has(text)) continue;
      tried.add(text);
      if (!(await stillFails(text))) continue;
      best = candidate;
      break;
    }
  }
  return best;
}
