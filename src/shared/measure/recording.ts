/** Turns one recorded file into responses, and finds the faults that show in it alone. */
import { energyOf } from '../dsp/fft'
import { largestOf } from '../dsp/vectors'
import { type Ear, EARS, type HrirPair } from '../hrtf/hrtf-set'
import { Refusal } from '../refusal'
import { KEPT_MS, withoutNoise } from './decay'
import { deconvolved, driftBetween, findOnsets, onsetNear, type RecordedPair } from './deconvolve'
import { directSoundOf, earlyPartOf, USUAL_WINDOW_MS } from './direct-sound'
import { type Fault, placeOf, refusal, warning } from './faults'
import { arrivalSpreadMs, clippedIn, disturbancesIn, harmonicsDb, peakToNoiseDb } from './figures'
import { isSeating, type NamedDirection, type SpeakerMoves, sweepsNamed } from './plans'
import { cut, fade, framesIn } from './signals'
import type { Sweep } from './sweep'
import type { Recording, Seating, SweepFigures, Take } from './take'

export interface RecordedAudio {
  readonly sampleRateHz: number
  /** Left ear, right ear. Further pairs continue the file's list of names. */
  readonly channels: readonly Float32Array[]
}

export interface RecordingOptions {
  readonly swapEars?: boolean
  readonly speakers?: SpeakerMoves
  /** Of the direct sound. */
  readonly windowMs?: number
}

const MOST_SPREAD_MS = 5
const MOST_CLIPPED = 1000
const LEAST_PEAK_TO_NOISE_DB = 60
const MOST_HARMONICS_DB = -30
/** A head shadows an ear by 25 dB at most. */
const SILENT_SHARE = 0.01
/** Two sweeps over one path differ by less, in ITD and in RMS band level. */
const REPEAT = { itdUs: 60, levelDb: 1.5 }
/** Less costs under 0.02 dB. */
const LEAST_CORRECTED_DRIFT = 5e-6
const LEAD_MS = 1.5
const HEADPHONE_MS = 100
/** No headphone rings for longer. */
const HEADPHONE_RING_MS = 300
const NUMBERS = ['none', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine']
const DRIVERS = EARS.map((ear) => ({ name: `${ear} driver`, azimuthDeg: 0, elevationDeg: 0 }))

type Slot = NamedDirection | null
type Found = Pick<Recording, 'takes' | 'seating' | 'faults'>

const refused = (fault: Fault): Found => ({ takes: [], seating: null, faults: [fault] })
const inWords = (count: number): string => NUMBERS[count] ?? String(count)

function formatFault(file: string, audio: RecordedAudio, sweep: Sweep, names: number): Fault | undefined {
  const { length } = audio.channels
  if (audio.sampleRateHz !== sweep.sampleRateHz)
    return refusal(
      'rate',
      file,
      `${file} has a sample rate of ${audio.sampleRateHz} Hz, and the sweep ${sweep.sampleRateHz} Hz.`,
      'Play and record at the rate of the sweep.',
    )
  if (length < 2) return refusal('channels', file, `${file} is mono.`, 'Record both ears, left first.')
  if (length % 2 === 1 || names % (length / 2) !== 0)
    return refusal(
      'channels',
      file,
      `${file} has ${length} channels, which do not share its ${inWords(names)} sweep${names === 1 ? '' : 's'} in pairs.`,
      'Keep only the two ears, left first.',
    )
  return undefined
}

function silenceFault(file: string, whole: HrirPair): Fault | undefined {
  const [left, right] = EARS.map((ear) => largestOf(whole[ear]).height)
  if (Math.min(left, right) > SILENT_SHARE * Math.max(left, right)) return undefined
  const which = left === right ? 'Both channels are' : `The ${left < right ? 'left' : 'right'} channel is`
  return refusal(
    'silent',
    file,
    `${file}: ${which} silent.`,
    'Check the microphones, their power and the inputs.',
  )
}

/** Those that leave nothing to measure. `slots` are the sweeps that the name lists. */
function sweepsFault(
  file: string,
  slots: readonly Slot[],
  onsets: readonly number[],
  { whole, frames, sweep }: { whole: HrirPair; frames: number; sweep: Sweep },
): Fault | undefined {
  const { sampleRateHz } = sweep
  const fits = onsets.length === slots.length || onsets.length === slots.length + 1
  const placeAt = (at: number): string => (fits && slots[at] ? placeOf({ file, ...slots[at] }) : file)
  const frameAt = (hz: number): number => Math.min(sweep.frames, sweep.secondsAt(hz) * sampleRateHz)
  const used = [...onsets.keys()].filter((at) => slots[at] !== null)
  const short = used.find((at) => onsets[at] + frameAt(40) < 0 || onsets[at] + frameAt(20_000) > frames)
  if (short !== undefined)
    return refusal(
      'cut-off',
      file,
      `${placeAt(short)}: The recording ${onsets[short] < 0 ? 'starts after its sweep does' : 'ends before its sweep does'}, or it used another sweep.`,
      'Record it again, from before the sound until 2 s after it.',
    )
  const smeared = used.find((at) => arrivalSpreadMs(whole, onsets[at], sampleRateHz) > MOST_SPREAD_MS)
  if (smeared !== undefined)
    return refusal(
      'arrivals',
      file,
      `${placeAt(smeared)}: This used another sweep, or samples were lost.`,
      'Give the sweep that was played, or record it again.',
    )
  if (fits) return undefined
  return refusal(
    'count',
    file,
    `${file} should hold ${inWords(slots.length)} sweep${slots.length === 1 ? '' : 's'}, and holds ${inWords(onsets.length)}.`,
    onsets.length === 0
      ? 'Check that it was loud enough and used this sweep, and record it again.'
      : 'Check its name, or record it again.',
  )
}

/** Clipping and distortion would pass for a disturbance too, and noise for distortion. */
function qualityFaults(
  file: string,
  place: string,
  figures: SweepFigures,
  disturbedS: number | null,
): Fault[] {
  const { clippedSamples, peakToNoiseDb, harmonicsDb } = figures
  if (clippedSamples > 0)
    return [
      (clippedSamples > MOST_CLIPPED ? refusal : warning)(
        'clipping',
        file,
        `${place}: The input clipped.`,
        'Lower its gain.',
      ),
    ]
  const isNoisy = peakToNoiseDb < LEAST_PEAK_TO_NOISE_DB
  if (!isNoisy && harmonicsDb > MOST_HARMONICS_DB) {
    const what = isSeating(file) ? 'headphone' : 'loudspeaker'
    return [warning('distortion', file, `${place}: The ${what} distorts.`, 'Turn it down.')]
  }
  const faults = isNoisy ? [warning('noise', file, `${place}: Too noisy.`, 'Play louder or longer.')] : []
  if (disturbedS === null) return faults
  const message = `${place}: A noise or dropout came ${disturbedS.toFixed(1)} s into the sweep.`
  return [...faults, warning('disturbance', file, message, 'Record it again.')]
}

function louderEarAt(whole: HrirPair, onsetFrame: number, sampleRateHz: number): Ear {
  const { left, right } = cut(whole, onsetFrame, framesIn(20, sampleRateHz))
  return energyOf(left) >= energyOf(right) ? 'left' : 'right'
}

function isRepeat(
  whole: HrirPair,
  firstOnset: number,
  lastOnset: number,
  sampleRateHz: number,
  isOneEar: boolean,
): boolean {
  if (isOneEar)
    return louderEarAt(whole, firstOnset, sampleRateHz) === louderEarAt(whole, lastOnset, sampleRateHz)
  const [first, last] = [firstOnset, lastOnset].map((onset) =>
    directSoundOf(earlyPartOf(whole, onset, sampleRateHz), sampleRateHz, USUAL_WINDOW_MS),
  )
  const apartDb = first.levelsDb.map((db, at) => db - last.levelsDb[at])
  return (
    Math.abs(first.itdUs - last.itdUs) < REPEAT.itdUs &&
    energyOf(apartDb) / apartDb.length < REPEAT.levelDb ** 2
  )
}

/** From a repeat, or else from the two drivers. Two loudspeakers cannot give it: their distances differ. */
function driftOf(
  file: string,
  whole: HrirPair,
  onsets: number[],
  hasRepeat: boolean,
  sweep: Sweep,
): number | null {
  if (!hasRepeat && !isSeating(file)) return null
  const [first, last] = [onsets[0], onsets[onsets.length - 1]]
  if (hasRepeat && !isRepeat(whole, first, last, sweep.sampleRateHz, isSeating(file))) return null
  const ear = louderEarAt(whole, first, sweep.sampleRateHz)
  const lastEar = hasRepeat ? ear : louderEarAt(whole, last, sweep.sampleRateHz)
  const arrivals = [
    { onsetFrame: first, ear },
    { onsetFrame: last, ear: lastEar },
  ] as const
  return driftBetween(whole, arrivals, onsets.length - 1, sweep)
}

function checkPair(
  file: string,
  recorded: RecordedPair,
  named: Slot[],
  sweep: Sweep,
  windowMs: number,
): Found {
  const { sampleRateHz } = sweep
  const frames = (ms: number): number => framesIn(ms, sampleRateHz)
  let whole = deconvolved(recorded, sweep)
  const silence = silenceFault(file, whole)
  if (silence) return refused(silence)
  if (recorded.left.every((sample, at) => sample === recorded.right[at]))
    return refused(
      refusal(
        'identical',
        file,
        `${file}: The two channels are identical.`,
        'Record each microphone on its own input.',
      ),
    )
  const onsets = findOnsets(whole, recorded.left.length, sweep)
  // A sweep to skip may have gone to a loudspeaker that is not there.
  const wanted = named.filter(Boolean)
  const slots = onsets.length === wanted.length ? wanted : named
  const fault = sweepsFault(file, slots, onsets, { whole, frames: recorded.left.length, sweep })
  if (fault) return refused(fault)

  const faults: Fault[] = []
  const hasRepeat = onsets.length > slots.length
  const drift = driftOf(file, whole, onsets, hasRepeat, sweep)
  if (hasRepeat && drift === null) {
    const message = `${file} ends with an extra sweep that does not repeat its first, and was left out.`
    faults.push(warning('repeat', file, message, 'Check its name, and keep still until the end.'))
  }
  const driftPpm = drift === null ? null : 1e6 * drift
  const figuresAt = (onsetFrame: number): SweepFigures => {
    const during = EARS.map((ear) =>
      recorded[ear].subarray(Math.max(0, onsetFrame), onsetFrame + sweep.frames + frames(100)),
    )
    // A driver is measured at its own ear alone.
    const own = whole[louderEarAt(whole, onsetFrame, sampleRateHz)]
    return {
      onsetFrame,
      peakToNoiseDb: peakToNoiseDb(
        isSeating(file) ? { left: own, right: own } : whole,
        onsetFrame,
        sampleRateHz,
      ),
      harmonicsDb: harmonicsDb(whole, onsetFrame, sweep),
      clippedSamples: clippedIn(during[0]) + clippedIn(during[1]),
    }
  }
  const asRecorded = onsets.map(figuresAt)
  let starts = onsets
  if (drift !== null && Math.abs(drift) >= LEAST_CORRECTED_DRIFT) {
    const corrected = (whole = deconvolved(recorded, sweep, drift))
    const moved = Math.round(drift * sweep.secondsAt(10_000) * sampleRateHz)
    starts = onsets.map((onset) => onsetNear(corrected, onset - moved, sampleRateHz))
  }

  const sweeps = starts.map((start, at) => {
    const early = earlyPartOf(whole, start, sampleRateHz)
    const direct = directSoundOf(early, sampleRateHz, windowMs)
    const leadMs = isSeating(file) ? LEAD_MS : LEAD_MS - Math.abs(direct.itdUs) / 2000
    const aligned = fade(cut(whole, start - frames(leadMs), frames(KEPT_MS)), frames(0.5), 0)
    const figures = asRecorded[at]
    const kept = fade(cut(aligned, 0, frames(HEADPHONE_MS)), 0, frames(10))
    const louder = louderEarAt(whole, start, sampleRateHz)
    const decay = isSeating(file)
      ? { response: cut(aligned, 0, frames(HEADPHONE_RING_MS)), decayS: null }
      : withoutNoise(aligned, sampleRateHz)
    return { start, early, direct, figures, kept, louder, ...decay }
  })
  const spans = sweeps.map(({ start, response }) => ({ onsetFrame: start, frames: response.left.length }))
  const disturbances = disturbancesIn(whole, recorded, spans, sweep)
  for (const [at, slot] of slots.entries())
    if (slot)
      faults.push(...qualityFaults(file, placeOf({ file, ...slot }), sweeps[at].figures, disturbances[at]))

  if (!isSeating(file)) {
    const takes = slots.flatMap((slot, at): Take[] => {
      const { figures, direct, response, early, decayS } = sweeps[at]
      return slot ? [{ file, ...slot, ...figures, ...direct, decayS, driftPpm, response, early }] : []
    })
    return { takes, seating: null, faults }
  }
  const [left, right] = sweeps
  if (left.louder !== 'left' || right.louder !== 'right')
    return refused(
      refusal(
        'reversed',
        file,
        `${file}: The headphones or microphones are reversed.`,
        'The left driver must play first, and into the left ear.',
      ),
    )
  const response = { left: left.kept.left, right: right.kept.right }
  const seating: Seating = { file, driftPpm, drivers: [left.figures, right.figures], response }
  return { takes: [], seating, faults }
}

/** `file` is the recording's name, which says what it holds. Faults of the sound are returned, never thrown. */
export function checkRecording(
  file: string,
  audio: RecordedAudio,
  sweep: Sweep,
  { swapEars = false, speakers, windowMs = USUAL_WINDOW_MS }: RecordingOptions = {},
): Recording {
  const slots = isSeating(file) ? DRIVERS : sweepsNamed(file, speakers)
  if (!slots) throw new Refusal(`${file} is not named as a recording is, such as FL,FR.wav or 180_-30.wav.`)
  const { sampleRateHz, channels } = audio
  const fault = formatFault(file, audio, sweep, isSeating(file) && channels.length > 2 ? 1 : slots.length)
  if (fault) return { file, sampleRateHz, ...refused(fault) }
  const perPair = slots.length / (channels.length / 2)
  const found = Array.from({ length: channels.length / 2 }, (_, pair) => {
    const [left, right] = (swapEars ? [1, 0] : [0, 1]).map((side) => channels[2 * pair + side])
    const named = slots.slice(pair * perPair, (pair + 1) * perPair)
    return named.some(Boolean) ? [checkPair(file, { left, right }, named, sweep, windowMs)] : []
  }).flat()
  return {
    file,
    sampleRateHz,
    takes: found.flatMap(({ takes }) => takes),
    seating: found[0].seating,
    faults: found.flatMap(({ faults }) => faults),
  }
}
