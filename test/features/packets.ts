import { createSocket, type Socket } from 'node:dgram'
import { once } from 'node:events'

// Written from the OSC 1.0 specification, apart from the library that reads it.
const padded = (text: string) => Buffer.concat([Buffer.from(text), Buffer.alloc(4 - (text.length % 4))])

function word(value: number, type: string) {
  const bytes = Buffer.alloc(4)
  if (type === 'i') bytes.writeInt32BE(value)
  else bytes.writeFloatBE(value)
  return bytes
}

export const osc = (address: string, values: number[], type = 'f') =>
  Buffer.concat([
    padded(address),
    padded(`,${type.repeat(values.length)}`),
    ...values.map((value) => word(value, type)),
  ])

export const bundle = (...elements: Buffer[]) =>
  Buffer.concat([
    padded('#bundle'),
    Buffer.alloc(8),
    ...elements.flatMap((bytes) => [word(bytes.length, 'i'), bytes]),
  ])

export const opentrack = (...angles: number[]) => Buffer.from(Float64Array.of(1, 2, 3, ...angles).buffer)

/** On a loopback port that the system chose. */
export async function boundSocket(): Promise<Socket> {
  const socket = createSocket('udp4').unref().bind(0, '127.0.0.1')
  await once(socket, 'listening')
  return socket
}

export async function freePort(): Promise<number> {
  const socket = await boundSocket()
  const { port } = socket.address()
  await once(socket.close(), 'close')
  return port
}
