import { objectsAt } from '../tables/rows/nested-records.js';
import type { DocumentDialect } from './dialect.js';

/** A chain from Schwab's API, or TD Ameritrade's before it: lists of contracts by expiry and then by strike. */
export const schwabChain: DocumentDialect = ({ callExpDateMap, putExpDateMap, isDelayed }) =>
  objectsAt([callExpDateMap, putExpDateMap]).length === 0
    ? undefined
    : objectsAt([callExpDateMap, putExpDateMap])
        .flatMap((expiries) => objectsAt(Object.values(expiries)))
        .flatMap((strikes) => objectsAt(Object.values(strikes)))
        .map((option) => ({
          contract: option.symbol,
          expiry: option.expirationDate,
          strike: option.strikePrice,
          right: option.putCall,
          bid: option.bid ?? option.bidPrice,
          ask: option.ask ?? option.askPrice,
          updated: option.quoteTimeInLong || undefined,
          multiplier: option.nonStandard === true ? 'other' : option.multiplier,
          quality: isDelayed === true ? 'delayed' : '',
        }));
