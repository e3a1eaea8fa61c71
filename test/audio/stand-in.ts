import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { MessageChannel } from 'node:worker_threads'
import { HostControl } from '../../src/main/audio/host/control'
import { runDspThread } from '../../src/main/audio/host/dsp-thread'

/** `takes` says which requests it opens for. `loopback` gives a stream's ends, in place of the steady inputs. */
export function standInDevice(changes = {}) {
  return {
    id: 0,
    name: 'Stand-in',
    hostApi: 'ALSA',
    channels: { input: 8, output: 8 },
    sampleRateHz: 48_000,
    isDefault: { input: true, output: true },
    takes: () => true,
    ...changes,
  }
}

/**
 * Audio hosts that run the real loop in this thread. Their stream takes each write a turn of the event loop later and
 * keeps it, so no load on the machine can put a gap in what is played. With `realTime` it also keeps to the clock.
 * A load would lengthen an automatic buffer, so that is a fixed one unless `automatic` is set.
 */
export function standInHosts({ realTime = false, devices = [standInDevice()], automatic = false } = {}) {
  const hosts = []
  function fork(onEvent, onExit) {
    const { port1, port2 } = new MessageChannel()
    const host = {
      writes: [],
      requests: [],
      commands: [],
      killed: false,
      xrun: false,
      die: () => (kill(), onExit()),
    }
    function open(request) {
      for (const side of ['input', 'output'])
        if (request[side]?.device.takes({ ...request, ...request[side] }) === false)
          throw new Error('Invalid sample rate')
      host.requests.push(request)
      const { sampleRateHz, blockFrames, output } = request
      const loopback = (output ?? request.input).device.loopback?.(request)
      let dueMs = 0
      async function take(frames) {
        dueMs = Math.max(dueMs, performance.now() - 20) + (1000 * frames) / sampleRateHz
        await (realTime ? sleep(dueMs - performance.now()) : nextTurn())
        if (host.killed) await new Promise(() => {})
      }
      return {
        latency: { input: 0.002, output: 0.003 },
        async start() {},
        async close() {},
        takeXrun: () => [host.xrun, (host.xrun = false)][0],
        write(samples) {
          if (loopback) loopback.write(samples)
          else host.writes.push(samples.slice())
          return take(samples.length / output.channels)
        },
        /** Input n holds a steady n / 100. */
        async read(into) {
          if (loopback) return loopback.read(into)
          into.forEach((_, at) => (into[at] = ((at % request.input.channels) + 1) / 100))
          if (!output) await take(blockFrames)
        },
      }
    }
    runDspThread(port2, () => ({ name: 'addon', listDevices: () => devices, open }))
    const control = new HostControl((command, transfer) => port1.postMessage(command, transfer), onEvent)
    port1.on('message', (event) => control.hear(event))
    function kill() {
      host.killed = true
      port1.close()
    }
    function send(command) {
      host.commands.push(command)
      const fixed = command.bufferFrames === 'automatic' && !automatic
      control.command(structuredClone(fixed ? { ...command, bufferFrames: 256 } : command))
    }
    hosts.push(host)
    return { send, kill }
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
