<script setup lang="ts">
/** What one run's listener heard. */
import { computed } from 'vue'
import { describeMatching, describePlayed, type Run } from '../../../shared/listening/run'
import TermText from '../../controls/TermText.vue'
import { formatSigned } from '../../plots/format'
import { colourOfOdg } from '../../shape/quality/grades'
import { useResults } from './store'
import { describeDate, listenerOf, unbroken } from './words'

const props = defineProps<{ run: Run }>()
const PARTS = [
  ['source', 'Source'],
  ['stack', 'Stack'],
  ['renderer', 'Renderer'],
  ['room', 'Room'],
  ['headphoneEq', 'Headphone EQ'],
] as const

const results = useResults()
const played = computed(() =>
  props.run.protocol.conditions.map((condition) => describePlayed(condition, props.run)),
)
/** What all conditions have in common is said once. */
const shared = computed(() =>
  PARTS.filter(([key]) => played.value.every((words) => words[key] === played.value[0][key])),
)
const own = computed(() => PARTS.filter((part) => !shared.value.includes(part)))
const usesProject = computed(() =>
  props.run.protocol.conditions.some(({ source, base }) => !source || base !== 'none'),
)
const graded = computed(() => props.run.gradesOdg.some((grade) => grade !== null))
</script>

<template>
  <div class="tested">
    <h3>
      {{ listenerOf(run) }}
      <span class="dim small figures">{{ describeDate(run) }} · seed {{ run.seed }}</span>
    </h3>
    <p v-if="usesProject && results.hasProjectChanged(run)" class="note">
      The project's source or stack has changed since this run.
    </p>
    <dl aria-label="In every condition">
      <template v-for="[key, label] in shared" :key>
        <dt class="dim small">{{ label }}</dt>
        <dd class="small">{{ unbroken(played[0][key]) }}</dd>
      </template>
    </dl>
    <ul aria-label="Conditions">
      <li v-if="graded" class="dim small grade"><TermText text="PEAQ grade, predicted" /></li>
      <li v-for="({ name }, index) in run.protocol.conditions" :key="index">
        <p class="name">
          {{ name }}
          <span v-if="graded" class="figures" :style="{ color: colourOfOdg(run.gradesOdg[index] ?? null) }">
            {{ formatSigned(run.gradesOdg[index] ?? NaN, 2) }}
          </span>
        </p>
        <p v-for="[key, label] in own" :key class="dim small">
          {{ label }}: {{ unbroken(played[index][key]) }}
        </p>
      </li>
    </ul>
    <p class="dim small">
      Stimuli: {{ run.protocol.stimuli.map(({ name }) => name).join(', ') }}.
      {{ describeMatching(run.protocol) }}
    </p>
  </div>
</template>

<style scoped>
.tested {
  display: grid;
  gap: 8px;
  padding: 0 12px 16px;
  overflow-wrap: anywhere;
  user-select: text;
}
h3 {
  display: grid;
  font-weight: 550;
}
h3 span {
  font-weight: 400;
}
dl,
ul {
  display: grid;
  gap: 4px 8px;
  padding-top: 8px;
  border-top: 1px solid var(--grid);
}
dl {
  grid-template-columns: auto minmax(0, 1fr);
  row-gap: 2px;
}
dd,
.grade {
  text-align: right;
}
.name {
  display: flex;
  justify-content: space-between;
  gap: 8px;
}
.name span {
  flex: none;
}
</style>
