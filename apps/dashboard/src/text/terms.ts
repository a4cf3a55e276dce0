/** The page's glossary: each term's meaning, under the name that it goes by. */
export const TERMS = {
  Bid: "The market's best bid, as last seen. Click one to add a contract sold to your book.",
  Ask: "The market's best ask, as last seen. Click one to add a contract bought to your book.",
  Mark: 'What the market would charge now: its smile, carried to the present spot and time.',
  Fair: 'Our best estimate of what hedging the contract to expiry will cost, from the model and the market together.',
  Edge: 'Fair less mark, before the spread and costs. It is a disagreement with the market, and may be our error.',
  Model:
    'The expected cost of the learned hedge, from bars and events alone. It knows nothing of option quotes.',
  'Our bid': "The model's price less a charge for risk. It is no quote to deal at.",
  'Our ask': "The model's price plus a charge for risk. It is no quote to deal at.",
  'vs mark': "The model's price less the mark, both at the market's forward.",
  'vs BS': "The model's price less the Black-Scholes price at recent realised volatility.",
  IV: "The volatility at which Black-Scholes gives the model's price, over calendar time. A same-day expiry reads high.",
  Delta: 'The change in value as spot rises by 1. It is the stock to sell, to be hedged.',
  Gamma: 'The change in delta as spot rises by 1.',
  Theta: 'The change in value by this time next session, or by expiry if sooner.',
  Vega: 'The change in value as implied volatility rises by one point.',
  'Hedge risk': 'The standard deviation of what is left over if you hedge at every bar to expiry.',
  Skew: 'Implied volatility 1.28 deviations below the forward, less that as far above, over that at the forward.',
  Forward: "The stock's price for delivery at expiry. The market's is from put-call parity.",
  'Event move': 'The standard deviation of the move on the known events before expiry, together.',
  Fee: 'What your broker charges for one contract.',
  'Stock cost':
    'What a trade in the stock costs you, in basis points: half its spread, and fees. One is 0.01%.',
  Costs: 'The fee, and the expected cost of trading the hedge, for one contract.',
  Profit:
    'What one contract is expected to make after the spread and costs, if hedged to expiry. It is an estimate.',
  'Profit/risk': 'Expected profit over hedge risk. An idea must clear 0.25.',
  Reason:
    "What most of the edge comes from. Premium is the market's usual one: pay for bearing crashes, not a bargain.",
  Band: 'The deltas between which a trade in the stock would cost more than the risk that it removes.',
  Basis:
    "Whose values and hedge the book is summed from. Fair is the model's own where there are no market quotes.",
  Value: 'What the positions are worth, on the basis chosen.',
  'At mark': "What the positions are worth at the market's marks.",
  'Open profit': 'Value less cost, of the positions whose entry price is known.',
  Entry: 'What a share of the position was bought or sold for.',
  Beta: 'How far this underlying tends to move when the reference moves by 1%.',
  Exposure: "The book's deltas, each times its beta, as money in the reference.",
  'Day risk': "The standard deviation of the book's profit by this time next session, with no more hedging.",
  'Bad day': 'The mean profit in the worst 5% of outcomes by this time next session, with no more hedging.',
  'Worst 5%': 'The mean profit in the worst 5% of outcomes, if you hedge at every bar to expiry.',
  Dividends: 'Received on stock held, or paid on stock sold short.',
  Other: 'What the greeks do not explain.',
  'Came true':
    'How much more was earned, by hedging to expiry, for each unit more of stated edge. At 100% edges were as stated.',
  Error:
    "The root mean square of premium less hedging cost, over the rival's. Below 1 is better than the rival.",
  Earned:
    'The mean profit of a hedged trade after the spread and costs, as a share of the price at the money.',
  Interval: 'It holds the true figure 95 times in 100. It comes from resampling whole days.',
} as const;

export type TermName = keyof typeof TERMS;
