// The files that a bounce of the Lab can write beside the binaural one.
import { existsSync } from 'node:fs'
import { basename, join, parse } from 'node:path'
import { encodingProblem } from '../../../shared/export/bounce'
import { Refusal } from '../../../shared/refusal'
import type { SceneSource } from '../../../shared/render/renderers/scene/scene'
import { listOf } from '../../../shared/words'
import type * as Dialogs from '../../shell/dialogs'
import type { Activity } from '../../state/activity'

export type Companions =
  | {
      readonly kind: 'encoded'
      readonly sources: readonly SceneSource[]
      readonly paths: readonly [encoded: string, filters: string]
    }
  | { readonly kind: 'recording'; readonly from: string; readonly paths: readonly [recording: string] }

/** Named after the binaural file at `path`. */
export function companionsOf({ kind, lab, source }: Activity, path: string): Companions {
  const { dir, name } = parse(path)
  const beside = (ending: string): string => join(dir, `${name}-${ending}.wav`)
  if (kind === 'scene' && lab) {
    const problem = encodingProblem(lab.design.kind === 'format' ? lab.design.settings.channels : null)
    if (problem) throw new Refusal(problem)
    return { kind: 'encoded', sources: lab.sources, paths: [beside('encoded'), beside('filters')] }
  }
  if (source?.kind === 'scene' && source.recording && lab?.sources.length)
    return { kind: 'recording', from: source.recording, paths: [beside('ring')] }
  throw new Refusal('Only a scene or a simulated ring has more to write than the binaural file.')
}

/** The system's dialog asked about the binaural file alone. */
export async function mayReplace(
  { paths }: Companions,
  dialogs: Pick<typeof Dialogs, 'confirm'>,
): Promise<boolean> {
  const names = paths.filter((path) => existsSync(path)).map((path) => basename(path))
  return names.length === 0 || dialogs.confirm(`Replace ${listOf(names, 'and')}?`, 'Replace')
}
