import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, relative, resolve, sep } from 'node:path'
import { migrateProject } from '../../shared/project/migrations'
import { type Project, PROJECT_FORMAT, PROJECT_VERSION, projectSchema } from '../../shared/project/project'
import { Refusal } from '../../shared/refusal'
import { isRecord } from '../../shared/stages/stack/schema-problem'
import { writeAtomically } from './atomic-write'
import { parseJsonText } from './json-text'
import { locate } from './stored-path'
import { readTextFile } from './text-file'

function mapPaths(project: Project, change: (path: string) => string): Project {
  const moved = <Part extends { kind: string }>(part: Part): Part =>
    'path' in part && typeof part.path === 'string' ? { ...part, path: change(part.path) } : part
  return {
    ...project,
    source: moved(project.source),
    programme: moved(project.programme),
    room: { ...project.room, measured: project.room.measured && moved(project.room.measured) },
    listening: project.listening.map((run) => ({
      ...run,
      source: moved(run.source),
      protocol: {
        ...run.protocol,
        stimuli: run.protocol.stimuli.map(moved),
        conditions: run.protocol.conditions.map((each) => ({
          ...each,
          source: each.source && moved(each.source),
          renderer:
            each.renderer.kind === 'room' && each.renderer.room.measured
              ? {
                  ...each.renderer,
                  room: { ...each.renderer.room, measured: moved(each.renderer.room.measured) },
                }
              : each.renderer,
        })),
      },
    })),
  }
}

/** Links are followed, so that `..` in a stored path means the same however the project is reached. */
function realFolderOf(path: string): string {
  if (existsSync(path)) return dirname(realpathSync(path))
  return existsSync(dirname(path)) ? realpathSync(dirname(path)) : dirname(resolve(path))
}

function parseProject(text: string, path: string): Project {
  if (text.trim() === '') throw new Refusal(`${path} is empty, so it is not an Auricle project.`)
  if (!/^\s*[{/]/.test(text)) throw new Refusal(`${path} is not an Auricle project.`)
  const { value, lineOf } = parseJsonText(text, projectSchema, `${path} is cut off or damaged`)
  try {
    return migrateProject(value, path)
  } catch (error) {
    const current = isRecord(value) && value.format === PROJECT_FORMAT && value.version === PROJECT_VERSION
    const issues = (current && projectSchema.safeParse(value).error?.issues) || []
    // The stack's faults are reported before any other.
    const issue = issues.find((each) => each.path[0] === 'stack') ?? issues.at(0)
    if (!(error instanceof Refusal) || !issue) throw error
    throw new Refusal(`${error.message.replace(/\.$/, '')} (line ${lineOf(issue)}).`)
  }
}

/** Paths come back absolute. The source is not opened: `loadSource` does that. */
export async function readProject(path: string): Promise<Project> {
  const project = parseProject(readTextFile(path), path)
  const folder = realFolderOf(path)
  return mapPaths(project, (stored) => locate(folder, stored))
}

/** Atomic. Paths are stored relative to the project, with forward slashes, so a folder can be moved whole. */
export async function writeProject(path: string, project: Project): Promise<void> {
  const folder = realFolderOf(path)
  const stored = mapPaths(project, (file) => {
    const parent = existsSync(dirname(file)) ? realpathSync(dirname(file)) : dirname(file)
    return relative(folder, resolve(parent, basename(file))).replaceAll(sep, '/')
  })
  await writeAtomically(path, `${JSON.stringify(stored, null, 2)}\n`)
}
