import { ProtocolError } from '@bellwether/protocol';
import { useEffect, useState } from 'preact/hooks';
import { catchError, defer, map, NEVER, of, repeat, timer, type Observable } from 'rxjs';

const ASK_AGAIN_MS = 2000;

/** The newest value of a subscription, or why the server refused it. Neither, while it is awaited. */
export interface Answer<T> {
  readonly value?: T;
  readonly refusal?: string;
  /** The options that the server says would lift its refusal. */
  readonly remedies?: ProtocolError['remedies'];
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A refusal is final, except that a server which has just restarted may not know its symbols yet. */
export function answers<T>(source: Observable<T>): Observable<Answer<T>> {
  return defer(() => {
    let tooEarly = false;
    return source.pipe(
      map((value) => ({ value })),
      catchError((error: unknown) => {
        const { code, remedies } = error instanceof ProtocolError ? error : {};
        tooEarly = code === 'unknown_symbol';
        return of({ refusal: reasonOf(error), ...(remedies?.length && { remedies }) });
      }),
      repeat({ delay: () => (tooEarly ? timer(ASK_AGAIN_MS) : NEVER) }),
    );
  });
}

/**
 * Follows `open()`, and opens it again when `key` changes. An answer is shown only under the key that it was asked
 * with, so one contract's numbers never appear under another's name. A `refinement` reopens without that blank.
 */
export function useObservable<T>(open: () => Observable<T>, key: string, refinement = ''): Answer<T> {
  const [newest, setNewest] = useState<{ key: string; answer: Answer<T> }>();
  useEffect(() => {
    const subscription = answers(open()).subscribe((answer) => setNewest({ key, answer }));
    return () => subscription.unsubscribe();
  }, [key, refinement]);
  return newest?.key === key ? newest.answer : {};
}
