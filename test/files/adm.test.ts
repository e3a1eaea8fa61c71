import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { commonChannel } from '../../src/main/files/adm/common-definitions'
import { openAdm, openBlocks } from '../../src/main/files/adm/reader'
import { seededRandom } from '../../src/shared/dsp/random'
import { Refusal } from '../../src/shared/refusal'
import { decorrelatorOf } from '../../src/shared/render/adm/decorrelators'
import { channelOf, LOUDSPEAKERS } from '../../src/shared/render/adm/loudspeakers'
import { objectGains } from '../../src/shared/render/adm/object-gains'
import { AdmSource } from '../../src/shared/render/sources/adm-source'
import { memorySource } from '../../src/shared/render/sources/source'
import { admXml, block, chnaOf, jump, polar, writeBw64, xyz } from '../support/adm'
import { needs, referencePath } from '../support/needs'
import { directConvolve, errorDb, noise } from '../support/signals'
import { drain, fileOf, indexOf, play } from './adm-files'
import { newPath } from './fixtures'

const RATE_HZ = 48_000
const LEFT = [{ blocks: block(xyz(-1, 0)) }]

function channelIn(samples: Float32Array, label: string) {
  const channel = channelOf(label)
  return new Float32Array(samples.length / 12).map((_, frame) => samples[12 * frame + channel])
}
const gainsAt = (samples: Float32Array, frame: number) =>
  Object.fromEntries(
    LOUDSPEAKERS.map(({ label }, at) => [label, +samples[12 * frame + at].toFixed(4)]).filter(
      ([, gain]) => gain,
    ),
  )

describe.runIf(needs('reference'))('real masters', () => {
  const figures = (name: string) => JSON.parse(readFileSync(referencePath('immersive', name), 'utf8'))

  it.each(['dolby-two-objects', 'ebu-polar'])("%s has the levels of the EBU's renderer", (name) => {
    const { loudspeakers, rmsDbfs } = figures('bs2127-renders.json')
    const samples = play(referencePath('immersive', `${name}.wav`))
    loudspeakers.forEach((label, at) => {
      const channel = channelIn(samples, label)
      const levelDb = 10 * Math.log10(channel.reduce((sum, each) => sum + each * each, 0) / channel.length)
      if (rmsDbfs[name][at] === null) expect(levelDb).toBeLessThan(-140)
      else expect(Math.abs(levelDb - rmsDbfs[name][at])).toBeLessThan(0.006)
    })
  })

  it("Pro Tools' objects move as in the EBU's renderer, and its LFE is LFE", () => {
    const { loudspeakers, protoolsObjectGains: tracks } = figures('bs2127-renders.json')
    const path = newPath('wav')
    writeFileSync(path, gunzipSync(readFileSync(referencePath('immersive', 'protools-atmos.wav.gz'))))
    const { master, remarks } = indexOf(path)
    expect(remarks).toEqual([
      expect.stringMatching(/10 bed channels and 4 objects.*not Dolby's binaural render/),
      "Ignored in Reel: Dolby's trims and binaural modes (dbmd).",
    ])
    const alone = (track: number) => {
      const { readPage, close } = openBlocks(path, master)
      const filled = Array.from({ length: 14 }, (_, at) => new Float32Array(48_048).fill(+(at + 1 === track)))
      return drain(new AdmSource(memorySource(filled, RATE_HZ), master, readPage, close))
    }
    for (const track of [11, 12, 13]) {
      const samples = alone(track)
      const errors = tracks.frames.flatMap((frame, row) =>
        loudspeakers.map((label, at) =>
          Math.abs(samples[12 * frame + channelOf(label)] - tracks[`track${track}`][row][at]),
        ),
      )
      expect(Math.max(...errors)).toBeLessThan(1e-4)
    }
    expect(gainsAt(alone(4), 100)).toEqual({ LFE1: 1 })
  })

  it('knows the common definitions', () => {
    for (const [id, row] of Object.entries<never[]>(figures('common-definitions.json').channels)) {
      const channel = commonChannel(id.toUpperCase())
      if (id.startsWith('AC_0004'))
        expect(channel).toEqual({ normalization: row[0], channel: row[1] ** 2 + row[1] + row[2] })
      else
        expect(channel).toMatchObject({
          labels: [row[0]],
          place: row[3] ? null : { position: [row[1], row[2], 1] },
        })
    }
  })
})

describe('time', () => {
  it('glides over a block or its interpolation length, is silent in a gap, and then starts at once', () => {
    const blocks = [
      block(xyz(-1, 1), 0, 0.01),
      block(xyz(1, 1), 0.01, 0.01),
      block(xyz(0, 1) + jump(0.005) + '<gain gainUnit="dB">-6.0206</gain>', 0.02001, 0.01),
      block(polar(90), 0.05, 0.5),
    ].join('')
    const attributes = 'start="00:00:00.480S48000" duration="00:00:00.08"'
    const samples = play(fileOf([{ blocks, attributes, children: '<gain>2</gain>' }]))
    const expected = {
      479: {},
      480: { 'M+030': 2 },
      960: { 'M+030': 2 },
      1080: { 'M+030': 1.5005, 'M-030': 0.4995 },
      1440: { 'M+030': 0.002, 'M-030': 1.998 },
      1561: { 'M-030': 0.9957, 'M+000': 0.5022 },
      1920: { 'M+000': 1 },
      1921: {},
      2879: {},
      2880: { 'M+090': 2 },
      4319: { 'M+090': 2 },
      4320: {},
    }
    for (const [frame, gains] of Object.entries(expected))
      expect(gainsAt(samples, +frame), frame).toEqual(gains)
  })

  it('puts blocks in order', () => {
    const blocks = [block(xyz(-1, 1), 0, 0.05), block(xyz(1, 1), 0.05, 0.05)]
    expect(play(fileOf([{ blocks: blocks.toReversed().join('') }]))).toEqual(
      play(fileOf([{ blocks: blocks.join('') }])),
    )
  })

  it("sends what is diffuse through each loudspeaker's decorrelator, in step with the rest", () => {
    const signal = noise(9000, 2)
    const samples = play(
      fileOf([{ blocks: block(`${xyz(-1, 0)}<diffuse>0.36</diffuse>`) }], { frames: 9000, samples: signal }),
    )
    const diffuse = directConvolve(signal, decorrelatorOf(channelOf('M+090')))
    expect(
      errorDb(
        channelIn(samples, 'M+090'),
        signal.map((each, at) => 0.8 * each + 0.6 * diffuse[at + 255]),
      ),
    ).toBeLessThan(-120)
  })
})

describe('a long document, which is read a page at a time', () => {
  const random = seededRandom(3)
  const places = Array.from({ length: 3000 }, () => [2 * random() - 1, 2 * random() - 1, random()] as const)
  const decoy = `<!-- ${block(xyz(0, 0), 9, 1)} </audioChannelFormat> ${'é '.repeat(400)} -->`
  const blocksWith = (last: string) =>
    places
      .map((place, at) => block(xyz(...place) + (at === 2999 ? last : ''), at / 1000, 0.001) + decoy)
      .join('')
  const signal = noise(144_000, 4)
  const prefixed = (xml: string) => xml.replace(/<(\/?)(?=\w)/g, '<$1adm:') + '\0'.repeat(99)
  const longFile = (last: string) =>
    fileOf([{ blocks: blocksWith(last) }], { frames: 144_000, samples: signal, edit: prefixed })

  it('plays as its blocks say from wherever reading starts, and names what its last block has', () => {
    const path = longFile('<screenRef>1</screenRef><headLocked>0</headLocked>')
    const { master, remarks } = indexOf(path)
    expect(master.parts[0].blocks.startSeconds.length).toBeGreaterThan(500)
    expect(remarks[1]).toBe('Ignored in Reel: screenRef.')
    const gains = places.map((position) =>
      objectGains({ cartesian: true, position, width: 0, height: 0, depth: 0 }),
    )
    const source = openAdm(path, master)
    for (const start of [0, 140_000, 47, 70_001, 3583]) {
      const got = new Float32Array(12 * 4000)
      source.seek(start)
      source.read(got, 4000)
      const expected = got.map((_, at) => {
        const frame = start + Math.floor(at / 12)
        const [index, share] = [Math.floor(frame / 48), (frame % 48) / 48]
        return (
          signal[frame] *
          (share * gains[index][at % 12] + (1 - share) * gains[Math.max(0, index - 1)][at % 12])
        )
      })
      expect(errorDb(got, expected)).toBeLessThan(-120)
    }
    source.close()
    appendFileSync(path, 'more')
    expect(() => openAdm(path, master)).toThrow('has changed on disk')
  })

  it('stops at a damaged block, and says where', () => {
    expect(() => play(longFile('<width>wide</width>'))).toThrow(
      /"Part 1" near (2\.99|3\.00) s, width is "wide"/,
    )
  })
})

describe('what is played', () => {
  it('needs only a chna chunk for the common definitions', () => {
    const chna = [chnaOf(['00010001', '00010004', '00010005'], '00010003')]
    const path = writeBw64(newPath('wav'), {
      tracks: 3,
      frames: 1,
      samples: [0.1, 0.2, 0.3],
      chunks: { chna },
    })
    expect(gainsAt(play(path), 0)).toEqual({ 'M+030': 0.1, LFE1: 0.2, 'M+135': 0.3 })
  })

  it("places Dolby's beds by their labels alone", () => {
    const bed = (label: string) => [
      { type: 'DirectSpeakers', blocks: block(`<speakerLabel>${label}</speakerLabel>`) },
    ]
    expect(gainsAt(play(fileOf(bed('RC_Rts'))), 0)).toEqual({ 'U-045': 0.7071, 'U-135': 0.7071 })
    expect(gainsAt(play(fileOf(bed('RC_Lrs'))), 0)).toEqual({ 'M+135': 1 })
  })

  it('decodes HOA in either normalization alike', () => {
    const fromLeft = (group: number, y: number) =>
      play(
        writeBw64(newPath('wav'), {
          tracks: 4,
          frames: 1,
          samples: [1, y, 0, 0],
          chunks: {
            chna: [
              chnaOf(
                [1, 2, 3, 4].map((at) => `00040${group}0${at}`),
                '00040001',
              ),
            ],
          },
        }),
      )
    expect(errorDb(fromLeft(1, Math.sqrt(3)), fromLeft(0, 1))).toBeLessThan(-120)
    expect(fromLeft(0, 1)[channelOf('M+090')]).toBeGreaterThan(0.5)
  })

  it('reads a lock and a zone', () => {
    const noTops =
      '<zoneExclusion><zone minX="-1" maxX="1" minY="-1" maxY="1" minZ="0.4995" maxZ="1">ZU</zone></zoneExclusion>'
    expect(
      gainsAt(
        play(fileOf([{ blocks: block(`${xyz(0.9, -0.8, 1)}<channelLock>1</channelLock>${noTops}`) }])),
        0,
      ),
    ).toEqual({ 'M-135': 1 })
  })

  it('is the first programme without its alternatives, and the rest is named', () => {
    const channels = [
      {
        ...LEFT[0],
        children:
          '<audioComplementaryObjectIDRef>AO_1002</audioComplementaryObjectIDRef><positionOffset coordinate="X">1</positionOffset>',
      },
      { blocks: block(xyz(1, 0)) },
      { type: 'Binaural', blocks: block('') },
      { blocks: block(xyz(0, 1)), attributes: 'start="01:00:00.00000"' },
    ]
    const path = fileOf(channels, {
      edit: (xml) =>
        xml.replace(
          '<audioProgramme ',
          '<audioProgramme audioProgrammeID="APR_1002" audioProgrammeName="Dub"/>$&',
        ),
    })
    expect(gainsAt(play(path), 0)).toEqual({ 'M+090': 1 })
    expect(indexOf(path).remarks.slice(1)).toEqual([
      'Ignored in Reel: the programme "Dub", positionOffset, the alternative object "Part 2" and its binaural tracks.',
      'Reel has tracks that its programme does not play: 2 and 3.',
      'In Reel, the audio ends before "Part 4" would start.',
    ])
  })

  it('goes by the UIDs without a chna chunk, and is no master where axml holds something else', () => {
    expect(indexOf(fileOf(LEFT, { chunks: { axml: [admXml(LEFT)] } })).remarks[1]).toMatch(
      'has no chna chunk',
    )
    expect(indexOf(fileOf(LEFT, { chunks: { axml: ['<ebuCoreMain><identifier>ISRC & more'] } }))).toBeNull()
  })
})

describe('damage', () => {
  it.each([
    ['<ebuCoreMain', '<!DOCTYPE a [<!ENTITY b "c">]><ebuCoreMain', 'declares entities'],
    ['>-1<', '>&b;<', 'undefined entity'],
    ['>-1<', '>-0,5<', 'X is "-0,5", which is not a number'],
    ['>-1<', '><', 'not a number'],
    ['"Y"', '"azimuth"', 'either X and Y, or azimuth and elevation'],
    ['<audioBlockFormat', '<audioBlockFormat rtime="1.5"', 'not a time'],
    ['"Objects"', '"Matrix"', 'Matrix'],
    ['"Objects"', '"Binaural"', 'binaural already'],
    ['>AO_1001<', '>AO_1009<', '"AO_1009", which it does not define'],
    ['</audioObject>', '<audioObjectIDRef>AO_1001</audioObjectIDRef></audioObject>', 'within itself'],
    ['</audioChannelFormat>', '', 'not well-formed'],
  ])('%s as %s is refused', (from, to, cause) => {
    expect(() => play(fileOf(LEFT, { edit: (xml) => xml.replace(from, to) }))).toThrow(cause)
  })

  const channels = [
    { blocks: block(xyz(-1, 0.5), 0, 0.001) + block(xyz(0.5, 0.5, 1) + jump(0.0005), 0.001, 0.001) },
    { type: 'DirectSpeakers', blocks: block(`<speakerLabel>M+045</speakerLabel>${polar(45)}`) },
  ]
  const outcomeOf = (bytes: Buffer, path: string) => {
    writeFileSync(path, bytes)
    try {
      return indexOf(path) && play(path)
    } catch (error) {
      if (!(error instanceof Refusal) || !error.message.includes(path)) throw error
      return 'refused'
    }
  }

  it('to any bytes gives finite sound or a refusal that names the file', () => {
    const path = fileOf(channels, { frames: 96 })
    const whole = readFileSync(path)
    const changes = fc.array(
      fc.tuple(
        fc.integer({ min: 848, max: whole.length - 1 }),
        fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('<>"&/09-.e'))),
      ),
      { minLength: 1, maxLength: 3 },
    )
    fc.assert(
      fc.property(changes, (edits) => {
        const bytes = Buffer.from(whole)
        for (const [at, value] of edits) bytes[at] = value
        const outcome = outcomeOf(bytes, path)
        return outcome === 'refused' || outcome === null || outcome.every(Number.isFinite)
      }),
      { seed: 19, numRuns: 600 },
    )
  })

  it('by cutting the metadata short gives the same sound or a refusal', () => {
    const path = fileOf(channels, { frames: 96 })
    const [whole, expected] = [readFileSync(path), play(path)]
    fc.assert(
      fc.property(fc.integer({ min: 857, max: whole.length }), (length) => {
        const outcome = outcomeOf(whole.subarray(0, length), path)
        if (outcome !== 'refused') expect(outcome).toEqual(expected)
      }),
      { seed: 19, numRuns: 200 },
    )
  })
})
