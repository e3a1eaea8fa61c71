import { FORMATS } from '../../../shared/listening/protocols/choices'
import type { Run } from '../../../shared/listening/run'
import { send } from '../../stores/send'
import { listener, page } from '../page'

export async function setUpNextListener(id: string): Promise<void> {
  await send('reuseTest', { id })
  listener.value = ''
  page.value = 'setup'
}

/** The run's sounds and positions, with the conditions of Rio, Vandernoot and Warusfel. */
export async function setUpEightConditions({ id, protocol }: Run): Promise<void> {
  await send('reuseTest', { id })
  await send('editTest', { protocol: { ...protocol, conditions: [...FORMATS] } })
  page.value = 'setup'
}
