import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { MessageChannel } from 'node:worker_threads'
import { HostControl } from '../../src/main/audio/host/control'
import { runDspThread } from '../../src/main/audio/host/dsp-thread'

/**
 * Audio hosts that run the real loop in this thread. Their stream takes each write a turn of the event loop later and
 * keeps it, so no load on the machine can put a gap in what is played. With `realTime` it also keeps to the clock.
 */
export function standInHosts({ realTime = false } = {}) {
  const hosts = []
  function fork(onEvent, onExit) {
    const { port1, port2 } = new MessageChannel()
    const host = { writes: [], requests: [], commands: [], killed: false, die: () => (kill(), onExit()) }
    let dueMs = 0
    const stream = {
      start() {},
      async write(bytes) {
        host.writes.push(new Float32Array(Uint8Array.from(bytes).buffer))
        const { sampleRateHz, channels } = host.requests[0]
        dueMs = Math.max(dueMs, performance.now() - 20) + (250 * bytes.length) / channels / sampleRateHz
        await (realTime ? sleep(dueMs - performance.now()) : nextTurn())
        if (host.killed) await new Promise(() => {})
      },
      read: () => new Promise(() => {}),
    }
    const devices = [{ id: 0, name: 'Stand-in', channels: 8 }]
    runDspThread(port2, {
      listDevices: () => ({ input: devices, output: devices }),
      openStream: (side, _devices, request) => (host.requests.push({ side, ...request }), stream),
    })
    const control = new HostControl((command, transfer) => port1.postMessage(command, transfer), onEvent)
    port1.on('message', (event) => control.hear(event))
    function kill() {
      host.killed = true
      port1.close()
    }
    hosts.push(host)
    return {
      send: (command) => (host.commands.push(command), control.command(structuredClone(command))),
      kill,
    }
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
