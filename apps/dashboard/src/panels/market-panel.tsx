import type { ModelView } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { Chart } from '../charts/chart.js';
import { createMarketChart } from '../charts/market-chart.js';
import { fixed, priceDecimals } from '../format.js';
import { dateLabel, dateOf } from '../time.js';

function fanSummary({ fan }: ModelView): string | undefined {
  const end = fan.at(-1);
  if (!end) return undefined;
  const [low, , median, , high] = end.percentiles;
  const decimals = priceDecimals(median);
  return `90% of paths end ${dateLabel(dateOf(end.time))} between ${fixed(low, decimals)} and ${fixed(high, decimals)}`;
}

export function MarketPanel({ model }: { readonly model: ModelView | undefined }): JSX.Element {
  return (
    <section class="panel market" aria-label="Market">
      <div class="bar">
        <h2>Session and paths</h2>
        <p class="note">{model && fanSummary(model)}</p>
      </div>
      {model?.bars.length ? (
        <Chart
          label={`${model.bars.length} five-minute candles, with volume, decisions, the hidden state and simulated prices`}
          create={createMarketChart}
          data={model}
        />
      ) : (
        <p class="empty">No bars yet.</p>
      )}
    </section>
  );
}
