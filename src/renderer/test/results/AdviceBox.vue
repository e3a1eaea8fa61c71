<script setup lang="ts">
import { computed } from 'vue'
import { advisedCues } from '../../../shared/listening/advice'
import type { Advice } from '../../../shared/listening/scoring/result'
import type { NumberSpec } from '../../../shared/stages/stack/stage'
import { definitionOf } from '../../../shared/stages/stack/stage-list'
import { withStages } from '../../../shared/stages/stack/with-stages'
import AppIcon from '../../controls/AppIcon.vue'
import NumberField from '../../controls/NumberField.vue'
import { explain } from '../../controls/glossary'
import { formatSigned } from '../../plots/format'
import { useStackEdits } from '../../stores/stack-edits'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { useResults } from './store'

const props = defineProps<{ advice: Advice }>()
const BUDGET: NumberSpec = { label: 'Quality budget', unit: 'ODG', min: -4, max: 0.2, step: 0.1 }
const SIDES = [
  ['left', 'Left'],
  ['right', 'Right'],
] as const

const views = useViews()
const results = useResults()
const { apply: applyStages } = useStackEdits()
const manyListeners = computed(() =>
  results.chosen.some(({ listener }) => listener !== results.newest.listener),
)
const stack = computed(() => views.document.project.stack)

const advised = computed(
  () => props.advice.apply && advisedCues(props.advice.apply, results.newest.protocol, stack.value),
)
const stage = computed(() => advised.value?.stage)
const applied = computed(() => advised.value?.isInStack ?? false)
const untested = computed(() =>
  (stage.value ? withStages(stack.value, [stage.value]) : [])
    .filter((each) => each !== stage.value && each.enabled && definitionOf(each.type).role === 'enhance')
    .map(({ type }) => definitionOf(type).title),
)
</script>

<template>
  <section class="advice" aria-label="Advice">
    <div class="panel-head">
      <h2 class="heading">Advice</h2>
      <span class="dim small">Keep above</span>
      <NumberField
        class="budget"
        :value="results.budgetOdg"
        v-bind="explain(BUDGET.unit)"
        :spec="BUDGET"
        @change="results.budgetOdg = $event"
      />
    </div>
    <div class="body">
      <dl>
        <div v-for="[side, name] in SIDES" :key="side">
          <dt class="small" :style="{ color: `var(--${side})` }">{{ name }} cue gain</dt>
          <dd class="gain figures" :class="{ dim: advice[side].gainDb === null }">
            {{ formatSigned(advice[side].gainDb ?? NaN, 0) }} <span class="dim small">dB</span>
          </dd>
          <dd v-if="advice[side].gainDb === null" class="dim small">
            {{ advice[side].decided ? 'Stays as it is' : 'Undecided' }}
          </dd>
        </div>
      </dl>
      <div class="buttons">
        <button
          v-if="stage"
          class="button"
          :class="{ primary: !advice.offerMoreTrials && !applied }"
          :disabled="applied"
          title="Sets the Cues stage to these gains. A side without one stays as it is. Undo takes it back."
          @click="applyStages([stage])"
        >
          <AppIcon v-if="applied" name="check" />{{ applied ? 'Already in the stack' : 'Apply to the stack' }}
        </button>
        <button
          v-if="advice.offerMoreTrials"
          class="button primary"
          @click="send('addTrials', { id: results.newest.id })"
        >
          Add more trials
        </button>
      </div>
      <p v-for="sentence in advice.sentences" :key="sentence" class="small">{{ sentence }}</p>
      <p v-if="manyListeners" class="note">
        This is advice for the group. For one person's ears, choose their runs alone.
      </p>
      <p v-if="advised?.keepsOtherFilters" class="note">
        The stack's own Cues filters are kept, for the side that stays. This gain was heard with other
        filters.
      </p>
      <p v-if="untested.length > 0" class="note">
        The stack also holds {{ untested.join(' and ') }}. These gains were heard and graded without that.
      </p>
    </div>
  </section>
</template>

<style scoped>
.advice {
  border-bottom: 1px solid var(--border);
}
.budget {
  width: 80px;
  margin-left: 4px;
}
.body {
  display: grid;
  gap: 8px;
  padding: 0 12px 12px;
}
.buttons {
  display: flex;
  flex-wrap: wrap;
  gap: 8px;
}
.buttons .button {
  flex: 1 0 auto;
}
dl {
  display: grid;
  grid-auto-columns: 1fr;
  grid-auto-flow: column;
  gap: 8px;
}
.gain {
  font-size: 26px;
  font-weight: 300;
  line-height: 1.15;
}
p {
  user-select: text;
}
</style>
