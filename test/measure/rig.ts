import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'vitest'
import { standInDevice } from '../audio/stand-in'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { BLOCK_FRAMES, LiveListener } from '../support/measuring'
import type { RoomListener } from '../support/room-listener'

export const RATE_HZ = 48_000

/** An interface with the headphones on outputs 1 and 2, the loudspeaker on 4, and the ears on inputs 3 and 1. */
export function startRig(person: RoomListener, userFolder = tempFolder()) {
  const listener = new LiveListener(person, [3, 0, 1])
  const rig = {
    listener,
    /** The loudspeaker's samples, from the first that was not silent. */
    played: [] as Float32Array[],
    peaks: [0, 0, 0, 0],
    /** Takes the listener's place, from the end of the countdown. */
    replay: null as Float32Array[] | null,
    onBlock() {},
  }
  const loopback = ({ input, output }) => {
    const waiting: Float32Array[] = []
    return {
      write(samples: Float32Array) {
        waiting.push(samples.slice())
        const speaker = new Float32Array(BLOCK_FRAMES)
        for (let at = 0; at < samples.length; at++) {
          const channel = at % output.channels
          rig.peaks[channel] = Math.max(rig.peaks[channel], Math.abs(samples[at]))
          if (channel === 3) speaker[at >> 2] = samples[at]
        }
        if (rig.played.length > 0 || speaker.some(Boolean)) rig.played.push(speaker)
        rig.onBlock()
      },
      async read(into: Float32Array) {
        const session = main.view('measure.session')
        if (session) listener.follow(session)
        if (!session?.running || session.running.phase === 'checking') await sleep(20)
        const [played, { replay }] = [waiting.shift()!, rig]
        const heard = replay ? null : listener.hear(played)
        const from = rig.played.length * BLOCK_FRAMES - RATE_HZ
        for (let at = 0; at < BLOCK_FRAMES; at++)
          for (const [ear, channel] of [2, 0].entries())
            if (channel < input.channels)
              into[at * input.channels + channel] = heard
                ? heard[2 * at + ear]
                : replay![ear][(from + at + replay![ear].length) % replay![ear].length]
      },
    }
  }
  const devices = [standInDevice({ loopback: (request) => request.input && loopback(request) })]
  const main = startMain({ userFolder, device: { devices, realTime: false } })
  const session = (path = '') => main.view(`measure.session${path && '.'}${path}`)
  async function proceed(to: string) {
    await main.eventually('measure.session.canContinue').toBe(true)
    await main.send('continueMeasuring')
    expect(session('step')).toBe(to)
  }
  return Object.assign(rig, {
    main,
    session,
    proceed,
    statuses: () => session('takes').map(({ status }) => status),
    faultsOf: (file: string) =>
      session('takes')
        .find((take) => take.file === file)
        .report.faults.map(({ text }) => text)
        .join(' '),
    async begin() {
      const wiring = { loudspeakerOutput: 4, leftInput: 3, rightInput: 1, countdownSeconds: 1 }
      await main.send('startMeasuring', { directions: 3, sweepSeconds: 2 }, tempFolder())
      await main.send('setWiring', wiring)
      await proceed('sides')
    },
    async setLevel(next: string, steps = 1) {
      for (const change of ['none', ...Array(steps).fill('louder')]) await main.send('tryLevel', { change })
      await proceed(next)
    },
    record(file: string) {
      rig.played = []
      return main.send('recordTakes', { file })
    },
  })
}
