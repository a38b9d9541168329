export type SortMode = 'nosort' | 'rowsort' | 'valuesort';

interface Located {
  /** Of the word `statement` or `query`, from 1. */
  readonly line: number;
  readonly sql: string;
}

export interface StatementRecord extends Located {
  readonly kind: 'statement';
  readonly succeeds: boolean;
}

export interface QueryRecord extends Located {
  readonly kind: 'query';
  /** A letter for each column: I, R or T. */
  readonly types: string;
  readonly sort: SortMode;
  /** A line for each value, or one line with their count and hash. */
  readonly expected: readonly string[];
}

export type TestRecord = StatementRecord | QueryRecord;

/** The name under which the files know our dialect. */
const ENGINE = 'postgresql';

/** The records of one file that apply to us, up to any `halt`. */
export function parseRecords(text: string): TestRecord[] {
  const records: TestRecord[] = [];
  const lines = text.split(/\r?\n/);
  let applies = true;
  for (let index = 0; index < lines.length; index++) {
    const [word, first, second] = lines[index].trim().split(/\s+/);
    if (word === 'skipif' || word === 'onlyif') applies &&= (first === ENGINE) === (word === 'onlyif');
    else if (word === 'halt' && applies) break;
    else if (word === 'statement' || word === 'query') {
      const line = index + 1;
      const body = [];
      while (++index < lines.length && lines[index] !== '') body.push(lines[index]);
      if (applies) records.push(word === 'query' ? query(line, first, second, body) : statement(line, first, body));
      applies = true;
    } else if (!word.startsWith('#')) applies = true;
  }
  return records;
}

function statement(line: number, outcome: string, body: readonly string[]): StatementRecord {
  return { kind: 'statement', line, sql: body.join('\n'), succeeds: outcome === 'ok' };
}

function query(line: number, types: string, mode: string | undefined, body: readonly string[]): QueryRecord {
  const divider = body.includes('----') ? body.indexOf('----') : body.length;
  const sort = mode === 'rowsort' || mode === 'valuesort' ? mode : 'nosort';
  return {
    kind: 'query',
    line,
    types,
    sort,
    sql: body.slice(0, divider).join('\n'),
    expected: body.slice(divider + 1),
  };
}
