import type { IntentName } from '../../../shared/ipc/intents'
import { Refusal } from '../../../shared/refusal'
import type { Actions } from '../ipc'
import type { Services } from '../services'

/** These would play a trial uncounted, or hand the headphones to something else. */
const IGNORED: readonly IntentName[] = ['play', 'pause', 'stop', 'seek', 'hear', 'setChannel', 'showPage']
/** These would change what is heard, or the project that the run belongs to. */
const REFUSED: readonly IntentName[] = [
  'newProject',
  'open',
  'chooseProgramme',
  'loadHeadphoneEq',
  'undo',
  'redo',
  'tryRankedSet',
]

/** The same actions, less those that must wait while a listening test is under way. */
export function guardTest({ board, document, notices }: Services, actions: Actions): Actions {
  const refuse = (): void =>
    notices.report(new Refusal('A listening test is under way, so finish or end it first.'))
  return {
    async perform(name, payload): Promise<void> {
      if (board.all.test.session && IGNORED.includes(name)) return
      if (board.all.test.session && REFUSED.includes(name)) refuse()
      else await actions.perform(name, payload)
    },
    async openFile(path): Promise<void> {
      if (!board.all.test.session) await actions.openFile(path)
      else if (path !== document.path) refuse()
    },
  }
}
