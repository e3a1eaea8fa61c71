import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs'
import { format, parse, resolve } from 'node:path'
import type { TargetId } from '../../../shared/export/targets'
import { type Ear, EARS } from '../../../shared/hrtf/hrtf-set'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal } from '../disk/file-errors'
import { type Exported, HESUVI_CHANNELS, INPUT_ORDER } from './channels'
import { equalizerApoConfiguration, jconvolverConfiguration } from './convolver-configurations'
import { ffmpegBatchFile, ffmpegShellScript } from './ffmpeg-script'

interface Companion {
  readonly ending: string
  /** What begins a comment, if not `#`. */
  readonly comment?: string
  /** Goes on from the mark, in the first line's comment. */
  text(exported: Exported): string
}

const markOf = ({ comment = '#' }: Companion): string => `${comment} Written by Auricle.`

function besideWav(wavPath: string, ext: string): string {
  const { dir, name } = parse(wavPath)
  return format({ dir, name, ext })
}

/** A HeSuVi file has no place for LFE, so where LFE is filtered PipeWire gets its responses in a second file. */
export function lfePathOf(wavPath: string): string {
  return besideWav(wavPath, '.lfe.wav')
}

/** PipeWire reads JSON's strings, so a name stays text. */
function pipewireConfiguration({ path, lfeGain }: Exported): string {
  const channelOf = (file: string, channel: number): string =>
    `filename = ${JSON.stringify(resolve(file))} channel = ${channel}`
  const convolver = (input: string, ear: Ear, config: string): string =>
    `convolver name = ${input}_${ear} config = { ${config} }`
  const nodes = [
    ...[...INPUT_ORDER.map((input) => `copy name = ${input}`), ...EARS.map((ear) => `mixer name = ${ear}`)],
    ...HESUVI_CHANNELS.map(([speaker, ear], channel) => convolver(speaker, ear, channelOf(path, channel))),
    ...EARS.map((ear, channel) =>
      convolver(
        'LFE',
        ear,
        lfeGain === null
          ? channelOf(lfePathOf(path), channel)
          : `filename = "/dirac" gain = ${lfeGain.toPrecision(8)}`,
      ),
    ),
  ].map((node) => `{ type = builtin label = ${node} }`)
  const link = (output: string, input: string): string => `{ output = "${output}:Out" input = "${input}" }`
  const links = INPUT_ORDER.flatMap((input, index) =>
    EARS.flatMap((ear) => [
      link(input, `${input}_${ear}:In`),
      link(`${input}_${ear}`, `${ear}:In ${index + 1}`),
    ]),
  )
  return `Copy into ~/.config/pipewire/pipewire.conf.d/ and restart PipeWire.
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
function refuseForeignFile(path: string, mark: string): void {
  const start = Buffer.alloc(mark.length)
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
  if (start.toString() !== mark)
    throw new Refusal(`${path} is in the way and Auricle did not write it; move it or choose another name.`)
}

const COMPANIONS: Partial<Record<TargetId, Companion>> = {
  ffmpeg: { ending: '.ffmpeg.sh', text: ffmpegShellScript },
  pipewire: { ending: '.pipewire.conf', text: pipewireConfiguration },
  convolver: { ending: '.conf', text: jconvolverConfiguration },
  'equalizer-apo': { ending: '.txt', text: equalizerApoConfiguration },
}

const BATCH_FILE: Companion = { ending: '.ffmpeg.cmd', comment: '@rem', text: ffmpegBatchFile }

/** The target's configuration or script, if it has one. */
export function companionOf(target: TargetId, exported: Exported): { path: string; text: string } | null {
  const kind = target === 'ffmpeg' && process.platform === 'win32' ? BATCH_FILE : COMPANIONS[target]
  if (!kind) return null
  const path = besideWav(exported.path, kind.ending)
  if (parse(exported.path).ext.toLowerCase() === kind.ending)
    throw new Refusal(`${path} is the name of the configuration; end the name in .wav.`)
  const mark = markOf(kind)
  refuseForeignFile(path, mark)
  const lfePath = lfePathOf(exported.path)
  // The configuration of an earlier export vouches for the file that it names.
  if (
    target === 'pipewire' &&
    exported.lfeGain === null &&
    !(existsSync(path) && readFileSync(path, 'utf8').includes('.lfe.wav'))
  )
    refuseForeignFile(lfePath, mark)
  return { path, text: `${mark} ${kind.text(exported)}` }
}
