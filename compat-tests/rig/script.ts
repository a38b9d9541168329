import { CONFIGURATIONS, type Configuration, LAKEWIRE_CONFIGURATIONS } from './configurations.ts';
import type { Row } from './sql-connection.ts';

/** One statement of a script, with the lines around it. docs/testing.md describes the format. */
export interface Step {
  readonly sql: string;
  /** Counted from 0. The lines of `expected` and of the input lie in `end .. trailerEnd`. */
  readonly start: number;
  readonly end: number;
  trailerEnd: number;
  readonly connection: string;
  readonly configurations: readonly Configuration[];
  readonly blocks: boolean;
  /** Connections whose blocked statement must finish first. */
  readonly awaits: readonly string[];
  readonly expected: string[];
  readonly copyData: string[];
  parameters?: Row;
}

export const EXPECTATION = /^--[>:!=*]( |$)/;
const INPUT = /^--[<$]( |$)/;
const QUOTED_OR_COMMENT =
  /--.*|\/\*[\s\S]*?\*\/|\b[eE]'(?:[^'\\]|\\[\s\S]|'')*'|(?<!\b[eE])'(?:[^']|'')*'|"[^"]*"|`[^`]*`|(\$(?:[a-z_]\w*)?\$)[\s\S]*?\1/g;

function withoutQuotes(sql: string): string {
  return sql.replace(QUOTED_OR_COMMENT, ' ');
}

/** Whether the statement promises an order: it has an ORDER BY outside all parentheses, or prints lines. */
export function isOrdered(sql: string): boolean {
  let outer = withoutQuotes(sql);
  if (/^\s*(explain|fetch|desc|describe|show)\b|^\s*copy\b.*\border\s+by\b/is.test(outer)) return true;
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, ' ');
  return /\border\s+by\b/i.test(outer);
}

export function formatRow(row: Row): string {
  const isPlain = (value: string): boolean => !/^$|^NULL$|^["\s|]|[\s|]$|[\n\r]|\s\|\s/.test(value);
  return row.map((value) => (value === null ? 'NULL' : isPlain(value) ? value : JSON.stringify(value))).join(' | ');
}

export function parseRow(text: string): Row {
  const cells = text.trim().matchAll(/(?:("(?:[^"\\]|\\.)*")|(.+?))(?:\s+\|\s+|$)/gs);
  return Array.from(cells, ([, quoted, plain]) => (quoted ? JSON.parse(quoted) : plain === 'NULL' ? null : plain));
}

function parseConfigurations(names: readonly string[]): Configuration[] {
  return names.flatMap((name) => {
    if (name === 'lakewire') return LAKEWIRE_CONFIGURATIONS;
    const known = CONFIGURATIONS.find((configuration) => configuration === name);
    if (!known) throw new Error(`unknown configuration "${name}"`);
    return known;
  });
}

/** What the `--@` lines so far say about the next statement. */
class Directives {
  #connection = 'a';
  #fromHere: readonly Configuration[] = CONFIGURATIONS;
  #only: readonly Configuration[] | null = null;
  #blocks = false;
  #awaits: string[] = [];

  read(line: string): void {
    const [name, ...words] = line.slice(3).trim().split(/\s+/);
    if (name === 'connection' && words.length === 1) this.#connection = words[0];
    else if (name === 'script' && words.length > 0) this.#fromHere = parseConfigurations(words);
    else if (name === 'only' && words.length > 0) this.#only = parseConfigurations(words);
    else if (name === 'blocks' && words.length === 0) this.#blocks = true;
    else if (name === 'await' && words.length > 0) this.#awaits.push(...words);
    else throw new Error(`unknown directive: ${line}`);
  }

  take(): Pick<Step, 'connection' | 'configurations' | 'blocks' | 'awaits'> {
    const configurations = this.#fromHere.filter((name) => this.#only?.includes(name) ?? true);
    if (configurations.length === 0) throw new Error('a statement would run under no configuration');
    const taken = { connection: this.#connection, configurations, blocks: this.#blocks, awaits: this.#awaits };
    this.#only = null;
    this.#blocks = false;
    this.#awaits = [];
    return taken;
  }
}

export function parseScript(text: string): Step[] {
  const lines = text.split('\n');
  const directives = new Directives();
  const steps: Step[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (line.startsWith('--@')) {
      directives.read(line);
    } else if (EXPECTATION.test(line) || INPUT.test(line)) {
      attach(steps.at(-1), line, index);
    } else if (line.trim() !== '' && !line.startsWith('--')) {
      const end = statementEnd(lines, index);
      const sql = lines.slice(index, end).join('\n');
      steps.push({ sql, start: index, end, trailerEnd: end, expected: [], copyData: [], ...directives.take() });
      index = end - 1;
    }
  }
  return steps;
}

function attach(step: Step | undefined, line: string, index: number): void {
  if (step?.trailerEnd !== index) throw new Error(`line ${index + 1} does not directly follow a statement`);
  step.trailerEnd++;
  if (line.startsWith('--<')) step.copyData.push(`${line.slice(4)}\n`);
  else if (line.startsWith('--$')) step.parameters = parseRow(line.slice(4));
  else step.expected.push(line.trimEnd());
}

/** A statement ends with a line that ends in a semicolon. An expectation also ends it, for SQL with an open quote. */
function statementEnd(lines: readonly string[], start: number): number {
  for (let end = start + 1; end <= lines.length; end++) {
    const bare = withoutQuotes(lines.slice(start, end).join('\n'));
    if ((/;\s*$/.test(bare) && !/['"]|\$\w*\$/.test(bare)) || EXPECTATION.test(lines[end] ?? '')) return end;
  }
  throw new Error(`the statement at line ${start + 1} has no end`);
}
