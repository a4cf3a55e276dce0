# Follows the hedge of a short straddle, bar by bar, with nothing but Python's standard library.
# Start a server with `npm start`, then: python3 examples/follow.py [URL] [SYMBOL]
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.parse
import urllib.request

URL = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8080"
SYMBOL = sys.argv[2] if len(sys.argv) > 2 else "DEMO"
TOKEN = os.environ.get("BELLWETHER_TOKEN")
# The server writes at least every 30 seconds, so a longer silence is a dead link.
TIMEOUT = 70


def call(path, body=None, accept="application/json"):
    headers = {"Accept": accept, **({"Authorization": f"Bearer {TOKEN}"} if TOKEN else {})}
    data = body and json.dumps(body).encode()
    return urllib.request.urlopen(urllib.request.Request(URL + path, data, headers), timeout=TIMEOUT)


def chains():
    """The current chain and then one at every bar, until the link drops."""
    with call("/v1/quotes?" + urllib.parse.urlencode({"symbol": SYMBOL}), accept="text/event-stream") as lines:
        is_error = False
        for line in lines:
            if line.startswith(b"data: ") and line.endswith(b"\n"):
                message = json.loads(line[6:])
                if is_error:
                    print(message["message"], file=sys.stderr)
                else:
                    yield message
            is_error = line.startswith(b"event: error")


def short_straddle(chain):
    strike = min((quote["strike"] for quote in chain["quotes"]), key=lambda each: abs(each - chain["spot"]))
    date = chain["quotes"][-1]["expiry"][2:10].replace("-", "")
    positions = [{"symbol": f"{SYMBOL}{date}{right}{round(strike * 1000):08}", "quantity": -10} for right in "CP"]
    # With its date, the book still has the right hedge once the options have expired into shares.
    return {"positions": positions, "heldAt": chain["time"], "cost": 2}


def report(book):
    with call("/v1/risk", book) as reply:
        risk = json.load(reply)
    for each in risk["leftOut"]:
        print(each["reason"], file=sys.stderr)
    for each in risk["underlyings"]:
        print(f"{each['time']} {each['status']}: worth {each['value']:.0f}, trade {each['sharesToTrade']:+}", flush=True)


book = None
while True:
    try:
        for chain in chains():
            if chain["quotes"]:
                book = book or short_straddle(chain)
                report(book)
    except urllib.error.HTTPError as error:
        # A server that is starting may not have the symbol yet.
        if error.code not in (404, 429) and error.code < 500:
            sys.exit(json.load(error)["message"])
        print(error.read().decode(), file=sys.stderr)
    except (OSError, http.client.HTTPException) as error:
        print(error, file=sys.stderr)
    time.sleep(1)
