"""QuantLib's Monte Carlo engine on one at-the-money call. It learns no hedge."""
import json
import sys
import time

import QuantLib as ql

days, vol, steps, samples, runs = int(sys.argv[1]), float(sys.argv[2]), *map(int, sys.argv[3:6])
today = ql.Date(5, 1, 2026)
ql.Settings.instance().evaluationDate = today
day_count = ql.Actual365Fixed()
process = ql.BlackScholesProcess(
    ql.QuoteHandle(ql.SimpleQuote(100)),
    ql.YieldTermStructureHandle(ql.FlatForward(today, 0, day_count)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), vol, day_count)),
)
option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, 100), ql.EuropeanExercise(today + days))

times_ms = []
for run in range(runs):
    start = time.perf_counter()
    # Antithetic draws are its best setting here that still reports an error.
    option.setPricingEngine(
        ql.MCEuropeanEngine(
            process, "pseudorandom", timeSteps=steps, antitheticVariate=True, requiredSamples=samples, seed=run + 1
        )
    )
    price = option.NPV()
    times_ms.append(1000 * (time.perf_counter() - start))
print(json.dumps({"timesMs": times_ms, "price": price, "standardError": option.errorEstimate()}))
