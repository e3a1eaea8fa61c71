import type { IntentName } from '../../shared/ipc/intents'
import type { Actions } from '../shell/ipc'
import type { Services } from '../shell/services'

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

const UNDER_WAY = {
  fit: 'A fit is under way, so finish or end it first.',
  test: 'A listening test is under way, so finish or end it first.',
}

/** The same actions, less those that must wait while a listening test or a fit is under way. */
export function guardTest({ board, document, notices }: Services, actions: Actions): Actions {
  const underWay = (): boolean => Boolean(board.all.test.session ?? board.all.fit.session)
  const refuse = (): void => notices.post('error', board.all.fit.session ? UNDER_WAY.fit : UNDER_WAY.test)
  board.subscribe(({ name }) => {
    if ((name === 'test' || name === 'fit') && !board.all[name].session) notices.withdraw(UNDER_WAY[name])
  })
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
