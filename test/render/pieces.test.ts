import { expect, test } from 'vitest'
import { openProgramme, readProgramme } from '../../src/main/files/programme/programmes'

/** `[second][channel]` */
function peaksOf(id: string) {
  const source = openProgramme({ kind: 'built-in', id })
  const block = new Float32Array(8 * 48_000)
  const seconds = []
  while (source.read(block, 48_000) > 0) {
    const peaks = Array<number>(8).fill(0)
    for (let at = 0; at < block.length; at++) peaks[at % 8] = Math.max(peaks[at % 8], Math.abs(block[at]))
    seconds.push(peaks)
  }
  return seconds
}

test('the demo uses all of 7.1, is never silent and keeps 6 dB of headroom', () => {
  const seconds = peaksOf('demo')
  expect(seconds).toHaveLength(readProgramme({ kind: 'built-in', id: 'demo' })(null).durationSeconds)
  for (let channel = 0; channel < 8; channel++)
    expect(Math.max(...seconds.map((peaks) => peaks[channel]))).toBeGreaterThan(0.01)
  for (const peaks of seconds) expect(Math.max(...peaks)).toBeGreaterThan(0.01)
  expect(Math.max(...seconds.flat())).toBeLessThan(0.5)
})

test('the walk goes clockwise, one loudspeaker at a time, and ends on LFE', () => {
  const labels = ['FL', 'FR', 'FC', 'LFE', 'BL', 'BR', 'SL', 'SR']
  const sounding = peaksOf('walk').map((peaks) => labels.filter((_, channel) => peaks[channel] > 0).join('+'))
  expect([...new Set(sounding)]).toEqual(['FC', 'FR', 'SR', 'BR', 'BL', 'SL', 'FL', 'LFE'])
})

test('a seek gives the samples that reading up to there gives', () => {
  const source = openProgramme({ kind: 'built-in', id: 'demo' })
  const whole = new Float32Array(8 * 80_000)
  const part = new Float32Array(8 * 100)
  source.read(whole, 80_000)
  source.seek(71_950)
  source.read(part, 100)
  expect(part).toEqual(whole.slice(8 * 71_950, 8 * 72_050))
})

test('an unknown piece is refused by name', () => {
  expect(() => readProgramme({ kind: 'built-in', id: 'opera' })).toThrow(/"opera": choose demo or walk/)
})
