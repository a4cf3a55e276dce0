import { ProtocolError, type Client, type Score } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { catchError, defer, of, throwError, type Observable } from 'rxjs';
import { Choice } from '../parts/choice.js';
import { Diagnostics } from '../parts/diagnostics.js';
import { Panel } from '../parts/panel.js';
import { Term } from '../parts/term.js';
import type { DeskProps } from '../state/desk.js';
import { useObservable } from '../state/use-observable.js';
import { counted, fixed } from '../text/format.js';
import type { TermName } from '../text/terms.js';
import { EstimateRows } from './estimate-rows.js';
import { earningsFinding, edgeFinding, errorFinding, type Finding, type Summary } from './findings.js';

const wholePercent = (share: number): string => `${fixed(100 * share, 0)}%`;

function scoreOf(client: Client, symbol: string | undefined): Observable<Score | 'not recording'> {
  return defer(() => client.score({ symbol })).pipe(
    catchError((error: unknown) =>
      error instanceof ProtocolError && error.code === 'not_found'
        ? of('not recording' as const)
        : throwError(() => error),
    ),
  );
}

interface FindingProps {
  readonly title: string;
  readonly term: TermName;
  readonly finding: Finding;
  readonly marks: readonly number[];
  readonly format: (value: number) => string;
  /** With too few trades an interval is itself in doubt, so nothing is concluded. */
  readonly enough: boolean;
}

function FindingPanel({ title, term, finding, marks, format, enough }: FindingProps): JSX.Element {
  return (
    <Panel area="finding" label={title}>
      <p class="why">
        {enough ? finding.conclusion : 'Too little to judge: read nothing into these figures yet.'}
      </p>
      <div class="grid">
        <table>
          <thead>
            <tr>
              <td />
              <th scope="col">
                <Term name={term} />
              </th>
              <th scope="col">
                <Term name="Interval" />
              </th>
              <td />
            </tr>
          </thead>
          <EstimateRows estimates={finding.estimates} marks={marks} format={format} enough={enough} />
        </table>
      </div>
      {enough && finding.detail && <p class="legend">{finding.detail}</p>}
    </Panel>
  );
}

function Findings({ summary, enough }: { readonly summary: Summary; readonly enough: boolean }): JSX.Element {
  const edge = edgeFinding(summary);
  const error = errorFinding(summary);
  const earnings = earningsFinding(summary);
  const title = 'Stated edge against what came true';
  return (
    <>
      {edge ? (
        <FindingPanel
          title={title}
          term="Came true"
          finding={edge}
          marks={[0, 1]}
          format={wholePercent}
          enough={enough}
        />
      ) : (
        <Panel area="finding" label={title}>
          <p class="empty">No edge has been scored. That needs market quotes in the record.</p>
        </Panel>
      )}
      <FindingPanel
        title={`Our error beside ${error.rival}`}
        term="Error"
        finding={error}
        marks={[1]}
        format={(ratio) => fixed(ratio, 2)}
        enough={enough}
      />
      {earnings && (
        <FindingPanel
          title="What the ideas earned"
          term="Earned"
          finding={earnings}
          marks={[0]}
          format={wholePercent}
          enough={enough}
        />
      )}
    </>
  );
}

function standing({ summary }: Score, enough: boolean): string {
  if (!summary) return 'Too little to judge: no recorded contract has expired yet.';
  const size = `${counted(summary.trades, 'trade')} on ${counted(summary.days, 'day')}`;
  return enough ? `${size}.` : `Too little to judge: ${size}.`;
}

export function RecordView({ desk: { client, connection, symbols, info, chain } }: DeskProps): JSX.Element {
  // One symbol's record takes far longer to say anything than all of them together.
  const [scope, setScope] = useState<'all' | 'one'>('all');
  const several = symbols.length > 1;
  const symbol = several && scope === 'all' ? undefined : info.symbol;
  // The score moves only as contracts expire, and then the nearest expiry changes.
  const { value, refusal } = useObservable(
    () => scoreOf(client, symbol),
    symbol ?? '',
    JSON.stringify([[...chain.tabs.keys()].at(0), connection.status]),
  );
  const score = value === 'not recording' ? undefined : value;
  const enough = !score?.diagnostics.some(({ code }) => code === 'too-few-trades');
  return (
    <div class="view record-view">
      <Panel
        area="about"
        label="Record"
        title={`The record on ${symbol ?? 'all symbols'}`}
        actions={
          several &&
          value !== 'not recording' && (
            <Choice
              label="Symbols scored"
              names={{ all: 'All', one: info.symbol }}
              chosen={scope}
              onChoose={setScope}
            />
          )
        }
      >
        {refusal && <p role="alert">{refusal}</p>}
        {!value && !refusal && <p class="headline">Scoring the record…</p>}
        {value === 'not recording' && (
          <>
            <p class="headline">This server keeps no record, so there is nothing to judge it by.</p>
            <p class="prose">
              To turn recording on, start it with <code>bellwether serve --record --data-dir DIR</code> and
              the flags that it has now.
            </p>
          </>
        )}
        {score && <p class="headline">{standing(score, enough)}</p>}
        <p class="prose note">
          A record holds each price and hedge as it was published. When a contract expires, it is scored as if
          it had been sold at that price and hedged as advised. These are not your trades.
        </p>
        <Diagnostics label="Notes on the record" diagnostics={score?.summary ? score.diagnostics : []} />
      </Panel>
      {score?.summary && <Findings summary={score.summary} enough={enough} />}
    </div>
  );
}
