// The commands that play an export. They are for a POSIX shell.
import { join, parse, resolve } from 'node:path'
import { dbToGain } from '../../../shared/dsp/decibels'
import type { TargetId } from '../../../shared/export/targets'
import { LABELS } from '../../../shared/render/layouts'
import { type Exported, INPUT_ORDER } from './channels'

export function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`
}

const short = (value: number): string => String(Number(value.toPrecision(8)))

function inputFilters(
  labels: readonly string[],
  layoutName: string,
  sampleRateHz: number,
  gains: readonly number[],
): string {
  const feeds = labels.map((label, at) => `${label}=${gains[at] === 1 ? '' : `${short(gains[at])}*`}${label}`)
  return `aformat=sample_fmts=flt:sample_rates=${sampleRateHz}:channel_layouts=${layoutName},pan=${layoutName}|${feeds.join('|')}`
}

/**
 * `input` and `output` are shell words. The filter takes 3 dB off for each of its 8 inputs, and never convolves LFE:
 * where LFE has a response, the channels pass for those of a layout that has no LFE.
 */
export function ffmpegCommand(
  { path, sampleRateHz, lfeGain }: Exported,
  input: string,
  output: string,
): string {
  const gains = INPUT_ORDER.map((label) => (label === 'LFE' ? (lfeGain ?? 1) : 1))
  const [renaming, map] =
    lfeGain === null
      ? [',channelmap=map=0|1|2|3|4|5|6|7:channel_layout=octagonal', 'FL|FR|FC|BL|BR|BC|SL|SR']
      : ['', INPUT_ORDER.join('|')]
  const graph = `[0:a]${inputFilters(INPUT_ORDER, '7.1', sampleRateHz, gains)}${renaming}[in];[in][1:a]headphone=map=${map}:hrir=multich:gain=24`
  return `ffmpeg -i ${input} -f wav -i ${shellWord(resolve(path))} -filter_complex '${graph}' -c:a pcm_f32le ${output}`
}

/** FFmpeg unescapes a filter's option twice: as a part of the graph, and as a value. */
function filterValue(text: string): string {
  return text.replace(/[\\':]/g, '\\$&').replace(/[\\'[\],;]/g, '\\$&')
}

/** `trimmed` says that the file's responses have the trims in them. Null for a layout that FFmpeg has no names for. */
function sofalizerCommand(
  { path, sampleRateHz, layout, lfeGain }: Exported,
  { trimmed, lfeLowPassHz }: SofaPlayback,
): string | null {
  const labels = layout.channels
    .map(({ label }) => label)
    .sort((a, b) => LABELS.indexOf(a) - LABELS.indexOf(b))
  if (!labels.every((label, at) => LABELS.includes(label) && label !== labels[at - 1])) return null
  const channels = labels.flatMap((label) => layout.channels.filter((each) => each.label === label))
  const gains = channels.map(({ direction, trimDb = 0 }) =>
    direction ? dbToGain(trimmed ? 0 : trimDb) : (lfeGain ?? 1),
  )
  const speakers = channels.flatMap(({ label, direction }) =>
    direction ? `${label} ${short(direction.azimuthDeg)} ${short(direction.elevationDeg)}` : [],
  )
  const lowPass =
    lfeLowPassHz && labels.includes('LFE')
      ? `lowpass=f=${lfeLowPassHz}:w=${short(Math.SQRT1_2)}:c=LFE:r=f64`
      : null
  const filters = [
    inputFilters(labels, labels.join('+'), Math.round(sampleRateHz), gains),
    ...(lowPass ? [lowPass, lowPass] : []),
    `sofalizer=sofa=${filterValue(resolve(path))}:normalize=0:speakers=${speakers.join('|')}`,
    `volume=${3 * labels.length}dB`,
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
