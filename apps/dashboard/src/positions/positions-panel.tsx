import type { SymbolInfo, UnderlyingRisk } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { columnsOf, createPlot, dashes } from '../charts/plot.js';
import { orderLabel, unitsOf } from '../contracts.js';
import { amount, classes, compact, fixed, grouped, priceDecimals } from '../format.js';
import { CopyButton } from '../parts/copy-button.js';
import { Facts, type Fact } from '../parts/facts.js';
import { Panel } from '../parts/panel.js';
import { Warnings } from '../parts/warnings.js';
import { ImportForm, useDropAndPaste } from './import-form.js';
import { PositionTable } from './position-table.js';
import { bookCsv, rowsOf } from './rows.js';
import type { Book } from './use-book.js';

function profitPlot(decimals: number) {
  return (element: HTMLElement, palette: Palette): Drawing<uPlot.AlignedData> =>
    createPlot(element, palette, {
      x: { name: 'Spot', format: (spot) => grouped(spot, decimals) },
      y: { name: 'Profit', format: compact },
      series: [
        { label: 'Profit now', stroke: palette.accent },
        { label: 'At the first expiry', stroke: palette.second, width: 1.25, dash: dashes(5, 3) },
      ],
    });
}

function totals(risk: UnderlyingRisk, info: SymbolInfo): Fact[] {
  const { name, decimals } = unitsOf(info);
  return [
    ['Value', amount(risk.value), 'At our prices'],
    ...(risk.markValue === null
      ? []
      : [['At mark', amount(risk.markValue), "At the market's marks"] as const]),
    ['Delta', amount(risk.delta, decimals), `In ${name}`],
    ['Gamma', compact(risk.gamma), 'Change in delta as spot rises by 1'],
    ['Theta', amount(risk.theta), 'Change in value by the same time next session, or by expiry if sooner'],
    ['Vega', amount(risk.vega), 'Change in value for one point of volatility'],
    ['Hedge risk', amount(risk.hedgeRisk), 'Standard deviation of what hedging them together leaves over'],
    ['Worst 5%', amount(-risk.expectedShortfall), 'Mean profit in the worst 5% of outcomes, after hedging'],
  ];
}

function summary({ risk, own }: Book, leftOut: number): string {
  const whole = risk && risk.underlyings.some((underlying) => underlying !== own) && risk;
  return [
    whole && `All underlyings ${amount(whole.value)}`,
    whole && whole.markValue !== null && `at mark ${amount(whole.markValue)}`,
    leftOut > 0 && `${leftOut} left out`,
  ]
    .filter(Boolean)
    .join(' · ');
}

interface Props {
  readonly book: Book;
  readonly info: SymbolInfo;
  readonly symbols: readonly SymbolInfo[];
  /** Warnings that the chain shows already. */
  readonly shown: readonly string[];
  readonly onSymbol: (symbol: string) => void;
}

export function PositionsPanel({ book, info, symbols, shown, onSymbol }: Props): JSX.Element {
  const { list, own, undo } = book;
  const [importing, setImporting] = useState(false);
  const read = (file: string | Blob): void =>
    void book.read(file).then((done) => {
      if (done) setImporting(false);
      document.querySelector('.positions')?.scrollIntoView({ block: 'nearest' });
    });
  useDropAndPaste(read);

  const rows = rowsOf(list, book.risk);
  const order = own && orderLabel(own.sharesToTrade, info);
  const units = unitsOf(info).name;
  return (
    <Panel area="positions" label="Positions">
      <div class="bar">
        <h2>Positions</h2>
        <p class="note">{summary(book, rows.filter(({ reason }) => reason).length)}</p>
        <div class="actions">
          {undo && <button onClick={undo}>Undo</button>}
          {rows.length > 0 && (
            <>
              <button aria-expanded={importing} onClick={() => setImporting(!importing)}>
                Import
              </button>
              <CopyButton name="positions" csv={() => bookCsv(rows)} />
              <button onClick={book.clear}>Clear</button>
            </>
          )}
        </div>
      </div>
      {book.refusal && <p role="alert">{book.refusal}</p>}
      {importing || rows.length === 0 ? (
        <ImportForm onRead={read} />
      ) : (
        <div class={classes('book', own?.status)} aria-busy={book.pending && list.positions.length > 0}>
          {own && <Facts facts={totals(own, info)} />}
          {own && (
            <p class="hedge">
              <span class="note">
                To hedge {info.symbol} at {fixed(own.spot, priceDecimals(own.spot))}
              </span>
              <output aria-label="Shares to trade" aria-live="off">
                <strong>{order ? `${order} ${units}` : `no ${units} to trade`}</strong>
              </output>
            </p>
          )}
          <div class="pair">
            <PositionTable {...{ book, rows, info, symbols, onSymbol }} />
            {own && (
              <Chart
                label="Profit against spot, now and at the first expiry"
                create={profitPlot(priceDecimals(own.spot))}
                data={columnsOf(
                  own.profile,
                  (p) => p.spot,
                  (p) => p.now,
                  (p) => p.atExpiry,
                )}
              />
            )}
          </div>
          <Warnings
            label="Notes on the positions"
            warnings={[...(own?.warnings ?? []).filter((warning) => !shown.includes(warning)), ...list.notes]}
          />
        </div>
      )}
    </Panel>
  );
}
