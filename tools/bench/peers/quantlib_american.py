"""QuantLib's finite differences on an American chain with a cash dividend, on the smallest grid that is as accurate as ours."""
import json
import sys
import time

import numpy as np
import QuantLib as ql

case = json.loads(sys.argv[1])
today = ql.Date(5, 1, 2026)
ql.Settings.instance().evaluationDate = today
day_count = ql.Actual365Fixed()
process = ql.BlackScholesProcess(
    ql.QuoteHandle(ql.SimpleQuote(100)),
    ql.YieldTermStructureHandle(ql.FlatForward(today, case["rate"], day_count)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), case["vol"], day_count)),
)
options = [
    ql.DividendVanillaOption(
        ql.PlainVanillaPayoff(ql.Option.Call if each["right"] == "call" else ql.Option.Put, each["strike"]),
        # The contract that we price: it may be exercised at each close.
        ql.BermudanExercise([today + day for day in range(1, case["days"] + 1)]),
        [today + case["dividend"]["day"]],
        [case["dividend"]["amount"]],
    )
    for each in case["quotes"]
]


def price_chain(times, spots):
    """The prices, and the milliseconds that they took."""
    start = time.perf_counter()
    engine = ql.FdBlackScholesVanillaEngine(process, times, spots)
    for option in options:
        option.setPricingEngine(engine)
    prices = np.array([option.NPV() for option in options])
    return prices, 1000 * (time.perf_counter() - start)


limit, _ = price_chain(600, 1200)


def error_of(prices):
    return float(np.sqrt(np.mean((prices - limit) ** 2)))


our_error = error_of(np.array([each["price"] for each in case["quotes"]]))
accurate = []
for times in (4, 6, 8, 12, 18, 24, 36, 48, 72, 100):
    for spots in (25, 35, 50, 70, 100, 140, 200, 280, 400):
        if error_of(price_chain(times, spots)[0]) <= our_error:
            accurate.append((times * spots, times, spots))
            break
_, *grid = min(accurate)
runs = [price_chain(*grid) for _ in range(9)]
print(json.dumps({"timesMs": [ms for _, ms in runs], "grid": grid, "error": error_of(runs[0][0]), "ourError": our_error}))
