import type { TargetId } from './targets'

export interface ExportShape {
  readonly sampleRateHz: number
  /** Null where it is not known yet. */
  readonly taps: number | null
  readonly directions: number
  readonly isRegular: boolean
  readonly inRoom: boolean
}

type Rule = (shape: ExportShape) => string | false

const LIBMYSOFA_BYTES = 256 * 2 ** 20
const HEADPHONE_TAPS = 65_536
/** A room that is cut to this is little more than its direct sound. */
const MAKEMHR_ROOM_SECONDS = 0.05
const FOR_ROOMS = 'leave the room out, or export for a convolver'

const libmysofaSize: Rule = ({ directions, taps }) =>
  16 * directions * (taps ?? 0) > LIBMYSOFA_BYTES &&
  'libmysofa, which most players use, refuses more than 256 MiB of responses; choose fewer taps or a coarser grid.'

const sofalizerTime: Rule = ({ taps }) =>
  taps !== null &&
  !Number.isInteger(Math.log2(taps)) &&
  `FFmpeg's sofalizer may garble ${taps} taps with type=time; keep its default mode, or make the length a power of two.`

const RULES: Record<TargetId, readonly Rule[]> = {
  sofa: [libmysofaSize],
  libmysofa: [libmysofaSize, sofalizerTime],
  sparta: [
    libmysofaSize,
    ({ inRoom }) =>
      inRoom && `SPARTA keeps one gain and phase for each band, so it loses the room; ${FOR_ROOMS}.`,
  ],
  'steam-audio': [libmysofaSize],
  makemhr: [
    libmysofaSize,
    ({ sampleRateHz }) =>
      (sampleRateHz < 32_000 || sampleRateHz > 96_000) &&
      `makemhr refuses ${sampleRateHz} Hz; choose a rate from 32000 to 96000 Hz.`,
    ({ taps }) => taps !== null && taps < 64 && `makemhr refuses ${taps} taps by default; choose 64 or more.`,
    ({ inRoom }) =>
      inRoom && `makemhr keeps about 64 taps of each response, so it loses the room; ${FOR_ROOMS}.`,
    ({ isRegular }) =>
      !isRegular &&
      'makemhr drops directions that are not on even rings, and may find none; choose a regular grid.',
  ],
  hesuvi: [
    ({ sampleRateHz }) =>
      ![44_100, 48_000].includes(sampleRateHz) &&
      `HeSuVi expects 44100 or 48000 Hz, and convolves ${sampleRateHz} Hz only on a device at that rate.`,
  ],
  pipewire: [],
  convolver: [],
  'equalizer-apo': [],
  ffmpeg: [
    ({ taps }) =>
      (taps ?? 0) > HEADPHONE_TAPS &&
      `FFmpeg's headphone filter refuses ${taps} taps; choose ${HEADPHONE_TAPS} or fewer.`,
  ],
}

/** Why a file is not made at all: it would be large, and of no use to its target. `sourceHoldsRoom` is about the set itself. */
export function refusalOf(
  target: TargetId,
  shape: ExportShape,
  sourceHoldsRoom: boolean,
): string | undefined {
  const { taps, directions, sampleRateHz } = shape
  const mebibytes = Math.ceil((16 * directions * (taps ?? 0)) / 2 ** 20)
  if (target !== 'makemhr' || !sourceHoldsRoom || (taps ?? 0) <= MAKEMHR_ROOM_SECONDS * sampleRateHz)
    return undefined
  return `This set holds a room, and makemhr keeps about 64 taps of each response, so the file's ${mebibytes} MiB would be wasted; choose 512 taps, or export for a convolver.`
}

/** A sentence for each reason why the target would refuse or mangle such a file. */
export function problemsOf(target: TargetId, shape: ExportShape): string[] {
  return RULES[target].map((rule) => rule(shape)).filter((problem) => problem !== false)
}

/** What a SOFA file made for no program in particular should be known for, though it suits most. */
export function remarksOf(target: TargetId, shape: ExportShape): string[] {
  const remark = target === 'sofa' && sofalizerTime(shape)
  return remark ? [remark] : []
}
