/** Keeps the latest result. A pattern or a format is nearly always the same for every row. */
export function rememberLast<Result>(
  make: (text: string, options: string) => Result,
): (text: string, options?: string) => Result {
  let last: { text: string; options: string; result: Result } | undefined;
  return (text, options = '') => {
    if (last?.text !== text || last.options !== options) last = { text, options, result: make(text, options) };
    return last.result;
  };
}
