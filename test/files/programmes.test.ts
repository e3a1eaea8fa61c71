import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { coreAudioLayoutOf, readCoreAudioFacts } from '../../src/main/files/programme/core-audio-layout'
import { parseStreams } from '../../src/main/files/programme/streams'
import {
  describeFor,
  openProgramme,
  prepareDecoded,
  prepareProgramme,
} from '../../src/main/files/programme/programmes'
import { openWav } from '../../src/main/files/wav/reader'
import { programmeOf } from '../../src/shared/project/programme'
import { Refusal } from '../../src/shared/refusal'
import { describeAssumption } from '../../src/shared/render/assumptions'
import { layoutOfStems } from '../../src/shared/render/stem-names'
import { tempFolder } from '../support/folders'
import { needs, referencePath } from '../support/needs'
import { impulse } from '../support/signals'
import { ffmpeg, newPath } from './fixtures'
import { bigEndian, cafOf, clicks, ixmlOf, saveWav } from './programme-files'

const labels = ({ layout }) => layout.channels.map(({ label, off }) => (off ? '-' : label)).join(' ')
const said = ({ assumptions }) => assumptions.map((each) => describeAssumption(each)).join('\n')
const described = (...paths) => prepareDecoded(programmeOf(paths)).describe(null)
const stems = (pattern, names) =>
  layoutOfStems(names.split(',').map((name) => ({ fileName: pattern.replace('*', name) })))
const saved = (bytes, extension) => {
  const path = newPath(extension)
  writeFileSync(path, bytes)
  return path
}

/** Undefined after a refusal. Any other error fails the test. */
function unlessRefused(read) {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
  }
}

const damage = (bytes, from, to) =>
  fc.oneof(
    fc.integer({ min: from, max: to }).map((end) => bytes.subarray(0, end)),
    fc
      .tuple(fc.integer({ min: from, max: to - 1 }), fc.nat(255))
      .map(([at, byte]) => Buffer.from(bytes).fill(byte, at, at + 1)),
  )

describe('stems', () => {
  const FILM = 'FL FC FR BL BR LFE'
  test.each([
    ['Reel 1.*.wav', 'L,C,R,Ls,Rs,LFE', FILM],
    ['Reel 1.*.wav', 'L,C,R,Ls,Rs,Lf', FILM],
    ['Left Behind_*_v2_48k.WAV', 'l,c,r,LS,RS,lfe', FILM],
    ['Mix (*).aif', 'LF,C,RF,LR,RR,Sub', FILM],
    ['*.wav', 'Left,Centre,Right,Left Surround,surround_right,LFE', FILM],
    ['Mix-*.wav', '01-FrontLeft,02-FrontCenter,03-FrontRight,04-RearLeft,05-RearRight,06-LFE', FILM],
    ['Reel1*.wav', 'L,C,R,Ls,Rs,LFE', FILM],
    ['*_Mix 5.1.wav', 'FL,FC,FR,BL,BR,LFE', FILM],
    ['A.*.wav', 'L,C,R,Lss,Rss,Lsr,Rsr,LFE,Lts,Rts', 'FL FC FR SL SR BL BR LFE TSL TSR'],
    ['A.*.wav', 'L,R,C,LFE,Ls,Rs,Lrs,Rrs', 'FL FR FC LFE SL SR BL BR'],
    ['A.*.wav', 'L,R,C,LFE,Ls,Rs,Sl,Sr', 'FL FR FC LFE BL BR SL SR'],
    ['A.*.wav', 'L,R,C,LFE,Ls,Rs,Lm,Rm', 'FL FR FC LFE BL BR SL SR'],
    [
      'A *.wav',
      'L,R,C,LFE,Lss,Rss,Lrs,Rrs,Lw,Rw,Ltf,Rtf,Ltm,Rtm,Ltr,Rtr',
      'FL FR FC LFE SL SR BL BR WL WR TFL TFR TSL TSR TBL TBR',
    ],
    ['A.*.wav', 'Lt,Rt', 'FL FR'],
  ])('%s with %s are placed without a remark', (pattern, names, expected) => {
    const found = stems(pattern, names)
    expect([labels(found), said(found)]).toEqual([expected, ''])
  })

  test.each([
    ['A.*.wav', 'L,R,C,LFE,Ls', 'FL FR FC LFE BL', /no stem for BR,/],
    ['A.*.wav', 'L,R,C,LFE,Ls,Rs,Lt,Rt', 'FL FR FC LFE BL BR - -', /downmix.*left out \(channel 7 and 8/],
    ['*.wav', 'Music.L,Dialogue.R', 'FL FR', /differ in more than their channels/],
    ['A [chan *].wav', '2,1,3,4,5,6', 'FR FL FC LFE BL BR', /only channel numbers.*--map protools/],
  ])('%s with %s get a remark', (pattern, names, expected, remark) => {
    const found = stems(pattern, names)
    expect([labels(found), said(found)]).toEqual([expected, expect.stringMatching(remark)])
  })

  test('doubles, unknown names, other rates and stereo files are refused by name', () => {
    expect(() => stems('*.wav', 'A.L,A.R,B.L')).toThrow(/A.L.wav and B.L.wav are for the same channel/)
    expect(() => stems('A.*.wav', 'L,R,Vocal')).toThrow(/No channel is named in A.Vocal.wav:/)
    const folder = tempFolder()
    const left = saveWav(join(folder, 'A.L.wav'), clicks(1))
    const right = (...args) => saveWav(join(folder, 'A.R.wav'), ...args)
    expect(() => described(left, right(clicks(1), { sampleRateHz: 44_100 }))).toThrow(/A.R.wav is at 44100/)
    expect(() => described(left, right(clicks(2)))).toThrow(/A.R.wav has 2 channels/)
  })

  test('of unequal length and time stamp, named only in iXML, are read from any frame and padded', () => {
    const folder = tempFolder()
    const stamp = (frame) => Buffer.alloc(602).fill(frame, 338, 339)
    const paths = [
      saveWav(join(folder, 'T1.wav'), [impulse(3000, 2999, 0.5)], {
        chunks: { iXML: ixmlOf(['R']), bext: stamp(0) },
      }),
      saveWav(join(folder, 'T2.wav'), [impulse(1500, 1499, 0.25)], {
        chunks: { iXML: ixmlOf(['L']), bext: stamp(9) },
      }),
    ]
    expect(labels(described(...paths))).toBe('FR FL')
    expect(said(described(...paths))).toMatch(
      /T2.wav is 0.03 s shorter.*\nT1.wav has a time stamp 9 samples before/,
    )
    const source = openProgramme(programmeOf(paths))
    const samples = new Float32Array(2 * 4000)
    source.seek(400)
    expect(source.read(samples, 4000)).toBe(2600)
    source.close()
    expect([...samples.entries()].filter(([, sample]) => sample)).toEqual([
      [2 * 1099 + 1, 0.25],
      [2 * 2599, 0.5],
    ])
  })

  test('keep their channels in any order and under any title, or with one name damaged are refused or remarked on', () => {
    const right = { L: 'FL', C: 'FC', R: 'FR', Lss: 'SL', Rss: 'SR', Lsr: 'BL', Rsr: 'BR', LFE: 'LFE' }
    const order = fc.shuffledSubarray(Object.keys(right), { minLength: 8 })
    fc.assert(
      fc.property(
        order,
        fc.string(),
        fc.constantFrom(...'._ -'),
        fc.string(),
        (names, title, mark, wrong) => {
          const read = (ends) => layoutOfStems(ends.map((end) => ({ fileName: `${title}${mark}${end}.wav` })))
          const expected = names.map((name) => right[name])
          expect(labels(read(names))).toBe(expected.join(' '))
          const damaged = unlessRefused(() => read([...names.slice(0, 7), wrong]))
          if (damaged && !said(damaged)) expect(labels(damaged)).toBe(expected.join(' '))
        },
      ),
      { seed: 19, numRuns: 300 },
    )
  })
})

describe('a WAV file', () => {
  const wav = (count, mask, names, field) =>
    saveWav(newPath('wav'), clicks(count), {
      mask,
      chunks: names ? { iXML: ixmlOf(names.split(','), field) } : {},
    })

  test.each([
    [6, 0, 'L,C,R,Ls,Rs,LFE', 'FL FC FR BL BR LFE', /^$/],
    [8, 0, 'Mix L,Mix R,Mix C,Mix LFE,Mix Ls,Mix Rs,Mix Lrs,Mix Rrs', 'FL FR FC LFE SL SR BL BR', /^$/],
    [6, 0x60f, 'L,R,C,LFE,Ls,Rs', 'FL FR FC LFE SL SR', /^$/],
    [6, 0x3f, 'L,C,R,Ls,Rs,LFE', 'FL FC FR BL BR LFE', /disagree.*--layout FL,FR,FC,LFE,BL,BR/],
    [6, 0, 'L,C,R,x,y,LFE', 'FL FC FR BL BR LFE', /do not place every channel/],
    [6, 0, 'Boom,Lav 1,Lav 2,a,b,d', 'FL FR FC LFE BL BR', /does not say which channel/],
    [8, 0, null, 'FL FR FC LFE BL BR SL SR', /--map protools.*--map bs2051.*--layout 5.1.2/],
    [10, 0x63f, null, 'FL FR FC LFE BL BR SL SR TSL TSR', /mask places 8, so it is taken as 7.1.2/],
    [8, 0x60f, null, 'FL FR FC LFE BL BR TSL TSR', /taken as 5.1.2/],
    [2, 0, null, 'FL FR', /^$/],
    [1, 0, 'LFE', 'FC', /^$/],
  ])('of %d channels, mask %d and names %s is %s', (count, mask, names, expected, remark) => {
    const found = described(wav(count, mask, names))
    expect([labels(found), said(found)]).toEqual([expected, expect.stringMatching(remark)])
  })

  test("keeps its names' order under a layout's name, and not under a list", () => {
    const prepared = prepareDecoded(
      programmeOf([wav(6, 0, 'L-5.1,C-5.1,R-5.1,Ls-5.1,Rs-5.1,LFE-5.1', 'FUNCTION')]),
    )
    expect(labels(describeFor(prepared, '5.1'))).toBe('FL FC FR BL BR LFE')
    expect(labels(describeFor(prepared, 'FC,FL,FR,SL,SR,LFE'))).toBe('FC FL FR SL SR LFE')
  })

  test('lists the chunks after its audio, and expands no entity', () => {
    const iXML = ixmlOf(['&a;', 'C', 'R']).replace('<BWFXML>', '<!DOCTYPE BWFXML [<!ENTITY a "L">]><BWFXML>')
    const path = saveWav(newPath('wav'), clicks(3), { mask: 7, chunks: { axml: 'odd', iXML } })
    const { header, close } = openWav(path)
    close()
    const { offset, size } = header.chunks.find(({ id }) => id === 'axml')
    expect(readFileSync(path).toString('latin1', offset, offset + size)).toBe('odd')
    expect(header.subformat).toBe('00000001-0000-0010-8000-00aa00389b71')
    expect(said(described(path))).toMatch(/iXML .* is not used, since it is not well-formed/)
  })

  test('with damaged iXML has its right order, or a remark', () => {
    const bytes = readFileSync(wav(6, 0, 'Left,Centre,Right,Left Surround,Right Surround,LFE'))
    const path = newPath('wav')
    fc.assert(
      fc.property(damage(bytes, bytes.indexOf('iXML'), bytes.length), (damaged) => {
        writeFileSync(path, damaged)
        const found = described(path)
        if (!said(found)) expect(labels(found)).toBe('FL FC FR BL BR LFE')
      }),
      { seed: 19, numRuns: 300 },
    )
  })

  test.runIf(needs('reference')).each([
    ['7.1.2', 'FL FR FC LFE BL BR SL SR TSL TSR'],
    ['9.1.6', 'FL FR FC LFE BL BR WL WR SL SR TFL TFR TBL TBR TSL TSR'],
  ])("from Nuendo's %s is placed by its iXML", (name, expected) => {
    const found = described(
      saved(gunzipSync(readFileSync(referencePath('immersive', `nuendo-${name}.wav.gz`))), 'wav'),
    )
    expect([found.layout.name, labels(found), found.isLabelled]).toEqual([name, expected, true])
  })
})

describe('Core Audio', () => {
  const read = (path, count) => {
    const facts = readCoreAudioFacts(path)
    return facts && coreAudioLayoutOf(path, facts, count)
  }
  const descriptions = (...names) =>
    bigEndian(0, 0, names.length, ...names.flatMap((name) => [name, 0, 0, 0, 0]))

  test.each([
    [bigEndian((123 << 16) | 6, 0, 0), 'FL FC FR BL BR LFE'],
    [bigEndian((128 << 16) | 8, 0, 0), 'FL FR FC LFE SL SR BL BR'],
    [bigEndian((196 << 16) | 10, 0, 0), 'FL FR FC LFE SL SR BL BR TSL TSR'],
    [bigEndian(1 << 16, 0xa0063f, 0), 'FL FR FC LFE BL BR SL SR TSL TSR'],
    [descriptions(3, 1, 2, 33, 34, 5, 6, 4), 'FC FL FR BL BR SL SR LFE'],
  ])('layout %# is %2$s', (layout, expected) => {
    const count = expected.split(' ').length
    expect(labels(read(saved(cafOf(count, layout), 'caf'), count))).toBe(expected)
  })

  test('a damaged header gives the right layout or none, unless it spells another', () => {
    const bytes = cafOf(6, bigEndian((123 << 16) | 6, 0, 0))
    const path = newPath('caf')
    fc.assert(
      fc.property(damage(bytes, 0, 92), (damaged) => {
        writeFileSync(path, damaged)
        const found = unlessRefused(() => read(path, 6))
        if (found && damaged[65] === 123) expect(labels(found)).toBe('FL FC FR BL BR LFE')
      }),
      { seed: 19, numRuns: 300 },
    )
  })
})

test("FFmpeg's listing gives each audio stream once, and damage to it never throws", () => {
  const log = [
    '[info]   Stream #0:0[0x1](und): Video: h264, yuv420p',
    '[info]   Stream #0:2[0x3](eng): Audio: eac3 (ec-3 / 0x332D6365), 48000 Hz, 5.1(side), fltp',
    '[info]       title           : Stream #0:5: Audio: aac, 48000 Hz, 7.1',
    '[info]   Stream #0:1: Audio: pcm_s24le, 48000 Hz, 16 channels, s32 (24 bit)',
    '[info]   Stream #0:2[0x3](eng): Audio: eac3 (ec-3 / 0x332D6365), 48000 Hz, 5.1(side), fltp',
  ].join('\r\n')
  expect(parseStreams(log).map(({ channels, title }) => [channels, title])).toEqual([
    [16, '16 channels pcm'],
    [6, '5.1 eac3, eng'],
  ])
  fc.assert(
    fc.property(damage(Buffer.from(log), 0, log.length), (damaged) =>
      parseStreams(damaged.toString()).every(({ channels }) => Number.isInteger(channels)),
    ),
    { seed: 19, numRuns: 300 },
  )
})

describe.runIf(needs('ffmpeg'))('through FFmpeg', () => {
  /** With the frame of each channel's click, which tells that nothing was reordered. */
  async function decoded(path) {
    const prepared = await prepareProgramme(programmeOf([path]), () => {})
    const source = openProgramme(prepared.playable)
    const samples = new Float32Array(2000 * source.channels)
    source.read(samples, 2000)
    source.close()
    prepared.discard()
    const loud = [...samples.keys()].filter((at) => samples[at] > 0.4)
    expect(loud).toEqual(clicks(source.channels).map((_, at) => 100 * at * source.channels + at))
    return prepared.describe(null)
  }

  test('a CAF follows its tag, and one without a usable tag says so', async () => {
    const film = await decoded(saved(cafOf(6, bigEndian((123 << 16) | 6, 0, 0)), 'caf'))
    expect([labels(film), said(film)]).toEqual(['FL FC FR BL BR LFE', ''])
    const discrete = await decoded(saved(cafOf(6, bigEndian((147 << 16) | 6, 0, 0)), 'caf'))
    expect(said(discrete)).toMatch(/tag 147.*\n.*taken as 5.1/)
  })

  test.each([
    ['caf', /tag 128.*FFmpeg wrote it.*--map bs2051/],
    ['mov', /PCM in a movie/],
  ])('its own 7.1 %s stays in WAV order, with a remark', async (extension, remark) => {
    const path = newPath(extension)
    ffmpeg(['-i', saveWav(newPath('wav'), clicks(8), { mask: 0x63f }), '-c:a', 'pcm_s16le', path])
    const found = await decoded(path)
    expect([labels(found), said(found)]).toEqual(['FL FR FC LFE BL BR SL SR', expect.stringMatching(remark)])
  })
})
