import { parseLayout } from '../layouts'

export const PIECE_LAYOUT = parseLayout('7.1')
export const PIECE_SAMPLE_RATE_HZ = 48_000

/** The bundled programme clips, five seconds each. */
export const PIECE_CLIPS = ['cello', 'cymbals', 'flute', 'piano', 'speech'] as const
export type PieceClip = (typeof PIECE_CLIPS)[number]

/** The opening of one clip, sent to one channel. */
export interface Entry {
  readonly clip: PieceClip
  readonly channel: string
  readonly atSeconds: number
  readonly seconds: number
  readonly gainDb: number
}

export interface Piece {
  readonly id: string
  readonly name: string
  readonly seconds: number
  readonly entries: readonly Entry[]
}

function entry(clip: PieceClip, channel: string, atSeconds: number, gainDb = 0, seconds = 5): Entry {
  return { clip, channel, atSeconds, seconds, gainDb }
}

/** The clips are in different keys, so pitched instruments take turns, each with quiet echoes across the room. */
const DEMO = [
  entry('piano', 'FL', 0, -2),
  entry('piano', 'FR', 0.011, -3),
  entry('piano', 'BL', 0.043, -14),
  entry('piano', 'BR', 0.059, -14),
  entry('cymbals', 'SR', 1.5, -7),
  entry('flute', 'SL', 4.8, -1),
  entry('flute', 'FR', 4.847, -15),
  entry('speech', 'FC', 5.5),
  entry('cello', 'BR', 9.7),
  entry('cello', 'LFE', 9.7),
  entry('cello', 'FL', 9.753, -15),
  entry('cymbals', 'FL', 11, -6),
  entry('piano', 'SL', 14.6, -6),
  entry('piano', 'SR', 14.613, -6),
  entry('piano', 'LFE', 14.6, -3),
  entry('speech', 'BL', 14.9),
]

const CLOCKWISE = ['FC', 'FR', 'SR', 'BR', 'BL', 'SL', 'FL']
const STEP_SECONDS = 3
/** Up to the speech's first pause. */
export const PHRASE_SECONDS = 2.65

/** The same sound from each loudspeaker. The cymbals reach the high frequencies that tell front from back. */
const WALK = [
  ...CLOCKWISE.flatMap((channel, step) => [
    entry('speech', channel, step * STEP_SECONDS, 0, PHRASE_SECONDS),
    entry('cymbals', channel, step * STEP_SECONDS, -6, PHRASE_SECONDS),
  ]),
  entry('cello', 'LFE', CLOCKWISE.length * STEP_SECONDS, 3, PHRASE_SECONDS),
]

export const PIECES: readonly Piece[] = [
  { id: 'demo', name: '7.1 demo', seconds: 20, entries: DEMO },
  { id: 'walk', name: 'Walk round the loudspeakers', seconds: 24, entries: WALK },
]
