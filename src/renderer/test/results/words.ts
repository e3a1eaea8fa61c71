import type { Run } from '../../../shared/listening/run'
import { definitionOf, type Stage } from '../../../shared/stages/stack/stage-list'
import { editorOf } from '../../shape/stack/stage-editors'

const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' })

export function describeDate({ date }: Pick<Run, 'date'>): string {
  return Number.isNaN(Date.parse(date)) ? date : DATE.format(new Date(date))
}

export function listenerOf({ listener }: Run): string {
  return listener.trim() || 'Unnamed listener'
}

export function describeStage(stage: Stage): { title: string; setting: string } {
  const setting = stage.enabled ? editorOf(stage.type).summarize(stage) : 'Bypassed'
  return { title: definitionOf(stage.type).title, setting }
}
