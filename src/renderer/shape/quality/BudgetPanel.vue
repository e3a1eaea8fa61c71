<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue'
import { BUDGET_JOB_TITLE } from '../../../shared/ipc/budget-view'
import { describeBudget, describeCostliest } from '../../../shared/quality/budget-result'
import type { NumberSpec } from '../../../shared/stages/stack/stage'
import AppIcon from '../../controls/AppIcon.vue'
import NumberField from '../../controls/NumberField.vue'
import PopoverPanel from '../../controls/PopoverPanel.vue'
import { formatQuantity } from '../../controls/quantity'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import BudgetPlot from './BudgetPlot.vue'

const LIMIT: NumberSpec = { label: 'Lowest grade allowed', unit: 'ODG', min: -4, max: 0.2, step: 0.1 }
const SCOPES = [
  { value: 'together', label: 'All together' },
  { value: 'each', label: 'Each cascade' },
]

const views = useViews()
const limitOdg = computed(() => views.document.project.qualityLimitOdg)
const scope = ref('together')
watch(scope, () => send('dropBudget'))

const searching = computed(() => views.budget.status === 'searching')
const fraction = computed(() => views.jobs.findLast(({ title }) => title === BUDGET_JOB_TITLE)?.fraction ?? 0)
const budget = computed(() => ('budget' in views.budget ? views.budget.budget : null))
const canApply = computed(() => views.budget.status === 'found' && (budget.value?.setting?.strength ?? 1) < 1)

const isOver = computed(
  () => views.quality.status === 'done' && (views.quality.readout?.odg ?? Infinity) < limitOdg.value,
)

/** Apply is about to be disabled, which would drop the keyboard's focus. */
const findButton = useTemplateRef('findButton')
function apply(): void {
  findButton.value?.focus()
  void send('applyBudget')
}

function findOrCancel(): void {
  if (searching.value) void send('dropBudget')
  else void send('findBudget', { limitOdg: limitOdg.value, eachCascade: scope.value === 'each' })
}
</script>

<template>
  <PopoverPanel side="left" :width-px="382">
    <template #trigger>
      <button
        class="button"
        :class="{ over: isOver }"
        :title="isOver ? 'The grade is below your limit. Find the strongest setting that is not.' : undefined"
      >
        <AppIcon v-if="isOver" name="warning" />Keep above {{ formatQuantity(limitOdg, LIMIT)
        }}<AppIcon name="down" />
      </button>
    </template>
    <h3 class="heading">Quality budget</h3>
    <div class="row">
      <span class="dim">Keep above</span>
      <NumberField
        class="limit"
        :value="limitOdg"
        :spec="LIMIT"
        @change="send('setQualityLimit', { limitOdg: $event })"
      />
      <SegmentedControl v-model="scope" class="grow" label="What to scale" :options="SCOPES" />
    </div>
    <div class="stacked" aria-live="polite">
      <template v-if="budget">
        <BudgetPlot :budget />
        <p :class="{ 'note error': !budget.setting }">{{ describeBudget(budget) }}</p>
        <p v-if="budget.costliest" class="dim">{{ describeCostliest(budget.costliest) }}</p>
        <template v-if="budget.setting?.cascades">
          <p v-for="notice in budget.setting.readout.notices" :key="notice" class="dim small">{{ notice }}</p>
        </template>
      </template>
      <p v-else-if="views.budget.status === 'failed'" class="note error">{{ views.budget.reason }}</p>
      <p v-else class="dim">
        Finds the strongest setting of the enhance stages whose predicted grade stays above the limit. Nothing
        changes until you apply it.
      </p>
    </div>
    <div class="row">
      <progress v-if="searching" class="grow" :value="fraction" :aria-label="BUDGET_JOB_TITLE" />
      <span v-else class="grow dim small">{{
        views.budget.status === 'applied' ? 'Applied. Undo takes it back.' : ''
      }}</span>
      <button
        ref="findButton"
        class="button"
        :class="{ primary: !budget && !searching }"
        :disabled="views.source.status !== 'ready'"
        @click="findOrCancel"
      >
        {{ searching ? 'Cancel' : 'Find' }}
      </button>
      <button class="button" :class="{ primary: canApply }" :disabled="!canApply" @click="apply">
        Apply
      </button>
    </div>
  </PopoverPanel>
</template>

<style scoped>
.over {
  border-color: var(--warning);
}
.over > :first-child {
  color: var(--warning);
}
.limit {
  width: 76px;
}
</style>
