import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import type { ProjectProgramme } from '../../shared/project/project'
import { Refusal } from '../../shared/refusal'
import { type Layout, layoutOfFile, parseLayout } from '../../shared/render/layouts'
import { type PieceClips, PieceSource } from '../../shared/render/sources/piece-source'
import {
  type Piece,
  PIECE_CLIPS,
  PIECE_LAYOUT,
  PIECE_SAMPLE_RATE_HZ,
  PIECES,
} from '../../shared/render/sources/pieces'
import type { Source } from '../../shared/render/sources/source'
import { needsFfmpeg } from './ffmpeg'
import { resourcePath } from './resources'
import { openWav, readWav } from './wav/reader'

export interface ProgrammeDescription {
  /** The id of a built-in piece, or `file`. */
  readonly id: string
  readonly name: string
  readonly layout: Layout
  readonly sampleRateHz: number
  readonly durationSeconds: number
  readonly warning: string | null
}

export type FileProgramme = Extract<ProjectProgramme, { kind: 'file' }>

export function nameOfProgramme(programme: ProjectProgramme): string {
  if (programme.kind === 'built-in') return PIECES.find(({ id }) => id === programme.id)?.name ?? programme.id
  return programme.kind === 'file' ? basename(programme.path) : 'Live input'
}

export function needsDecoding(programme: ProjectProgramme): programme is FileProgramme {
  return programme.kind === 'file' && existsSync(programme.path) && needsFfmpeg(programme.path)
}

/** Reads no more than a file's header. A file with no channel mask then takes `chosenLayout` if that fits it. */
export function readProgramme(
  programme: ProjectProgramme,
): (chosenLayout: string | null) => ProgrammeDescription {
  const name = nameOfProgramme(programme)
  if (programme.kind === 'live') {
    const { sampleRateHz } = programme
    const layout = parseLayout(programme.layout)
    return () => ({ id: 'live', name, layout, sampleRateHz, durationSeconds: 0, warning: null })
  }
  if (programme.kind === 'built-in') {
    const { id, seconds } = pieceOf(programme.id)
    return () => ({
      id,
      name,
      layout: PIECE_LAYOUT,
      sampleRateHz: PIECE_SAMPLE_RATE_HZ,
      durationSeconds: seconds,
      warning: null,
    })
  }
  const wav = openWav(programme.path)
  wav.close()
  const { sampleRateHz } = wav
  return (chosenLayout) => ({
    id: 'file',
    name,
    sampleRateHz,
    durationSeconds: wav.frames / sampleRateHz,
    ...layoutOfFile(name, wav, chosenLayout),
  })
}

export function openProgramme(
  programme: Exclude<ProjectProgramme, { kind: 'live' }> | { kind: 'live' },
): Source {
  if (programme.kind === 'live')
    throw new Refusal('Live input can only be heard as it happens: choose a file as the programme.')
  return programme.kind === 'file'
    ? openWav(programme.path)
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

/** Undefined where only FFmpeg could tell, or the file is gone. */
export function programmeLayoutOf({ programme }: { programme: ProjectProgramme }): Layout | undefined {
  try {
    return readProgramme(programme)(null).layout
  } catch (error) {
    if (error instanceof Refusal) return undefined
    throw error
  }
}
