import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, relative, resolve, sep } from 'node:path'
import { migrateProject } from '../../shared/project/migrations'
import type { Project } from '../../shared/project/project'
import { Refusal } from '../../shared/refusal'
import { writeAtomically } from './atomic-write'
import { readTextFile } from './text-file'

export const PROJECT_EXTENSION = '.auricle'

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

/** A path typed on Windows has backslashes. Elsewhere they may be part of a name, so that is tried first. */
function locate(folder: string, stored: string): string {
  const literal = resolve(folder, stored)
  return existsSync(literal) ? literal : resolve(folder, stored.replaceAll('\\', '/'))
}

function parseJson(text: string, path: string): unknown {
  if (text.trim() === '') throw new Refusal(`${path} is empty, so it is not an Auricle project.`)
  if (!text.trimStart().startsWith('{')) throw new Refusal(`${path} is not an Auricle project.`)
  try {
    return JSON.parse(text)
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))
    const place = position ? ` at line ${text.slice(0, Number(position[1])).split('\n').length}` : ''
    throw new Refusal(`${path} is cut off or damaged: it is not valid JSON${place}.`)
  }
}

/** Paths come back absolute. The source is not opened: `loadSource` does that. */
export async function readProject(path: string): Promise<Project> {
  const project = migrateProject(parseJson(readTextFile(path), path), path)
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
