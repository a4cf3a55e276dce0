import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import type uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { createPlot, dashes } from '../charts/plot.js';
import { grouped } from '../format.js';
import type { Board } from '../state/board.js';
import { dateLabel, dateOf } from '../time.js';

/** Beyond this delta a price rests on a handful of paths, and its volatility is noise. */
const LEAST_DELTA = 0.02;
/** More lines than this cannot be told apart. */
const MOST_OTHERS = 3;

function onSmile({ right, strike, delta, impliedVol }: Quote, spot: number): boolean {
  return (right === 'call') === strike >= spot && impliedVol !== null && Math.abs(delta) >= LEAST_DELTA;
}

/** The first date is the open tab's. */
function smilePlot(dates: readonly string[]) {
  return (element: HTMLElement, palette: Palette): Drawing<uPlot.AlignedData> => {
    const styles: uPlot.Series[] = [
      { stroke: palette.accent, width: 2.25, points: { show: true, size: 5, fill: palette.accent } },
      { stroke: palette.second, dash: dashes(6, 3) },
      { stroke: palette.up, dash: dashes(2, 3) },
      { stroke: palette.muted, width: 1 },
    ];
    return createPlot(element, palette, {
      x: { name: 'Strike', format: (strike) => grouped(strike, 8), titled: true },
      y: { name: 'Implied volatility', format: (vol) => `${grouped(100 * vol, 1)}%` },
      series: dates.map((date, index) => ({ label: dateLabel(date), spanGaps: true, ...styles[index] })),
    });
  };
}

interface Props {
  readonly board: Board | undefined;
  readonly expiry: string | undefined;
}

export function SmilePanel({ board, expiry }: Props): JSX.Element {
  const usable = board?.quotes.filter((quote) => onSmile(quote, board.spot ?? 0)) ?? [];
  const others = [...new Set(usable.map((quote) => dateOf(quote.expiry)))].filter((date) => date !== expiry);
  const dates = [expiry ?? [], others.slice(0, MOST_OTHERS)].flat();
  const shown = usable.filter((quote) => dates.includes(dateOf(quote.expiry)));
  const strikes = [...new Set(shown.map(({ strike }) => strike))].sort((a, b) => a - b);
  const smile = (date: string): (number | null)[] =>
    strikes.map(
      (strike) => shown.find((q) => q.strike === strike && dateOf(q.expiry) === date)?.impliedVol ?? null,
    );

  return (
    <section class="panel smile" aria-label="Smile">
      <div class="bar">
        <h2>Smile</h2>
        <p class="note">Implied volatility, out of the money</p>
      </div>
      {shown.length > 0 ? (
        <Chart
          key={dates.join()}
          label={`Implied volatility by strike for ${dates.map(dateLabel).join(', ')}`}
          create={smilePlot(dates)}
          data={[strikes, ...dates.map(smile)] as uPlot.AlignedData}
        />
      ) : (
        <p class="empty">No implied volatilities yet.</p>
      )}
    </section>
  );
}
