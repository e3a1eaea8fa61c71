import type { TransportView } from '../../../shared/ipc/transport-views'
import { Refusal } from '../../../shared/refusal'
import { mapSets, type SetName } from '../../../shared/render/plan'
import type { LoadedSource } from '../../files/sets/source-file'
import type { Activities } from '../../state/activity'
import type { SourceLoader } from '../../state/source'
import type { HeardStack } from './monitor-calls'

/** `other` is the set in Compare. Only the programme is heard through it, and nothing is written through it. */
export type HeardSet = SetName | 'other'

/** What a set's filters depend on. */
export interface Design {
  source: LoadedSource
  stack: HeardStack
}

interface Needs {
  activities: Activities
  source: SourceLoader
}

export function mapHeardSets<Value>(make: (set: HeardSet) => Value): Record<HeardSet, Value> {
  return { ...mapSets(make), other: make('other') }
}

export function designFor(source: SourceLoader, set: HeardSet): Design | null {
  if (set !== 'other') return source.designOf(set)
  const { loaded } = source.comparison
  return loaded && { source: loaded, stack: set }
}

export function heardSetIn({ activities, source }: Needs): HeardSet {
  return source.comparison.isHeard && activities.current.kind === 'programme' ? 'other' : activities.state.set
}

export function hear({ activities, source }: Needs, set: TransportView['heard']): void {
  if (set === 'other' && !source.comparison.loaded)
    throw new Refusal('No set is being compared, so choose one with Compare first.')
  source.comparison.isHeard = set === 'other'
  activities.state.downmix = set === 'downmix'
  if (set === 'personal' || set === 'original') activities.state.set = set
}
