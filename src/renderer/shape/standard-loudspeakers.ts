import type { ComputedRef } from 'vue'
import { standardLoudspeakers } from '../../shared/quality/directions'
import { steady } from '../plots/steady'
import { useViews } from '../stores/views'

/** Those that the readout grades unless the user chooses others. */
export function useStandardLoudspeakers(): ComputedRef<ReturnType<typeof standardLoudspeakers>> {
  const views = useViews()
  const setup = steady(() => views.document.project.loudspeakers)
  return steady(() => standardLoudspeakers(setup.value, views.exports.programmeLayout))
}
