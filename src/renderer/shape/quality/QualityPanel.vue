<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import { describeOdg, formatOdg, READOUT_CAVEAT, type Readout } from '../../../shared/quality/readout'
import { capitalize } from '../../../shared/words'
import TermText from '../../controls/TermText.vue'
import { useViews } from '../../stores/views'
import BudgetPanel from './BudgetPanel.vue'
import CellChoice from './CellChoice.vue'
import GradeGrid from './GradeGrid.vue'
import GradeScale from './GradeScale.vue'

const CAVEAT = `The headline is the lowest loudspeaker, and grades only what the enhance stages change. ${READOUT_CAVEAT}`

const views = useViews()

/** The last whole readout stays, dimmed, until the next has finished a loudspeaker. */
const finished = shallowRef<Readout | null>(null)
watch(
  () => views.quality,
  ({ status, readout }) => {
    if (status === 'done') finished.value = readout
    else if (status !== 'grading') finished.value = null
  },
  { immediate: true },
)

// Another set's grades say nothing of this one.
watch(
  () => views.source.name,
  () => (finished.value = null),
)

const hasSet = computed(() => views.source.status !== 'unavailable')
const busy = computed(() => hasSet.value && ['grading', 'waiting'].includes(views.quality.status))
/** The lowest of the loudspeakers finished so far. The others can only lower it. */
const provisional = computed(() => busy.value && (views.quality.readout?.odg ?? null) !== null)
const headline = computed(() => (provisional.value ? views.quality.readout : finished.value))
const odg = computed(() => headline.value?.odg ?? null)
const latest = computed(() => views.quality.readout ?? finished.value)
const words = computed(() => {
  if (odg.value !== null) return capitalize(describeOdg(odg.value))
  if (!hasSet.value) return 'There is no set to grade'
  return busy.value ? 'The grade is on its way' : 'No grade'
})
const progress = computed(() => {
  const { status, readout } = views.quality
  if (status !== 'grading') return ''
  return readout
    ? `Grading ${readout.cells.length} of ${readout.clips.length * readout.directions.length}`
    : 'Grading…'
})
</script>

<template>
  <section class="panel" aria-label="Quality" :aria-busy="busy">
    <div class="panel-head">
      <h2 class="heading">Predicted quality</h2>
      <span class="dim small figures">{{ progress }}</span>
    </div>
    <div class="body">
      <div class="summary" :class="{ stale: busy && !provisional }">
        <div class="headline">
          <p>
            <output class="grade figures" aria-label="Grade">{{ formatOdg(odg) }}</output>
            <span class="dim"><TermText text="ODG" /></span>
          </p>
          <p class="dim small">
            <TermText text="Raw PEAQ " />
            <output class="raw figures" aria-label="Raw PEAQ grade" aria-live="off">{{
              formatOdg(headline?.rawOdg ?? null)
            }}</output>
          </p>
        </div>
        <p v-if="provisional" class="words dim">Provisional: it may still fall</p>
        <p v-else class="words">
          {{ words }}
        </p>
        <GradeScale :odg />
      </div>
      <p v-if="views.quality.reason" class="note error" role="status">{{ views.quality.reason }}</p>
      <div>
        <div class="grid-head">
          <h3 class="heading">By loudspeaker, ODG</h3>
          <CellChoice />
        </div>
        <GradeGrid
          v-if="latest"
          :readout="latest"
          :previous="finished"
          :outdated="busy && !views.quality.readout"
        />
      </div>
      <BudgetPanel />
      <p v-for="notice in latest?.notices" :key="notice" class="note"><TermText :text="notice" /></p>
      <p class="caveat dim small">
        <TermText :text="CAVEAT" />
      </p>
    </div>
  </section>
</template>

<style scoped>
.body {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 10px;
  padding: 0 12px 12px;
  overflow-y: auto;
}
.stale {
  color: var(--text-dim);
}
.headline {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
}
.note:not(.error) {
  --tone: var(--track);
}
.grade {
  margin-right: 6px;
  font-size: 34px;
  font-weight: 300;
  letter-spacing: -0.02em;
  line-height: 1.1;
}
.summary:not(.stale) .raw {
  color: var(--text);
}
.words {
  margin-bottom: 10px;
  font-size: 13px;
  font-weight: 550;
}
.grid-head {
  display: flex;
  align-items: center;
  justify-content: space-between;
}
.caveat {
  margin-top: auto;
}
</style>
