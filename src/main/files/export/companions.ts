import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { format, parse, resolve } from 'node:path'
import { TARGETS, type TargetId } from '../../../shared/hrtf/export-targets'
import { EARS } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { CHANNELS, INPUT_ORDER } from './channels'
import { asFileRefusal } from '../file-errors'

export interface Companion {
  readonly path: string
  readonly text: string
}

const MARK = '# Written by Auricle.'

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`
}

/** For a POSIX shell. `input` and `output` are shell words. The filter takes 3 dB off for each of its 8 inputs. */
export function ffmpegCommand(wavPath: string, sampleRateHz: number, input: string, output: string): string {
  const graph =
    `[0:a]aformat=sample_fmts=flt:sample_rates=${sampleRateHz}:channel_layouts=7.1[in];` +
    `[in][1:a]headphone=map=${INPUT_ORDER.join('|')}:hrir=multich:gain=24`
  return `ffmpeg -i ${input} -f wav -i ${shellWord(resolve(wavPath))} -filter_complex '${graph}' -c:a pcm_f32le ${output}`
}

function ffmpegScript(wavPath: string, sampleRateHz: number): string {
  return `${MARK} Renders up to 7.1 channels for headphones.
[ $# -eq 2 ] || { echo 'Usage: sh THIS-FILE INPUT OUTPUT.wav' >&2; exit 2; }
exec ${ffmpegCommand(wavPath, sampleRateHz, '"file:$1"', '"file:$2"')}
`
}

/** LFE goes to both ears unconvolved, as in `render`. PipeWire reads JSON's strings, so a name stays text. */
function pipewireConfiguration(wavPath: string): string {
  const filename = JSON.stringify(resolve(wavPath))
  const nodes = [
    ...[...INPUT_ORDER.map((input) => `copy name = ${input}`), ...EARS.map((ear) => `mixer name = ${ear}`)],
    ...CHANNELS.hesuvi.map(
      ([speaker, ear], channel) =>
        `convolver name = ${speaker}_${ear} config = { filename = ${filename} channel = ${channel} }`,
    ),
  ].map((node) => `{ type = builtin label = ${node} }`)
  const link = (output: string, input: string): string => `{ output = "${output}:Out" input = "${input}" }`
  const links = INPUT_ORDER.flatMap((input, index) =>
    EARS.flatMap((ear) => {
      const mixer = `${ear}:In ${index + 1}`
      const convolver = `${input}_${ear}`
      return input === 'LFE' ? [link(input, mixer)] : [link(input, `${convolver}:In`), link(convolver, mixer)]
    }),
  )
  return `${MARK} Copy into ~/.config/pipewire/pipewire.conf.d/ and restart PipeWire.
context.modules = [
  { name = libpipewire-module-filter-chain
    flags = [ nofail ]
    args = {
      node.description = "Auricle 7.1"
      media.name = "Auricle 7.1"
      filter.graph = {
        nodes = [
          ${nodes.join('\n          ')}
        ]
        links = [
          ${links.join('\n          ')}
        ]
        inputs = [ ${INPUT_ORDER.map((input) => `"${input}:In"`).join(' ')} ]
        outputs = [ "left:Out" "right:Out" ]
      }
      capture.props = {
        node.name = "effect_input.auricle"
        media.class = Audio/Sink
        audio.channels = 8
        audio.position = [ FL FR FC LFE RL RR SL SR ]
      }
      playback.props = {
        node.name = "effect_output.auricle"
        node.passive = true
        audio.channels = 2
        audio.position = [ FL FR ]
      }
    }
  }
]
`
}

/** The user named only the WAV file, so a file beside it is replaced only if Auricle wrote it. */
function refuseForeignFile(path: string): void {
  const start = Buffer.alloc(MARK.length)
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return
    const descriptor = openSync(path, 'r')
    try {
      readSync(descriptor, start)
    } finally {
      closeSync(descriptor)
    }
  } catch (error) {
    throw asFileRefusal(error, path, 'write')
  }
  if (start.toString() !== MARK)
    throw new Refusal(`${path} is in the way and Auricle did not write it; move it or choose another name.`)
}

export function companionOf(target: TargetId, wavPath: string, sampleRateHz: number): Companion | null {
  const kind = TARGETS[target].companion
  if (!kind) return null
  const { dir, name } = parse(wavPath)
  const path = format({ dir, name, ext: kind === 'ffmpeg' ? '.ffmpeg.sh' : '.pipewire.conf' })
  refuseForeignFile(path)
  return {
    path,
    text: kind === 'ffmpeg' ? ffmpegScript(wavPath, sampleRateHz) : pipewireConfiguration(wavPath),
  }
}
