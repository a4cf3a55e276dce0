import { groupBy } from '@bellwether/core-math';
import type { Risk } from '@bellwether/engine';
import { type Diagnostic, optionNamed, plural, someOf, warning } from '@bellwether/market';

const isOnPosition = ({ symbol }: Diagnostic): boolean =>
  symbol !== undefined && optionNamed(symbol) !== undefined;

/** What is said of several underlyings is said once, after their names. */
function onUnderlyings({ diagnostics, underlyings }: Risk): Diagnostic[] {
  const general = diagnostics.filter((each) => !isOnPosition(each));
  return Array.from(groupBy(general, ({ message }) => message).values(), (same) => {
    const [first] = same;
    const symbols = same.flatMap(({ symbol }) =>
      symbol === undefined || first.message.startsWith(symbol) ? [] : symbol,
    );
    const isNamed = symbols.length > 0 && underlyings.length > 1;
    return isNamed ? { ...first, message: `${someOf(symbols)}: ${first.message}` } : first;
  });
}

/** Those on a position come first, since they may call for a trade today. */
export function shownWarnings(risk: Risk): Diagnostic[] {
  return [...risk.diagnostics.filter(isOnPosition), ...onUnderlyings(risk)].filter(
    ({ level }) => level === 'warning',
  );
}

/** For stderr, which may go to a log, so they name no position. */
export function loggedDiagnostics(risk: Risk): Diagnostic[] {
  const onPositions = risk.diagnostics.filter((each) => isOnPosition(each) && each.level === 'warning');
  const counts = Array.from(
    groupBy(onPositions, ({ code }) => code),
    ([code, same]) => ({
      ...same[0],
      message: `${code}, on ${plural(same.length, 'position')}. The result says more.`,
    }),
  );
  const { length } = risk.leftOut;
  const leftOut = warning(
    'left-out',
    `The sums leave out ${length} of the book's rows. The result lists them.`,
  );
  return [...counts, ...onUnderlyings(risk), ...(length > 0 ? [leftOut] : [])];
}
