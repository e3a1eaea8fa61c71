import { LIMITS } from '../../shared/limits'
import { changingPaths, mapRunFiles } from '../../shared/listening/test-files'
import { mapLeftFiles } from '../../shared/project/left-test'
import {
  migrateProject,
  type OpenedProject,
  type StoredProject,
  storedProjectSchema,
  toStored,
} from '../../shared/project/migrations'
import { mapProgrammePaths } from '../../shared/project/programme'
import type { Project } from '../../shared/project/project'
import { messageOf, Refusal } from '../../shared/refusal'
import { writeAtomically } from './disk/atomic-write'
import { parseJsonText } from './text/json-text'
import { locate, realFolderOf, storedPathOf } from './disk/stored-path'
import { readTextFile } from './text/text-file'

function mapPaths(project: Project, change: (path: string) => string): Project {
  const moved = <Part extends { kind: string }>(part: Part): Part =>
    'path' in part && typeof part.path === 'string' ? { ...part, path: change(part.path) } : part
  const { snapshots } = project
  const sources = Object.entries(snapshots.sources ?? {}).map(
    ([slot, source]) => [slot, moved(source)] as const,
  )
  return {
    ...project,
    source: moved(project.source),
    snapshots: snapshots.sources ? { ...snapshots, sources: Object.fromEntries(sources) } : snapshots,
    programme: mapProgrammePaths(project.programme, change),
    channelMaps: project.channelMaps.map((each) => ({
      ...each,
      programme: mapProgrammePaths(each.programme, change),
    })),
    room: { ...project.room, measured: project.room.measured && moved(project.room.measured) },
    listening: project.listening.map((run) => mapRunFiles(run, changingPaths(change))),
    leftTests: project.leftTests.map((left) => mapLeftFiles(left, changingPaths(change))),
  }
}

/** Nobody edits a longer file by hand, and the forgiving parser takes ten times as long. */
const LONGEST_EDITED_CHARACTERS = 1_000_000

function parseProject(text: string, path: string): OpenedProject {
  if (text.trim() === '') throw new Refusal(`${path} is empty, so it is not an Auricle project.`)
  if (!/^\s*[{/]/.test(text)) throw new Refusal(`${path} is not an Auricle project.`)
  if (text.length > LONGEST_EDITED_CHARACTERS)
    try {
      return migrateProject(JSON.parse(text), path)
    } catch {
      // The forgiving parser reads it after all, or names the line.
    }
  const { value, lineOf } = parseJsonText(text, storedProjectSchema, `${path} is cut off or damaged`)
  return migrateProject(value, path, lineOf)
}

/** Paths come back absolute. The source is not opened: `loadSource` does that. */
export function readProject(path: string): OpenedProject {
  const opened = parseProject(readTextFile(path, LIMITS.projectBytes), path)
  const folder = realFolderOf(path)
  return { ...opened, project: mapPaths(opened.project, (stored) => locate(folder, stored)) }
}

/** The design is indented for people. Each tested stage, each run and each left test takes one line. */
function formatProject({ testedStages, listening, leftTests, ...design }: StoredProject): string {
  const lists = Object.entries({ testedStages, listening, leftTests }).map(
    ([key, items]) =>
      `  "${key}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}${items.length > 0 ? '\n  ' : ''}]`,
  )
  return `${JSON.stringify(design, null, 2).slice(0, -2)},\n${lists.join(',\n')}\n}\n`
}

/**
 * Atomic, and only if the text reads back. Paths are stored relative to the project, with forward slashes, so a folder
 * can be moved whole.
 */
export async function writeProject(path: string, project: Project): Promise<void> {
  const folder = realFolderOf(path)
  const stored = mapPaths(project, (file) => storedPathOf(folder, file))
  const text = formatProject(toStored(stored))
  try {
    if (Buffer.byteLength(text) > LIMITS.projectBytes)
      throw new Refusal(
        `It would be over ${LIMITS.projectBytes / 1e6} MB, so export some runs and delete them.`,
      )
    migrateProject(JSON.parse(text), 'The project')
  } catch (error) {
    throw new Refusal(`${path} was not written, since it could not be opened again. ${messageOf(error)}`)
  }
  await writeAtomically(path, text)
}
