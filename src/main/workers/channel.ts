import type { MessagePort, Worker } from 'node:worker_threads'
import { type BirpcReturn, createBirpc } from 'birpc'
import { Refusal } from '../../shared/refusal'
import { Cancelled } from './ticket'

interface Envelope {
  /** birpc's field for what a call threw. */
  e?: unknown
  /** Cloning an error between threads drops its class, so the name travels beside it. */
  errorName?: string
}

function pack(envelope: Envelope): Envelope {
  return envelope.e instanceof Error ? { ...envelope, errorName: envelope.e.name } : envelope
}

function unpack(envelope: Envelope): Envelope {
  if (!(envelope.e instanceof Error)) return envelope
  if (envelope.errorName === 'Cancelled') return { ...envelope, e: new Cancelled() }
  const refused = envelope.errorName === 'Refusal' || envelope.errorName === 'WrongCall'
  return refused ? { ...envelope, e: new Refusal(envelope.e.message) } : envelope
}

/** Typed calls in both directions between main and a worker. Refusals and cancellations keep their class. */
export function openChannel<Remote extends object, Local extends object>(
  port: MessagePort | Worker,
  local: Local,
): BirpcReturn<Remote, Local> {
  return createBirpc<Remote, Local>(local, {
    post: (envelope: Envelope) => port.postMessage(envelope),
    on: (receive) => port.on('message', receive),
    serialize: pack,
    deserialize: unpack,
    timeout: -1,
  })
}
