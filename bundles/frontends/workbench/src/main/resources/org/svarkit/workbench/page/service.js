// Calls the service.

/** A refusal by the service, or its silence. */
export class Refusal extends Error {
  /** @param {string} kind @param {string} key @param {string} problem */
  constructor(kind, key, problem) {
    super(key ? `${key}: ${problem}` : problem);
    this.kind = kind;
    this.key = key;
    this.problem = problem;
  }

  get isOutage() {
    return this.kind === 'unreachable' || this.kind === 'unauthorised';
  }
}

/** Whatever was thrown, as a refusal. @param {unknown} failure */
export const asRefusal = failure => (failure instanceof Refusal ? failure : new Refusal('page', '', String(failure)));

/**
 * Aborting the signal closes the connection, which stops a run.
 * @template T the answer, as docs/service.md describes it
 * @param {string} name @param {object} params
 * @param {{signal?: AbortSignal, onProgress?: (progress: Progress) => void}} options
 * @returns {Promise<T>}
 */
export async function call(name, params = {}, {signal, onProgress} = {}) {
  /** @type {{result?: T, error?: {message: string, data: Partial<Fault> & {kind: string}}, progress?: Progress} | undefined} */
  let last;
  try {
    const response = await fetch(`v1/${name}`, {method: 'POST', headers: {Accept: 'application/x-ndjson'}, body: JSON.stringify(params), signal});
    for await (const line of lines(response)) {
      last = JSON.parse(line);
      if (last?.progress) onProgress?.(last.progress);
    }
  } catch {
    last = undefined;
  }
  if (signal?.aborted) throw new Refusal('cancelled', '', 'The request was cancelled.');
  if (last?.error) throw new Refusal(last.error.data.kind, last.error.data.key ?? '', last.error.data.problem ?? last.error.message);
  if (last?.result === undefined) throw new Refusal('unreachable', '', 'The server does not answer.');
  return last.result;
}

/** @param {Response} response */
async function* lines(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const [first = '', ...later] = chunk.value.split('\n');
    const whole = [rest + first, ...later];
    rest = whole.pop() ?? '';
    yield* whole;
  }
  if (rest) yield rest;
}
