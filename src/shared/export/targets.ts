import { z } from 'zod'
import { LIMITS } from '../limits'
import { loudspeakerSetupSchema } from '../render/loudspeaker-setup'

export const EXPORT_FORMATS = ['sofa', 'hesuvi', 'ffmpeg'] as const
/** `matrix` is a pair of responses for each input, and is of no use without its target's configuration. */
export type ExportFormat = (typeof EXPORT_FORMATS)[number] | 'matrix'

export const TARGET_IDS = [
  'sofa',
  'libmysofa',
  'sparta',
  'steam-audio',
  'makemhr',
  'hesuvi',
  'pipewire',
  'ffmpeg',
  'convolver',
  'equalizer-apo',
] as const
export type TargetId = (typeof TARGET_IDS)[number]

/** Each divides 90°, so that the horizon and both poles are on the grid. */
export const GRID_STEPS_DEG = [2, 3, 5, 6, 10, 15, 30] as const
export const MAX_EXPORT_TAPS = LIMITS.responseSeconds * LIMITS.maxSampleRateHz
export const MAX_EXPORT_LEVEL_DB = 60

export const exportSettingsSchema = z.object({
  target: z.enum(TARGET_IDS),
  rate: z.union([z.literal('source'), z.number().min(LIMITS.minSampleRateHz).max(LIMITS.maxSampleRateHz)]),
  /** `power-of-two` pads with silence, to 64 taps or more. */
  taps: z.union([z.enum(['full', 'power-of-two']), z.int().min(1).max(MAX_EXPORT_TAPS)]),
  /** SOFA only. `distinct` keeps each direction once, and a number is a regular grid's step in degrees. */
  grid: z.union([z.enum(['source', 'distinct']), z.literal(GRID_STEPS_DEG)]),
  /** One gain for the whole file: `db` itself, or whatever puts the largest sample at `db` re full scale. */
  level: z.object({
    by: z.enum(['gain', 'peak']),
    db: z.number().min(-MAX_EXPORT_LEVEL_DB).max(MAX_EXPORT_LEVEL_DB),
  }),
})
export type ExportSettings = z.infer<typeof exportSettingsSchema>

/** All that the export dialog decides. */
export const exportChoiceSchema = z.strictObject({
  settings: exportSettingsSchema,
  room: z.boolean(),
  /** The machine's, whichever is on at the time. */
  headphoneEq: z.boolean(),
  /** The fit's, if the stack has one. */
  headphoneCorrection: z.boolean().default(true),
  /** Where the format holds any layout. Null is the project's. */
  layout: loudspeakerSetupSchema.shape.layout,
})
export type ExportChoice = z.infer<typeof exportChoiceSchema>

export interface ExportTarget {
  readonly label: string
  readonly format: ExportFormat
  readonly summary: string
  readonly preset: Partial<ExportSettings>
  /** What to do with the file. */
  readonly next: string
}

export const TARGETS: Readonly<Record<TargetId, ExportTarget>> = {
  sofa: {
    label: 'Plain SOFA',
    format: 'sofa',
    summary: "The personal set, with the source's directions, rate and level.",
    preset: {},
    next: 'Load it in your renderer as a SOFA HRTF.',
  },
  libmysofa: {
    label: 'libmysofa players (sofalizer, mpv, VLC)',
    format: 'sofa',
    summary: "Padded to a power of two, which sofalizer's time mode needs. Most players normalise the level.",
    preset: { taps: 'power-of-two' },
    next: 'Play a mix through it with the FFmpeg sofalizer command that Auricle gives for the file.',
  },
  sparta: {
    label: 'SPARTA Binauraliser',
    format: 'sofa',
    summary: "Each direction once. Switch SPARTA's diffuse-field EQ off to keep the set's tone.",
    preset: { rate: 48_000, grid: 'distinct' },
    next: 'In Binauraliser, switch off the default HRIR set and choose this file.',
  },
  'steam-audio': {
    label: 'Steam Audio',
    format: 'sofa',
    summary: 'Each direction once, with every delay inside the responses, as Steam Audio requires.',
    preset: { rate: 48_000, grid: 'distinct' },
    next: "Add it to the SOFA files in Steam Audio's settings.",
  },
  makemhr: {
    label: 'OpenAL Soft (makemhr)',
    format: 'sofa',
    summary: "Interpolated onto even rings. Give makemhr “-e off” to keep the set's tone.",
    preset: { rate: 48_000, taps: 'power-of-two', grid: 5 },
    next: "Run makemhr on it, and put the .mhr file in OpenAL Soft's hrtf folder.",
  },
  hesuvi: {
    label: 'HeSuVi',
    format: 'hesuvi',
    summary: "A 14-channel WAV of seven loudspeakers, with none for LFE. Its rate must be the device's.",
    preset: { rate: 48_000 },
    next: "Copy it into HeSuVi's hrir folder, or hrir/44 at 44.1 kHz, and choose it there.",
  },
  pipewire: {
    label: 'PipeWire virtual 7.1 sink',
    format: 'hesuvi',
    summary: 'A HeSuVi WAV, and beside it a configuration to copy into ~/.config/pipewire/pipewire.conf.d.',
    preset: { rate: 48_000 },
    next: 'Install the configuration, then play into the sink “Auricle 7.1”.',
  },
  ffmpeg: {
    label: 'FFmpeg headphone filter',
    format: 'ffmpeg',
    summary: 'A 16-channel WAV for 7.1, and beside it a script with the FFmpeg command.',
    preset: { rate: 48_000 },
    next: 'Run the script with an input and an output file, or the command itself.',
  },
  convolver: {
    label: 'DAW convolver (mcfx_convolver, jconvolver)',
    format: 'matrix',
    summary: "Any layout with its heights and LFE, at the monitor's loudness, and a configuration beside it.",
    preset: { rate: 48_000 },
    next: 'Put mcfx_convolver on the monitor bus and open the .conf file in it. The ears are outputs 1 and 2.',
  },
  'equalizer-apo': {
    label: 'Equalizer APO (all of Windows)',
    format: 'matrix',
    summary: "Any layout with its heights and LFE, at the monitor's loudness, and a configuration beside it.",
    preset: { rate: 48_000 },
    next: "Keep both files in Equalizer APO's config folder, and include the .txt file in config.txt. It acts only on a device with this rate and enough channels.",
  },
}

/** Settings that change nothing but the format. */
export function plainSettings(target: TargetId): ExportSettings {
  return { target, rate: 'source', taps: 'full', grid: 'source', level: { by: 'gain', db: 0 } }
}

export function presetOf(target: TargetId): ExportSettings {
  return { ...plainSettings(target), ...TARGETS[target].preset }
}

export function extensionOf(target: TargetId): 'sofa' | 'wav' {
  return TARGETS[target].format === 'sofa' ? 'sofa' : 'wav'
}
