import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { Engine } from '../../src/main/audio/host/engine'
import { openWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { noise } from '../support/signals'
import { newPath } from './fixtures'

const RATE = 48_000
const samples = Float32Array.from(noise(20 * RATE, 1))
const path = newPath('wav')
writeWav(path, { sampleRateHz: RATE, channels: Array(8).fill(samples) })

/** By the kernel's own count of what this process has read. */
const secondsRead = () => Number(/rchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]) / (32 * RATE)

async function expectToRead(seconds, act) {
  const before = secondsRead()
  act()
  await expect.poll(() => secondsRead() - before, { timeout: 10_000 }).toBeGreaterThan(seconds - 0.1)
  await new Promise((done) => setTimeout(done, 50))
  expect(secondsRead() - before).toBeLessThan(seconds + 0.2)
}

test.runIf(process.platform === 'linux')('a playing file is read 2 s ahead of its place', async () => {
  let wav
  const block = new Float32Array(8 * RATE)
  await expectToRead(2, () => (wav = openWav(path, { playing: true })))
  await expectToRead(1 + 1, () => wav.read(block, RATE))
  expect(block.filter((_, at) => at % 8 === 7)).toEqual(samples.subarray(0, RATE))
  await expectToRead(2, () => wav.seek(12 * RATE))
  await expectToRead(2, () => wav.seek(5 * RATE))
  await expectToRead(0.5, () => wav.seek(19.5 * RATE))
  await expectToRead(0, () => {
    wav.seek(0)
    wav.close()
  })
  await expectToRead(0, () => openWav(path).close())

  const engine = new Engine(RATE, () => {})
  await expectToRead(2, () =>
    engine.handle({ type: 'programme', programme: { kind: 'file', path }, channels: 8 }),
  )
})
