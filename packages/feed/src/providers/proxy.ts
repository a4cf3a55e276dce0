import type { Agent } from 'node:http';
import { InputError } from '@bellwether/core-math';
import { getProxyForUrl } from 'proxy-from-env';

/**
 * The proxy that HTTPS_PROXY and NO_PROXY choose for an encrypted URL, if any. A URL in the clear never takes one,
 * since the proxy could read its key.
 */
export function proxyFor(url: URL): string | undefined {
  if (url.protocol !== 'https:' && url.protocol !== 'wss:') return undefined;
  const proxy = getProxyForUrl(`https://${url.host}`);
  // ALL_PROXY is often a SOCKS proxy that is meant for other programs.
  if (!proxy || /^socks/i.test(proxy)) return undefined;
  // The message leaves the value out, since it may hold a password.
  if (!URL.canParse(proxy) || !/^https?:/i.test(proxy))
    throw new InputError('HTTPS_PROXY must be a URL such as http://proxy.example.com:8080');
  return proxy;
}

export async function agentFor(url: URL): Promise<Agent | undefined> {
  const proxy = proxyFor(url);
  if (!proxy) return undefined;
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  return new HttpsProxyAgent(proxy);
}
