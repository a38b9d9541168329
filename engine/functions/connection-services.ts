/** What functions that touch the connection may ask of it. */
export interface ConnectionServices {
  /** Resolves after the delay, or rejects when the statement is cancelled. */
  sleep(milliseconds: number): Promise<void>;
}
