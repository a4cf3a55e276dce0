import type { ReplicationSummary, Spread } from './summary.js';

interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

interface Description {
  readonly title: string;
  readonly setup: readonly string[];
  readonly prices: Table;
  readonly days: Table;
  readonly coverage: Table;
}

const percent = (share: number, decimals = 0): string => `${(100 * share).toFixed(decimals)}%`;

/** A summary in words and tables, for the terminal and the report alike. */
export function describeReplication(summary: ReplicationSummary): Description {
  const { symbol, spot, steps, settings, spread, trainer, impact } = summary;
  const money = (value: number | null): string => value?.toFixed(spot < 10 ? 5 : 3) ?? '-';
  const priceRow = (name: string, price: number, delta: number, over: Spread): string[] => [
    name,
    money(price),
    delta.toFixed(3),
    ...[over.mean, over.deviation, over.min, over.max].map(money),
  ];
  const trainedBy =
    trainer.name === 'tensorflow' ? `TensorFlow.js (${trainer.backend} backend)` : 'Gauss-Newton';

  return {
    title: `${symbol} ${settings.strike} ${settings.right}, ${settings.from} to ${settings.to}`,
    setup: [
      `${settings.paths} paths of ${steps} steps from ${spot}, seed ${settings.seed}. Networks trained by ${trainedBy}.`,
      'In-sample: the models were trained on the sessions that they price over. Money is per share.',
      ...(impact ? [`Market impact adds ${impact.cost.toPrecision(3)} to the joint price.`] : []),
    ],
    prices: {
      columns: [
        'estimator',
        'price',
        'first hedge',
        settings.seeds > 1 ? `mean of ${settings.seeds} seeds` : 'mean',
        's.d.',
        'lowest',
        'highest',
      ],
      rows: [
        priceRow('joint', summary.price, summary.delta, spread.joint),
        priceRow('pooled (as printed)', summary.pricePooled, summary.deltaPooled, spread.pooled),
      ],
    },
    days: {
      columns: ['session', 'bars', 'correlation', 'variance imitated', 'fits converged'],
      rows: summary.days.map((day) => [
        day.date,
        String(day.bars),
        day.correlation.toFixed(2),
        percent(day.varianceShare),
        day.networkConverged && day.imitationConverged ? 'yes' : 'no',
      ]),
    },
    coverage: {
      columns: ['bars within', '1 s.d.', '2 s.d.', '3 s.d.'],
      rows: [
        ...summary.coverage.map(({ sigma, lambda, within }) => [
          `sigma ${sigma}, lambda ${lambda}`,
          ...within.map((share) => percent(share, 1)),
        ]),
        ['a normal distribution', '68.3%', '95.4%', '99.7%'],
      ],
    },
  };
}
