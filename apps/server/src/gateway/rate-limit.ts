/** A token bucket. Each call takes a token, and says whether there was one. */
export function rateLimit(perSecond: number, burst: number, nowMs = () => performance.now()): () => boolean {
  let tokens = burst;
  let filledAt = nowMs();
  return () => {
    const now = nowMs();
    tokens = Math.min(burst, tokens + ((now - filledAt) / 1000) * perSecond);
    filledAt = now;
    if (tokens < 1) return false;
    tokens--;
    return true;
  };
}
