import type { Client, Risk, RiskRequest } from '@bellwether/protocol';
import { useMemo } from 'preact/hooks';
import { EMPTY, map } from 'rxjs';
import { useObservable } from './use-observable.js';

export interface LiveRisk {
  readonly risk?: Risk;
  /** Whether `risk` does not yet answer the request as it now is. */
  readonly pending: boolean;
  /** The date of the book that `risk` answers. */
  readonly heldAt?: string;
  readonly refusal?: string;
}

/** Follows a book's risk, tick by tick. With no request, or no positions, there is none. */
export function useRisk(client: Client, request: RiskRequest | undefined): LiveRisk {
  const { positions = [], ...terms } = request ?? {};
  const asked = useMemo(() => JSON.stringify(positions), [positions]) + JSON.stringify(terms);
  const wanted = positions.length > 0;
  const { value, refusal } = useObservable(
    () =>
      wanted
        ? client
            .risk({ positions, ...terms, ticks: true })
            .pipe(map((risk) => ({ risk, asked, heldAt: request?.heldAt })))
        : EMPTY,
    String(wanted),
    asked,
  );
  return {
    risk: value?.risk,
    heldAt: value?.heldAt,
    pending: wanted && !refusal && value?.asked !== asked,
    refusal,
  };
}
