import type { Risk, UnderlyingRisk } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { CostField } from '../parts/cost-field.js';
import { Diagnostics } from '../parts/diagnostics.js';
import { Panel } from '../parts/panel.js';
import { Term } from '../parts/term.js';
import { CONDITIONS, isOutdated } from '../state/condition.js';
import { conditionOn, infoOn, type DeskProps } from '../state/desk.js';
import { stockSymbol, withTrade } from '../state/holdings.js';
import { unitsOf } from '../text/contracts.js';
import { amount, classes, counted, withSign } from '../text/format.js';
import { alertsOn } from './alerts.js';
import { once } from './row-controls.js';
import { tradeLabel, tradesDue } from './trades-due.js';

interface LineProps extends DeskProps {
  readonly underlying: UnderlyingRisk;
}

/** The delta as a needle on a scale that holds both it and the band, with zero in the middle. */
function Gauge({ desk, underlying }: LineProps): JSX.Element {
  const { symbol, delta, band: { low, high } = { low: 0, high: 0 } } = underlying;
  const shares = (value: number): string => withSign(amount(value, unitsOf(infoOn(desk, symbol)).decimals));
  const reach = Math.max(2 * Math.abs(low), 2 * Math.abs(high), 1.08 * Math.abs(delta)) || 1;
  const at = (value: number): number => 50 + (50 * value) / reach;
  return (
    <div
      class="gauge"
      role="img"
      aria-label={`Delta ${shares(delta)}, band ${shares(low)} to ${shares(high)}`}
    >
      <span class="band" style={{ left: `${at(low)}%`, right: `${100 - at(high)}%` }}>
        <small>{shares(low)}</small>
        <small>{shares(high)}</small>
      </span>
      <span class="needle" style={{ left: `${at(delta)}%` }} />
    </div>
  );
}

function Line({ desk, underlying }: LineProps): JSX.Element {
  const { book } = desk;
  const { symbol, delta, sharesToTrade, spot } = underlying;
  const condition = conditionOn(desk, underlying);
  const outdated = isOutdated(condition);
  const trade = outdated ? undefined : tradeLabel(desk, underlying);
  const record = (): void =>
    book.edit(`Recorded the hedge: ${trade ?? ''}`, (all) =>
      withTrade(all, stockSymbol(underlying), sharesToTrade, spot),
    );
  return (
    <tr class={classes({ due: trade, outdated })}>
      <th scope="row">
        <output aria-label={`Trade in ${symbol}`} aria-live="off">
          {trade ?? `${symbol}: ${outdated ? 'not known' : 'no trade'}`}
        </output>
        {condition !== 'live' && <small> {CONDITIONS[condition].label}</small>}
      </th>
      <td>{withSign(amount(delta, unitsOf(infoOn(desk, symbol)).decimals))}</td>
      <td>
        <Gauge desk={desk} underlying={underlying} />
      </td>
      <td>
        {trade && (
          <button aria-label={`Record as done: ${trade}`} disabled={book.pending} onClick={once(record)}>
            Done
          </button>
        )}
      </td>
    </tr>
  );
}

function NotifySwitch({ desk: { settings, adjust, book } }: DeskProps): JSX.Element {
  const available = 'Notification' in window;
  const on = settings.notify && available && Notification.permission === 'granted';
  const toggle = async (): Promise<void> => {
    const notify = !on && available && (await Notification.requestPermission()) === 'granted';
    adjust({ notify });
    if (on || notify) return;
    book.tell({
      text: 'This browser allows no notifications here. They need your permission, and HTTPS or localhost.',
      refused: true,
    });
  };
  return (
    <button role="switch" aria-checked={on} onClick={() => void toggle()}>
      Notify me
    </button>
  );
}

export function HedgePanel({ desk, risk }: DeskProps & { readonly risk: Risk }): JSX.Element {
  const due = tradesDue(desk).length;
  const leftOut = risk.leftOut.length + desk.book.holdings.leftOut.length;
  return (
    <Panel
      area="hedges"
      label="Trades due"
      note={due > 0 ? `${counted(due, 'underlying')} out of band` : 'None now'}
      actions={
        <>
          <CostField desk={desk} name="cost" />
          <NotifySwitch desk={desk} />
        </>
      }
    >
      <div class="grid">
        <table>
          <thead>
            <tr>
              <th scope="col">Trade</th>
              <th scope="col">
                <Term name="Delta" />
              </th>
              <th scope="col">
                <Term name="Band" />
              </th>
              <td />
            </tr>
          </thead>
          <tbody>
            {risk.underlyings.map((underlying) => (
              <Line key={underlying.symbol} desk={desk} underlying={underlying} />
            ))}
          </tbody>
        </table>
      </div>
      {leftOut > 0 && (
        <p class="caution">Left out of every sum and hedge: {counted(leftOut, 'row')}, listed below.</p>
      )}
      <Diagnostics label="Warnings on the book" diagnostics={alertsOn(risk)} />
    </Panel>
  );
}
