import { pathToFileURL } from 'node:url';
import { parentPort } from 'node:worker_threads';

// The real pricing worker, except that a bar with a volume of 666 brings the whole thread down.
const listen = parentPort.on.bind(parentPort);
parentPort.on = (event, answer) =>
  listen(event, (call) =>
    call.args[1]?.bars?.some(({ volume }) => volume === 666) ? process.exit(1) : answer(call),
  );

await import(pathToFileURL('dist/price.worker.js'));
