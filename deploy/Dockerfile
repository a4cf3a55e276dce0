# From the root of a clone:
#   docker build -f deploy/Dockerfile -t bellwether .
#   docker run -p 8080:8080 -v bellwether:/data -e BELLWETHER_TOKEN=... bellwether --feed binance --symbol BTCUSDT

FROM node:22-slim AS build
WORKDIR /src
COPY . .
RUN npm pack --silent
RUN npm install --global --prefix /opt/bellwether --ignore-scripts ./bellwether-*.tgz

FROM node:22-slim
COPY --from=build /opt/bellwether /opt/bellwether
RUN install -d -o node /data
USER node
VOLUME /data
# Beyond loopback, the server starts only with BELLWETHER_TOKEN.
ENV PATH=/opt/bellwether/bin:$PATH BELLWETHER_HOST=0.0.0.0 BELLWETHER_PORT=8080 BELLWETHER_DATA_DIR=/data
EXPOSE 8080
HEALTHCHECK --start-period=2m CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.BELLWETHER_PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["bellwether", "serve"]
