import { once } from 'node:events';
import { connect } from 'node:net';
import { readLines } from '../../dist/common/protocol/messages.js';

/** One connection that stays open, for one request at a time. */
export async function openClient(path) {
  const socket = connect(path);
  await once(socket, 'connect');
  let waiting;
  readLines(socket, (line) => waiting.resolve(line));
  socket.on('error', () => {}).on('close', () => waiting?.reject(new Error('the connection was closed')));
  const send = (line) =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      socket.write(`${line}\n`);
    });
  const ask = async (method, params) => {
    const { result, error } = JSON.parse(await send(JSON.stringify({ method, params })));
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  };
  return { send, ask, close: () => socket.destroy() };
}
