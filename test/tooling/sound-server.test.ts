import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, it } from 'vitest'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'

describe.runIf(needs('sound'))('the recorded sink', () => {
  it('returns the very samples played, in the right ears, also after a restart', async () => {
    const server = await startSoundServer()
    await server.restart()
    const left = Float32Array.from({ length: 4800 }, (_, frame) => (frame + 1) / 8192)
    const silence = new Array(2 * 9600).fill(0)
    const played = Float32Array.from([...silence, ...[...left].flatMap((x) => [x, -x / 2]), ...silence])

    const recording = await server.record()
    const pacat = spawn('pacat', ['--raw', '--format=float32le', '--rate=48000', '--channels=2'], {
      env: { ...process.env, ...server.env },
    })
    pacat.stdin.end(Buffer.from(played.buffer))
    await once(pacat, 'close')
    const ears = await recording.stop()

    const start = ears[0].findIndex((x) => x !== 0)
    expect(ears[0].slice(start, start + left.length)).toEqual(left)
    expect(ears[1].slice(start, start + left.length)).toEqual(left.map((x) => -x / 2))
  })
})
