export { describeReplication } from './replication/describe.js';
export { replicate, type Replication, type ReplicationSummary } from './replication/replicate.js';
export { renderReplication } from './replication/report.js';
export { replicationSchema, type ReplicationSettings } from './replication/settings.js';
export { backtest, type Backtest } from './backtest/backtest.js';
export type { Trade } from './backtest/run-trades.js';
export { describeBacktest } from './backtest/describe.js';
export { renderBacktest } from './backtest/report.js';
export { summarise, type Summary } from './backtest/summarise.js';
