/** A successful answer that `@Returns()` declares. */
export interface Answer {
  readonly status: number;
  /** Gives the data without its undeclared fields, or throws. */
  readonly fit: (data: unknown) => unknown;
}

/** A status that no answer declares gets the first one's schema, so that no data goes out unchecked. */
export function fitted<Data>(
  answers: readonly Answer[],
  data: Data,
  status: number | undefined,
): [Data, number] {
  if (status === 204 || status === 304) return [null as Data, status];
  const answer = answers.find((each) => each.status === status) ?? answers[0]!;
  return [answer.fit(data) as Data, status ?? answer.status];
}
