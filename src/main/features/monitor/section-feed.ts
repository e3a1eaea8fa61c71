import { isDeepStrictEqual } from 'node:util'
import { heardVolumeDb } from '../../../shared/project/monitor-section'
import { VOLUME_RANGE_DB } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import type { Playback } from '../../audio/client/playback'
import type { IntentHandlers } from '../../shell/ipc'
import type { Services } from '../../shell/services'

/** Snapshots, and what becomes of the section's switches when the programme changes or a blind run begins. */
export function feedSection(
  { board, document, notices }: Pick<Services, 'board' | 'document' | 'notices'>,
  player: Pick<Playback, 'hear' | 'resetLoudness'>,
): Pick<IntentHandlers, 'storeSnapshot' | 'recallSnapshot' | 'resetLoudness'> {
  /** Simply lifting the dim would make the first trial far louder than what was last heard. */
  function beginBlindRun(): void {
    const { monitor } = document.project
    const sentences = [
      monitor.dim && 'Dim is now off, and the volume is lower by as much.',
      monitor.mono && 'Mono is bypassed until the trials end.',
      monitor.limiter && 'The limiter is bypassed until the trials end.',
    ].filter(Boolean)
    const volumeDb = Math.max(VOLUME_RANGE_DB.min, heardVolumeDb(monitor))
    if (monitor.dim) document.adjust({ monitor: { ...monitor, dim: false, volumeDb } })
    if (sentences.length > 0) notices.post('warning', sentences.join(' '))
  }

  let blind = false
  board.subscribe(() => {
    const wasBlind = blind
    blind = Boolean(board.all.test.session ?? board.all.fit.session)
    if (blind && !wasBlind) beginBlindRun()
  })

  document.onChange((before) => {
    const { programme, monitor } = document.project
    // A project that opens brings its own monitor settings, and keeps their region.
    if (monitor.loopRegion && monitor === before.monitor && !isDeepStrictEqual(programme, before.programme))
      document.adjust({ monitor: { ...monitor, loopRegion: undefined } })
  })

  return {
    storeSnapshot({ slot }): void {
      const { snapshots, stack } = document.project
      document.edit({ snapshots: { ...snapshots, [slot]: stack } })
    },
    recallSnapshot({ slot }): void {
      const stack = document.project.snapshots[slot]
      if (!stack) throw new Refusal(`Snapshot ${slot.toUpperCase()} is empty, so store a stack in it first.`)
      // One undo goes back past any number of switches, to the stack that was being edited.
      document.edit({ stack }, 'snapshot')
      player.hear('personal')
    },
    resetLoudness: () => player.resetLoudness(),
  }
}
