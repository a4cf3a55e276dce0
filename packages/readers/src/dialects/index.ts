import { deribitPositions } from './deribit.js';
import type { Dialects } from './dialect.js';
import { ibkrFlexDocument, ibkrFlexTable, ibkrStatement } from './interactive-brokers.js';
import { robinhood } from './robinhood.js';
import { thinkorswimStatement } from './thinkorswim.js';
import { twsFrame, twsPortfolio } from './trader-workstation.js';

// The first dialect that matches is used. A vendor that differs only in its columns' names needs none.

export const POSITION_DIALECTS: Dialects = {
  tables: [
    ibkrStatement,
    ibkrFlexTable,
    twsPortfolio,
    twsFrame,
    thinkorswimStatement,
    robinhood,
    deribitPositions,
  ],
  documents: [ibkrFlexDocument],
};
