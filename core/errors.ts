import { SqlState } from './sql-state.ts';

/** The optional fields of an error or a notice. */
export interface ErrorFields {
  /** Offset into the statement text, in UTF-16 units from 0. The wire layer turns it into a count of characters. */
  readonly position?: number;
  readonly detail?: string;
  readonly hint?: string;
  /** Where it happened, such as the line of a COPY. */
  readonly context?: string;
  readonly schema?: string;
  readonly table?: string;
  readonly column?: string;
  readonly constraint?: string;
  /** PostgreSQL's name for the source of the error. Drivers look at it to tell when to prepare a statement again. */
  readonly routine?: string;
}

/** An error meant for the user. Anything else that is thrown is our bug, and is reported as XX000. */
export class SqlError extends Error {
  readonly code: SqlState;
  readonly fields: ErrorFields;

  constructor(code: SqlState, message: string, fields: ErrorFields = {}) {
    super(message);
    this.name = 'SqlError';
    this.code = code;
    this.fields = fields;
  }

  /** The same error, with `fields` added where it has none of its own. */
  with(fields: ErrorFields): SqlError {
    return new SqlError(this.code, this.message, { ...fields, ...this.fields });
  }
}

export function notSupported(feature: string, fields?: ErrorFields): SqlError {
  return new SqlError(SqlState.FeatureNotSupported, `${feature} is not supported`, fields);
}

/** Structured cloning drops an error's own properties, so errors cross threads in this form. */
export type PortableError =
  | { readonly code: SqlState; readonly message: string; readonly fields: ErrorFields }
  | { readonly code: null; readonly message: string; readonly stack?: string };

export function toPortableError(error: unknown): PortableError {
  if (error instanceof SqlError) return { code: error.code, message: error.message, fields: error.fields };
  if (error instanceof Error) return { code: null, message: error.message, stack: error.stack };
  return { code: null, message: String(error) };
}

export function fromPortableError(error: PortableError): Error {
  if (error.code !== null) return new SqlError(error.code, error.message, error.fields);
  return Object.assign(new Error(error.message), { stack: error.stack });
}

/** Ends an exhaustive switch: a new variant fails to compile here. */
export function unreachable(value: never): never {
  throw new Error(`unhandled variant ${String((value as { kind?: unknown }).kind ?? value)}`);
}

/** For our own mistakes only. `broken` says what a failure means. */
export function assert(condition: unknown, broken: string): asserts condition {
  if (!condition) throw new Error(broken);
}
