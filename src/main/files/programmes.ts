import { basename } from 'node:path'
import type { ProjectProgramme } from '../../shared/project/project'
import { Refusal } from '../../shared/refusal'
import { layoutOfFile, parseLayout, type Layout } from '../../shared/render/layouts'
import { PieceSource, type PieceClips } from '../../shared/render/sources/piece-source'
import {
  PIECE_CLIPS,
  PIECE_LAYOUT,
  PIECE_SAMPLE_RATE_HZ,
  PIECES,
  type Piece,
} from '../../shared/render/sources/pieces'
import type { Source } from '../../shared/render/renderers/renderer'
import { resourcePath } from './resources'
import { openWav, readWav, type WavOptions } from './wav/reader'

export interface ProgrammeDescription {
  /** The id of a built-in piece, or `file`. */
  readonly id: string
  readonly name: string
  readonly layout: Layout
  readonly sampleRateHz: number
  readonly durationSeconds: number
  readonly warning: string | null
}

/** Reads no more than a file's header. A file with no channel mask takes `chosenLayout` if that fits it. */
export function describeProgramme(
  programme: ProjectProgramme,
  chosenLayout: string | null = null,
): ProgrammeDescription {
  if (programme.kind === 'live') {
    const { sampleRateHz } = programme
    const layout = parseLayout(programme.layout)
    return { id: 'live', name: 'Live input', layout, sampleRateHz, durationSeconds: 0, warning: null }
  }
  if (programme.kind === 'built-in') {
    const { id, name, seconds } = pieceOf(programme.id)
    const sampleRateHz = PIECE_SAMPLE_RATE_HZ
    return { id, name, layout: PIECE_LAYOUT, sampleRateHz, durationSeconds: seconds, warning: null }
  }
  const name = basename(programme.path)
  const wav = openWav(programme.path)
  wav.close()
  const { sampleRateHz } = wav
  return {
    id: 'file',
    name,
    sampleRateHz,
    durationSeconds: wav.frames / sampleRateHz,
    ...layoutOfFile(name, wav, chosenLayout),
  }
}

export function openProgramme(programme: ProjectProgramme, options?: WavOptions): Source {
  if (programme.kind === 'live')
    throw new Refusal('Live input can only be heard as it happens: choose a file as the programme.')
  return programme.kind === 'file'
    ? openWav(programme.path, options)
    : new PieceSource(pieceOf(programme.id), pieceClips())
}

function pieceOf(id: string): Piece {
  const piece = PIECES.find((candidate) => candidate.id === id)
  if (piece) return piece
  throw new Refusal(
    `There is no built-in programme "${id}": choose ${PIECES.map((known) => known.id).join(' or ')}.`,
  )
}

let clips: PieceClips | undefined

function pieceClips(): PieceClips {
  return (clips ??= Object.fromEntries(
    PIECE_CLIPS.map((clip) => [clip, readWav(resourcePath('programme', `${clip}.wav`)).channels[0]]),
  ) as PieceClips)
}
