import type { Reading } from '../render/assumptions'
import type { ProjectProgramme } from './project'

/** A programme that is read from disk. */
export type FileProgramme = Extract<ProjectProgramme, { kind: 'file' | 'stems' }>

export function isFileProgramme(programme: ProjectProgramme): programme is FileProgramme {
  return programme.kind === 'file' || programme.kind === 'stems'
}

export function pathsOf(programme: ProjectProgramme): readonly string[] {
  return programme.kind === 'file' ? [programme.path] : programme.kind === 'stems' ? programme.paths : []
}

export function mapProgrammePaths(
  programme: ProjectProgramme,
  change: (path: string, index: number) => string,
): ProjectProgramme {
  if (programme.kind === 'file') return { ...programme, path: change(programme.path, 0) }
  return programme.kind === 'stems' ? { ...programme, paths: programme.paths.map(change) } : programme
}

/** Several files are stems, in the order given. What is undefined is left to the files. */
export function programmeOf(paths: readonly string[], { layout, stream }: Reading = {}): FileProgramme {
  const files: FileProgramme =
    paths.length === 1
      ? { kind: 'file', path: paths[0], ...(stream !== undefined && { stream }) }
      : { kind: 'stems', paths: [...paths] }
  return layout === undefined ? files : { ...files, layout }
}
