<script setup lang="ts">
import { computed } from 'vue'
import type { TestSetupView } from '../../../shared/ipc/test-page'
import { isLocalization, type Protocol } from '../../../shared/listening/protocol'
import { countOf } from '../../../shared/words'
import NumberField from '../../controls/NumberField.vue'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import SelectBox from '../../controls/SelectBox.vue'
import { send } from '../../stores/send'
import { formatMinutes } from '../../trial/minutes'
import { listener } from '../page'

const REPEATS = { label: 'Repeats', unit: '', min: 1, max: 200, step: 1 }
const PRACTICE = { label: 'Practice trials', unit: '', min: 0, max: 20, step: 1 }
const ROVE = { label: 'Random level', unit: 'dB', min: 0, max: 6, step: 0.5 }
const ORDERS = [
  { value: 'shuffled', label: 'Mixed' },
  { value: 'blocks', label: 'In blocks' },
] as const
const LEVELS = [
  { value: 'positions', label: 'Matched everywhere' },
  { value: 'conditions', label: 'As in the papers' },
] as const
const REPLAYS = ['None', '1', '2', '3', '4', '5']
  .map((label, count) => ({ value: String(count), label }))
  .concat({ value: 'null', label: 'No limit' })

const props = defineProps<{ protocol: Protocol; setup: TestSetupView }>()
const emit = defineEmits<{ edit: [change: Partial<Protocol>] }>()

const abx = computed(() => props.protocol.answer.kind === 'abx')
const factors = computed(() => {
  const { conditions, stimuli, positions, repeats } = props.protocol
  return [
    ...(abx.value ? [] : [countOf(conditions.length, 'condition')]),
    ...(stimuli.length > 1 ? [countOf(stimuli.length, 'stimulus', 'stimuli')] : []),
    ...(positions.length > 1 ? [countOf(positions.length, 'position')] : []),
    countOf(repeats, 'repeat'),
  ].join(' × ')
})
</script>

<template>
  <section class="run" aria-label="Run">
    <div class="panel-head"><h3 class="heading">Run</h3></div>
    <div class="fields">
      <span>Listener</span>
      <input
        v-model="listener"
        class="text"
        aria-label="Listener"
        placeholder="Name or code"
        maxlength="120"
        spellcheck="false"
      />
      <span>Repeats</span>
      <NumberField
        :spec="REPEATS"
        :value="protocol.repeats"
        @change="emit('edit', { repeats: Math.round($event) })"
      />
      <span>Practice trials</span>
      <NumberField
        :spec="PRACTICE"
        :value="protocol.practiceTrials"
        @change="emit('edit', { practiceTrials: Math.round($event) })"
      />
      <template v-if="!abx">
        <span title="Each trial's level moves by up to this much either way, so that level is no clue"
          >Random level, ±</span
        >
        <NumberField :spec="ROVE" :value="protocol.roveDb" @change="emit('edit', { roveDb: $event })" />
        <span>Replays</span>
        <SelectBox
          label="Replays"
          :options="REPLAYS"
          :value="String(protocol.mostReplays)"
          @change="emit('edit', { mostReplays: $event === 'null' ? null : Number($event) })"
        />
        <span>Conditions</span>
        <SegmentedControl
          label="Order of conditions"
          :options="ORDERS"
          :model-value="protocol.order"
          @update:model-value="emit('edit', { order: $event })"
        />
      </template>
      <template v-if="isLocalization(protocol)">
        <span>Loudness</span>
        <SelectBox
          label="Loudness"
          :options="LEVELS"
          :value="protocol.levels"
          @change="emit('edit', { levels: $event })"
        />
      </template>
    </div>
    <p v-if="isLocalization(protocol) && protocol.levels === 'conditions'" class="note levels" role="status">
      Only the conditions are matched, and not the positions. Loudness then gives front and back away.
    </p>
    <div class="start">
      <p class="total figures" role="status">
        {{ setup.trials }} <span class="dim">{{ setup.trials === 1 ? 'trial' : 'trials' }}, about</span>
        {{ formatMinutes(setup.estimatedSeconds) }}
      </p>
      <p class="dim small">{{ factors }}</p>
      <p v-if="setup.problem" class="note error" role="alert">{{ setup.problem }}</p>
      <button
        class="button primary"
        :disabled="setup.problem !== null"
        @click="send('startTest', { listener: listener.trim() })"
      >
        Start the test
      </button>
      <p class="dim small">
        First come a headphone check and the level. The transport and the other workspaces are away until you
        finish the test, or pause it and leave it for later.
      </p>
    </div>
  </section>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 104px minmax(0, 1fr);
  align-items: center;
  gap: 6px 8px;
  padding: 0 12px 12px;
}
.fields > :nth-child(odd) {
  color: var(--text-dim);
}
.fields > .number-field {
  width: 66px;
}
.levels {
  margin: 0 12px 12px;
}
.start {
  display: grid;
  gap: 6px;
  padding: 12px;
  border-top: 1px solid var(--border);
}
.total {
  font-size: 20px;
}
.total span {
  font-size: 13px;
}
.start .button {
  height: 32px;
  margin: 6px 0;
}
</style>
