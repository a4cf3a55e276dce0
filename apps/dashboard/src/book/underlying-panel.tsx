import type { UnderlyingRisk } from '@bellwether/protocol';
import type { JSX } from 'preact';
import type uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { columnsOf, createPlot, dashes } from '../charts/plot.js';
import { Diagnostics } from '../parts/diagnostics.js';
import { Facts } from '../parts/facts.js';
import { Panel } from '../parts/panel.js';
import { CONDITIONS, isOutdated } from '../state/condition.js';
import { conditionOn, infoOn, type DeskProps } from '../state/desk.js';
import { unitsOf } from '../text/contracts.js';
import {
  amount,
  classes,
  compact,
  fixed,
  grouped,
  money,
  priceDecimals,
  significant,
  withSign,
} from '../text/format.js';
import { momentLabel } from '../text/time.js';
import { notesOn } from './alerts.js';
import { PositionTable } from './position-table.js';
import type { Row } from './rows.js';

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

interface Props extends DeskProps {
  readonly underlying: UnderlyingRisk;
  readonly rows: readonly Row[];
}

export function UnderlyingPanel({ desk, underlying, rows }: Props): JSX.Element {
  const { symbol, spot, spotTime, markValue, openProfit, beta, profile } = underlying;
  const info = infoOn(desk, symbol);
  const condition = conditionOn(desk, underlying);
  const decimals = priceDecimals(spot);
  const notes = [
    condition !== 'live' && `${CONDITIONS[condition].label}, ${momentLabel(spotTime, info.zone)}`,
    underlying.diagnostics?.some(({ code }) => code === 'unmarked') &&
      markValue === null &&
      "No marks, so the model's values and hedge",
  ];
  return (
    <Panel
      area={classes('underlying', { outdated: isOutdated(condition) })}
      label={symbol}
      title={`${symbol} ${fixed(spot, decimals)}`}
      note={notes.filter(Boolean).join(' · ')}
    >
      <div class="pair">
        <div>
          <Facts
            facts={[
              ['Value', money(underlying.value)],
              markValue !== null && ['At mark', money(markValue)],
              openProfit !== undefined && ['Open profit', withSign(money(openProfit))],
              ['Delta', amount(underlying.delta, unitsOf(info).decimals)],
              ['Gamma', significant(underlying.gamma)],
              ['Theta', money(underlying.theta)],
              ['Vega', money(underlying.vega)],
              ['Hedge risk', money(underlying.hedgeRisk)],
              ['Worst 5%', money(-underlying.expectedShortfall)],
              beta !== undefined && ['Beta', fixed(beta, 2)],
            ]}
          />
          <PositionTable desk={desk} underlying={underlying} rows={rows} />
        </div>
        <Chart
          label={`Profit against ${symbol}'s spot, now and at the first expiry`}
          create={profitPlot(decimals)}
          data={columnsOf(
            profile,
            (p) => p.spot,
            (p) => p.now,
            (p) => p.atExpiry,
          )}
        />
      </div>
      <Diagnostics label={`Notes on ${symbol}`} diagnostics={notesOn(underlying)} />
    </Panel>
  );
}
