import type { Operator, RealtimeStream, Row } from '../../client/index.ts';

export function rowOf(stream: RealtimeStream, operator: Operator, values: object): Row {
  const row = stream.createRow(operator);
  for (const [column, value] of Object.entries(values)) row.setValue(column, value);
  return row;
}

export function send(stream: RealtimeStream, operator: Operator, values: object): Promise<void> {
  return stream.apply(rowOf(stream, operator, values));
}
