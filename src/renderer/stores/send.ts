import type { IntentInput, IntentName } from '../../shared/ipc/intents'

type PayloadOf<Name extends IntentName> =
  undefined extends IntentInput<Name> ? [payload?: IntentInput<Name>] : [payload: IntentInput<Name>]

/** Asks main to act. Never rejects for a refusal: that comes back as a notice. */
export function send<Name extends IntentName>(name: Name, ...[payload]: PayloadOf<Name>): Promise<void> {
  // Vue's proxies cannot cross the bridge, and every intent is plain JSON.
  const plain: unknown = payload === undefined ? undefined : JSON.parse(JSON.stringify(payload))
  return window.auricle.send(name, plain as IntentInput<Name>)
}

/** A name for one drag or one run of key presses. Edits that share it are undone together. */
export function newGesture(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-')
}
