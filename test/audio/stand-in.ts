import { setImmediate as nextTurn } from 'node:timers/promises'
import { MessageChannel } from 'node:worker_threads'
import { runDspThread } from '../../src/main/audio/host/dsp-thread'

/**
 * Audio hosts that run the real loop in this thread. Their stream takes each write a turn of the event loop later and
 * keeps it, so no load on the machine can put a gap in what is played.
 */
export function standInHosts() {
  const hosts = []
  function fork(onEvent, onExit) {
    const { port1, port2 } = new MessageChannel()
    const host = { writes: [], requests: [], commands: [], killed: false, die: () => (kill(), onExit()) }
    const stream = {
      start() {},
      async write(bytes) {
        host.writes.push(new Float32Array(Uint8Array.from(bytes).buffer))
        await nextTurn()
        if (host.killed) await new Promise(() => {})
      },
      read: () => new Promise(() => {}),
    }
    const devices = [{ id: 0, name: 'Stand-in', channels: 8 }]
    runDspThread(port2, {
      listDevices: () => ({ input: devices, output: devices }),
      openStream: (side, _devices, request) => (host.requests.push({ side, ...request }), stream),
    })
    port1.on('message', onEvent)
    function kill() {
      host.killed = true
      port1.close()
    }
    hosts.push(host)
    return { send: (command) => (host.commands.push(command), port1.postMessage(command)), kill }
  }
  return { fork, hosts }
}

/** Both ears of what a host has written, from its write number `from` on. */
export function playedBy({ writes }, from = 0) {
  const kept = writes.slice(from)
  const samples = new Float32Array(kept.length * (kept[0]?.length ?? 0))
  kept.forEach((write, at) => samples.set(write, at * write.length))
  return [0, 1].map((ear) => samples.filter((_, at) => at % 2 === ear))
}
