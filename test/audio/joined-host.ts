import { HostControl } from '../../src/main/audio/host/control'
import { Engine } from '../../src/main/audio/host/engine'
import { SILENT_HOST_STATE } from '../../src/main/audio/protocol'

/** The audio host's two threads in this one, with no device. Messages wait until a block has been pulled. */
export function joinedHost(sampleRateHz = 48_000) {
  const [events, post] = [[], []]
  const engine = new Engine(sampleRateHz, (event) => post.push(() => control.hear(event)), null)
  const control = new HostControl(
    (command) => command.type === 'open' || post.push(() => engine.handle(command)),
    (event) => events.push(event),
  )
  const deliver = () => {
    while (post.length > 0) post.shift()()
  }
  const send = (command) => (control.command(command), deliver())
  send({ type: 'open', sampleRateHz })
  send({ type: 'state', changes: SILENT_HOST_STATE })
  return {
    engine,
    events,
    send,
    set: (changes) => send({ type: 'state', changes }),
    move: (playing, seekSeconds) => send({ type: 'transport', epoch: 1, playing, seekSeconds }),
    /** With `stalled`, no page is read meanwhile. */
    pull(frames, { stalled = false } = {}) {
      const samples = new Float32Array(2 * frames)
      for (let at = 0; at < frames; at += 512) {
        engine.process(samples.subarray(2 * at, 2 * (at + 512)))
        if (!stalled) deliver()
      }
      return [0, 1].map((ear) => samples.filter((_, at) => at % 2 === ear))
    },
  }
}
