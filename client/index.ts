/** The real-time ingestion client. It talks to a server only over the wire. docs/ingestion.md is its manual. */
export { type Client, connect } from './client.ts';
export type { ConnectOptions } from './connection.ts';
export type { IngestionError, RetryStatus } from './errors.ts';
export type { FlushMode, StreamOptions } from './options.ts';
export type { Operator, Row } from './row.ts';
export type { RealtimeStream, RealtimeStreamOptions } from './stream.ts';
