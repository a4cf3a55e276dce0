import { alpacaActions } from './alpaca.js';
import { barchart } from './barchart.js';
import { cboeDataShop, cboeDocument, cboeTable } from './cboe.js';
import { databentoDocument, databentoTable } from './databento.js';
import { deribitPositions } from './deribit.js';
import type { Dialects } from './dialect.js';
import { ibkrFlexDocument, ibkrFlexTable, ibkrStatement } from './interactive-brokers.js';
import { nasdaqChain, nasdaqEarnings } from './nasdaq.js';
import { nseChain, nseDocument } from './nse.js';
import { optionMetrics } from './optionmetrics.js';
import { oratsEarnings } from './orats.js';
import { robinhood } from './robinhood.js';
import { schwabChain } from './schwab.js';
import { thetaDataDocument, thetaDataTable } from './thetadata.js';
import { thinkorswimChain, thinkorswimStatement } from './thinkorswim.js';
import { twsFrame, twsPortfolio } from './trader-workstation.js';
import { tradierChain } from './tradier.js';
import { yahooChain, yahooEvents } from './yahoo.js';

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

export const QUOTE_DIALECTS: Dialects = {
  tables: [
    cboeTable,
    cboeDataShop,
    barchart,
    nseChain,
    thinkorswimChain,
    thetaDataTable,
    databentoTable,
    optionMetrics,
  ],
  documents: [
    cboeDocument,
    schwabChain,
    yahooChain,
    nasdaqChain,
    nseDocument,
    tradierChain,
    thetaDataDocument,
    databentoDocument,
  ],
};

export const EVENT_DIALECTS: Dialects = {
  tables: [oratsEarnings],
  documents: [alpacaActions, nasdaqEarnings, yahooEvents],
};
