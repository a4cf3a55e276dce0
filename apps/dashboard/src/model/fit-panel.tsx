import type { ModelView } from '@bellwether/protocol';
import type { JSX } from 'preact';
import uPlot from 'uplot';
import { Chart, type Drawing } from '../charts/chart.js';
import type { Palette } from '../charts/palette.js';
import { BAND_LIMIT, createPlot, dots } from '../charts/plot.js';
import { compact } from '../text/format.js';
import { Diagnostics } from '../parts/diagnostics.js';
import { Panel } from '../parts/panel.js';

/** Standard deviations either side that hold 90% of a normal distribution. */
const BAND_WIDTH = 1.645;

function responsePlot(element: HTMLElement, palette: Palette): Drawing<uPlot.AlignedData> {
  return createPlot(element, palette, {
    x: {
      name: 'Decision (signed money flow)',
      format: compact,
      titled: true,
      range: (_plot, low, high) => uPlot.rangeNum(low, high, 0.03, false),
    },
    y: { name: 'Price change', format: (change) => `${compact(100 * change)}%` },
    series: [
      { label: 'Bars', ...dots(`${palette.text}99`) },
      { label: 'Network, with 90% band', stroke: palette.accent, spanGaps: true },
      BAND_LIMIT,
      BAND_LIMIT,
    ],
    bands: [[2, 3]],
  });
}

/** Bars and curve on one rising axis. Bars can share a decision, so each keeps a row of its own. */
function responseData({ bars, response }: ModelView): uPlot.AlignedData {
  const rows = [
    ...bars.flatMap(({ scaled }) =>
      scaled ? [{ x: scaled.decision, ys: [scaled.change, null, null, null] }] : [],
    ),
    ...response.map(({ decision, mean, deviation }) => ({
      x: decision,
      ys: [null, mean, mean + BAND_WIDTH * deviation, mean - BAND_WIDTH * deviation],
    })),
  ].sort((a, b) => a.x - b.x);
  return [rows.map(({ x }) => x), ...[0, 1, 2, 3].map((column) => rows.map(({ ys }) => ys[column]))];
}

function Check({ name, passed, detail }: { name: string; passed: boolean; detail: string }): JSX.Element {
  return (
    <li class={passed ? 'passed' : 'warning'}>
      {name} <span class="note">{detail}</span>
    </li>
  );
}

function Fits({ fits, episodes }: ModelView): JSX.Element {
  const today = fits ? Object.entries({ Network: fits.network, Imitation: fits.imitation }) : [];
  return (
    <ul class="checks">
      {today.map(([name, { converged, iterations }]) => (
        <Check
          key={name}
          name={name}
          passed={converged}
          detail={`${converged ? 'converged in' : 'not converged after'} ${iterations} ${iterations === 1 ? 'step' : 'steps'}`}
        />
      ))}
      <Check
        name="Past sessions"
        passed={episodes.count > 0 && episodes.converged === episodes.count}
        detail={`${episodes.converged} of ${episodes.count} converged`}
      />
    </ul>
  );
}

export function FitPanel({ model }: { readonly model: ModelView | undefined }): JSX.Element {
  return (
    <Panel area="fits" label="Today's fits" note="Price change, net of time of day">
      {model?.response.length ? (
        <Chart
          label="This session's decisions against price changes, with the network's predictive band"
          create={responsePlot}
          data={responseData(model)}
        />
      ) : (
        <p class="empty">This session has too few bars to fit yet.</p>
      )}
      {model && <Fits {...model} />}
      <Diagnostics label="Warnings" diagnostics={model?.diagnostics} />
    </Panel>
  );
}
