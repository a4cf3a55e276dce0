const CALL = 'XYZ260313C00052500';
const PUT = 'XYZ260313P00052500';

/** One invented call and put, seen at 11:30 in New York on 2026-03-10, in the layout of each source. */
export const QUOTE_FILES = {
  'our own format': [
    'time,symbol,expiry,strike,right,bid,ask',
    '2026-03-10T15:30:00Z,XYZ,2026-03-13T20:00:00Z,52.5,call,0.8,0.85',
    '2026-03-10T15:30:00Z,XYZ,2026-03-13T20:00:00Z,52.5,put,3,3.1',
  ],
  'a German spreadsheet': [
    'Date;Time;Ticker;Expiration;Strike;Type;Bid;Ask',
    '10.03.2026;11:30;XYZ;13.03.2026;52,50;P;3,00;3,10',
    '10.03.2026;11:30;XYZ;13.03.2026;52,50;C;0,80;0,85',
  ],
  "Cboe's table": [
    '',
    'XYZ Corp,Last: 50.3,Change: 0.1',
    '"Date: March 10, 2026 at 11:30 AM EDT",Bid: 50.29,Ask: 50.31,Size: 5*1,"Volume: 1,234"',
    'Expiration Date,Calls,Last Sale,Net,Bid,Ask,Volume,Strike,Puts,Last Sale,Net,Bid,Ask,Volume',
    `Fri Mar 13 2026,${CALL},0.9,0,0.8,0.85,7,52.50,${PUT},2.9,0,3,3.1,9`,
  ],
  "Cboe's table, with tabs and the puts first": [
    'Date: March 10, 2026 at 11:30 AM EDT\tBid: 50.29\tAsk: 50.31\tSize: 5 x 1',
    'Ask\tBid\tPuts\tStrike\tAsk\tBid\tCalls\tExpiration Date',
    `3.1\t3\t${PUT}\t52.50\t0.85\t0.8\t${CALL}\tFri Mar 13 2026`,
  ],
  'a table typed with spaces': [
    'time contract bid ask',
    `2026-03-10T11:30 ${CALL} 0.8 0.85`,
    `2026-03-10T11:30 ${PUT} 3 3.1`,
  ],
  "Cboe's JSON": [
    '{"timestamp": "2026-03-10 15:30:00", "data": {"symbol": "XYZ", "bid": 50.29, "ask": 50.31, "options": [',
    `{"option": "${CALL}", "bid": 0.8, "ask": 0.85, "last_trade_time": null},`,
    `{"option": "${PUT}", "bid": 3.0, "ask": 3.1, "last_trade_time": "2026-03-09T14:00:00"}]}}`,
  ],
  yfinance: [
    ',contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,volume,contractSize',
    `0,${CALL},2026-03-09 19:00:00+00:00,52.5,0.9,0.8,0.85,,REGULAR`,
    `0,${PUT},2026-02-02 19:00:00+00:00,52.5,2.9,3.0,3.1,9.0,REGULAR`,
  ],
  OptionsDX: [
    '[QUOTE_UNIXTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]',
    '1773156600, 2026-03-10, 50.300000, 2026-03-13, 0.800000, 0.850000, 52.500000, 3.000000, 3.100000',
  ],
  "Alpaca's snapshots": [
    `{"snapshots": {"${CALL}": {"latestQuote": {"t": "2026-03-10T15:29:00Z", "bp": 0.8, "ap": 0.85}},`,
    `"${PUT}": {"latestQuote": {"t": "2026-03-10T15:30:00Z", "bp": 3, "ap": 3.1}}}, "next_page_token": null}`,
  ],
  'the body of a post': [
    '{"symbol": "XYZ", "time": "2026-03-10T15:30:00Z", "quotes": [',
    '{"expiry": "2026-03-13", "strike": 52.5, "right": "call", "bid": 0.8, "ask": 0.85},',
    '{"expiry": "2026-03-13", "strike": 52.5, "right": "put", "bid": 3, "ask": 3.1}]}',
  ],
  "Cboe's older table": [
    'XYZ (XYZ CORP),50.3,+0.1,',
    'Mar 10 2026 @ 11:30 ET,Bid,50.29,Ask,50.31,Size,1x2,Vol,100,',
    'Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,',
    '26 Mar 52.50 (XYZ2613C52.5),0.9,0,0.8,0.85,7,9,26 Mar 52.50 (XYZ2613O52.5),2.9,0,3,3.1,9,9,',
    '26 Mar 52.50 (XYZ2613C52.5-4),0.9,0,0.7,0.95,7,9,26 Mar 52.50 (XYZ2613O52.5-4),2.9,0,2.9,3.2,9,9,',
  ],
  'a table with the contract for its root': [
    'underlying,optionroot,type,expiration,quotedate,strike,bid,ask',
    `XYZ,${CALL},call,03/13/2026,03/10/2026 11:30,52.5,0.8,0.85`,
    `XYZ,${PUT},put,03/13/2026,03/10/2026 11:30,52.5,3,3.1`,
  ],
  ThetaData: [
    'root,expiration,strike,right,ms_of_day,bid,ask,date',
    'XYZ,20260313,52500,C,41400000,0.8,0.85,20260310',
    'XYZ,20260313,52500,P,41400000,3,3.1,20260310',
  ],
  "ThetaData's JSON": [
    '{"header": {"format": ["ms_of_day", "bid", "ask", "date"]}, "response": [',
    '{"ticks": [[41400000, 0.8, 0.85, 20260310]], "contract": {"root": "XYZ", "expiration": 20260313, "strike": 52500, "right": "C"}},',
    '{"ticks": [[41400000, 3, 3.1, 20260310]], "contract": {"root": "XYZ", "expiration": 20260313, "strike": 52500, "right": "P"}}]}',
  ],
  ORATS: [
    'ticker,tradeDate,expirDate,strike,callBidPrice,callAskPrice,putBidPrice,putAskPrice,quoteDate',
    'XYZ,2026-03-10,2026-03-13,52.5,0.8,0.85,3,3.1,2026-03-10T15:30:00Z',
  ],
  Databento: [
    'ts_recv,ts_event,side,price,size,bid_px_00,ask_px_00,symbol',
    '1773156600000000000,1773150000000000000,N,900000000,1,800000000,850000000,XYZ   260313C00052500',
    '1773156600000000000,,N,9223372036854775807,0,3000000000,3100000000,XYZ   260313P00052500',
    '1773156600000000000,,N,9223372036854775807,0,10000000,9223372036854775807,XYZ   260313P00040000',
  ],
  Nasdaq: [
    '{"data": {"lastTrade": "LAST TRADE: $50.30 (AS OF MAR 10, 2026 11:30 AM ET)", "table": {"headers": {"c_Bid": "Bid"}, "rows": [',
    '{"expirygroup": "March 13, 2026", "strike": null}, {"expirygroup": "", "expiryDate": "Mar 13", "strike": "52.50",',
    '"c_Bid": "0.80", "c_Ask": "0.85", "p_Bid": "3.00", "p_Ask": "3.10", "drillDownURL": "/options/xyz---260313c00052500"}]}}}',
  ],
  "Schwab's API": [
    JSON.stringify({
      symbol: 'XYZ',
      ...Object.fromEntries(
        [
          ['call', CALL, 0.8, 0.85],
          ['put', PUT, 3, 3.1],
        ].map(([right, symbol, bid, ask]) => {
          const option = {
            symbol,
            bid,
            ask,
            quoteTimeInLong: 1773156600000,
            optionDeliverablesList: [{ symbol: 'XYZ' }],
          };
          return [
            `${right}ExpDateMap`,
            { '2026-03-13:3': { 52.5: [option, { ...option, ask: 9, nonStandard: true }] } },
          ];
        }),
      ),
    }),
  ],
  "Yahoo's JSON": [
    '{"optionChain": {"result": [{"quote": {"symbol": "XYZ", "bid": 50.29, "ask": 50.31, "regularMarketTime": 1773156600}, "options": [{',
    `"calls": [{"contractSymbol": "${CALL}", "bid": 0.8, "ask": 0.85, "lastTradeDate": 1773000000}],`,
    `"puts": [{"contractSymbol": "${PUT}", "bid": 3, "ask": 3.1, "contractSize": "REGULAR"}]}]}]}}`,
  ],
  thinkorswim: [
    'Stock quote and option quote for XYZ on 3/10/26 11:30:00',
    'UNDERLYING',
    'LAST,LX,Net Chng,BID,BX,ASK,AX,Size',
    '50.3,Q,0,50.29,Q,50.31,Q,1 x 1',
    '13 MAR 26  (3)  100 (Weeklys)',
    ',,LAST,BID,BX,ASK,AX,Exp,Strike,BID,BX,ASK,AX,LAST,,',
    ',,.9,.80,C,.85,C,13 MAR 26,52.5,3.00,C,3.10,C,<empty>,,',
    '13 MAR 26  (3)  50/100',
    ',,LAST,BID,BX,ASK,AX,Exp,Strike,BID,BX,ASK,AX,LAST,,',
    ',,.9,.10,C,.15,C,13 MAR 26,52.5,9.00,C,9.10,C,<empty>,,',
  ],
};
