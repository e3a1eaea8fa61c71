// The commands that play an export. They are for this system's shell.
import { join, parse, resolve } from 'node:path'
import { dbToGain } from '../../../shared/dsp/decibels'
import type { TargetId } from '../../../shared/export/targets'
import { LABELS } from '../../../shared/render/layouts'
import { shellWord } from '../shell-word'
import { type Exported, INPUT_ORDER } from './channels'

const short = (value: number): string => String(Number(value.toPrecision(8)))

/** `feeds` gives each output's input and gain. An output without one is silent. */
function inputFilters(
  from: string,
  to: string,
  sampleRateHz: number,
  feeds: readonly (readonly [string, string, number])[],
): string {
  const terms = feeds.map(
    ([output, input, gain]) => `${output}=${gain === 1 ? '' : `${short(gain)}*`}${input}`,
  )
  return `aformat=sample_fmts=flt:sample_rates=${sampleRateHz}:channel_layouts=${from},pan=${to}|${terms.join('|')}`
}

/**
 * The three files are shell words. The filter takes 3 dB off for each of its 8 inputs, and never convolves LFE:
 * where LFE has a response, the channels pass for those of a layout that has no LFE.
 */
export function ffmpegCommand(
  { path, sampleRateHz, lfeGain }: Exported,
  input: string,
  output: string,
  responses = shellWord(resolve(path)),
): string {
  const feeds = INPUT_ORDER.map((label) => [label, label, label === 'LFE' ? (lfeGain ?? 1) : 1] as const)
  const [renaming, map] =
    lfeGain === null
      ? [',channelmap=map=0|1|2|3|4|5|6|7:channel_layout=octagonal', 'FL|FR|FC|BL|BR|BC|SL|SR']
      : ['', INPUT_ORDER.join('|')]
  const graph = `[0:a]${inputFilters('7.1', '7.1', sampleRateHz, feeds)}${renaming}[in];[in][1:a]headphone=map=${map}:hrir=multich:gain=24`
  return `ffmpeg -i ${input} -f wav -i ${responses} -filter_complex ${shellWord(graph)} -c:a pcm_f32le ${output}`
}

/** FFmpeg unescapes a filter's option twice: as a part of the graph, and as a value. */
function filterValue(text: string): string {
  return text.replace(/[\\':]/g, '\\$&').replace(/[\\'[\],;]/g, '\\$&')
}

/**
 * `trimmed` says that the file's responses have the trims in them. Null for a layout that FFmpeg has no names for.
 * FFmpeg 5.1 stores a loudspeaker's place by its name and looks it up by its index, so the channels first take the
 * names for which the two agree.
 */
function sofalizerCommand(
  { path, sampleRateHz, layout, lfeGain }: Exported,
  { trimmed, lfeLowPassHz }: SofaPlayback,
): string | null {
  const labels = layout.channels
    .map(({ label }) => label)
    .sort((a, b) => LABELS.indexOf(a) - LABELS.indexOf(b))
  if (!labels.every((label, at) => LABELS.includes(label) && label !== labels[at - 1])) return null
  const names = LABELS.filter((label) => label !== 'LFE')
  const loudspeakers = layout.channels
    .flatMap(({ label, direction, trimDb = 0 }) =>
      direction ? { label, ...direction, gain: dbToGain(trimmed ? 0 : trimDb) } : [],
    )
    .map((each, at) => ({ ...each, as: names[at] }))
  const renamed = LABELS.slice(0, Math.max(4, loudspeakers.length + 1))
  const feeds = loudspeakers.map(({ as, label, gain }) => [as, label, gain] as const)
  if (labels.includes('LFE')) feeds.push(['LFE', 'LFE', lfeGain ?? 1])
  const speakers = loudspeakers.map(
    ({ as, azimuthDeg, elevationDeg }) => `${as} ${short(azimuthDeg)} ${short(elevationDeg)}`,
  )
  const lowPass =
    lfeLowPassHz && labels.includes('LFE')
      ? `lowpass=f=${lfeLowPassHz}:w=${short(Math.SQRT1_2)}:c=LFE:r=f64`
      : null
  const filters = [
    inputFilters(labels.join('+'), renamed.join('+'), Math.round(sampleRateHz), feeds),
    ...(lowPass ? [lowPass, lowPass] : []),
    `sofalizer=sofa=${filterValue(resolve(path))}:normalize=0:speakers=${speakers.join('|')}`,
    `volume=${3 * renamed.length}dB`,
  ]
  return `ffmpeg -i IN.wav -af ${shellWord(filters.join(','))} -c:a pcm_f32le OUT.wav`
}

export interface SofaPlayback {
  readonly trimmed: boolean
  readonly lfeLowPassHz: number | null
}

/** What to type next, where the target has a command. */
export function commandOf(
  target: TargetId,
  exported: Exported,
  companion: string | null,
  sofa: SofaPlayback,
): string | null {
  const { dir, name } = parse(resolve(exported.path))
  const beside = companion && resolve(companion)
  switch (target) {
    case 'ffmpeg':
      return ffmpegCommand(exported, 'IN.wav', 'OUT.wav')
    case 'libmysofa':
      return sofalizerCommand(exported, sofa)
    case 'makemhr':
      return `makemhr -e off -i ${shellWord(resolve(exported.path))} -o ${shellWord(join(dir, `${name}.mhr`))}`
    case 'pipewire': {
      if (process.platform === 'win32') return null
      const folder = '~/.config/pipewire/pipewire.conf.d'
      return (
        beside &&
        `mkdir -p ${folder} && cp ${shellWord(beside)} ${folder}/ && systemctl --user restart pipewire`
      )
    }
    case 'convolver':
      return beside && `fconvolver ${shellWord(beside)} IN.wav OUT.wav`
    case 'equalizer-apo':
      return beside && `Include: ${beside}`
    default:
      return null
  }
}
