import type { JSX } from 'preact';
import { Chart } from '../charts/chart.js';
import { sessionChart } from '../charts/session-chart.js';
import { DECISIONS, HIDDEN_STATE, VOLUME } from '../charts/session-panes.js';
import { Panel } from '../parts/panel.js';
import type { DeskProps } from '../state/desk.js';
import { FitPanel } from './fit-panel.js';

function About(): JSX.Element {
  return (
    <Panel area="about" label="What this shows" title="The model's workings, which are not signals">
      <p class="prose">
        The model uses these to shape the moves in its simulated paths. None of them says where the price will
        go, and no backtest has found that trading on them earns anything. A price depends far more on the
        size of the moves, which is forecast separately.
      </p>
      <dl class="definitions">
        <div>
          <dt>Decision</dt>
          <dd>
            The money traded in a bar, signed by its direction. It stands in for the dominant investors, who
            are never seen.
          </dd>
        </div>
        <div>
          <dt>Hidden state</dt>
          <dd>
            One of the regimes that a hidden Markov model sorts the decisions into. It describes bars that
            have passed.
          </dd>
        </div>
        <div>
          <dt>Network</dt>
          <dd>
            A small Bayesian fit of each bar's price change to the same bar's decision. It explains, and does
            not predict.
          </dd>
        </div>
      </dl>
    </Panel>
  );
}

export function ModelView({ desk: { info, model } }: DeskProps): JSX.Element {
  return (
    <div class="view model-view" key={info.symbol}>
      <About />
      <Panel area="session" label="Session, decisions and hidden state">
        {model?.bars.length ? (
          <Chart
            label={`${model.bars.length} five-minute candles, with volume, decisions, the hidden state and simulated prices`}
            create={sessionChart([VOLUME, DECISIONS, HIDDEN_STATE])}
            data={model}
          />
        ) : (
          <p class="empty">No bars yet.</p>
        )}
      </Panel>
      <FitPanel model={model} />
    </div>
  );
}
