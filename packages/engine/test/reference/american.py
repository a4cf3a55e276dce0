"""Writes american.json: early-exercise premiums from QuantLib's finite-difference engine.

    sudo apt-get install quantlib-python && python3 american.py > american.json

QuantLib counts whole days, which stand for closes here. A holder's last chance for a dividend is the close before
its ex-date, so that is the day on which QuantLib pays it. Bars move in sessions, 252 a year, and QuantLib's stock on
every day, so it is given the volatility that has the same variance to expiry.
"""
import json

import QuantLib as ql

TODAY, SPOT, RATE = "2025-03-11", 100, 0.05
FIRST = {"eve": "2025-04-09", "exDate": "2025-04-10", "amount": 1.5}
SECOND = {"eve": "2025-07-09", "exDate": "2025-07-10", "amount": 1.5}
CASES = [
    # right, expiry, dividends, yield
    ("put", "2025-03-18", [], 0),
    ("put", "2025-04-11", [], 0),
    ("put", "2025-06-11", [], 0),
    ("put", "2025-09-11", [], 0),
    ("put", "2025-06-11", [FIRST], 0),
    ("call", "2025-04-17", [FIRST], 0),
    ("call", "2025-06-11", [FIRST], 0),
    ("call", "2025-07-18", [FIRST, SECOND], 0),
    ("call", "2025-09-11", [FIRST, SECOND], 0),
    ("call", "2025-06-11", [], 0.1),
]
STRIKES = [80, 90, 95, 100, 105, 110, 120]


def price(vol, right, expiry, dividends, payout, strike, american):
    today, last, days = ql.DateParser.parseISO(TODAY), ql.DateParser.parseISO(expiry), ql.Actual365Fixed()
    ql.Settings.instance().evaluationDate = today
    sessions = ql.UnitedStates(ql.UnitedStates.NYSE).businessDaysBetween(today, last)
    vol *= (sessions / 252 / days.yearFraction(today, last)) ** 0.5
    process = ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(SPOT)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, payout, days)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, RATE, days)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), vol, days)),
    )
    option = ql.DividendVanillaOption(
        ql.PlainVanillaPayoff(ql.Option.Call if right == "call" else ql.Option.Put, strike),
        ql.AmericanExercise(today, last) if american else ql.EuropeanExercise(last),
        [ql.DateParser.parseISO(each["eve"]) for each in dividends],
        [each["amount"] for each in dividends],
    )
    option.setPricingEngine(ql.FdBlackScholesVanillaEngine(process, 2000, 1000))
    return option.NPV()


rows = [
    {
        "vol": vol,
        "right": right,
        "expiry": expiry,
        "dividends": [[each["exDate"], each["amount"]] for each in dividends],
        "yield": payout,
        "premiums": [
            round(
                price(vol, right, expiry, dividends, payout, strike, True)
                - price(vol, right, expiry, dividends, payout, strike, False),
                4,
            )
            for strike in STRIKES
        ],
    }
    for vol in (0.2, 0.4)
    for right, expiry, dividends, payout in CASES
]
print(json.dumps({"quantLib": ql.__version__, "today": TODAY, "spot": SPOT, "rate": RATE, "strikes": STRIKES, "rows": rows}))
