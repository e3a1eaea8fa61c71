/** The files that a test plays, wherever its protocol names them. */
import { z } from 'zod'
import { type Protocol, protocolSchema } from './protocol'
import type { Run } from './run'

/** A protocol holds the hash of each set and room, but only the path of a sound. These are the sounds' hashes. */
export const soundsSchema = z
  .array(z.strictObject({ path: z.string().min(1), sha256: z.string().regex(/^[0-9a-f]{64}$/) }))
  .max(16)
  .default([])

export const setupSchema = z.strictObject({ protocol: protocolSchema, sounds: soundsSchema })

export type Setup = z.output<typeof setupSchema>
export type FileRole = 'set' | 'room' | 'sound' | 'programme'

export interface StoredFile {
  readonly path: string
  readonly sha256?: string
}

export interface TestFile extends StoredFile {
  readonly role: FileRole
}

export type ChangeFile = <File extends StoredFile>(file: File, role: FileRole) => File
export type MapFiles<Holder> = (holder: Holder, change: ChangeFile) => Holder

/** Leaves a part that is no file, such as the bundled set, as it is. */
export function mapPart<Part extends { kind: string }>(part: Part, role: FileRole, change: ChangeFile): Part {
  return 'path' in part && typeof part.path === 'string' ? change({ ...part, path: part.path }, role) : part
}

export const mapProtocolFiles: MapFiles<Protocol> = (protocol, change) => ({
  ...protocol,
  conditions: protocol.conditions.map((each) => {
    const { source, renderer } = each
    return {
      ...each,
      source: source && mapPart(source, 'set', change),
      renderer:
        renderer.kind === 'room' && renderer.room.measured
          ? { ...renderer, room: { ...renderer.room, measured: change(renderer.room.measured, 'room') } }
          : renderer,
    }
  }),
  stimuli: protocol.stimuli.map((each) => mapPart(each, 'sound', change)),
})

export const mapSetupFiles: MapFiles<Setup> = ({ protocol, sounds }, change) => ({
  protocol: mapProtocolFiles(protocol, change),
  sounds: sounds.map((each) => change(each, 'sound')),
})

export const mapRunFiles: MapFiles<Run> = (run, change) => ({
  ...run,
  source: mapPart(run.source, 'set', change),
  protocol: mapProtocolFiles(run.protocol, change),
})

/** Each file once, with its hash if one is known. */
export function filesOf<Holder>(holder: Holder, map: MapFiles<Holder>): TestFile[] {
  const files: TestFile[] = []
  map(holder, (file, role) => {
    const { path, sha256 } = file
    const at = files.findIndex((one) => one.path === path && (!one.sha256 || one.sha256 === sha256))
    if (at >= 0) files[at] = { ...files[at], sha256 }
    else if (sha256 || !files.some((one) => one.path === path)) files.push({ role, path, sha256 })
    return file
  })
  return files
}

export function changingPaths(change: (path: string) => string): ChangeFile {
  return (file) => ({ ...file, path: change(file.path) })
}

/** Without the hashes of sounds that the protocol does not play. */
export function setupOf(protocol: Protocol, sounds: Setup['sounds']): Setup {
  const paths = new Set(protocol.stimuli.flatMap((each) => (each.kind === 'file' ? [each.path] : [])))
  return { protocol, sounds: [...paths].flatMap((path) => sounds.find((each) => each.path === path) ?? []) }
}

/** Whether any condition has a set of its own, in place of the project's source. */
export function hasSets({ conditions }: Protocol): boolean {
  return conditions.some(({ source }) => source !== null)
}
