import { InputError } from '@bellwether/core-math';
import { loadPlugins, settingsSchema } from '@bellwether/engine';
import type { ServerOptions } from '@bellwether/server';
import { FEEDS, type ServeFlags } from './flags.js';
import { readSource } from './source.js';

function readToken(env: NodeJS.ProcessEnv, name: string): string | undefined {
  const token = env[name]?.trim();
  if (token && !/^[ -~]+$/.test(token))
    throw new InputError(`${name} must be printable ASCII, to fit in a header.`);
  return token || undefined;
}

function checkForm({
  nats,
  role,
  dataDir,
  keepSessions,
  record,
  natsCreds,
  natsCa,
  natsCert,
  natsKey,
  natsReplicas,
}: ServeFlags): void {
  if (!nats && (role ?? natsCreds ?? natsCa ?? natsCert ?? natsKey ?? natsReplicas)) {
    throw new InputError('--role and the --nats-* flags are for a cluster, and need --nats URL.');
  }
  if ((natsCert === undefined) !== (natsKey === undefined)) {
    throw new InputError('--nats-cert and --nats-key go together. Give both.');
  }
  if (keepSessions !== undefined && !nats && !dataDir)
    throw new InputError('--keep-sessions prunes a store. It needs --data-dir or --nats.');
  if (record && !nats && !dataDir)
    throw new InputError('--record needs somewhere to keep the chains: --data-dir or --nats.');
  if (nats && dataDir)
    process.stderr.write('note: --data-dir is not used with --nats: the broker stores the bars\n');
}

/** Checks that the settings make sense together, and reads the files that they name. */
export async function serverOptions(flags: ServeFlags, env: NodeJS.ProcessEnv): Promise<ServerOptions> {
  checkForm(flags);
  const { feed, nats, role: roles = ['feed', 'pricer', 'gateway'] } = flags;
  if (!feed && roles.includes('feed')) {
    throw new InputError(`Give --feed: ${FEEDS.join(', ')}. Try --feed demo first.`);
  }
  if ((flags.events ?? flags.marketQuotes) !== undefined && !roles.includes('feed'))
    process.stderr.write('note: --events and --market-quotes are for the feed role, and are not used here\n');
  // The workers load them too, but a fault there would not read as bad input.
  await loadPlugins({ imitator: flags.imitator, forecaster: flags.forecaster });
  return {
    ...flags,
    roles,
    settings: settingsSchema.parse(flags),
    allowedOrigins: flags.allowOrigin,
    readToken: readToken(env, 'BELLWETHER_TOKEN'),
    writeToken: readToken(env, 'BELLWETHER_WRITE_TOKEN'),
    nats: nats && {
      urls: nats,
      creds: flags.natsCreds,
      ca: flags.natsCa,
      cert: flags.natsCert,
      key: flags.natsKey,
      replicas: flags.natsReplicas,
    },
    source: feed && (await readSource(feed, flags)),
  };
}
