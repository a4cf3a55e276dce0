import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import type uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { createPlot, dashes, dots } from '../charts/plot.js';
import { expiryLabel } from '../text/contracts.js';
import { grouped, priceDecimals } from '../text/format.js';
import { Panel } from '../parts/panel.js';
import type { DeskProps } from '../state/desk.js';
import { Comparisons } from './comparisons.js';

/** Beyond this delta a price rests on a handful of paths, and its volatility is noise. */
const LEAST_DELTA = 0.02;
/** More lines than this cannot be told apart. */
const MOST_OTHERS = 3;

interface Smile {
  readonly label: string;
  /** By strike. */
  readonly vols: ReadonlyMap<number, number>;
}

/** The first smile is ours at the open expiry. */
function smilePlot(labels: readonly string[], withMarket: boolean) {
  return (element: HTMLElement, palette: Palette): Drawing<uPlot.AlignedData> => {
    const styles: uPlot.Series[] = [
      { stroke: palette.accent, width: 2.25, points: { show: !withMarket, size: 5, fill: palette.accent } },
      withMarket ? dots(palette.second) : { stroke: palette.second, dash: dashes(6, 3) },
      { stroke: palette.up, dash: dashes(2, 3) },
      { stroke: palette.muted, width: 1 },
    ];
    return createPlot(element, palette, {
      x: { name: 'Strike', format: (strike) => grouped(strike, 8), titled: true },
      y: { name: 'Implied volatility', format: (vol) => `${grouped(100 * vol, 1)}%` },
      series: labels.map((label, index) => ({ label, spanGaps: true, ...styles[index] })),
    });
  };
}

export function SmilePanel({ desk: { chain, info } }: DeskProps): JSX.Element {
  const { board, tabs, expiry = '', quotes } = chain;
  const spot = board?.spot ?? 0;
  const smile = (
    label: string,
    all: readonly Quote[],
    vol: (quote: Quote) => number | null | undefined,
  ): Smile => {
    const usable = all.filter(
      ({ right, strike, delta }) => (right === 'call') === strike >= spot && Math.abs(delta) >= LEAST_DELTA,
    );
    return {
      label,
      vols: new Map(usable.flatMap((quote) => (vol(quote) ? [[quote.strike, vol(quote) ?? 0]] : []))),
    };
  };
  const ours = (name: string, label = expiryLabel(name)): Smile =>
    smile(label, tabs.get(name) ?? [], (quote) => quote.impliedVol);

  const market = smile(
    board?.marketQuality ? `Market (${board.marketQuality})` : 'Market',
    quotes,
    (quote) => quote.market?.impliedVol,
  );
  const withMarket = market.vols.size > 0;
  const others = (): Smile[] =>
    [...tabs.keys()]
      .filter((name) => name !== expiry)
      .map((name) => ours(name))
      .filter(({ vols }) => vols.size > 0)
      .slice(0, MOST_OTHERS);
  const smiles = !expiry
    ? []
    : withMarket
      ? [ours(expiry, `Model, ${expiryLabel(expiry)}`), market]
      : [ours(expiry), ...others()];
  const labels = smiles.map(({ label }) => label);
  const strikes = [...new Set(smiles.flatMap(({ vols }) => [...vols.keys()]))].sort((a, b) => a - b);

  return (
    <Panel area="smile" label="Smile" note="Implied volatility, out of the money">
      <div class="pair">
        {strikes.length > 0 ? (
          <Chart
            key={labels.join()}
            label={`Implied volatility by strike: ${labels.join('; ')}`}
            create={smilePlot(labels, withMarket)}
            data={[strikes, ...smiles.map(({ vols }) => strikes.map((strike) => vols.get(strike) ?? null))]}
          />
        ) : (
          <p class="empty">No implied volatilities yet.</p>
        )}
        {board?.comparisons?.length ? (
          <Comparisons
            comparisons={board.comparisons}
            info={info}
            open={expiry}
            decimals={priceDecimals(spot)}
          />
        ) : null}
      </div>
    </Panel>
  );
}
