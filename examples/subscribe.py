# Follows the hedge of a short straddle on a running server, tick by tick. Start one with `npm start`.
# It needs `pip install websockets`.
import asyncio
import json
import sys

import websockets

URL = sys.argv[1] if len(sys.argv) > 1 else "ws://127.0.0.1:8080/v1/stream"


async def subscribe(socket, topic, **fields):
    await socket.send(json.dumps({"type": "subscribe", "id": topic, "topic": topic, **fields}))
    async for text in socket:
        message = json.loads(text)
        if message["type"] == "error":
            sys.exit(f"{message['code']}: {message['message']}")
        if message["type"] == topic:
            yield message


async def main():
    async with websockets.connect(URL, max_size=None) as socket:
        async for chain in subscribe(socket, "quotes", symbol="DEMO"):
            if chain["quotes"]:
                break
        await socket.send(json.dumps({"type": "unsubscribe", "id": "quotes"}))

        strike = min((quote["strike"] for quote in chain["quotes"]), key=lambda each: abs(each - chain["spot"]))
        date = chain["quotes"][-1]["expiry"][2:10].replace("-", "")
        positions = [{"symbol": f"DEMO{date}{right}{round(strike * 1000):08}", "quantity": -10} for right in "CP"]

        async for risk in subscribe(socket, "risk", positions=positions, ticks=True):
            if risk["leftOut"]:
                sys.exit(risk["leftOut"][0]["reason"])
            [book] = risk["underlyings"]
            print(f"{book['spotTime']} at {book['spot']:.2f}: worth {book['value']:.0f}, trade {book['sharesToTrade']:+} shares")


asyncio.run(main())
