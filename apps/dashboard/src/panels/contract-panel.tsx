import type { Client, ContractHistory, Quote, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { EMPTY } from 'rxjs';
import type uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { createPlot, dashes, EDGE, type PlotSpec } from '../charts/plot.js';
import { fixed, priceDecimals } from '../format.js';
import type { Board } from '../state/board.js';
import { useObservable } from '../state/use-observable.js';
import { BAR_MS, dateLabel, dateOf, hasExpired, wallClock, wallSeconds } from '../time.js';
import { Hedge } from './hedge.js';

interface Props {
  readonly client: Client;
  readonly info: SymbolInfo;
  readonly board: Board | undefined;
  readonly contract: Quote | undefined;
  readonly position: number;
  readonly onPosition: (position: number) => void;
}

type Point = ContractHistory['points'][number];

const HOUR = 3600;
const TIME_AXIS: PlotSpec['x'] = {
  name: 'At',
  format: wallClock,
  steps: [0.25, 0.5, 1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  range: (_plot, first, last) => [first, Math.max(last, first + HOUR)],
};

/** A worthless contract hardly moves. Its axis still needs ticks that differ in the decimals shown. */
function legibleRange(decimals: number): uPlot.Range.Function {
  return (_plot, low, high) => {
    const margin = Math.max(0.08 * (high - low), 3 * 10 ** -decimals);
    return [low < 0 ? low - margin : Math.max(low - margin, 0), high + margin];
  };
}

/** The learned value as a solid line, and Black-Scholes dashed. With `spread`, the band from bid to ask too. */
function dayPlot(name: string, decimals: number, spread: boolean) {
  return (element: HTMLElement, palette: Palette): Drawing<uPlot.AlignedData> =>
    createPlot(element, palette, {
      x: TIME_AXIS,
      y: { name, format: (value) => fixed(value, decimals), range: legibleRange(decimals) },
      series: [
        { label: name, stroke: palette.accent },
        { label: 'Black-Scholes', stroke: palette.second, width: 1.25, dash: dashes(5, 3) },
        ...(spread ? [EDGE, EDGE] : []),
      ],
      bands: spread ? [[2, 3]] : [],
      group: 'contract',
    });
}

function facts(quote: Quote, decimals: number): [string, string][] {
  return [
    ['Price', `${fixed(quote.price, decimals)} ± ${fixed(quote.standardError, decimals + 1)}`],
    ['Delta', fixed(quote.delta, 3)],
    ['Gamma', fixed(quote.gamma, 4)],
    ['Theta', fixed(quote.theta, decimals)],
    ['Vega', fixed(quote.vega, decimals + 1)],
    ['Hedge risk', fixed(quote.hedgeRisk, decimals)],
  ];
}

export function ContractPanel({ client, info, board, contract, position, onPosition }: Props): JSX.Element {
  const { symbol, zone, market } = info;
  const request = contract && {
    symbol,
    expiry: contract.expiry,
    strike: contract.strike,
    right: contract.right,
  };
  const { value: history, refusal } = useObservable(
    () => (request ? client.history(request) : EMPTY),
    JSON.stringify(request ?? null),
  );
  if (!contract || !board?.spot) {
    return (
      <section class="panel contract" aria-label="Selected contract">
        <p class="empty">Select a contract in the chain.</p>
      </section>
    );
  }

  const decimals = priceDecimals(board.spot);
  const points = history?.points ?? [];
  const columns = (...values: ((point: Point) => number)[]): uPlot.AlignedData => [
    points.map(({ time }) => wallSeconds(time, zone)),
    ...values.map((value) => points.map(value)),
  ];
  const earlier = points.find(({ time }) => Date.parse(time) + BAR_MS === Date.parse(board.time ?? ''));

  return (
    <section class="panel contract" aria-label="Selected contract">
      <div class="bar">
        <h2>
          {symbol} {dateLabel(dateOf(contract.expiry))} {contract.strike} {contract.right}
        </h2>
        <p class="note">
          {refusal ?? (history?.complete ? 'Through the session' : 'Working back through the session…')}
        </p>
      </div>
      <dl class="facts">
        {facts(contract, decimals).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {hasExpired(contract.expiry, board.time) ? (
        <p class="hedge">Expired. Its price is its payoff, and there is nothing left to hedge.</p>
      ) : (
        <Hedge
          market={market}
          position={position}
          delta={contract.delta}
          earlierDelta={earlier?.delta}
          onPosition={onPosition}
        />
      )}
      <div class="pair" key={decimals}>
        <Chart
          label={`Price, bid and ask at ${points.length} bars of the session`}
          create={dayPlot('Price', decimals, true)}
          data={columns(
            (p) => p.price,
            (p) => p.blackScholes.price,
            (p) => p.ask,
            (p) => p.bid,
          )}
        />
        <Chart
          label={`Hedge at ${points.length} bars of the session`}
          create={dayPlot('Hedge', 2, false)}
          data={columns(
            (p) => p.delta,
            (p) => p.blackScholes.delta,
          )}
        />
      </div>
    </section>
  );
}
