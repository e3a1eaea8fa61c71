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
  'setLoudspeakers',
  'undo',
  'redo',
  'tryRankedSet',
  'recallSnapshot',
]
/** A fit offers the headphone EQ as its first step. */
const REFUSED_IN_FIT: readonly IntentName[] = [
  ...REFUSED.filter((name) => name !== 'loadHeadphoneEq'),
  'startTest',
  'addTrials',
]

/** The same actions, less those that must wait while a listening test or a fit is under way. */
export function guardTest({ board, document, notices }: Services, actions: Actions): Actions {
  const underWay = (): boolean => Boolean(board.all.test.session ?? board.all.fit.session)
  const refuse = (): void =>
    notices.report(
      new Refusal(
        `A ${board.all.fit.session ? 'fit' : 'listening test'} is under way, so finish or end it first.`,
      ),
    )
  return {
    async perform(name, payload): Promise<void> {
      if (underWay() && IGNORED.includes(name)) return
      if (underWay() && (board.all.fit.session ? REFUSED_IN_FIT : REFUSED).includes(name)) refuse()
      else await actions.perform(name, payload)
    },
    async openFile(path): Promise<void> {
      if (!underWay()) await actions.openFile(path)
      else if (path !== document.path) refuse()
    },
  }
}
