import type { ModelView } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { Chart } from '../charts/chart.js';
import { sessionChart } from '../charts/session-chart.js';
import { VOLUME } from '../charts/session-panes.js';
import { fixed, priceDecimals } from '../text/format.js';
import { Panel } from '../parts/panel.js';
import { dateLabel, dateOf } from '../text/time.js';

function fanSummary({ fan }: ModelView): string | undefined {
  const end = fan.at(-1);
  if (!end) return undefined;
  const [low, , median, , high] = end.percentiles;
  const decimals = priceDecimals(median);
  return `90% of paths end ${dateLabel(dateOf(end.time))} between ${fixed(low, decimals)} and ${fixed(high, decimals)}`;
}

export function SessionPanel({ model }: { readonly model: ModelView | undefined }): JSX.Element {
  return (
    <Panel area="session" label="Session" title="Session and paths" note={model && fanSummary(model)}>
      {model?.bars.length ? (
        <Chart
          label={`${model.bars.length} five-minute candles, with volume and simulated prices`}
          create={sessionChart([VOLUME])}
          data={model}
        />
      ) : (
        <p class="empty">No bars yet.</p>
      )}
    </Panel>
  );
}
