import type { Attribution, Portfolio, Risk } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { Facts } from '../parts/facts.js';
import { Panel } from '../parts/panel.js';
import { SignedBar } from '../parts/signed-bar.js';
import { Term } from '../parts/term.js';
import { amount, counted, grouped, money, withSign } from '../text/format.js';
import { dateLabel } from '../text/time.js';

const PARTS = {
  Delta: 'delta',
  Gamma: 'gamma',
  Theta: 'theta',
  Vega: 'vega',
  Dividends: 'dividends',
  Other: 'other',
} as const;

const change = (share: number): string => `${withSign(grouped(100 * share, 1))}%`;

export function Totals({ risk }: { readonly risk: Risk }): JSX.Element {
  const { value, markValue, openProfit, portfolio } = risk;
  const shares = portfolio?.reference && `${withSign(amount(portfolio.betaDelta, 0))} ${portfolio.reference}`;
  return (
    <Facts
      large
      facts={[
        ['Value', money(value)],
        markValue !== null && ['At mark', money(markValue)],
        openProfit !== undefined && ['Open profit', withSign(money(openProfit))],
        portfolio && ['Exposure', withSign(money(portfolio.betaValue)), shares ?? undefined],
        portfolio && ['Day risk', money(portfolio.dayRisk)],
        portfolio && ['Bad day', money(-portfolio.dayShortfall)],
        portfolio && ['Hedge risk', money(portfolio.hedgeRisk)],
      ]}
    />
  );
}

interface ProfitProps {
  readonly attribution: Attribution | undefined;
  readonly today: string | undefined;
}

export function ProfitPanel({ attribution, today }: ProfitProps): JSX.Element {
  const names = Object.keys(PARTS) as (keyof typeof PARTS)[];
  const parts = names.map((name) => attribution?.[PARTS[name]] ?? 0);
  return (
    <Panel area="profit" label="Today's profit" note={today && dateLabel(today)}>
      {attribution ? (
        <div class="grid bars">
          <table>
            <tbody>
              <tr class="total">
                <th scope="row">Total</th>
                <td />
                <td class={attribution.total < 0 ? 'down' : 'up'}>{withSign(money(attribution.total))}</td>
              </tr>
              {names.map((name, index) => (
                <tr key={name}>
                  <th scope="row">
                    <Term name={name} />
                  </th>
                  <td>
                    <SignedBar value={parts[index]} among={parts} />
                  </td>
                  <td>{withSign(money(parts[index]))}</td>
                </tr>
              ))}
            </tbody>
          </table>
          <p class="note">As if held since the close before.</p>
        </div>
      ) : (
        <p class="empty">Not known: it needs prices from the close before.</p>
      )}
    </Panel>
  );
}

export function ShockPanel({ portfolio }: { readonly portfolio: Portfolio | undefined }): JSX.Element {
  const shocks = portfolio?.shocks ?? [];
  const profits = shocks.map(({ profit }) => profit);
  return (
    <Panel area="shocks" label="Market shocks" note="With no more hedging">
      <div class="grid bars">
        <table>
          <thead>
            <tr>
              <th scope="col">{portfolio?.reference ?? 'Basket'}</th>
              <th scope="col">Volatility</th>
              <td />
              <th scope="col">Profit</th>
            </tr>
          </thead>
          <tbody>
            {shocks.map(({ spot, vol, days, profit }, index) => (
              <tr key={index}>
                <th scope="row">
                  {change(spot)} {days > 0 && <small>in {counted(days, 'session')}</small>}
                </th>
                <td>{change(vol)}</td>
                <td>
                  <SignedBar value={profit} among={profits} />
                </td>
                <td>{withSign(money(profit))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
