import type { Client, ContractHistory, Quote, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { EMPTY } from 'rxjs';
import type uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { BAND_LIMIT, columnsOf, createPlot, dashes, type PlotSpec } from '../charts/plot.js';
import { contractLabel } from '../contracts.js';
import { fixed, percent, priceDecimals } from '../format.js';
import { Facts, type Fact } from '../parts/facts.js';
import { Panel } from '../parts/panel.js';
import type { Book } from '../positions/use-book.js';
import { priced } from '../state/board.js';
import type { Select, Selection } from '../state/selection.js';
import type { Desk } from '../state/use-desk.js';
import { useObservable } from '../state/use-observable.js';
import { hasExpired, wallClock, wallSeconds } from '../time.js';
import { Hedge } from './hedge.js';

interface Props {
  readonly client: Client;
  readonly info: SymbolInfo;
  readonly desk: Desk;
  readonly book: Book;
  readonly selection: Selection;
  readonly select: Select;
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
        ...(spread ? [BAND_LIMIT, BAND_LIMIT] : []),
      ],
      bands: spread ? [[2, 3]] : [],
      group: 'contract',
    });
}

function facts(quote: Quote, decimals: number): Fact[] {
  return [
    ['Price', `${fixed(quote.price, decimals)} ± ${fixed(quote.standardError, decimals + 1)}`],
    ['IV', percent(quote.impliedVol)],
    ['Delta', fixed(quote.delta, 3)],
    ['Gamma', fixed(quote.gamma, 4)],
    ['Theta', fixed(quote.theta, decimals)],
    ['Vega', fixed(quote.vega, decimals + 1)],
    ['Hedge risk', fixed(quote.hedgeRisk, decimals)],
  ];
}

function exerciseNote({ earlyExercise }: Quote, decimals: number): string {
  if (!earlyExercise) return 'European';
  return earlyExercise.now ? 'Exercise now' : `Early exercise adds ${fixed(earlyExercise.premium, decimals)}`;
}

export function ContractPanel({ client, info, desk, book, selection, select }: Props): JSX.Element {
  const { symbol, zone } = info;
  const { contract, exercise } = desk;
  const { position } = selection;
  const board = priced(desk.board);
  const request = contract && {
    symbol,
    exercise,
    expiry: contract.expiry,
    strike: contract.strike,
    right: contract.right,
  };
  const { value: history, refusal } = useObservable(
    () => (request ? client.history(request) : EMPTY),
    JSON.stringify(request ?? null),
  );
  if (!contract || !board) {
    return (
      <Panel area="contract" label="Selected contract">
        <p class="empty">Select a contract in the chain.</p>
      </Panel>
    );
  }

  const decimals = priceDecimals(board.spot);
  const points = history?.points ?? [];
  const columns = (...values: ((point: Point) => number)[]): uPlot.AlignedData =>
    columnsOf(points, ({ time }) => wallSeconds(time, zone), ...values);
  const earlier = points.findLast(({ time }) => time < board.spotTime);

  return (
    <Panel
      area="contract"
      label="Selected contract"
      title={`${symbol} ${contractLabel(contract, info)}`}
      note={
        refusal ??
        (history?.complete ? exerciseNote(contract, decimals) : 'Working back through the session…')
      }
    >
      <Facts facts={facts(contract, decimals)} />
      {hasExpired(contract.expiry, board.time) ? (
        <p class="hedge">Expired. Its price is its payoff, and there is nothing left to hedge.</p>
      ) : (
        <Hedge
          info={info}
          position={position}
          delta={contract.delta}
          earlierDelta={earlier?.delta}
          onPosition={(position) => select({ position })}
          onAdd={() => book.trade(contract, position)}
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
    </Panel>
  );
}
