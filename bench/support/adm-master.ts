import { admPieces, chnaFor, timeOf, writeBw64 } from '../../test/support/adm'
import { noise } from '../../test/support/signals'

const TRACKS = 128

/** As Pro Tools writes them, indentation and all. Every fourth object has a size, and is diffuse. */
function blocksOf(object: number, seconds: number, blockSeconds: number): string {
  const line = (name: string, value: number, attribute = ''): string =>
    `\t\t\t\t\t\t<${name}${attribute}>${value.toFixed(10)}</${name}>\n`
  return Array.from({ length: Math.ceil(seconds / blockSeconds) }, (_, index) => {
    const phase = object + index * blockSeconds * (0.5 + object / 100)
    const size = 0.3 + 0.2 * Math.sin(phase / 3)
    return [
      `\t\t\t\t\t<audioBlockFormat audioBlockFormatID="AB_0003${(0x1001 + object).toString(16)}_${(index + 1).toString(16).padStart(8, '0')}" rtime="${timeOf(index * blockSeconds)}" duration="${timeOf(blockSeconds)}">\n`,
      '\t\t\t\t\t\t<cartesian>1</cartesian>\n',
      line('position', Math.sin(phase), ' coordinate="X"'),
      line('position', Math.cos(phase), ' coordinate="Y"'),
      line('position', Math.sin(phase / 2) ** 2, ' coordinate="Z"'),
      ...(object % 4 === 0
        ? [...['width', 'height', 'depth'].map((name) => line(name, size)), line('diffuse', 1)]
        : []),
      '\t\t\t\t\t\t<jumpPosition interpolationLength="0.005208">1</jumpPosition>\n\t\t\t\t\t</audioBlockFormat>\n',
    ].join('')
  }).join('')
}

/** 128 objects that never rest, in 24 bits. After `soundSeconds` of noise the audio is a hole in the file. */
export function writeMaster(path: string, seconds: number, blockSeconds: number, soundSeconds = 2): string {
  const channels = Array.from({ length: TRACKS }, (_, object) => ({
    get blocks(): string {
      return blocksOf(object, seconds, blockSeconds)
    },
  }))
  return writeBw64(path, {
    tracks: TRACKS,
    frames: seconds * 48_000,
    bits: 24,
    samples: noise(TRACKS * 48_000, 1).map((sample) => 0.005 * sample),
    repeats: soundSeconds,
    chunks: { axml: admPieces(channels), chna: [chnaFor(channels)] },
  })
}
