import { dirname, join, parse } from 'node:path'
import type { ProjectDocument } from '../../state/document'

/** A file name after the project's, or else after the source's, in the same folder. */
export function suggestPath({ path, project }: ProjectDocument, ending: string): string {
  const model = path ?? (project.source.kind === 'file' ? project.source.path : null)
  return model ? join(dirname(model), parse(model).name + ending) : `KEMAR${ending}`
}
