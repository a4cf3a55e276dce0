export { describeReplication } from './replication/describe.js';
export { replicate, type Replication, type ReplicationSummary } from './replication/replicate.js';
export { renderReplication } from './replication/report.js';
export { replicationSchema, type ReplicationSettings } from './replication/settings.js';
