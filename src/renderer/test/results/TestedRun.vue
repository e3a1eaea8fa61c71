<script setup lang="ts">
/** What one run's listener heard. */
import { computed } from 'vue'
import { sourceName } from '../../../shared/listening/protocol'
import type { Run } from '../../../shared/listening/run'
import TermText from '../../controls/TermText.vue'
import { formatSigned } from '../../plots/format'
import { colourOfOdg } from '../../shape/quality/grades'
import { useViews } from '../../stores/views'
import { describeDate, describeStage, listenerOf } from './words'

const props = defineProps<{ run: Run }>()
const views = useViews()
const usesProject = computed(() =>
  props.run.protocol.conditions.some(({ source, base }) => !source || base !== 'none'),
)
const graded = computed(() => props.run.gradesOdg.some((grade) => grade !== null))
const changed = computed(() => {
  const [then, now] = [props.run, views.document.project].map(({ source, stack }) =>
    JSON.stringify([source.kind === 'file' && source.sha256, stack]),
  )
  return then !== now
})
</script>

<template>
  <div class="tested">
    <h3>
      {{ listenerOf(run) }}
      <span class="dim small figures">{{ describeDate(run) }} · seed {{ run.seed }}</span>
    </h3>
    <dl v-if="usesProject" aria-label="Stack as tested">
      <dt>Source</dt>
      <dd class="dim small">{{ sourceName(run.source) }}</dd>
      <template v-for="({ title, setting }, index) in run.stack.map(describeStage)" :key="index">
        <dt>{{ title }}</dt>
        <dd class="dim small figures">{{ setting }}</dd>
      </template>
    </dl>
    <p v-if="usesProject && changed" class="note">
      The project's source or stack has changed since this run.
    </p>
    <dl aria-label="Conditions">
      <dt class="dim small">Condition</dt>
      <dd class="dim small"><TermText v-if="graded" text="PEAQ grade, predicted" /></dd>
      <template v-for="({ name, source }, index) in run.protocol.conditions" :key="index">
        <dt :title="source ? sourceName(source) : undefined">{{ name }}</dt>
        <dd class="figures" :style="{ color: colourOfOdg(run.gradesOdg[index] ?? null) }">
          {{ graded ? formatSigned(run.gradesOdg[index] ?? NaN, 2) : '' }}
        </dd>
      </template>
    </dl>
    <p class="dim small">Stimuli: {{ run.protocol.stimuli.map(({ name }) => name).join(', ') }}</p>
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
dl {
  display: grid;
  grid-template-columns: minmax(0, 1fr) fit-content(60%);
  align-items: baseline;
  gap: 2px 8px;
  padding-top: 8px;
  border-top: 1px solid var(--grid);
}
dd {
  text-align: right;
}
</style>
